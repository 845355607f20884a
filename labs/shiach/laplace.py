"""Laplace's equation on 5 by 4 nodes by four iterative methods (Shiach, sections 3.4 to 3.10).

Look for: Gauss-Seidel halves Jacobi's count, and over-relaxation nearly halves it again.
Try next: change SOR_OMEGA to 1.0, 1.3 and 1.9. Which needs the fewest sweeps?
"""

import timeit
from functools import partial
from typing import Any

import numpy as np

import fdlab
from fdlab.gallery import Lab, Sheet

GRID = fdlab.Grid([(0, 4), (0, 3)], (5, 4))
# As on the page, with the top row first. The zeros are the starting values.
PICTURE = [
    [8.9, 8.9, 8.9, 8.9, 8.9],
    [8.4, 0.0, 0.0, 0.0, 9.2],
    [7.2, 0.0, 0.0, 0.0, 9.4],
    [6.1, 6.8, 7.7, 8.7, 9.8],
]
BOUNDARY = fdlab.Dirichlet(np.flipud(PICTURE).T)
TOL = 1e-6
SOR_OMEGA = 1.12
LINE_OMEGA = 1.03

# The printed rows: the sweep, the six unknowns, and the error.
JACOBI = """
     1  3.500000  1.925000  4.525000  4.325000  2.225000  4.525000   8.975696
     2  5.062500  4.487500  6.137500  5.756250  4.918750  6.212500   4.874463
     3  6.060937  5.954688  7.200000  6.820312  6.339063  7.289062   2.930346
     4  6.693750  6.825000  7.835938  7.425000  7.241016  7.909766   1.768262
     5  7.062500  7.367676  8.208691  7.808691  7.764941  8.294238   1.067219
     6  7.294092  7.684033  8.440479  8.031860  8.092651  8.518408   0.644121
     7  7.428973  7.881805  8.575610  8.171686  8.283575  8.658282   0.388761
     8  7.513373  7.997040  8.660022  8.253137  8.402943  8.739796   0.234638
     9  7.562544  8.069085  8.709209  8.304079  8.472493  8.790741   0.141617
    10  7.593291  8.111062  8.739956  8.333759  8.515976  8.820426   0.085473
    32  7.639088  8.176397  8.785755  8.379958  8.580744  8.866625   0.000001
    33  7.639089  8.176397  8.785755  8.379958  8.580745  8.866625   0.000001
"""
GAUSS_SEIDEL = """
     1  3.500000  2.800000  5.225000  5.200000  4.225000  6.887500  11.820275
     2  5.500000  5.662500  7.662500  6.756250  7.051562  8.203516   5.502598
     3  6.604687  7.254687  8.389551  7.739062  8.024316  8.628467   2.525223
     4  7.248437  7.840576  8.642261  8.143188  8.378058  8.780080   1.064415
     5  7.495941  8.054065  8.733536  8.293500  8.506911  8.835112   0.396726
     6  7.586891  8.131835  8.766737  8.348451  8.553849  8.855146   0.145074
     7  7.620071  8.160164  8.778828  8.368480  8.570948  8.862444   0.052882
     8  7.632161  8.170484  8.783232  8.375777  8.577176  8.865102   0.019266
     9  7.636565  8.174243  8.784836  8.378435  8.579445  8.866070   0.007018
    10  7.638170  8.175613  8.785421  8.379404  8.580272  8.866423   0.002557
    17  7.639088  8.176397  8.785755  8.379958  8.580745  8.866625   0.000002
    18  7.639089  8.176397  8.785756  8.379958  8.580745  8.866625   0.000001
"""
SOR = """
     1  3.920000  3.253600  5.979008  5.941600  5.066656  8.160786  13.757648
     2  6.024256  6.545146  8.468180  7.236463  8.027872  8.707600   5.674735
     3  7.055940  7.965140  8.720186  8.199092  8.492768  8.842715   2.074922
     4  7.599272  8.147607  8.778868  8.365880  8.572604  8.865286   0.605516
     5  7.631864  8.173621  8.785430  8.377345  8.579838  8.866441   0.044353
     6  7.638447  8.176206  8.785689  8.379838  8.580715  8.866620   0.007557
     7  7.639079  8.176391  8.785760  8.379962  8.580747  8.866627   0.000674
     8  7.639089  8.176400  8.785756  8.379959  8.580747  8.866626   0.000015
     9  7.639090  8.176398  8.785756  8.379959  8.580746  8.866625   0.000003
    10  7.639089  8.176398  8.785756  8.379959  8.580745  8.866625   0.000001
"""
LINE_SOR = """
     1  4.825480  4.739728  5.881230  7.647557  7.573769  8.125412  16.192856
     2  7.472641  7.934598  8.619766  8.346390  8.531502  8.833439   5.159570
     3  7.633276  8.167999  8.780027  8.379191  8.579668  8.865868   0.332282
     4  7.639055  8.176354  8.785722  8.379981  8.580778  8.866648   0.011751
     5  7.639100  8.176413  8.785766  8.379962  8.580750  8.866629   0.000095
     6  7.639090  8.176399  8.785757  8.379959  8.580746  8.866625   0.000021
     7  7.639089  8.176398  8.785756  8.379959  8.580745  8.866625   0.000002
     8  7.639089  8.176398  8.785756  8.379959  8.580745  8.866625   0.000000
"""

lab = Lab()


def solve(method: str, omega: float | None = None, **options: Any) -> fdlab.PoissonResult:
    return fdlab.solve_poisson(
        GRID, boundary=BOUNDARY, method=method, omega=omega, tol=TOL, **options
    )


def names(result: fdlab.PoissonResult) -> list[str]:
    return [f"u({i},{j})" for i, j in zip(*result.system.nodes, strict=True)]


def draw_nodes(sheet: Sheet, result: fdlab.PoissonResult, u: Any, inner: list[str]) -> None:
    """The grid, with the values of `u` at the boundary nodes and `inner` at the others."""
    ax = sheet.axes(size=(6.4, 4.4))
    x, y = GRID.mesh
    ax.plot(x, y, "-", x.T, y.T, "-", color="0.75", linewidth=1)
    labels = dict(zip(zip(*result.system.nodes, strict=True), inner, strict=True))
    for node in np.ndindex(GRID.shape):
        box = {"boxstyle": "round,pad=0.5", "facecolor": "white" if node in labels else "0.85"}
        text = labels.get(node, f"{u[node]:g}")
        ax.text(x[node], y[node], text, ha="center", va="center", bbox=box)
    ax.set(xlabel="x", ylabel="y", xticks=GRID.x, yticks=GRID.y, aspect="equal")
    ax.margins(0.1)
    ax.set_title("Grey nodes are fixed by the boundary condition")


@lab.figure("shiach-3.6", "The 5 by 4 grid and its linear system")
def linear_system(sheet: Sheet) -> None:
    result = solve("direct")
    draw_nodes(sheet, result, result.u, names(result))
    rows = np.column_stack([result.system.matrix.toarray(), result.system.rhs])
    printed = """
         4  -1   0  -1   0   0  14.0
        -1   4  -1   0  -1   0   7.7
         0  -1   4   0   0  -1  18.1
        -1   0   0   4  -1   0  17.3
         0  -1   0  -1   4  -1   8.9
         0   0  -1   0  -1   4  18.1
    """
    sheet.table([*names(result), "d"], rows, printed=printed, caption="A and d in A u = d")
    sheet.digits("The matrix and the right side are as printed", rows, printed)


def jacobi_picture(sweep: int, printed: str, sheet: Sheet) -> None:
    result = solve("jacobi", history=True)
    assert result.iterates is not None
    u = result.iterates[sweep]
    inner = u[result.system.nodes]
    draw_nodes(sheet, result, u, [f"{value:.4f}" for value in inner])
    sheet.digits("The six unknowns are as printed", inner, printed)
    edges = np.concatenate([u[:, 0], u[:, -1], u[0, 1:-1], u[-1, 1:-1]])
    sheet.digits(
        "The boundary nodes keep their values",
        edges,
        "6.1 6.8 7.7 8.7 9.8  8.9 8.9 8.9 8.9 8.9  7.2 8.4  9.4 9.2",
    )


for number, title, sweep, values in [
    ("3.7", "The starting values", 0, "0.0 0.0 0.0 0.0 0.0 0.0"),
    ("3.8", "After one Jacobi sweep", 1, "3.500 1.925 4.525 4.325 2.225 4.525"),
    ("3.9", "After two Jacobi sweeps", 2, "5.0625 4.4875 6.1375 5.7562 4.9188 6.2125"),
    ("3.11", "The converged values", -1, "7.639089 8.176397 8.785755 8.379958 8.580745 8.866625"),
]:
    lab.figure(f"shiach-{number}", title)(partial(jacobi_picture, sweep, values))


def sweep_table(method: str, omega: float | None, printed: str, sheet: Sheet) -> None:
    result = solve(method, omega, history=True)
    assert result.iterates is not None
    result.plot_convergence(ax=sheet.axes())
    lines = {int(line.split()[0]): line.split() for line in printed.strip().splitlines()}
    shown = sorted({k for k in lines if k < result.iterations} | {result.iterations})
    rows = [[k, *result.iterates[k][result.system.nodes], result.errors[k - 1]] for k in shown]
    theirs = [lines.get(k, ["-"] * 8) for k in shown]
    sheet.table(["k", *names(result), "error"], rows, formats=".6f", printed=theirs)
    sheet.digits("Every printed digit", rows, theirs)
    sheet.equal("The number of sweeps", result.iterations, max(lines))


lab.figure("shiach-table-3.1", "Jacobi's sweeps")(partial(sweep_table, "jacobi", None, JACOBI))
lab.figure("shiach-table-3.2", "Gauss-Seidel's sweeps")(
    partial(sweep_table, "gauss-seidel", None, GAUSS_SEIDEL)
)
lab.figure("shiach-table-3.3", "Point SOR's sweeps")(partial(sweep_table, "sor", SOR_OMEGA, SOR))


@lab.figure("shiach-table-3.4", "Line SOR's sweeps")
def line_sor(sheet: Sheet) -> None:
    sweep_table("line-sor", LINE_OMEGA, LINE_SOR, sheet)
    optimal = solve("line-sor")
    sheet.note(
        "The text gives omega = 1.036, but its table has the digits of omega = 1.03. As in the "
        "text, omega is inside the tridiagonal matrix; most books solve the row and then relax it."
    )
    sheet.digits("The fixed point of eq. 3.11", optimal.omega or 1, "1.036")
    sheet.equal("The number of sweeps with that omega", optimal.iterations, 8)


@lab.figure("shiach-table-3.5", "The four methods compared")
def comparison(sheet: Sheet) -> None:
    omegas = {"jacobi": None, "gauss-seidel": None, "sor": SOR_OMEGA, "line-sor": LINE_OMEGA}
    ax = sheet.axes()
    counts, gaps, seconds = [], [], []
    for method, omega in omegas.items():
        result = solve(method, omega)
        result.plot_convergence(ax=ax)
        counts.append(result.iterations)
        gaps.append(abs(result.u - solve("direct").u).max())
        seconds.append(min(timeit.repeat(partial(solve, method, omega), number=1, repeat=50)))
    sheet.table(
        ["method", "iterations", "time (s)", "time / Jacobi's"],
        zip(omegas, counts, seconds, np.divide(seconds, seconds[0]), strict=True),
        formats=".3g",
    )
    sheet.note(
        "The times are measured on this machine. With six unknowns, nearly all of a call goes to "
        "setting it up, so they say little about the methods; beyond-poisson-work has larger grids."
    )
    sheet.equal("The iterations are as printed", counts, [33, 18, 10, 8])
    sheet.below("All four reach the direct solution", gaps, 2 * TOL)


if __name__ == "__main__":
    lab.run()
