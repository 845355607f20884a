"""A hot C spreads over an insulated sheet; a grid refinement study (Shiach, 5.2.1 and 5.3).

Look for: the total heat never changes. The order is 2 along the arms of the C but below 1 at its
corners, because a C made of whole nodes changes its size with the grid.
Try next: set EDGE to 0.5, the mean over a cell that the edge cuts. What is the order then?
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import erf

import fdlab
from fdlab.convergence import gci
from fdlab.gallery import Lab, Sheet

DIFFUSIVITY = 0.01
SQUARE = (0.2, 0.8), (0.2, 0.8)  # the C is this range of x and y,
SLOT = (0.4, 0.8), (0.4, 0.6)  # without this one
EDGE = 1.0  # how much a node on the edge of such a range belongs to it
R = 0.125  # diffusivity dt/dx^2; FTCS is stable up to 1/4
CELLS = 50
TIMES = (0, 0.25, 0.5, 0.75, 1.0, 1.5)
STUDY_CELLS = (10, 20, 40, 80)
STUDY_TIME = 0.5
POINTS = [(0.3, 0.3), (0.5, 0.3), (0.7, 0.3), (0.3, 0.5)]

HEADER = ["x", "y", "extrapolated", "f1", "f2", "f3", "p", "GCI 21", "GCI 32", "r^p GCI 21"]
PRINTED = [
    """
    0.3 0.3  0.6210  0.7221 0.7564 0.8022  0.42  17.50 22.37 23.43
    0.5 0.3  0.7073  0.7045 0.6966 0.6658  1.95   0.49  1.92  1.90
    0.7 0.3  0.5893  0.5932 0.6050 0.6079  2.00   0.83  0.20  3.30
    0.3 0.5  0.7315  0.7279 0.7178 0.6797  1.91   0.63  2.40  2.36""",
    """
    0.3 0.3  0.6792  0.7030 0.7221 0.7564  0.85   4.24  7.43  7.63
    0.5 0.3  0.7070  0.7064 0.7045 0.6966  2.05   0.11  0.45  0.45
    0.7 0.3  0.5675  0.5852 0.5932 0.6050  0.54   3.76  5.41  5.48
    0.3 0.5  0.7310  0.7302 0.7279 0.7178  2.09   0.12  0.53  0.53""",
]

Array = NDArray[np.float64]
lab = Lab()


def c_shape(x: Array, y: Array, strip: Callable[[Array, float, float], Array]) -> Array:
    """The square less the slot. Each is the product of a strip in x and one in y."""
    square, slot = (strip(x, *across) * strip(y, *up) for across, up in (SQUARE, SLOT))
    return square - slot


def sharp(x: Array, low: float, high: float) -> Array:
    return np.heaviside(np.minimum(x - low, high - x).round(9), EDGE)


def exact(t: float, x: Array, y: Array, margin: float = 0) -> Array:
    """Each edge, moved out by `margin`, smears into an error function, and the walls mirror it."""

    def smeared(x: Array, low: float, high: float) -> Array:
        images = np.array([sign * x + shift for sign in (1, -1) for shift in range(-6, 7, 2)])
        rise, fall = (
            erf((images - edge) / np.sqrt(4 * DIFFUSIVITY * t))
            for edge in (low - margin, high + margin)
        )
        return np.asarray(sum(rise - fall) / 2)

    return c_shape(x, y, smeared)


@cache
def run(cells: int, times: tuple[float, ...]) -> fdlab.Solution:
    grid = fdlab.Grid([(0, 1), (0, 1)], cells + 1)
    return fdlab.solve(
        fdlab.Heat(DIFFUSIVITY),
        grid,
        lambda x, y: c_shape(x, y, sharp),
        t_end=times[-1],
        times=times,
        method="ftcs",
        dt=R * grid.dx**2 / DIFFUSIVITY,
        boundary=fdlab.Neumann(0),
    )


def draw(sheet: Sheet, panels: Any, fields: Sequence[Array], titles: Sequence[str]) -> None:
    for ax, u, title in zip(np.ravel(panels), fields, titles, strict=True):
        nodes = np.linspace(0, 1, len(u))
        image = ax.pcolormesh(nodes, nodes, u.T, vmin=0, vmax=1, cmap="inferno", rasterized=True)
        ax.set(xlabel="x", ylabel="y", xlim=(0, 1), ylim=(0, 1), aspect="equal", title=title)
        ax.set_xticks([0, 0.5, 1], ["0", "0.5", "1"])
        ax.set_yticks([0, 0.5, 1], ["0", "0.5", "1"])
        ax.label_outer()
    sheet.figure.colorbar(image, ax=panels, label="temperature", shrink=0.8)
    square, slot = (f"{list(across)} by {list(up)}" for across, up in (SQUARE, SLOT))
    sheet.assume(
        f"Diffusivity {DIFFUSIVITY}, and diffusivity dt/dx² = {R}. The C is {square} without "
        f"{slot}; a node on the edge of either counts as {EDGE:g} of a node inside it."
    )


@lab.figure("shiach-5.3", "An insulated sheet with a hot C")
def initial_state(sheet: Sheet) -> None:
    sol = run(CELLS, TIMES)
    u = sol["u"][0]
    draw(sheet, sheet.axes(size=(5, 4)), [u], ["t = 0"])

    sides = np.ptp([SQUARE, SLOT], axis=2) + (2 * EDGE - 1) * sol.grid.dx
    area = sides[0].prod() - sides[1].prod()
    sheet.close(
        "The total heat is the area of the hot cells", sol.grid.integrate(u), area, atol=1e-12
    )
    across = u[np.round(CELLS * np.array([0.3, 0.5, 0.7])).astype(int), CELLS // 2]
    sheet.equal("It opens to the right: u at x = 0.3, 0.5 and 0.7, y = 0.5", across, [1, 0, 0])


@lab.figure("shiach-5.4", "The sheet as time passes")
def spreading(sheet: Sheet) -> None:
    sol = run(CELLS, TIMES)
    u = sol["u"]
    draw(sheet, sheet.axes(2, 3, size=(8.4, 5.4)), list(u), [f"t = {t:g}" for t in sol.t])

    heat = sol.grid.integrate(u)
    x, y = sol.grid.mesh
    error = abs(u[-1] - exact(sol.t[-1], x, y, margin=(EDGE - 0.5) * sol.grid.dx)).max()
    sheet.close("The total heat is kept", heat, heat[0], rtol=1e-12)
    sheet.decreasing("The highest temperature falls", u.max(axis=(1, 2)))
    sheet.between("Every temperature stays between the initial ones", u, 0, 1)
    sheet.below("The last error, against the exact solution for those hot cells", error, 1e-3)


@lab.figure("shiach-5.5", "The sheet on four grids, with its grid convergence index")
def refinement(sheet: Sheet) -> None:
    fields = [run(cells, (STUDY_TIME,))["u"][-1] for cells in STUDY_CELLS]
    draw(sheet, sheet.axes(2, 2, size=(6.8, 6)), fields, [f"N = {n}" for n in STUDY_CELLS])

    x, y = np.transpose(POINTS)
    f = [
        u[np.round(n * x).astype(int), np.round(n * y).astype(int)]
        for n, u in zip(STUDY_CELLS, fields, strict=True)
    ]
    for k, printed in enumerate(PRINTED):
        f3, f2, f1 = f[k : k + 3]
        g = gci(f1, f2, f3, ratio=2)
        rows = np.column_stack(
            [x, y, g.extrapolated, f1, f2, f3, g.order, g.fine, g.coarse, 2**g.order * g.fine]
        )
        grids = "N = " + ", ".join(map(str, STUDY_CELLS[k : k + 3][::-1]))
        sheet.table(HEADER, rows, printed=printed, caption=f"{grids}; the GCIs are in per cent")
        sheet.digits(f"{grids}: the table of section 5.3", rows, printed)

    error = abs(f[-1] - exact(STUDY_TIME, x, y))
    sheet.equal("All the points are asymptotic on the finest grids", g.asymptotic.all(), True)
    sheet.below("The true error there, over the GCI's error band", error / g.band, 1)
    sheet.note("The course gives neither its C nor its diffusivity. These reproduce its tables.")


if __name__ == "__main__":
    lab.run()
