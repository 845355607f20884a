"""Two upwind calculations small enough to follow by hand (Shiach, section 2.5.4 and Example 8).

Look for: each new value is a weighted mean of the old one and its left neighbour.
Try next: work out one entry of each table yourself. What does RIVER_DT = 0.4 do, and 0.5?
"""

import numpy as np

import fdlab
from fdlab.gallery import Lab, Sheet

PULSE_DT, PULSE_STEPS = 0.05, 3
RIVER_DT, RIVER_STEPS = 0.25, 4

PRINTED_PULSE = """
    0  0.0000 0.0001 0.0183 0.3679 1.0000 0.3679 0.0183 0.0001 0.0000 0.0000 0.0000
    1  0.0000 0.0001 0.0092 0.1931 0.6839 0.6839 0.1931 0.0092 0.0001 0.0000 0.0000
    2  0.0000 0.0000 0.0046 0.1012 0.4385 0.6839 0.4385 0.1012 0.0046 0.0000 0.0000
    3  0.0000 0.0000 0.0023 0.0529 0.2698 0.5612 0.5612 0.2698 0.0529 0.0023 0.0000
"""
PRINTED_RIVER = """
    0  0.000000 1.000000 1.000000 0.000000 0.000000 0.000000
    1  0.000000 0.375000 1.000000 0.625000 0.000000 0.000000
    2  0.000000 0.140625 0.609375 0.859375 0.390625 0.000000
    3  0.000000 0.052734 0.316406 0.703125 0.683594 0.244141
    4  0.000000 0.019775 0.151611 0.461426 0.695801 0.518799
"""

lab = Lab()


def tabulate(sheet: Sheet, sol: fdlab.Solution, printed: str) -> None:
    header = ["step", *(f"x = {x:g}" for x in sol.grid.x)]
    rows = [[n, *u] for n, u in enumerate(sol["u"])]
    theirs = [line.split() for line in printed.strip().splitlines()]
    if np.shape(theirs) != np.shape(rows):  # a table of your own, which the course does not print
        sheet.table(header, rows, formats=".6f")
        return
    sheet.table(header, rows, printed=theirs, caption=f"u after each step of dt = {sol.dt:g}")
    sheet.digits("Every printed digit", sol["u"], [row[1:] for row in theirs])


@lab.figure("shiach-table-2.3", "Three upwind steps on 11 nodes")
def pulse(sheet: Sheet) -> None:
    sol = fdlab.solve(
        fdlab.Advection(1),
        fdlab.Grid((0, 1), 11),
        lambda x: np.exp(-100 * (x - 0.4) ** 2),
        t_end=PULSE_STEPS * PULSE_DT,
        method="upwind",
        dt=PULSE_DT,
        boundary=fdlab.Dirichlet(0),
        times="all",
    )
    tabulate(sheet, sol, PRINTED_PULSE)


@lab.figure("shiach-example-8", "A pollutant in a river")
def river(sheet: Sheet) -> None:
    sol = fdlab.solve(
        fdlab.Advection(5),
        fdlab.Grid((0, 10), 6),
        lambda x: (x >= 2) & (x <= 4),
        t_end=RIVER_STEPS * RIVER_DT,
        method="upwind",
        dt=RIVER_DT,
        boundary={"left": fdlab.Dirichlet(0), "right": fdlab.Outflow()},
        times="all",
    )
    sheet.note("Dirichlet(0) and Outflow give the same values here as the course's ghost nodes.")
    tabulate(sheet, sol, PRINTED_RIVER)


if __name__ == "__main__":
    lab.run()
