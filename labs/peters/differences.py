"""The errors of four differences for the first derivative (Peters, section 2.1).

Look for: straight lines whose slopes are the orders. The one-sided formula is as steep as the
centred one, but errs twice as much.
Try next: continue STEPS down to 1e-8. Which formula does rounding spoil first?
"""

import numpy as np

from fdlab.convergence import observed_order
from fdlab.differences import Formula
from fdlab.gallery import Lab, Sheet
from fdlab.plotting import legend, line_style

STEPS = 2.0 ** -np.arange(2, 9)
POINTS = np.linspace(0, 2 * np.pi, 201)
FORMULAS = {  # the offsets, and the order that the course gives
    "2.1, forward": ([0, 1], 1),
    "2.2, centred": ([-1, 1], 2),
    "2.3, one-sided": ([0, 1, 2], 2),
    "2.4, wide centred": ([-2, -1, 1, 2], 4),
}

lab = Lab()


@lab.figure("peters-2.1", "Errors of four differences against the step")
def errors_against_step(sheet: Sheet) -> None:
    ax = sheet.axes()
    for k, (name, (offsets, order)) in enumerate(FORMULAS.items()):
        formula = Formula(offsets, derivative=1)
        errors = [abs(formula(np.sin, POINTS, h) - np.cos(POINTS)).max() for h in STEPS]
        ax.loglog(STEPS, errors, label=name, **line_style(k, marker=True))
        sheet.close(f"Slope of {name}", observed_order(STEPS, errors), order, atol=0.02)
        leading = float(abs(formula.error)) * STEPS[-1] ** order
        sheet.close("Its last error is the leading Taylor term", errors[-1], leading, rtol=0.01)
    ax.set(xlabel="h", ylabel="largest error in f'")
    legend(ax, title="equation")

    sheet.assume("f = sin x, with the largest error over one period.")
    sheet.note("Equation 2.3 is printed with +3 v[i]. A derivative needs -3 v[i], as used here.")


if __name__ == "__main__":
    lab.run()
