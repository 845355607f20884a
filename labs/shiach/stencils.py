"""The stencils of Shiach's schemes for advection (chapters 2 and 4), drawn from their statements.

Look for: an implicit scheme has several new values (squares), which are found together.
Try next: set WEIGHTS = True, or put "btcs" in PLAIN.
"""

from functools import partial

from fdlab.analysis import stencil
from fdlab.analysis.diagrams import Diagram, indices
from fdlab.gallery import Lab, Sheet

WEIGHTS = False  # label each node with its weight, not its name
PLAIN = {
    "shiach-2.6": ("The stencil of the first-order scheme", "upwind"),
    "shiach-4.5": ("The FTCS stencil", "ftcs"),
    "shiach-4.9": ("The Lax-Friedrichs stencil", "lax-friedrichs"),
    "shiach-4.11": ("The leapfrog stencil", "leapfrog"),
    "shiach-4.14": ("The stencil of Lax-Wendroff in one step", "lax-wendroff"),
    "shiach-4.16": ("The Crank-Nicolson stencil", "crank-nicolson"),
}

lab = Lab()


def plain(method: str, sheet: Sheet) -> None:
    stencil("advection", method).draw(ax=sheet.axes(size=(4.8, 3.6)), index="i", weights=WEIGHTS)


for figure_id, (title, method) in PLAIN.items():
    lab.figure(figure_id, title)(partial(plain, method))


@lab.figure("shiach-4.2", "The upwind stencil leans into the flow")
def upwind(sheet: Sheet) -> None:
    scheme = stencil("advection", "upwind")
    cases = {
        r"$v > 0$: flow $\longrightarrow$": scheme,
        r"$v < 0$: flow $\longleftarrow$": scheme.mirrored(),
    }
    for ax, (title, case) in zip(sheet.axes(1, 2, size=(8.4, 3)), cases.items(), strict=True):
        Diagram(ax, title).stencil(case, "i", weights=WEIGHTS)


@lab.figure("shiach-4.13", "The stencil of Lax-Wendroff in two steps")
def two_steps(sheet: Sheet) -> None:
    left, right = sheet.axes(1, 2, size=(9, 3))
    predictor = Diagram(left, "Predictor: Lax-Friedrichs (eq. 4.13)", aspect=1.2)
    corrector = Diagram(right, "Corrector: leapfrog (eq. 4.14)", aspect=1.2)
    xs, ts = [-1, -0.5, 0, 0.5, 1], [0, 0.5, 1]
    for d in (predictor, corrector):
        d.grid(xs, ts, indices("i", xs), indices("n", ts), overhang=0.2)
    for x in (-0.5, 0.5):
        predictor.step(stencil("advection", "lax-friedrichs"), (x, 0), scale=0.5, new="half")
    corrector.step(stencil("advection", "leapfrog"), (0, 0.5), scale=0.5, middle="half")


if __name__ == "__main__":
    lab.run()
