"""Grids, their numbering and their boundary nodes (Shiach, chapters 2 and 3).

Look for: filled circles are computed by the scheme; hollow nodes are set by a boundary condition.
Try next: draw the nodes of a grid with a Dirichlet end and a Neumann end.
"""

import numpy as np

from fdlab.analysis.diagrams import Diagram, indices, lattice
from fdlab.gallery import Lab, Sheet

NODES = 9
LAST = NODES - 1

lab = Lab()


def names(letter: str) -> list[str]:
    """Labels for the first three nodes and the last three."""
    ends = [f"${letter}_{{{k}}}$" for k in (0, 1, 2, "N-3", "N-2", "N-1")]
    return ends[:3] + [r"$\cdots$"] * (NODES - 6) + ends[3:]


def row(sheet: Sheet, ends: str, letter: str = "u", height: float = 1.6) -> Diagram:
    """A 1D grid whose end nodes are of the kind `ends`."""
    d = Diagram(sheet.axes(size=(7, height)))
    d.line([(0, 0), (LAST, 0)])
    d.nodes(lattice(range(1, LAST)), legend="computational node")
    d.nodes(lattice([0, LAST]), ends, legend="boundary node" if ends == "boundary" else None)
    for x, name in enumerate(names(letter)):
        d.text((x, 0), name, "below")
    return d


@lab.figure("shiach-2.2", "Three neighbouring values of a function")
def neighbours(sheet: Sheet) -> None:
    def f(x: np.ndarray) -> np.ndarray:
        return np.asarray(1.5 + 0.75 * np.sin(0.85 * x - 2.1))

    d = Diagram(sheet.axes())
    d.axes((0, 0), (4.6, 2.6), y="$f$")
    curve, xs = np.linspace(0.3, 4.2, 100), np.array([1.2, 2.2, 3.2])
    d.line(np.column_stack([curve, f(curve)]))
    for x, y, name in zip(xs, f(xs), ("x - h", "x", "x + h"), strict=True):
        d.line([(x, 0), (x, y)], "dashed")
        d.nodes([(x, y)], "known", [f"$f({name})$"], "above left")
        d.text((x, 0), f"${name}$", "below")
    for x in xs[:2]:
        d.span((x, 0.3), (x + 1, 0.3), "$h$")


@lab.figure("shiach-2.5", "A uniform grid of N nodes")
def uniform(sheet: Sheet) -> None:
    d = row(sheet, "known", "x")
    d.text((0, 0), "$x = a$", "above")
    d.text((LAST, 0), "$x = b$", "above")
    d.span((1, 0.35), (2, 0.35), r"$\Delta x$")


@lab.figure("shiach-2.7", "Boundary nodes and computational nodes")
def computational(sheet: Sheet) -> None:
    d = row(sheet, "boundary")
    d.span((1, 0.4), (LAST - 1, 0.4), "the scheme is applied here")
    d.legend()


@lab.figure("shiach-3.1", "Node numbering in two dimensions")
def numbering(sheet: Sheet) -> None:
    d = Diagram(sheet.axes(size=(6, 4.6)), aspect=0.8)
    near = [-1, 0, 1]
    d.grid(near, near, indices("i", near), indices("j", near), overhang=0.55)
    for i, j in lattice(near, near):
        name = ",".join(label.strip("$") for label in indices("i", [i]) + indices("j", [j]))
        d.nodes([(i, j)], "new" if i == j == 0 else "known", [f"$u_{{{name}}}$"], "above right")
    d.axes((-2, -2), (-1.4, -1.3), y="$y$")
    d.span((0, -1.2), (1, -1.2), r"$\Delta x$", "below")
    d.span((-1.15, 0), (-1.15, 1), r"$\Delta y$", "left")


@lab.figure("shiach-3.2", "Dirichlet conditions give the end nodes their values")
def dirichlet(sheet: Sheet) -> None:
    d = row(sheet, "boundary")
    d.text((0, 0), r"$u_0 = \alpha$", "above")
    d.text((LAST, 0), r"$u_{N-1} = \beta$", "above")
    d.legend()


@lab.figure("shiach-3.3", "Periodic conditions copy each end node from the far side")
def periodic(sheet: Sheet) -> None:
    d = row(sheet, "boundary", height=2.4)
    d.arrow((LAST - 1, 0), (0, 0), bend=0.28)
    d.arrow((1, 0), (LAST, 0), bend=-0.28)
    d.text((1.2, 0.75), "$u_0 = u_{N-2}$", "above")
    d.text((LAST - 1.2, 0.75), "$u_{N-1} = u_1$", "above")
    d.legend()
    sheet.note("A periodic fdlab.Grid holds the computational nodes alone: one period.")


@lab.figure("shiach-3.4", "Neumann conditions give values to ghost nodes")
def neumann(sheet: Sheet) -> None:
    d = row(sheet, "known", height=2)
    d.nodes(lattice([-1, NODES]), "ghost", ["$u_{-1}$", "$u_N$"], "below", legend="ghost node")
    for end, out in ((0, -1), (LAST, 1)):
        d.line([(end, 0), (end + out, 0)], "dashed")
        d.arrow((end - out, 0), (end + out, 0), bend=-0.5 * out)
    d.text((0.2, 0.5), r"$u_{-1} = u_1 - 2\Delta x\,U_x(a)$", "above")
    d.text((LAST - 0.2, 0.5), r"$u_N = u_{N-2} + 2\Delta x\,U_x(b)$", "above")
    d.legend()


@lab.figure("shiach-3.5", "The five-point stencil of Laplace's equation")
def five_point(sheet: Sheet) -> None:
    d = Diagram(sheet.axes(size=(4.8, 4)))
    near = [-1, 0, 1]
    d.grid(near, near, indices("i", near), indices("j", near))
    around = {(-1, 0): "i-1,j", (1, 0): "i+1,j", (0, -1): "i,j-1", (0, 1): "i,j+1"}
    for point, name in around.items():
        d.arrow(point, (0, 0))
        d.nodes([point], "known", [f"$u_{{{name}}}$"], "above right")
    d.nodes([(0, 0)], "new", ["$u_{i,j}$"], "above right")


@lab.figure("shiach-3.12", "Line SOR solves for a whole row at once")
def line_sor(sheet: Sheet) -> None:
    d = Diagram(sheet.axes(size=(6.4, 4.6)), aspect=0.8)
    xs, ys = range(-3, 4), range(-3, 4)
    near = [-1, 0, 1]
    d.grid(xs, ys, *(["", "", *indices(k, near), "", ""] for k in "ij"), overhang=0.3)
    d.region([(-2.4, -0.35), (2.4, -0.35), (2.4, 0.35), (-2.4, 0.35)])
    d.nodes(lattice(xs[1:-1], [-2, -1]), legend="done: iteration $k + 1$")
    d.nodes(lattice(xs[1:-1], [0]), "new", legend="one tridiagonal system")
    d.nodes(lattice(xs[1:-1], [1, 2]), "half", legend="waiting: iteration $k$")
    d.nodes([p for p in lattice(xs, ys) if 3 in map(abs, p)], "boundary", legend="boundary")
    d.line([(-2, 0), (2, 0)])
    for y in (-1, 1):
        d.arrow((0, y), (0, 0))
    d.arrow((3.7, -2), (3.7, 2), gap=0)
    d.text((3.7, 0), "order of the rows", "right", rotation=90)
    d.legend(columns=2)


if __name__ == "__main__":
    lab.run()
