"""A pulse drifts and diffuses, by a step of advection and one of diffusion (Shiach, section 6.4).

Look for: upwind adds a diffusivity of its own, v dx (1 - CFL)/2, which lowers the peak further.
Try next: make DIFFUSIVITY ten times smaller. How many nodes does upwind need before the true
diffusion outweighs its own? Set VELOCITY to 1: what reaches the right end, and which checks notice?
"""

import numpy as np

import fdlab
from fdlab.exact import Gaussian
from fdlab.gallery import Lab, Sheet
from fdlab.plotting import legend

NODES = 101
VELOCITY = 0.5
DIFFUSIVITY = 0.01
DT = 0.005
T_END = 0.5

GRID = fdlab.Grid((0, 1), NODES)
UPWIND_DIFFUSIVITY = VELOCITY * (GRID.dx - VELOCITY * DT) / 2
TRUE = Gaussian(0.25, 0.05, DIFFUSIVITY, VELOCITY)
MODIFIED = Gaussian(0.25, 0.05, DIFFUSIVITY + UPWIND_DIFFUSIVITY, VELOCITY)
lab = Lab()


def run(method: str) -> fdlab.Solution:
    return fdlab.solve(
        fdlab.AdvectionDiffusion(VELOCITY, DIFFUSIVITY),
        GRID,
        TRUE(0, GRID.x),
        t_end=T_END,
        method=method,
        dt=DT,
        boundary=fdlab.Neumann(0),
        times=np.linspace(0, T_END, 6),
        splitting="lie",
    )


@lab.figure("shiach-6.4", "Advection and diffusion, split by term")
def drift(sheet: Sheet) -> None:
    sol = run("upwind")
    sol.plot(ax=sheet.axes(size=(7.4, 3.8)))
    mass = GRID.integrate(sol["u"])
    sheet.assume(f"v = {VELOCITY:g} and dt = {DT:g}.")
    sheet.close("The mass is kept, but for a tail at the left end", mass, mass[0], rtol=2e-3)
    sheet.decreasing("The peak falls", sol["u"].max(axis=1))
    gap = sol.norm(np.inf, exact=MODIFIED)
    sheet.below("The largest gap to the exact solution with upwind's diffusivity added", gap, 0.005)


@lab.figure("shiach-6.5", "How much of the diffusion is upwind's own")
def two_methods(sheet: Sheet) -> None:
    upwind, wendroff = run("upwind"), run("lax-wendroff")
    ax = sheet.axes(size=(7.4, 3.8))
    upwind.plot(ax=ax, time=T_END, exact=TRUE, label="upwind")
    wendroff.plot(ax=ax, time=T_END, label="Lax-Wendroff").set_title(f"t = {T_END:g}")
    legend(ax)

    lost = wendroff["u"][-1].max() - upwind["u"][-1].max()
    predicted = TRUE(T_END, GRID.x).max() - MODIFIED(T_END, GRID.x).max()
    sheet.assume(f"v = {VELOCITY:g} and dt = {DT:g}.")
    sheet.note("The course has 0.05 for the gap; it is 0.030 for v = 0.5, and 0.038 for v = 1.")
    sheet.close("The gap between the peaks is the modified equation's", lost, predicted, atol=5e-4)
    gap = upwind.norm(np.inf, exact=MODIFIED)[-1]
    sheet.below("Upwind's largest gap to the solution of its modified equation", gap, 0.003)
    sheet.below("Lax-Wendroff's largest error", wendroff.norm(np.inf, exact=TRUE)[-1], 0.003)


if __name__ == "__main__":
    lab.run()
