"""Poisson's equation on the unit square, to a relative residual of 1e-8.

Run as a script, it prints multigrid's cycle counts from 129 to 2049 nodes a side.
"""

from collections.abc import Iterator

import numpy as np
from scipy.fft import dstn, idstn

import fdlab
from harness import Array, Case

NODES = 1025
TOLERANCE = 1e-8


def problem(nodes: int) -> tuple[fdlab.Grid, Array]:
    """A smooth source that is no eigenvector of the matrix. u is zero on the boundary."""
    grid = fdlab.Grid([(0, 1), (0, 1)], nodes)
    x, y = grid.mesh
    return grid, np.exp(x) * np.sin(3 * y + 1)


def multigrid(grid: fdlab.Grid, source: Array) -> fdlab.PoissonResult:
    return fdlab.solve_poisson(
        grid,
        source,
        boundary=fdlab.Dirichlet(0),
        method="multigrid",
        criterion="residual",
        tol=TOLERANCE,
    )


def cases() -> Iterator[Case]:
    import pyamg  # type: ignore[import-untyped, import-not-found, unused-ignore]

    grid, source = problem(NODES)
    inner = (NODES - 2, NODES - 2)
    matrix = pyamg.gallery.poisson(inner, format="csr")  # PyAMG is not charged for assembly
    rhs = -(grid.dx**2) * source[1:-1, 1:-1]

    def ruge_stuben() -> Array:
        solver = pyamg.ruge_stuben_solver(matrix)
        u: Array = solver.solve(rhs.ravel(), tol=TOLERANCE, accel="cg")
        return u.reshape(inner)

    def sine_transform() -> Array:
        eigenvalues = 4 * np.sin(np.pi * grid.x[1:-1] / 2) ** 2
        u: Array = idstn(dstn(rhs, type=1) / np.add.outer(eigenvalues, eigenvalues), type=1)
        return u

    yield Case(
        f"Poisson, multigrid, {NODES} x {NODES}",
        {
            "fdlab": lambda: multigrid(grid, source).u[1:-1, 1:-1],
            "PyAMG": ruge_stuben,
            "SciPy sine transform": sine_transform,
        },
        targets={"PyAMG": 15},
    )


def print_cycle_counts() -> None:
    print("| Nodes | Cycles | Relative residual |\n| --- | --- | --- |")
    for nodes in (129, 257, 513, 1025, 2049):
        result = multigrid(*problem(nodes))
        print(f"| {nodes} x {nodes} | {result.iterations} | {result.errors[-1]:.1e} |")


if __name__ == "__main__":
    print_cycle_counts()
