"""A Gaussian at rest splits in two and leaves through Sommerfeld ends (Rezzolla, chapter 4).

Look for: each half should be 1/2 high. FTCS makes the crests grow, and Lax-Friedrichs lowers them.
The second-order schemes keep them, and leave almost nothing behind.
Try next: set CFL to 1. Which scheme gains most? Double NODES: does the noise of FTCS come sooner
or later? (The checks expect the values given here.)
"""

import warnings
from functools import cache, partial

import numpy as np
from numpy.typing import NDArray

import fdlab
from fdlab.exact import DAlembert, Gaussian
from fdlab.gallery import Lab, Sheet
from fdlab.plotting import EXACT, legend, line_style

NODES = 101
SPEED = 1.0
CFL = 0.5
TIMES = [1.5, 3.0, 4.5]  # of the profiles; by the second, the halves have parted
T_NOISE = 7.0
T_END = 30.0

METHODS = ["FTCS", "Lax-Friedrichs", "leapfrog", "Lax-Wendroff"]
GRID = fdlab.Grid((0, 10), NODES)
PULSE = partial(Gaussian(centre=5, width=1), 0)
FREE = DAlembert(PULSE, SPEED)["u"]  # on the whole line
SETTING = f"[0, 10], {NODES} nodes, v = {SPEED:g}, CFL {CFL:g} and Sommerfeld ends."
lab = Lab()


@cache
def run(method: str, grid: fdlab.Grid = GRID) -> fdlab.Solution:
    with warnings.catch_warnings(action="ignore", category=fdlab.StabilityWarning):
        return fdlab.solve(
            fdlab.Wave(SPEED),
            grid,
            PULSE(grid.x),
            t_end=T_END,
            method=method,
            cfl=CFL,
            boundary=fdlab.Sommerfeld(),
            times="all",
        )


def at(sol: fdlab.Solution, t: float) -> NDArray[np.float64]:
    return np.asarray(sol["u"][abs(sol.t - t).argmin()])


def draw(sheet: Sheet, method: str, times: list[float]) -> fdlab.Solution:
    sol = run(method)
    ax = sheet.axes(size=(7.4, 3.8))
    ax.plot(GRID.x, at(sol, 0), "k:", label="t = 0")
    for k, t in enumerate(times):
        ax.plot(GRID.x, at(sol, t), label=f"t = {t:g}", **line_style(k))
    ax.plot(GRID.x, FREE(np.array(times)[:, None], GRID.x).T, **EXACT)[0].set_label("d'Alembert")
    ax.set(xlabel="x", ylabel="u", title=method)
    legend(ax)
    sheet.assume(SETTING)
    return sol


def check_crests(sheet: Sheet, sol: fdlab.Solution, diffusivity: float) -> None:
    """To first order, each half moves at the true speed and diffuses."""
    t, u = TIMES[1], at(sol, TIMES[1])
    crests = np.array([u[GRID.x < 5].argmax(), (u * (GRID.x > 5)).argmax()])
    height = 0.5 / np.sqrt(1 + 2 * diffusivity * t)
    sheet.close("Their height is that of the modified equation", u[crests], height, rtol=0.015)
    sheet.close("Their distance from x = 5", abs(GRID.x[crests] - 5), SPEED * t, atol=2 * GRID.dx)


def check_quiet(sheet: Sheet, sol: fdlab.Solution) -> None:
    """A constant may stay behind: it solves the equation, and satisfies Sommerfeld's condition."""
    left = sol.t >= 10 / SPEED
    sheet.below("Once the wave has left, the largest |u|", sol.norm(np.inf)[left].max(), 0.02)
    sheet.below("Nothing grows: final over initial energy", sol.energy[-1] / sol.energy[0], 1e-8)


@lab.figure("rezzolla-4.1", "Wave equation by FTCS: the crests grow, and noise appears")
def ftcs(sheet: Sheet) -> None:
    sol = draw(sheet, "FTCS", [*TIMES, T_NOISE])
    sheet.above(f"At t = {TIMES[1]:g} the crests are above 1/2", at(sol, TIMES[1]).max(), 0.5)
    check_crests(sheet, sol, -SPEED * CFL * GRID.dx / 2)
    smooth, noisy = (abs(np.diff(at(sol, t), 4)).max() / 4 for t in (TIMES[1], T_NOISE))
    sheet.below("There is no noise yet: the height of waves four nodes long", smooth, 0.005)
    sheet.above(f"There is at t = {T_NOISE:g}", noisy, 0.02)


@lab.figure("rezzolla-4.2", "Wave equation by Lax-Friedrichs: the crests sink")
def lax_friedrichs(sheet: Sheet) -> None:
    sol = draw(sheet, "Lax-Friedrichs", TIMES)
    sheet.note("The course's text calls this run not stable; it is stable.")
    sheet.below(f"At t = {TIMES[1]:g} the crests are below 1/2", at(sol, TIMES[1]).max(), 0.5)
    check_crests(sheet, sol, SPEED * GRID.dx * (1 - CFL**2) / (2 * CFL))
    check_quiet(sheet, sol)


def second_order(method: str, sheet: Sheet) -> None:
    sol = draw(sheet, method, TIMES)
    finer = run(method, fdlab.Grid((0, 10), 2 * NODES - 1))
    gap, finer_gap = (abs(s["u"] - FREE(s.t[:, None], s.grid.x)).max() for s in (sol, finer))
    sheet.below("The largest gap to d'Alembert's solution, at any step", gap, 0.6 * GRID.dx**2)
    sheet.close("Halving dx divides it by 4", gap / finer_gap, 4, atol=0.2)
    check_quiet(sheet, sol)


for id, name in (("rezzolla-4.3", "leapfrog"), ("rezzolla-4.4", "Lax-Wendroff")):
    lab.figure(id, f"Wave equation by {name}: the crests keep their height")(
        partial(second_order, name)
    )


@lab.figure("rezzolla-6.3", "The 2-norm of the wave, by four schemes")
def norms(sheet: Sheet) -> None:
    t = run("FTCS").t
    norm = {method: run(method).norm() for method in METHODS}
    exact = np.sqrt(GRID.integrate(FREE(t[:, None], GRID.x) ** 2))
    ax = sheet.axes(size=(7.4, 3.8))
    ax.semilogy(t, exact, label="d'Alembert", **EXACT)
    for k, method in enumerate(METHODS):
        ax.semilogy(t, norm[method], label=method, **line_style(k))
    ax.set(xlabel="t", ylabel="2-norm of u", xlim=(0, 15 / SPEED), ylim=(1e-5, 1e3))
    legend(ax)

    sheet.assume(SETTING)
    sheet.note("A curve levels off at what its scheme leaves behind: a constant, or a faint echo.")
    parted, leaving, gone = np.searchsorted(t, np.array([3, 6, 10]) / SPEED)
    late = t >= T_END / 2
    rate = np.polyfit(t[late], np.log(norm["FTCS"][late]), 1)[0]
    fastest = np.log(np.hypot(1, CFL)) / t[1]
    sheet.between("FTCS grows at nearly the rate ln(max |G|)/dt", rate, 0.95 * fastest, fastest)
    for method in METHODS[1:]:
        sheet.decreasing(f"{method} drains after t = 6", norm[method][leaving : leaving + 30 : 6])
        sheet.below(f"{method}: the share left at t = 10", norm[method][gone] / exact[0], 0.03)
    second = [norm[method][:leaving] / exact[:leaving] for method in METHODS[2:]]
    sheet.close("Until t = 6 the second-order norms follow d'Alembert's", second, 1, atol=0.02)
    sheet.below("Lax-Friedrichs's is lower", norm["Lax-Friedrichs"][parted] / exact[parted], 1)


if __name__ == "__main__":
    lab.run()
