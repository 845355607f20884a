"""A bar cools through its ends, by FTCS (Shiach, section 5.1).

Look for: the profile keeps its shape as it falls, and FTCS cools a little too fast.
Try next: set FRACTION to 1/3, so that r = 1/6, and the leading errors in time and space cancel.
Then try 1.2 with T_END = 1.
"""

import numpy as np

import fdlab
from fdlab.convergence import norm
from fdlab.exact import HeatMode
from fdlab.gallery import Lab, Sheet
from fdlab.plotting import EXACT, legend, line_style

NODES = 11
DIFFUSIVITY = 1.0
T_END = 0.05
FRACTION = 0.9  # of the largest stable step

lab = Lab()


@lab.figure("shiach-5.2", "A cooling bar, by FTCS")
def cooling_bar(sheet: Sheet) -> None:
    grid = fdlab.Grid((0, 1), NODES)
    exact = HeatMode(DIFFUSIVITY)
    largest_step = grid.dx**2 / (2 * DIFFUSIVITY)  # eq. 5.6
    u, u_at_limit = (
        fdlab.solve(
            fdlab.Heat(DIFFUSIVITY),
            grid,
            exact(0, grid.x),
            t_end=T_END,
            method="ftcs",
            dt=fraction * largest_step,
            boundary=fdlab.Dirichlet(0),
        )["u"][-1]
        for fraction in (FRACTION, 1)
    )

    ax = sheet.axes()
    x = np.linspace(0, 1, 201)
    ax.plot(x, exact(0, x), "k:", label="t = 0")
    ax.plot(x, exact(T_END, x), label=f"exact, t = {T_END}", **EXACT)
    ax.plot(grid.x, u, label=f"FTCS, t = {T_END}", **line_style(0, marker=True))
    ax.set(xlabel="x", ylabel="temperature")
    legend(ax)

    true = exact(T_END, grid.x)
    sheet.assume(f"The step is {FRACTION:g} of the largest stable one, and the last is shortened.")
    sheet.note("The course speaks of the largest step, but its error of 0.0095 needs 0.9 of that.")
    sheet.digits("The 2-norm of the error, unweighted as in the course", norm(u - true), "0.0095")
    sheet.digits("The same at the largest step", norm(u_at_limit - true), "0.0113")
    sheet.below("FTCS is cooler than the exact solution inside the bar", (u - true)[1:-1], 0)
    sheet.close("The profile is still a sine", u / u.max(), true / true.max(), atol=1e-12)


if __name__ == "__main__":
    lab.run()
