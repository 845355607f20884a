"""The grid convergence index, from the values that the course prints (Shiach, section 5.3).

Look for: GCI 32 close to r^p GCI 21 wherever the change from grid to grid shrinks, whatever p is.
Try next: divide the one by the other. Show that the result is then just f1/f2.
"""

from itertools import product

import numpy as np
from numpy.typing import NDArray

from fdlab.convergence import GCI, gci
from fdlab.gallery import Lab, Sheet

RATIO = 2
POINTS = ["(0.3, 0.3)", "(0.5, 0.3)", "(0.7, 0.3)", "(0.3, 0.5)"]
RESULTS = ["extrapolated", "p", "GCI 21, %", "GCI 32, %", "r^p GCI 21, %"]
SECTION_5_3 = {  # f1, f2 and f3, then the results
    "N = 40, 20, 10": """
        0.7221 0.7564 0.8022  0.6210 0.42 17.50 22.37 23.43
        0.7045 0.6966 0.6658  0.7073 1.95  0.49  1.92  1.90
        0.5932 0.6050 0.6079  0.5893 2.00  0.83  0.20  3.30
        0.7279 0.7178 0.6797  0.7315 1.91  0.63  2.40  2.36""",
    "N = 80, 40, 20": """
        0.7030 0.7221 0.7564  0.6792 0.85  4.24  7.43  7.63
        0.7064 0.7045 0.6966  0.7070 2.05  0.11  0.45  0.45
        0.5852 0.5932 0.6050  0.5675 0.54  3.76  5.41  5.48
        0.7302 0.7279 0.7178  0.7310 2.09  0.12  0.53  0.53""",
}
EXAMPLE_11 = {
    "h = 0.038, 0.076, 0.152": """
        0.5462 0.5533 0.5549  - 2.1497 0.4727 0.1052 2.0976
        0.5668 0.5577 0.5432  - 0.6721 3.3820 5.4768 5.3889""",
    "h = 0.019, 0.038, 0.076": """
        0.5513 0.5462 0.5533  - 0.4473 2.9487 4.1434 4.1051
        0.5719 0.5668 0.5577  - 0.8354 1.4212 2.5588 2.5359""",
}

lab = Lab()


def words(printed: str) -> NDArray[np.str_]:
    return np.array(printed.split()).reshape(-1, 8)


def index(f: NDArray[np.float64]) -> GCI:
    """The GCI of values whose last axis holds f1, f2 and f3."""
    return gci(f[..., 0], f[..., 1], f[..., 2], RATIO)


def columns(g: GCI) -> NDArray[np.float64]:
    return np.stack([g.extrapolated, g.order, g.fine, g.coarse, RATIO**g.order * g.fine], axis=-1)


def tabulate(sheet: Sheet, points: list[str], grids: str, printed: str) -> GCI:
    """Recompute one printed table from its f1, f2 and f3, and show it."""
    cells = words(printed)
    f = cells[:, :3].astype(float)
    ours = index(f)
    rows = [[at, *row] for at, row in zip(points, np.hstack([f, columns(ours)]), strict=True)]
    theirs = [["-", *row] for row in cells.tolist()]
    header = ["point", "f1", "f2", "f3", *RESULTS]
    sheet.table(header, rows, formats=".4f", printed=theirs, caption=grids)
    return ours


@lab.figure("shiach-table-5.3", "The two GCI tables of the metal sheet")
def sheet_tables(sheet: Sheet) -> None:
    verdicts = []
    for grids, printed in SECTION_5_3.items():
        verdicts += tabulate(sheet, POINTS, grids, printed).asymptotic.tolist()

        # Each f is known to half a unit in its last place, which gives each result a range.
        f, results = np.hsplit(words(printed).astype(float), [3])
        roundings = np.array(list(product([-5e-5, 5e-5], repeat=3)))
        possible = columns(index(f + roundings[:, None]))
        half_unit = np.array([5e-5, 5e-3, 5e-3, 5e-3, 5e-3])
        low, high = possible.min(axis=0) - half_unit, possible.max(axis=0) + half_unit
        claim = f"{grids}: each printed result lies in the range (0 to 1) that rounding f allows"
        sheet.between(claim, (results - low) / (high - low), 0, 1)

    outside = [
        f"{at}, {grids}"
        for (grids, at), ok in zip(product(SECTION_5_3, POINTS), verdicts, strict=True)
        if not ok
    ]
    sheet.equal("Outside the asymptotic range", outside, ["(0.7, 0.3), N = 40, 20, 10"])
    sheet.note(
        "The course worked from unrounded values, and prints them to four places. Ours start from "
        "those, so their last digits differ. Figure 5.5 runs the sheet itself."
    )


@lab.figure("shiach-example-11", "Choosing a grid by the GCI at two points")
def example_11(sheet: Sheet) -> None:
    found = []
    for grids, printed in EXAMPLE_11.items():
        found.append(tabulate(sheet, ["1", "2"], grids, printed))
        ours, theirs = columns(found[-1]), words(printed.replace("0.4473", "0.4773"))
        sheet.digits(f"{grids}: p and both GCIs", ours[:, 1:4], theirs[:, 4:7].tolist())
        product_claim = "r^p GCI 21, which the course multiplies from rounded factors"
        sheet.close(product_claim, ours[:, 4], theirs[:, 7].astype(float), atol=2e-4)
    coarser, finer = found

    sheet.equal(
        "Only point 2 is asymptotic on the coarser grids", coarser.asymptotic, [False, True]
    )
    sheet.equal("Both points pass on the finer grids", finer.asymptotic, [True, True])
    sheet.equal("But point 1 oscillates there", finer.oscillating, [True, False])
    sheet.note("The printed p = 0.4473 is a misprint: the GCIs beside it come from 0.4773.")
    sheet.note("Point 1's first p = 2.15 is no real order: its change grows as h falls.")


if __name__ == "__main__":
    lab.run()
