"""A ring spreads from a Gaussian on a square, by leapfrog (Rezzolla, chapter 7).

Look for: the ring is the same with either boundary until it meets the edge. Sommerfeld's condition
then lets it out, but for a faint echo. A reflecting edge keeps all of its energy.
Try next: set MIRROR to fdlab.Wall(). What happens to the sign of the echo? Raise CFL from 0.70 to
0.71. Why is the limit not 1, as it is on a line?
"""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.integrate import simpson
from scipy.special import j0

import fdlab
from fdlab.exact import Gaussian
from fdlab.gallery import Lab, Sheet
from fdlab.plotting import legend, line_style

NODES = 101  # each way
WIDTH = 0.5  # the Gaussian's standard deviation
CFL = 0.5
MIRROR = fdlab.Dirichlet(0)
EARLY = [1.0, 2.5, 4.0, 5.5, 7.0, 8.5]
LATE = [10.0, 12.0, 14.0, 16.0, 18.0, 20.0]

HALF = 5.0  # of the square's side
GRID = fdlab.Grid([(-HALF, HALF), (-HALF, HALF)], (NODES, NODES))
T_EDGE = HALF - 5 * WIDTH  # when the ring's faint front meets the edge
SETTING = (
    f"A square of side {2 * HALF:g} with {NODES} nodes each way; v = 1; CFL {CFL:g}; a Gaussian "
    f"at rest, of standard deviation {WIDTH:g}. The reflecting edge is {type(MIRROR).__name__}."
)
Array = NDArray[np.float64]
lab = Lab()


@cache
def run(reflecting: bool) -> fdlab.Solution:
    return fdlab.solve(
        fdlab.Wave(1),
        GRID,
        Gaussian((0, 0), WIDTH)(0, *GRID.mesh),
        t_end=max(LATE),
        method="leapfrog",
        cfl=CFL,
        boundary=MIRROR if reflecting else fdlab.Sommerfeld(),
        times=[*np.linspace(0, max(LATE), 161), *EARLY, *LATE],
    )


def at(sol: fdlab.Solution, times: ArrayLike) -> Array:
    return np.asarray(sol["u"][np.searchsorted(sol.t, times)])


def unbounded(t: float) -> Array:
    """The exact solution on the whole plane, as a sum of Bessel functions J0(kr) cos(kt)."""
    r, k = np.linspace(0, 1.5 * HALF, 400), np.linspace(0, 7 / WIDTH, 1001)
    spectrum = WIDTH**2 * k * np.exp(-((k * WIDTH) ** 2) / 2)
    u = simpson(spectrum * np.cos(k * t) * j0(np.outer(r, k)), x=k)
    return np.asarray(np.interp(np.hypot(*GRID.mesh), r, u))


def standing_waves(t: float) -> Array:
    """The exact solution between mirrors, as a sum of cosines that are zero, or level, on them."""
    level = isinstance(MIRROR, fdlab.Wall | fdlab.Neumann)
    k = (np.arange(8 * HALF / WIDTH) + (0 if level else 0.5)) * np.pi / HALF
    size = np.sqrt(2 * np.pi) * WIDTH / HALF * np.exp(-((k * WIDTH) ** 2) / 2) / (1 + (k == 0))
    modes = size * np.cos(np.outer(GRID.x, k))
    return np.asarray(modes @ np.cos(t * np.hypot.outer(k, k)) @ modes.T)


def draw(sheet: Sheet, sol: fdlab.Solution, times: list[float]) -> Array:
    panels = sheet.axes(2, len(times) // 2, size=(8.4, 5.2), sharex=True, sharey=True)
    top = WIDTH / 2  # the same colours in every figure
    sol.plot(ax=panels, time=times, cmap="RdBu_r", vmin=-top, vmax=top)
    for ax, t in zip(panels.flat, times, strict=True):
        ax.contour(GRID.x, GRID.y, at(sol, t).T, [-top / 4], colors="k", linewidths=0.5)
        ax.set_title(f"t = {t:g}")
        ax.label_outer()
    sheet.assume(SETTING)
    sheet.note("Dashed lines enclose the troughs.")
    return at(sol, times)


def check_standing_waves(sheet: Sheet, u: Array, times: list[float], limit: float) -> None:
    exact = np.array([standing_waves(t) for t in times])
    gap = np.linalg.norm(u - exact, axis=(1, 2)) / np.linalg.norm(exact, axis=(1, 2))
    sheet.below("The relative gap to the exact sum of standing waves", gap, limit)


@lab.figure("rezzolla-7.3", "A ring leaves through Sommerfeld edges")
def leaves(sheet: Sheet) -> None:
    sol = run(reflecting=False)
    u = draw(sheet, sol, EARLY)
    gaps = abs(u - [unbounded(t) for t in EARLY]).max(axis=(1, 2))
    inside = np.array(EARLY) <= T_EDGE
    sheet.below("Before the edge, the gap to the solution on the whole plane", gaps[inside], 0.004)
    sheet.below("After it, that gap is the echo of oblique waves", gaps[~inside], 0.02)
    kept = np.interp(EARLY[-1], sol.t, sol.energy) / sol.energy[0]
    sheet.below(f"The ring has left: the share of the energy at t = {EARLY[-1]:g}", kept, 0.01)


@lab.figure("rezzolla-7.4", "The ring meets reflecting edges")
def reflects(sheet: Sheet) -> None:
    u = draw(sheet, run(reflecting=True), EARLY)
    gaps = abs(u - at(run(reflecting=False), EARLY)).max(axis=(1, 2))
    times = np.array(EARLY)
    sheet.below("Before the edge, the gap to the Sommerfeld run", gaps[times <= T_EDGE], 1e-5)
    sheet.above("After it", gaps[times > HALF], 0.05)
    check_standing_waves(sheet, u, EARLY, 0.05)


@lab.figure("rezzolla-7.5", "The echoes interfere")
def interferes(sheet: Sheet) -> None:
    u = draw(sheet, run(reflecting=True), LATE)
    images = u[:, ::-1], u[:, :, ::-1], u.transpose(0, 2, 1)
    gaps = [abs(u - image).max() for image in images]
    sheet.below("The square's symmetry: the gap to mirror images in x, y and x = y", gaps, 1e-12)
    check_standing_waves(sheet, u, LATE, 0.12)


@lab.figure("rezzolla-7.6", "One boundary drains the wave; the other keeps its energy")
def norms(sheet: Sheet) -> None:
    runs = {"Sommerfeld": run(reflecting=False), "reflecting": run(reflecting=True)}
    top, bottom = sheet.axes(2, 1, sharex=True, size=(7.4, 4.8))
    for k, (name, sol) in enumerate(runs.items()):
        top.plot(sol.t, sol.norm(), label=name, **line_style(k))
        bottom.semilogy(sol.t, sol.energy, **line_style(k))
    top.set(ylabel="2-norm of u", ylim=(0, None))
    bottom.set(xlabel="t", ylabel="discrete energy")
    legend(top)

    drained, kept = runs.values()
    sheet.assume(SETTING)
    sheet.note("The course takes the 2-norm for the energy. Only the energy is constant.")
    sheet.close("The initial energy is pi/2, at any width", kept.energy[0], np.pi / 2, rtol=0.02)
    sheet.close("Reflecting: it is kept to rounding", kept.energy / kept.energy[0], 1, atol=1e-11)
    sheet.between("Reflecting: the 2-norm wavers", kept.norm() / kept.norm()[0], 0.3, 1)
    sheet.below(
        "Sommerfeld: the share of the energy left", drained.energy[-1] / kept.energy[0], 1e-3
    )
    sheet.below("Sommerfeld: the share of the 2-norm", drained.norm()[-1] / kept.norm()[0], 0.02)


if __name__ == "__main__":
    lab.run()
