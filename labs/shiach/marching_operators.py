"""Operator splitting, checked with marching operators (Shiach, sections 6.2 to 6.5).

Look for: with constant coefficients every sequence agrees with the unsplit operator. When the
parts do not commute, only the symmetric sequences are still of second order.
Try next: set ORDER = 3, and print `strang - whole` in `sequences`.
"""

import sympy as sp

from fdlab.analysis import MarchingOperator, alpha, d_x, d_y, dt, marching_operator, v
from fdlab.analysis.diagrams import Diagram, lattice
from fdlab.gallery import Lab, Sheet

ORDER = 2
SUBSTEPS = 4  # even

w, beta = sp.symbols("w beta")
A, B = sp.symbols("A B", commutative=False)

lab = Lab()


def sweeps(sheet: Sheet, sequence: list[tuple[str, str]]) -> None:
    """One panel for each sweep, given as its axis and its step."""
    values = ["u^n", *(f"u^{{{'*' * k}}}" for k in range(1, len(sequence))), "u^{n+1}"]
    panels = sheet.axes(1, len(sequence), size=(3.1 * len(sequence), 3.3))
    for k, (axis, step) in enumerate(sequence):
        operator = rf"\mathcal{{L}}_{axis.upper()}({step})"
        d = Diagram(panels[k], f"{k + 1}.  ${values[k + 1]} = {operator}\\,{values[k]}$")
        d.grid(range(5), range(5), overhang=0)
        d.axes((-0.9, -0.9), (0.4, 0.4), y="$y$")
        for line in range(5):
            start, end = (-0.4, line), (4.7, line)
            d.arrow(*((start, end) if axis == "x" else (start[::-1], end[::-1])), gap=0)
        d.nodes(lattice(range(5), range(5)))
        d.include([(4.7, 4.7)])


@lab.figure("shiach-6.2", "Lie splitting: every row, then every column")
def lie_sweeps(sheet: Sheet) -> None:
    sweeps(sheet, [("x", r"\Delta t"), ("y", r"\Delta t")])


@lab.figure("shiach-6.6", "Strang splitting: half a step along the rows, before and after")
def strang_sweeps(sheet: Sheet) -> None:
    sweeps(sheet, [("x", r"\Delta t/2"), ("y", r"\Delta t"), ("x", r"\Delta t/2")])


def sequences(first: sp.Expr, second: sp.Expr, order: int) -> tuple[MarchingOperator, ...]:
    """For U_t = (first + second) U: the unsplit operator, then Lie's, 6.21, 6.22 and Strang's."""
    x, y, whole = (marching_operator(rate, order) for rate in (first, second, first + second))
    half = x(dt / SUBSTEPS) ** (SUBSTEPS // 2)
    strang = x(dt / 2) * y * x(dt / 2)
    return whole, y * x, y * half**2, half * y * half, strang


@lab.figure("shiach-example-12", "Split and unsplit marching operators agree to second order")
def example_12(sheet: Sheet) -> None:
    x, y = marching_operator(-alpha * d_x, ORDER), marching_operator(-beta * d_y**2, ORDER)
    whole = marching_operator(-alpha * d_x - beta * d_y**2, ORDER)
    operators = {"L_X": x, "L_Y": y, "L_X L_Y": x * y, "L_{XY}": whole}
    ax = sheet.axes(size=(8, 2.6))
    ax.set_axis_off()
    ax.set_title(r"$U_t + \alpha U_x + \beta U_{yy} = 0$")
    for k, (name, operator) in enumerate(operators.items()):
        ax.text(
            0.12, 0.85 - 0.25 * k, f"${name} =$".replace("L", r"\mathcal{L}"), ha="right", size=12
        )
        ax.text(0.13, 0.85 - 0.25 * k, f"${sp.latex(operator)}$", size=12)
    sheet.above(
        "Example 12: L_X L_Y agrees with L_XY beyond first order", (x * y).agreement(whole), 1
    )
    by_hand = (alpha**2 * d_x**2 + 2 * alpha * beta * d_x * d_y**2 + beta**2 * d_y**4) / 2
    sheet.equal("Its term in dt^2 is that found by hand", str(whole.terms[2]), str(by_hand))

    parts = {
        "6.3 and 6.5: U_t + v U_x + w U_y = 0": (-v * d_x, -w * d_y),
        "6.4: U_t + v U_x = alpha U_xx": (alpha * d_x**2, -v * d_x),
        "Example 12": (-beta * d_y**2, -alpha * d_x),
        "U_t = (A + B) U, where AB is not BA": (A, B),
    }
    rows = []
    for name, (first, second) in parts.items():
        unsplit, *split = sequences(first, second, ORDER)
        orders = [unsplit.agreement(sequence) for sequence in split]
        rows.append([name, *orders])
        expected = [1, 1, 2, 2] if first == A else [ORDER] * 4
        sheet.equal(f"{name}: the powers of dt up to which the sequences agree", orders, expected)
    header = ["Equation", "Lie", "Subcycled (6.21)", "Symmetric (6.22)", "Strang (6.23)"]
    sheet.table(
        header, rows, caption="The power of dt up to which a sequence is the unsplit operator"
    )
    sheet.assume(f"{SUBSTEPS} substeps in 6.21 and 6.22.")
    sheet.note("The course prints the derivative in the term with beta^2 as yyy. It is yyyy.")


if __name__ == "__main__":
    lab.run()
