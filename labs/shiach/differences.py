"""Taylor series, and the differences that come from them (Shiach, chapter 2).

Look for: halving h halves the error of a one-sided difference and quarters that of the central one.
Try next: set POINT to pi/2. Why do all three differences become second order there?
"""

from fractions import Fraction
from math import lcm

import numpy as np
from numpy.typing import NDArray

from fdlab.convergence import observed_order
from fdlab.differences import Formula
from fdlab.gallery import Lab, Sheet
from fdlab.plotting import EXACT, legend, line_style

POINT = np.pi / 4
STEPS = np.array([0.1, 0.05, 0.025, 0.0125])
TAYLOR_STEPS = np.array([0.5, 0.25, 0.125, 0.0625])
VISIBLE_STEP = 0.6  # large enough to tell the chords from the tangent
OFFSETS = {"forward": [0, 1], "backward": [-1, 0], "central": [-1, 1]}

TABLE_2_1 = """
    0.1000  -0.741255  -0.670603  -0.705929
    0.0500  -0.724486  -0.689138  -0.706812
    0.0250  -0.715872  -0.698195  -0.707033
    0.0125  -0.711508  -0.702669  -0.707088
"""
TABLE_2_2 = """
    0.1000  0.034148  0.036504  0.001178
    0.0500  0.017379  0.017969  0.000295
    0.0250  0.008765  0.008912  0.000074
    0.0125  0.004401  0.004438  0.000018
"""
TABLE_2_4 = [  # derivative, order, first offset, numerators, denominator
    (1, 1, 0, [-1, 1], 1),
    (1, 1, -1, [-1, 1], 1),
    (1, 2, -1, [-1, 0, 1], 2),
    (1, 4, -2, [1, -8, 0, 8, -1], 12),
    (2, 2, -1, [1, -2, 1], 1),
    (2, 4, -2, [-1, 16, -30, 16, -1], 12),
    (3, 2, -2, [-1, 2, 0, -2, 1], 2),
    (3, 4, -3, [1, -8, 13, 0, -13, 8, -1], 8),
    (4, 2, -2, [1, -4, 6, -4, 1], 1),
    (4, 4, -3, [-1, 12, -39, 56, -39, 12, -1], 6),
]
POWERS = {1: "h", 2: "h²", 3: "h³", 4: "h⁴"}

lab = Lab()


def slopes(h: NDArray[np.float64]) -> NDArray[np.float64]:
    """The differences of cos at POINT: a row for each step, a column for each formula."""
    return np.column_stack([Formula(offsets, 1)(np.cos, POINT, h) for offsets in OFFSETS.values()])


def errors(h: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.asarray(abs(slopes(h) + np.sin(POINT)))


@lab.figure("shiach-2.1", "Truncation error of the first-order Taylor series")
def truncation_error(sheet: Sheet) -> None:
    h = TAYLOR_STEPS
    error = abs(np.cos(POINT + h) - (np.cos(POINT) - h * np.sin(POINT)))
    first_omitted = abs(h**2 / 2 * np.cos(POINT))

    ax = sheet.axes()
    smooth = np.linspace(0, h.max())
    ax.plot(smooth, abs(smooth**2 / 2 * np.cos(POINT)), label="E(h) = |h² f''(x)/2|", **EXACT)
    ax.plot(h, error, "o", label="truncation error")
    ax.set(xlabel="h", ylabel="error in cos(x + h)")
    legend(ax)

    sheet.assume(f"x = {POINT / np.pi:g}π, as in the chapter's other examples.")
    sheet.note("E(h) is an estimate, not a bound: at x = -π/4 the error is above it.")
    sheet.below("The error, over E(h), is below 1", error / first_omitted, 1)
    sheet.increasing("That ratio rises towards 1 as h falls", error / first_omitted)
    sheet.close("The slope at the smallest steps", observed_order(h[-2:], error[-2:]), 2, atol=0.05)


@lab.figure("shiach-2.3", "Forward, backward and central slopes beside the tangent")
def chords(sheet: Sheet) -> None:
    h = np.array([VISIBLE_STEP])
    x = POINT + VISIBLE_STEP * np.linspace(-1.4, 1.4)
    tangent = np.cos(POINT) - np.sin(POINT) * (x - POINT)

    panels = sheet.axes(1, 3, size=(8.4, 3.4), sharey=True)
    for ax, (name, offsets), slope in zip(panels, OFFSETS.items(), slopes(h)[0], strict=True):
        nodes = POINT + VISIBLE_STEP * np.array(offsets)
        chord = np.cos(nodes[0]) + slope * (x - nodes[0])
        ax.plot(x, np.cos(x), label="cos x", **EXACT)
        ax.plot(x, tangent, "k--", linewidth=1, label=f"tangent, slope {-np.sin(POINT):.3f}")
        ax.plot(x, chord, label="difference", **line_style(0))
        ax.plot(nodes, np.cos(nodes), "o", color=line_style(0)["color"])
        ax.set(xlabel="x", title=f"{name}, slope {slope:.3f}")
    panels[0].set(ylabel="f(x)")
    sheet.figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)

    forward, backward, central = errors(h)[0]
    sheet.assume(f"f = cos x at x = {POINT / np.pi:g}π, with h = {VISIBLE_STEP}.")
    sheet.below("The central slope errs less than either other", central, min(forward, backward))
    shrunk = -np.sin(POINT) * np.sin(VISIBLE_STEP) / VISIBLE_STEP
    sheet.close("It is the tangent's times sin(h)/h", slopes(h)[0, 2], shrunk, atol=1e-12)


@lab.figure("shiach-2.4", "Errors of the three differences against the step")
def errors_against_step(sheet: Sheet) -> None:
    ax = sheet.axes()
    printed = ["0.985305", "1.0134", "1.9998"]
    for k, (name, error) in enumerate(zip(OFFSETS, errors(STEPS).T, strict=True)):
        order = observed_order(STEPS, error)
        ax.loglog(STEPS, error, label=f"{name}, order {order:.3f}", **line_style(k, marker=True))
        sheet.digits(f"The order of the {name} difference", order, printed[k])
    ax.set_xticks(STEPS, [f"{h:g}" for h in STEPS])
    ax.set_xticks([], minor=True)
    ax.set(xlabel="h", ylabel="error in f'")
    legend(ax)


@lab.figure("shiach-table-2.1", "Three differences of cos x")
def table_of_slopes(sheet: Sheet) -> None:
    rows = np.column_stack([STEPS, slopes(STEPS)])
    sheet.table(["h", *OFFSETS], rows, printed=TABLE_2_1)
    sheet.digits("The differences have the printed digits", rows, TABLE_2_1)


@lab.figure("shiach-table-2.2", "The errors of those differences")
def table_of_errors(sheet: Sheet) -> None:
    rows = np.column_stack([STEPS, errors(STEPS)])
    sheet.table(["h", *OFFSETS], rows, printed=TABLE_2_2)
    sheet.note("The printed caption speaks of cos(1 + h), but these are the errors of table 2.1.")
    sheet.digits("The errors have the printed digits", rows, TABLE_2_2)


@lab.figure("shiach-table-2.4", "The finite-difference toolkit, from exact weights")
def toolkit(sheet: Sheet) -> None:
    rows = []
    for derivative, order, first, numerators, denominator in TABLE_2_4:
        formula = Formula(range(first, first + len(numerators)), derivative)
        name = "f_" + "x" * derivative
        scale = lcm(*(w.denominator for w in formula.weights))
        cells = dict(zip(formula.offsets, (w * scale for w in formula.weights), strict=True))
        spread = [str(cells.get(Fraction(k), "")) for k in range(-3, 4)]
        divisor = f"{scale} {POWERS[derivative]}".removeprefix("1 ")
        rows.append([name, formula.order, *spread, divisor, f"({formula.error}) {POWERS[order]}"])
        sheet.equal(
            f"{name} from offset {first}: numerators, denominator and order as printed",
            [*map(int, cells.values()), scale, formula.order],
            [*numerators, denominator, order],
        )
    nodes = [f"i{k:+}" if k else "i" for k in range(-3, 4)]
    sheet.table(["derivative", "order", *nodes, "divided by", "error"], rows)
    sheet.note(
        "The leading error of an n-th derivative of order p is the last column times f^(n+p)."
    )


if __name__ == "__main__":
    lab.run()
