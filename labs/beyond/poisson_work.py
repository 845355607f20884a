"""How the work of each iterative method for Poisson's equation grows with the grid.

Look for: with N cells a side, the iterations grow as N^2, as N, or not at all.
Try next: make the top side fdlab.Neumann(0). Which methods slow down?
"""

import time

import numpy as np

import fdlab
from fdlab.gallery import Lab, Sheet
from fdlab.plotting import legend, line_style

BOUNDARY = dict.fromkeys(["left", "right", "bottom", "top"], fdlab.Dirichlet(0))
TOL = 1e-6
SMALL = [8, 16, 32, 64]
LARGE = [*SMALL, 128, 256]

# The method, its omega, the grids, and the power of N by which its iterations should grow.
RUNS = [
    ("jacobi", None, SMALL, 2),
    ("gauss-seidel", None, SMALL, 2),
    ("line-sor", None, SMALL, 2),
    ("line-sor", "young", LARGE, 1),
    ("sor", None, LARGE, 1),
    ("red-black-sor", None, LARGE, 1),
    ("cg", None, LARGE, 1),
    ("multigrid", None, LARGE, 0),
]

lab = Lab()


def solve(method: str, omega: str | None, cells: int) -> tuple[int, float]:
    """The iterations and the seconds that one solve takes."""
    start = time.perf_counter()
    result = fdlab.solve_poisson(
        fdlab.Grid([(0, 1), (0, 1)], cells + 1),
        lambda x, y: np.exp(x) * np.sin(3 * y + 1),
        boundary=BOUNDARY,
        method=method,
        omega=omega,
        criterion="residual",
        tol=TOL,
        threads=1,
    )
    return result.iterations, time.perf_counter() - start


@lab.figure("beyond-poisson-work", "Work against grid size for the iterative Poisson solvers")
def work(sheet: Sheet) -> None:
    left, right = sheet.axes(1, 2, size=(10, 4.2))
    rows = []
    for index, (method, omega, cells, power) in enumerate(RUNS):
        solve(method, omega, cells[0])  # so that loading the code is not timed
        iterations, seconds = np.transpose([solve(method, omega, n) for n in cells])
        name = f"{method}, omega={omega!r}" if omega else method
        style = line_style(index, marker=True)
        if method == "multigrid":
            style |= {"color": "black", "marker": "o", "markerfacecolor": "black"}
        left.loglog(cells, iterations, **style)
        right.loglog(cells, seconds, label=name, **style)
        slope = np.polyfit(np.log(cells[-3:]), np.log(iterations[-3:]), 1)[0]
        sheet.close(f"The iterations of {name} grow as N^{power}", slope, power, atol=0.15)
        rows.append([name, *iterations.astype(int), *[""] * (len(LARGE) - len(cells))])
    for ax, label in ((left, "iterations"), (right, "time (s)")):
        ax.set(xlabel="cells a side, N", ylabel=label)
        ax.set_xticks(LARGE, map(str, LARGE))
        ax.set_xticks([], minor=True)
    legend(right)
    sheet.table(["method", *(f"N = {n}" for n in LARGE)], rows, caption="Iterations")
    sheet.note(
        f"u_xx + u_yy = exp(x) sin(3y + 1) on the unit square, until the residual is {TOL:g} of "
        "its first value. An iteration costs in proportion to N^2. Times are from this machine."
    )


if __name__ == "__main__":
    lab.run()
