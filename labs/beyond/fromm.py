"""Invent a scheme, analyse it and run it: Fromm's, the mean of Lax-Wendroff and Beam-Warming.

Look for: Lax-Wendroff's short waves lag and Beam-Warming's lead, so in their mean most of the
dispersion cancels, and at a Courant number of 1/2 its leading term vanishes.
Try next: set SHARE = (2 - nu) / 3. What order does the analysis find, and do the runs agree?
"""

import numpy as np
import sympy as sp

import fdlab
from fdlab.analysis import Stencil, j, n, nu, stencil, u
from fdlab.analysis.diagrams import Diagram
from fdlab.gallery import Lab, Sheet
from fdlab.plotting import EXACT, legend, line_style

SHARE = sp.Rational(1, 2)  # of Lax-Wendroff
COURANT = 0.7
NODES = 100
TURNS = 2  # times round the periodic grid

lab = Lab()


def schemes() -> list[Stencil]:
    """Upwind with a slope in each cell. The slope is a mean of the two one-sided differences."""

    def face(k: sp.Expr) -> sp.Expr:
        slope = SHARE * (u[n, k + 1] - u[n, k]) + (1 - SHARE) * (u[n, k] - u[n, k - 1])
        return u[n, k] + (1 - nu) / 2 * slope

    fromm = Stencil(u[n + 1, j], u[n, j] - nu * (face(j) - face(j - 1)), name="fromm")
    return [fromm, stencil("advection", "lax-wendroff"), stencil("advection", "beam-warming")]


def pulse(x: np.ndarray) -> np.ndarray:
    return np.asarray(np.exp(-200 * (x - 0.5) ** 2))


def run(scheme: Stencil, nodes: int, courant: float) -> tuple[np.ndarray, np.ndarray]:
    grid = fdlab.Grid((0, 1), nodes, periodic=True)
    solution = fdlab.solve(fdlab.Advection(1), grid, pulse, t_end=TURNS, method=scheme, cfl=courant)
    return grid.x, solution["u"][-1]


def error(scheme: Stencil, nodes: int, courant: float) -> float:
    x, end = run(scheme, nodes, courant)
    return float(abs(end - pulse(x)).max())


@lab.figure("beyond-fromm-analysis", "Fromm's scheme, analysed from its statement")
def analysis(sheet: Sheet) -> None:
    (picture, plane), (damping, speed) = sheet.axes(2, 2, size=(9.6, 6))
    fromm, lagging, leading = schemes()
    Diagram(picture, aspect=1.8).stencil(fromm)
    fromm.plot_complex([0.5, 1, 1.1], ax=plane)
    for scheme in (fromm, lagging, leading):
        scheme.plot_amplification(COURANT, ax=damping)
        scheme.plot_dispersion(COURANT, ax=speed)
    damping.get_legend().remove()

    rows = [
        [s.name, s.order(), s.stability_limit(), str(s.modified_equation(3))] for s in schemes()
    ]
    sheet.table(["Scheme", "Order", "Limit", "Modified equation"], rows)
    sheet.note(f"The scheme is {fromm}.")
    sheet.equal("It is stable up to a Courant number of 1", fromm.stability_limit(), 1.0)
    sheet.equal(
        "It is of second order, and third at 1/2", [fromm.order(), fromm.order(0.5)], [2, 3]
    )
    slow, middle, fast = (s.phase_velocity(0.5, COURANT) - 1 for s in (lagging, fromm, leading))
    sheet.below("Its parents' phase errors have opposite signs: their product", slow * fast, 0)
    sheet.below("Its phase error over the smaller of theirs", abs(middle) / min(-slow, fast), 0.5)


@lab.figure("beyond-fromm-run", "Fromm's scheme, run in Fortran from the same statement")
def runs(sheet: Sheet) -> None:
    profile, convergence = sheet.axes(2, 1, size=(7.2, 6))
    fine = np.linspace(0, 1, 400)
    profile.plot(fine, pulse(fine), label="exact", **EXACT)
    for scheme in schemes():
        profile.plot(*run(scheme, NODES, COURANT), label=scheme.name)
    profile.set(xlabel="x", ylabel="u", xlim=(0.15, 0.85))
    legend(profile)

    fromm, *parents = schemes()
    nodes = np.array([350, 700, 1400, 2800])
    for k, courant in enumerate((COURANT, 0.5)):
        errors = [error(fromm, count, courant) for count in nodes]
        label = rf"fromm, $\nu = {courant}$"
        convergence.loglog(1 / nodes, errors, label=label, **line_style(3 * k, marker=True))
        measured = np.log2(errors[-2] / errors[-1])
        claim = f"At Courant number {courant}, the order is the derived one"
        sheet.close(claim, measured, fromm.order(courant), atol=0.1)
    convergence.set(xlabel="dx", ylabel="largest error")
    legend(convergence)

    best = min(error(parent, NODES, COURANT) for parent in parents)
    sheet.below("Its error over the better parent's", error(fromm, NODES, COURANT) / best, 0.6)


if __name__ == "__main__":
    lab.run()
