"""Leapfrog for the wave equation, on a periodic interval (Peters, section 3.3.3).

Look for: k = h is exact, a shorter step is worse, and a longer one blows up. The steps in the error
are the pulses that wrap round, which the solution on the whole line does not have.
Try next: set LONG_CFL to 1.01. How many steps does the run look sound for? Let NODE_COUNTS run
to 2**14. Where does the slope -2 end, and why?
"""

import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

import fdlab
from fdlab.exact import DAlembert
from fdlab.gallery import Lab, Sheet
from fdlab.plotting import EXACT, legend, line_style

COARSE, FINE = 100, 1000  # nodes
SHORT_CFL, LONG_CFL = 0.5, 2.0  # k/h
LONG_STEPS = 80
T_WRAP, T_END = 9.0, 40.0
NODE_COUNTS = [2**i for i in range(6, 13)]
FIXED_STEP, T_ORDER = 0.001, 5.0

Array = NDArray[np.float64]
lab = Lab()


def pulse(x: Array) -> Array:
    return np.exp(-(x**2))


def free(t: float, x: Array) -> Array:
    """D'Alembert's solution on the whole line (Peters, eq. 3.25)."""
    return (pulse(x - t) + pulse(x + t)) / 2


def run(nodes: int, t_end: float, **options: Any) -> fdlab.Solution:
    grid = fdlab.Grid((-10, 10), nodes, periodic=True)
    with warnings.catch_warnings(action="ignore", category=fdlab.StabilityWarning):
        return fdlab.solve(fdlab.Wave(1), grid, pulse, t_end=t_end, method="leapfrog", **options)


def periodic_error(sol: fdlab.Solution) -> Array:
    return sol.norm(exact=DAlembert(pulse, grid=sol.grid, slope=0)["u"])


def dispersion_error(h: Any, k: Any, t: float) -> Any:
    """The error's 2-norm by the modified equation: each half gains (h^2 - k^2) t u_xxx/24."""
    return (h**2 - k**2) * t / 24 * np.sqrt(7.5 * np.sqrt(np.pi / 2))


def both_grids(cfl: float) -> list[fdlab.Solution]:
    times = np.arange(0, T_END, 20 / np.gcd(COARSE, FINE))  # whole steps on both, at k = h
    return [run(nodes, T_END, cfl=cfl, times=times) for nodes in (COARSE, FINE)]


def draw_errors(sheet: Sheet, runs: list[fdlab.Solution]) -> list[fdlab.Solution]:
    ax = sheet.axes(size=(7.4, 3.8))
    for k, sol in enumerate(runs):
        errors = sol.norm(exact=free)
        ax.semilogy(sol.t[1:], errors[1:], label=f"{sol.grid.size} nodes", **line_style(k))
    ax.set(xlabel="t", ylabel="2-norm of the error")
    legend(ax)
    sheet.assume("The first step is Taylor's, to second order. The 2-norm is weighted by h.")
    sheet.note("The error is against the solution on the whole line.")
    return runs


@lab.figure("peters-3.7", "Wave leapfrog at k = h: rounding error until the pulses wrap")
def magic_step(sheet: Sheet) -> None:
    runs = draw_errors(sheet, both_grids(1))
    early = [sol.norm(exact=free)[sol.t <= 4].max() for sol in runs]
    sheet.below("Up to t = 4 the error is rounding", early, 1e-12)
    wrapped = [np.interp(15, sol.t, sol.norm(exact=free)) for sol in runs]
    sheet.close("At t = 15 it is the norm of both pulses", wrapped, (np.pi / 8) ** 0.25, rtol=1e-6)
    always = [periodic_error(sol).max() for sol in runs]
    sheet.below("Against the periodic solution it stays rounding", always, 1e-10)


@lab.figure("peters-3.8", "Wave leapfrog at k = h/2: a shorter step is worse")
def short_step(sheet: Sheet) -> None:
    for sol in draw_errors(sheet, both_grids(SHORT_CFL)):
        nodes, h = sol.grid.size, sol.grid.dx
        error = np.interp(4, sol.t, sol.norm(exact=free))
        magic = run(nodes, 4, cfl=1).norm(exact=free)[-1]
        sheet.below(f"{nodes} nodes, t = 4: the error at k = h, over this one", magic / error, 1e-6)
        predicted = dispersion_error(h, SHORT_CFL * h, 4)
        sheet.close(
            f"{nodes} nodes: this one is the modified equation's", error, predicted, rtol=0.02
        )


@lab.figure("peters-3.9", "Wave leapfrog at k = 2h: the error grows exponentially")
def long_step(sheet: Sheet) -> None:
    b = 2 * LONG_CFL**2 - 1  # the shortest wave has G^2 + 2 b G + 1 = 0
    runs = [
        run(n, LONG_STEPS * LONG_CFL * 20 / n, cfl=LONG_CFL, times="all") for n in (COARSE, FINE)
    ]
    sheet.assume(f"{LONG_STEPS} steps on each grid.")
    for sol in draw_errors(sheet, runs):
        errors = sol.norm(exact=free)
        claim = f"{sol.grid.size} nodes: each step multiplies the error by nearly the largest |G|"
        sheet.close(claim, errors[-1] / errors[-2], b + np.sqrt(b**2 - 1), rtol=0.03)


@lab.figure("peters-3.10", "Wave leapfrog: the two pulses start to wrap")
def wrap(sheet: Sheet) -> None:
    panels = sheet.axes(2, 1, sharex=True, size=(6.4, 4.8))
    runs = [run(nodes, T_WRAP, cfl=1) for nodes in (COARSE, FINE)]
    for ax, sol in zip(panels, runs, strict=True):
        x = sol.grid.x
        ax.plot(x, free(T_WRAP, x), label="d'Alembert, on the whole line", **EXACT)
        ax.plot(x, sol["u"][-1], linewidth=1, label="leapfrog, k = h")
        ax.set(ylabel="u", title=f"{len(x)} nodes, t = {T_WRAP:g}")
    panels[1].set_xlabel("x")
    sheet.figure.legend(handles=list(ax.lines), loc="outside lower center", ncols=2)

    middle = [abs(s["u"][-1] - free(T_WRAP, s.grid.x))[abs(s.grid.x) < 5].max() for s in runs]
    seam = [sol["u"][-1, 0] / free(T_WRAP, sol.grid.x)[0] for sol in runs]
    sheet.below("The largest gap to d'Alembert's solution for |x| < 5", middle, 1e-11)
    sheet.close("At the seam the two pulses add: u over d'Alembert's", seam, 2, atol=1e-9)
    sheet.below("The gap to the periodic solution", [periodic_error(s)[-1] for s in runs], 1e-11)


@lab.figure("peters-3.11", "Wave leapfrog is second order in h")
def order(sheet: Sheet) -> None:
    nodes = np.array(NODE_COUNTS)
    errors = np.array([run(n, T_ORDER, dt=FIXED_STEP).norm(exact=free)[-1] for n in NODE_COUNTS])
    predicted = dispersion_error(20 / nodes, FIXED_STEP, T_ORDER)
    ax = sheet.axes(size=(7.4, 3.8))
    ax.loglog(nodes, predicted, label="modified equation", **EXACT)
    ax.loglog(nodes, errors, label="measured", **line_style(0, marker=True))
    ax.set_xticks(nodes, [str(n) for n in nodes])
    ax.set_xticks([], minor=True)
    ax.set(xlabel="N", ylabel="2-norm of the error", title=f"k = {FIXED_STEP:g}, t = {T_ORDER:g}")
    legend(ax)

    sheet.assume("The 2-norm is weighted by h.")
    sheet.note("The error goes as h^2 - k^2, so the line steepens a little as h nears k.")
    sheet.close("The slope", np.polyfit(np.log(nodes), np.log(errors), 1)[0], -2, atol=0.01)
    sheet.close("The errors are those of the modified equation", errors, predicted, rtol=0.03)


if __name__ == "__main__":
    lab.run()
