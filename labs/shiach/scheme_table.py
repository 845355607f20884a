"""Orders and stability limits of six advection schemes: derived, then measured (Shiach, Table 4.1).

Look for: the Fortran does what the algebra says. FTCS's measured limit is not quite 0, because
a slow enough growth does not show in a run of any given length.
Try next: add "beam-warming" or "icn" to PRINTED, with your own guess at its row.
"""

import math
import warnings

import numpy as np

import fdlab
from fdlab.analysis import stencil
from fdlab.gallery import Lab, Sheet

PRINTED = {  # order in time, order in space, stability limit
    "upwind": (1, 1, 1.0),
    "ftcs": (1, 2, 0.0),
    "lax-friedrichs": (1, 1, 1.0),
    "leapfrog": (2, 2, 1.0),
    "lax-wendroff": (2, 2, 1.0),
    "crank-nicolson": (2, 2, math.inf),
}
COURANT = 0.5
STEPS = 40_000  # of a run that looks for growth
LARGEST = 64.0  # the largest Courant number tried

lab = Lab()


def run(method: str, start: np.ndarray, courant: float, t_end: float) -> np.ndarray:
    grid = fdlab.Grid((0, 1), len(start), periodic=True)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", fdlab.StabilityWarning)
        solution = fdlab.solve(
            fdlab.Advection(1), grid, start, t_end=t_end, method=method, cfl=courant
        )
    return np.asarray(solution["u"][-1])


def measured_order(method: str, power: int = 1) -> float:
    """The order on a sine wave, as the grid is refined with dt in proportion to dx^power."""
    errors = []
    for nodes in (128, 256):
        x = np.arange(nodes) / nodes
        end = run(method, np.sin(2 * np.pi * x), COURANT * (128 / nodes) ** (power - 1), 0.125)
        errors.append(abs(end - np.sin(2 * np.pi * (x - 0.125))).max())
    return math.log2(errors[0] / errors[1])


def grows(method: str, courant: float) -> bool:
    noise = np.random.default_rng(0).uniform(-1, 1, 64)
    try:
        return bool(abs(run(method, noise, courant, STEPS * courant / 64)).max() > 1000)
    except fdlab.BlowUpError:
        return True


def measured_limit(method: str) -> float:
    if not grows(method, LARGEST):
        return math.inf
    low, high = 0.0, 2.7
    while high - low > 1e-3:
        middle = (low + high) / 2
        low, high = (low, middle) if grows(method, middle) else (middle, high)
    return low


@lab.figure("shiach-table-4.1", "Orders and stability limits of six schemes, derived and measured")
def summary(sheet: Sheet) -> None:
    left, right = sheet.axes(1, 2, size=(9, 3.4))
    rows = []
    for method, printed in PRINTED.items():
        scheme = stencil("advection", method)
        derived = (*scheme.orders(), scheme.stability_limit())
        order, limit = measured_order(method), measured_limit(method)
        rows.append([method, *derived, order, limit])
        scheme.plot_amplification(0.8, ax=left)
        scheme.plot_dispersion(0.8, ax=right)

        sheet.equal(
            f"{method}: the derived orders and limit are the printed ones", derived, printed
        )
        sheet.close(f"{method}: the measured order", order, scheme.order(), atol=0.05)
        if math.isinf(derived[2]):
            sheet.equal(f"{method}: nothing grows at C = {LARGEST:g}", math.isinf(limit), True)
        else:
            sheet.close(f"{method}: the measured limit", limit, derived[2], atol=0.025)
    left.get_legend().remove()
    sheet.close(
        "ftcs: with dt ~ dx^2, its order in space shows", measured_order("ftcs", 2), 2, atol=0.05
    )
    header = [
        "Scheme",
        "Order in time",
        "Order in space",
        "Limit",
        "Measured order",
        "Measured limit",
    ]
    sheet.table(header, rows, formats=["", "", "", "g", ".2f", ".3f"])
    sheet.assume(
        f"Orders: a sine wave on 128 and 256 nodes, at C = {COURANT}. Limits: the largest C at "
        f"which noise on 64 nodes grows less than 1000-fold in {STEPS:,} steps."
    )
    sheet.note(
        "The orders hold as dt and dx shrink in proportion. Lax-Friedrichs's error has a term in "
        "dx^2/dt, so with dt ~ dx^2 it does not converge at all."
    )


if __name__ == "__main__":
    lab.run()
