"""Poisson's equation u_xx + u_yy = x + y on 4 by 4 nodes (Shiach, example 7).

Look for: Gauss-Seidel's first value is Jacobi's, as that node has no new neighbour yet.
Try next: work out the third sweep by hand, and compare it with result.iterates[3].
"""

import numpy as np

import fdlab
from fdlab.gallery import Lab, Sheet

GRID = fdlab.Grid([(0, 1), (0, 1)], 4)
BOUNDARY = {
    "left": fdlab.Dirichlet([1, 2, 3, 3]),
    "right": fdlab.Dirichlet(1),
    "bottom": fdlab.Dirichlet(1),
    "top": fdlab.Dirichlet([3, 3, 2, 1]),
}
OMEGA = 1.1

# The sweep, the four unknowns, and the error.
PRINTED = {
    "jacobi": """
        1  0.731481  0.472222  1.472222  0.712963  1.853055
        2  1.217593  0.833333  1.833333  1.199074  0.856394
    """,
    "gauss-seidel": """
        1  0.731481  0.655093  1.655093  1.290509  2.317101
        2  1.309028  1.122106  2.122106  1.524016  0.907904
    """,
    "sor": """
        1  0.804630  0.740718  1.840718  1.494154  2.610906
        2  1.434061  1.250632  2.240632  1.594941  0.909003
    """,
}

lab = Lab()


@lab.figure("shiach-example-7", "Two sweeps of three methods for Poisson's equation")
def two_sweeps(sheet: Sheet) -> None:
    ax = sheet.axes()
    for method, printed in PRINTED.items():
        result = fdlab.solve_poisson(
            GRID,
            lambda x, y: x + y,
            boundary=BOUNDARY,
            method=method,
            omega=OMEGA if method == "sor" else None,
            history=True,
        )
        assert result.iterates is not None
        result.plot_convergence(ax=ax)
        rows = np.array(
            [[k, *result.iterates[k][result.system.nodes], result.errors[k - 1]] for k in (1, 2)]
        )
        header = ["k", "u(1,1)", "u(2,1)", "u(1,2)", "u(2,2)", "error"]
        sheet.table(header, rows, printed=printed, caption=method)
        sheet.digits(f"Every printed digit of {method}", rows, printed)
    sheet.assume("The corner values, which no equation uses, repeat a neighbour's.")


if __name__ == "__main__":
    lab.run()
