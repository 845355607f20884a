"""Exercise 4, part 2: splashing at x = 0 sends waves up and down a channel.

The linearised Saint-Venant equations are u_t + u_x + v_x/Fr = 0 and v_t + u_x/Fr + v_x = f, where
u is the change in the water's level and v in its velocity. Waves move at 1 + 1/Fr and 1 - 1/Fr.

Look for: the waves that go left are slower and shorter, and upwind smears them more.
Try next: halve DX. Which peaks have the same height? Raise DT_OVER_DX past 0.2593. Set FROUDE to 2:
where do the waves go now, and what is the new limit on DT_OVER_DX?
"""

from functools import cache, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.signal import find_peaks

import fdlab
from fdlab.exact import Characteristics
from fdlab.gallery import Lab, Sheet
from fdlab.plotting import EXACT, legend, line_style

FROUDE = 0.35
DX = 0.002
DT_OVER_DX = 0.25  # stable up to Fr/(1 + Fr)
PLOTS_3D = True
LEFT, RIGHT, T_END = -0.4, 0.7, 0.15

METHODS = ["upwind", "lax-wendroff"]
A = [[1, 1 / FROUDE], [1 / FROUDE, 1]]
SPEEDS = np.array([1 - 1 / FROUDE, 1 + 1 / FROUDE])
REACH, PERIOD = 0.05, 0.05  # of the splashing, in x and in t
ARRIVAL = 1 / max(SPEEDS[0] / (LEFT + REACH), SPEEDS[1] / (RIGHT - REACH))  # at an end
SPACINGS = [2 * DX, DX, DX / 2]
SETTING = f"Fr = {FROUDE:g}, dx = {DX:g} and dt = {DT_OVER_DX:g} dx."
Array = NDArray[np.float64]
lab = Lab()


def source(t: Array, x: Array) -> list[Any]:
    splashing = np.sin(2 * np.pi * t / PERIOD + np.pi / 6) > 0.5 + 1e-9  # a tie is no splash
    return [0, splashing * (abs(x) < REACH) * np.sin(np.pi * x / REACH)]


@cache
def run(method: str, dx: float) -> fdlab.Solution:
    return fdlab.solve(
        fdlab.LinearSystem(A, source=source),
        fdlab.Grid((LEFT, RIGHT), round((RIGHT - LEFT) / dx) + 1),
        0,
        t_end=T_END,
        method=method,
        dt=DT_OVER_DX * dx,
        boundary=fdlab.Extrapolate(1),
        times=np.linspace(0, T_END, 76),
    )


@cache
def exact(grid: fdlab.Grid) -> Array:
    return np.asarray(Characteristics(A, source=source)(T_END, grid.x))


def two_waves(sol: fdlab.Solution) -> Array:
    """u - v and u + v, each of which moves at one of SPEEDS, by (wave, time, node)."""
    u, v = sol["q"][:, 0], sol["q"][:, 1]
    return np.array([u - v, u + v])


def front_speeds(sol: fdlab.Solution) -> list[float]:
    """A front is the farthest point at which a wave has a third of its height."""
    x, late = sol.grid.x, (sol.t >= PERIOD / 2) & (sol.t <= ARRIVAL)
    speeds = []
    for wave, way in zip(abs(two_waves(sol)[:, late]), np.copysign(1, SPEEDS), strict=True):
        fronts = [way * (way * x[w >= w.max() / 3]).max() for w in wave]
        speeds.append(np.polyfit(sol.t[late], fronts, 1)[0])
    return speeds


def wavelengths(sol: fdlab.Solution) -> list[float]:
    crests = [find_peaks(w, prominence=w.max() / 2)[0] for w in two_waves(sol)[:, -1]]
    return [np.diff(sol.grid.x[c]).mean() if len(c) > 1 else np.nan for c in crests]


def is_stable(sheet: Sheet, methods: list[str]) -> bool:
    """States the setting. Past the limit, the only thing to check is the growth."""
    sheet.assume(SETTING)
    if DT_OVER_DX * abs(SPEEDS).max() <= 1:
        return True
    runs = [run(method, DX) for method in methods]
    heights = [abs(sol["q"][-1]).max() / abs(exact(sol.grid)).max() for sol in runs]
    sheet.above("The step is past the limit: the height over the true one", heights, 2)
    return False


def draw_profile(sheet: Sheet, component: int) -> None:
    fine = fdlab.Grid((LEFT, RIGHT), 801)
    ax = sheet.axes(size=(8.4, 3.8))
    ax.plot(fine.x, exact(fine)[component], label="by characteristics", **EXACT)
    for k, method in enumerate(METHODS):
        sol = run(method, DX)
        ax.plot(sol.grid.x, sol["q"][-1, component], label=method, **line_style(k))
    ax.set(xlabel="x", ylabel="uv"[component], title=f"t = {T_END:g}")
    legend(ax)


def check_convergence(sheet: Sheet, method: str, component: int) -> Array:
    """Returns the relative errors in the 1-norm, on SPACINGS."""
    runs = [run(method, dx) for dx in SPACINGS]
    pairs = [(sol["q"][-1, component], exact(sol.grid)[component]) for sol in runs]
    errors = np.array([abs(q - true).sum() / abs(true).sum() for q, true in pairs])
    order = np.polyfit(np.log(SPACINGS), np.log(errors), 1)[0]
    low, high = (0.5, 1.1) if method == "upwind" else (0.9, 2.1)
    sheet.between(f"{method} nears the solution by characteristics, with order", order, low, high)
    return errors


def compare_methods(sheet: Sheet, component: int) -> None:
    upwind, wendroff = (check_convergence(sheet, method, component) for method in METHODS)
    rows = np.column_stack([SPACINGS, upwind, wendroff])
    sheet.table(["dx", *METHODS], rows, formats=".3g", caption="The relative error in the 1-norm")
    sheet.below("Lax-Wendroff's error over upwind's", wendroff / upwind, 1)
    sheet.note("The source switches on and off between steps, which lowers Lax-Wendroff's order.")


@lab.figure("exercise4-2b-u", "Water waves: the level")
def level(sheet: Sheet) -> None:
    draw_profile(sheet, 0)
    if is_stable(sheet, METHODS):
        for method, slack in zip(METHODS, (0.1, 0.05), strict=True):
            for measured, speed in zip(front_speeds(run(method, DX)), SPEEDS, strict=True):
                sheet.close(f"{method}: a front moves at {speed:.3f}", measured, speed, atol=slack)
        compare_methods(sheet, 0)


@lab.figure("exercise4-2b-v", "Water waves: the velocity")
def velocity(sheet: Sheet) -> None:
    draw_profile(sheet, 1)
    if is_stable(sheet, METHODS):
        compare_methods(sheet, 1)


def surface(method: str, sheet: Sheet) -> None:
    sol = run(method, DX)
    ax = sheet.axes(projection="3d", size=(7.4, 5.2))
    sol.plot(ax=ax, kind="surface", component=0, rcount=280, ccount=len(sol.t))
    ax.set_zlabel("u", labelpad=14)
    ax.tick_params(axis="z", pad=7)
    ax.view_init(elev=50, azim=-75)
    if not is_stable(sheet, [method]):
        return
    u = sol["q"][:, 0]
    ends = abs(u[sol.t <= 0.9 * ARRIVAL][:, [0, -1]]).max() / abs(u).max()
    sheet.note(f"The first wave reaches an end at t = {ARRIVAL:.4f}.")
    sheet.below("Before then the ends are undisturbed: |u| there, over its largest", ends, 1e-3)
    check_convergence(sheet, method, 0)
    if ARRIVAL < T_END or abs(SPEEDS[0]) * PERIOD < 1.5 * REACH:
        sheet.note("The slow crests merge, or waves have left, so their lengths are not measured.")
        return
    moments = [sol.grid.x @ q[1] for q in (sol["q"][-1], exact(sol.grid))]
    slack = DT_OVER_DX * DX / (PERIOD / 3)  # one step's share of a splash
    sheet.close("Smearing keeps the integral of x v", moments[0] / moments[1], 1, atol=slack)
    left, right = lengths = wavelengths(sol)
    sheet.below("The left-going waves are the shorter: the ratio of the lengths", left / right, 1)
    sheet.close("Each length is speed times period", lengths, abs(SPEEDS) * PERIOD, rtol=0.08)


for name in METHODS if PLOTS_3D else []:
    lab.figure(f"exercise4-2b-{name}-3d", f"Water waves over x and t, by {name}")(
        partial(surface, name)
    )

if __name__ == "__main__":
    lab.run()
