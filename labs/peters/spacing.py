"""Characteristics over grids with space step h and time step k, at speed 1 (Peters, 3.1.3).

Look for: with k = h a characteristic joins two nodes; with k > h its foot is outside the stencil.
Try next: change RATIOS, and see where the foot lands.
"""

from fdlab.analysis import Stencil, stencil
from fdlab.analysis.diagrams import Diagram, indices
from fdlab.gallery import Lab, Sheet

RATIOS = (0.6, 1.0, 1.5)  # k/h

lab = Lab()


def characteristics(sheet: Sheet, scheme: Stencil, speeds: list[int]) -> None:
    panels = sheet.axes(1, len(RATIOS), size=(10.5, 2.5))
    for ax, k in zip(panels, RATIOS, strict=True):
        d = Diagram(ax, f"$k {'<' if k < 1 else '>' if k > 1 else '='} h$")
        d.grid(range(-2, 3), [0, k], indices("j", range(-2, 3)), indices("n", [0, 1]), overhang=0.2)
        d.include([(2.6, max(RATIOS) + 0.6)])
        for speed in speeds:
            d.line([(-speed * k, 0), (0, k)], "bold", legend="characteristic")
        d.nodes([(x, 0) for level, x in scheme.weights if level == 0], legend="stencil at level n")
        d.nodes([(0, k)], "new", legend="new value")
        d.span((1, k + 0.15), (2, k + 0.15), "$h$")
        d.span((2.15, 0), (2.15, k), "$k$", "right")
        inside = all(-speed * k >= min(x for _, x in scheme.weights) for speed in speeds)
        claim = f"At k/h = {k}, {scheme.name} is stable just if the foot is within the stencil"
        sheet.equal(claim, scheme.is_stable(k), inside)
    d.legend()


@lab.figure("peters-3.1", "The advection equation's characteristic over three grids")
def advection(sheet: Sheet) -> None:
    characteristics(sheet, stencil("advection", "upwind"), [1])


@lab.figure("peters-3.2", "The wave equation's characteristics over three grids")
def wave(sheet: Sheet) -> None:
    characteristics(sheet, stencil("wave", "leapfrog"), [1, -1])


if __name__ == "__main__":
    lab.run()
