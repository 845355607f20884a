"""Exercise 4, part 1: a sine or a square wave enters an empty channel from the left.

Look for: Lax-Friedrichs smears most. Lax-Wendroff is best on the sine, and rings at each jump.
All three are exact at CFL 1 and unstable above it.
Try next: change the values for part (c). Does the ringing shrink on a finer grid, or only narrow?
Which method would you choose for each signal?
"""

import warnings
from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

import fdlab
from fdlab.exact import Signal
from fdlab.gallery import Lab, Sheet
from fdlab.plotting import EXACT, legend, line_style

SPEED, LENGTH, PERIOD, T_END = 2.0, 10.0, 2.0, 4.0

# Part (b): the three methods side by side.
NODES = 100
CFL = 0.9

# Part (c): experiments with one method.
METHOD = "lax-wendroff"  # or "upwind", "lax-friedrichs"
SIGNAL = "sine"  # or "square"
CFL_NUMBERS = [0.25, 0.6, 1.0, 1.05]
FIXED_NODES = 51
NODE_COUNTS = [51, 101, 201, 401]
FIXED_CFL = 0.5

METHODS = ["upwind", "lax-friedrichs", "lax-wendroff"]
Array = NDArray[np.float64]
lab = Lab()


def sine(t: Array) -> Array:
    return np.sin(2 * np.pi * t / PERIOD)


def square(t: Array) -> Array:
    half_period = np.ceil(np.round(2 * t / PERIOD, 9))  # so that rounding cannot move a jump
    return np.where(half_period > 0, 2 * (half_period % 2) - 1, 0.0)


SIGNALS: dict[str, Callable[[Array], Array]] = {"sine": sine, "square": square}


def exact(signal: str) -> Signal:
    return Signal(SIGNALS[signal], SPEED)


def run(method: str, signal: str, nodes: int, cfl: float, t_end: float = T_END) -> fdlab.Solution:
    grid = fdlab.Grid((0, LENGTH), nodes)
    ends = {"left": fdlab.Dirichlet(exact(signal)), "right": fdlab.Extrapolate(1)}
    with warnings.catch_warnings(action="ignore", category=fdlab.StabilityWarning):
        return fdlab.solve(
            fdlab.Advection(SPEED), grid, 0, t_end=t_end, method=method, cfl=cfl, boundary=ends
        )


def error(sol: fdlab.Solution, signal: str) -> float:
    return float(sol.norm(1, exact=exact(signal))[-1])


def draw(ax: Axes, signal: str, runs: dict[str, fdlab.Solution]) -> None:
    x = np.linspace(0, LENGTH, 1001)
    ax.plot(x, exact(signal)(T_END, x), label="exact", **EXACT)
    for k, (label, sol) in enumerate(runs.items()):
        ax.plot(sol.grid.x, sol["u"][-1], label=label, **line_style(k))
    ax.set(xlabel="x", ylabel=f"u(x, {T_END:g})")
    legend(ax)


@lab.figure("exercise4-1b-sine", "Three methods on the sine wave")
def sine_wave(sheet: Sheet) -> None:
    runs = {method: run(method, "sine", NODES, CFL) for method in METHODS}
    draw(sheet.axes(size=(7.4, 3.8)), "sine", runs)
    errors = [error(runs[m], "sine") for m in ("lax-wendroff", "upwind", "lax-friedrichs")]
    sheet.assume(f"CFL {CFL}. Errors are in the 1-norm.")
    sheet.increasing("The errors of Lax-Wendroff, upwind and Lax-Friedrichs", errors)

    grid = runs["upwind"].grid
    behind_front = grid.x < 0.7 * SPEED * T_END
    x = grid.x[behind_front]
    k = 2 * np.pi / (SPEED * PERIOD)
    diffusion = {"upwind": 1 - CFL, "lax-friedrichs": (1 - CFL**2) / CFL, "lax-wendroff": 0}
    for method, sol in runs.items():
        damped = exact("sine")(T_END, x) * np.exp(-diffusion[method] * grid.dx * k**2 * x / 2)
        gap = abs(sol["u"][-1, behind_front] - damped).max()
        sheet.below(
            f"{method}: the gap to the sine, damped as its modified equation says", gap, 0.02
        )


@lab.figure("exercise4-1b-square", "Three methods on the square wave")
def square_wave(sheet: Sheet) -> None:
    runs = {method: run(method, "square", NODES, CFL) for method in METHODS}
    draw(sheet.axes(size=(7.4, 3.8)), "square", runs)
    upwind, friedrichs, wendroff = (abs(sol["u"][-1]).max() for sol in runs.values())
    sheet.assume(f"CFL {CFL}. Errors are in the 1-norm.")
    sheet.between(
        "Upwind and Lax-Friedrichs do not overshoot", [upwind, friedrichs], 0.9, 1 + 1e-12
    )
    sheet.between("Lax-Wendroff does", wendroff, 1.05, 1.7)
    sheet.close(
        "Lax-Friedrichs errs more than upwind, by the root of the ratio of their diffusivities",
        error(runs["lax-friedrichs"], "square") / error(runs["upwind"], "square"),
        np.sqrt((1 + CFL) / CFL),
        rtol=0.1,
    )
    grid = runs["upwind"].grid
    ahead = grid.x > SPEED * (T_END - PERIOD / 4)  # of the middle of the first plateau
    fronts = [grid.x[ahead][0] + grid.dx * (s["u"][-1, ahead].sum() - 0.5) for s in runs.values()]
    sheet.close("The area under each front puts it at x = at", fronts, SPEED * T_END, atol=grid.dx)


@lab.figure("exercise4-1c-cfl", "Several CFL numbers on one grid")
def cfl_numbers(sheet: Sheet) -> None:
    # A last, shorter step would spoil CFL 1, so that run takes whole steps only.
    magic_step = LENGTH / (FIXED_NODES - 1) / SPEED
    end = {1.0: magic_step * round(T_END / magic_step)}
    runs = {c: run(METHOD, SIGNAL, FIXED_NODES, c, end.get(c, T_END)) for c in sorted(CFL_NUMBERS)}
    stable = {c: sol for c, sol in runs.items() if c <= 1}
    unstable = {c: sol for c, sol in runs.items() if c > 1}
    groups = [group for group in (stable, unstable) if group]
    panels = sheet.axes(len(groups), 1, squeeze=False)[:, 0]
    for ax, group in zip(panels, groups, strict=True):
        draw(ax, SIGNAL, {f"CFL {c:g}": sol for c, sol in group.items()})
    panels[0].set_title(f"{METHOD}, {FIXED_NODES} nodes")

    sheet.assume(f"{METHOD}; the {SIGNAL} wave; {FIXED_NODES} nodes. Errors are in the 1-norm.")
    errors = {c: error(sol, SIGNAL) for c, sol in stable.items()}
    if len(errors) > 1:
        sheet.decreasing("The error falls as the CFL number rises to 1", list(errors.values()))
    if 1 in errors:
        sheet.below("CFL 1 is exact: its error", errors[1], 1e-11)
    for c, sol in unstable.items():
        sheet.above(f"CFL {c:g} is unstable: the largest |u|", abs(sol["u"][-1]).max(), 1)


@lab.figure("exercise4-1c-dx", "Several grids at one CFL number")
def grid_sizes(sheet: Sheet) -> None:
    counts = sorted(NODE_COUNTS)
    dx = LENGTH / (np.array(counts) - 1)
    top, bottom = sheet.axes(2, 1)
    draw(top, SIGNAL, {f"{n} nodes": run(METHOD, SIGNAL, n, FIXED_CFL) for n in counts})
    top.set_title(f"{METHOD}, CFL {FIXED_CFL:g}")
    errors = {m: [error(run(m, SIGNAL, n, FIXED_CFL), SIGNAL) for n in counts] for m in METHODS}
    for k, method in enumerate(METHODS):
        bottom.loglog(dx, errors[method], label=method, **line_style(k, marker=True))
    bottom.set(xlabel=r"$\Delta x$", ylabel="1-norm of the error")
    bottom.set_xticks(dx, [f"{h:.3g}" for h in dx])
    bottom.set_xticks([], minor=True)
    legend(bottom)

    sheet.assume(f"{METHOD}; the {SIGNAL} wave; CFL {FIXED_CFL:g}.")
    if FIXED_CFL >= 1 or len(counts) < 2:
        sheet.note("An order of convergence needs two grids and a CFL number below 1.")
        return
    upwind, friedrichs, wendroff = (
        np.polyfit(np.log(dx), np.log(errors[m]), 1)[0] for m in METHODS
    )
    first, second = {"sine": ((0.6, 1.1), (4 / 3, 2)), "square": ((0.35, 0.65), (0.5, 0.8))}[SIGNAL]
    sheet.note("The kink at the sine's front, and more so a jump, lowers the order.")
    sheet.between("The orders of upwind and Lax-Friedrichs", [upwind, friedrichs], *first)
    sheet.between("The order of Lax-Wendroff", wendroff, *second)
    sheet.above("Lax-Wendroff converges fastest", wendroff, max(upwind, friedrichs))


if __name__ == "__main__":
    lab.run()
