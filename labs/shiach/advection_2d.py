"""Upwind carries a round Gaussian along the diagonal, unsplit and split (Shiach, chapter 6).

Look for: the unsplit scheme stretches the pulse across the flow. The split one flattens it too,
but keeps it round.
Try next: set CFL to 0.5, where the unsplit scheme has no diffusion along the flow, and then to 0.6
and 1. Which scheme survives? Set METHOD to "lax-wendroff" and CFL to 0.3.
"""

import numpy as np

import fdlab
from fdlab.exact import Gaussian
from fdlab.gallery import Lab, Sheet

NODES = 51  # each way
METHOD = "upwind"  # the expected variances are upwind's
CFL = 0.45  # along each axis
T_END = 0.5

GRID = fdlab.Grid([(0, 1), (0, 1)], (NODES, NODES))
WIDTH = 0.05
PULSE = Gaussian((0.25, 0.25), WIDTH, velocity=(1, 1))
lab = Lab()


def draw(sheet: Sheet, splitting: str | None) -> tuple[float, float]:
    """Returns the variance of the final pulse along the flow, and across it."""
    sol = fdlab.solve(
        fdlab.Advection((1, 1)),
        GRID,
        PULSE(0, *GRID.mesh),
        t_end=T_END,
        method=METHOD,
        cfl=CFL,
        boundary=fdlab.Dirichlet(0),
        splitting=splitting,
    )
    for ax, t in zip(sheet.axes(1, 2, size=(8.4, 3.6)), sol.t, strict=True):
        sol.plot(ax=ax, time=t, kind="contour").set_title(f"t = {t:g}")

    u, points = sol["u"][-1].ravel(), np.reshape(GRID.mesh, (2, -1))
    mass = GRID.integrate(sol["u"])
    sheet.assume(f"CFL {CFL:g} along each axis.")
    sheet.close("The mass is kept, but for a tail at the edge", mass[-1], mass[0], rtol=0.02)
    sheet.close("The centre is on time", points @ u / u.sum(), 0.25 + T_END, atol=0.003)
    turned = np.array([[1, 1], [1, -1]]) @ points / np.sqrt(2)
    along, across = turned**2 @ u / u.sum() - (turned @ u / u.sum()) ** 2
    return along, across


def check_variance(sheet: Sheet, where: str, variance: float, diffusivity: float) -> None:
    predicted = WIDTH**2 + 2 * diffusivity * T_END
    sheet.close(f"The variance {where} is the modified equation's", variance, predicted, rtol=0.06)


@lab.figure("shiach-6.1", "Unsplit upwind spreads a pulse across the flow")
def unsplit(sheet: Sheet) -> None:
    along, across = draw(sheet, None)
    sheet.above("The variance across the flow, over that along it", across / along, 2)
    check_variance(sheet, "along the flow", along, GRID.dx * (1 - 2 * CFL) / 2)
    check_variance(sheet, "across the flow", across, GRID.dx / 2)


@lab.figure("shiach-6.3", "Split upwind keeps the pulse round")
def split(sheet: Sheet) -> None:
    along, across = draw(sheet, "lie")
    sheet.close("The variance across the flow, over that along it", across / along, 1, atol=1e-6)
    check_variance(sheet, "either way", along, GRID.dx * (1 - CFL) / 2)


if __name__ == "__main__":
    lab.run()
