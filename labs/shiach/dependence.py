"""What a point depends on, and what it influences (Shiach, chapters 1 and 4).

Look for: only a hyperbolic equation has points that neither affect P nor feel it.
Try next: raise COURANT above 1, or set METHOD = "lax-wendroff".
"""

from fdlab.analysis import stencil
from fdlab.analysis.diagrams import Diagram, dependence, indices, lattice
from fdlab.gallery import Lab, Sheet

METHOD = "upwind"
COURANT = 0.7
STEPS = 4

BOX = [(0, 0), (6, 0), (6, 4), (0, 4)]
P = (3, 2)

lab = Lab()

Corners = list[tuple[int, int]]


def regions(sheet: Sheet, past: Corners, future: Corners, y: str, ends: list[str]) -> Diagram:
    d = Diagram(sheet.axes(size=(5.6, 4)))
    d.region(past, legend="domain of dependence")
    d.region(future, "hatched", legend="range of influence")
    d.grid([0, 6], [0, 4], ["$a$", "$b$"], ends, overhang=0.1)
    d.line([*BOX, BOX[0]])
    d.axes((0, 0), (6.7, 4.6), y=y)
    d.nodes([P], "new")
    d.text(P, "$P$", "right", bbox={"facecolor": "white", "edgecolor": "none", "pad": 1.5})
    d.legend()
    return d


@lab.figure("shiach-1.2", "Elliptic: every point depends on every other")
def elliptic(sheet: Sheet) -> None:
    regions(sheet, BOX, BOX, "$y$", ["$c$", "$d$"])


@lab.figure("shiach-1.3", "Parabolic: a point depends on all that came before")
def parabolic(sheet: Sheet) -> None:
    now = [(6, 2), (0, 2)]
    d = regions(sheet, BOX[:2] + now, now[::-1] + BOX[2:], "$t$", [r"$t_\min$", r"$t_\max$"])
    d.line(now, "dashed")


@lab.figure("shiach-1.4", "Hyperbolic: the characteristics bound both regions")
def hyperbolic(sheet: Sheet) -> None:
    past, future = [(1, 0), P, (5, 0)], [(1, 4), P, (5, 4)]
    d = regions(sheet, past, future, "$t$", [r"$t_\min$", r"$t_\max$"])
    d.line(past, "dashed")
    d.line(future, "dashed")
    d.text((4.1, 3.1), "$dx/dt = c$", "below right")
    d.text((1.9, 3.1), "$dx/dt = -c$", "below left")


@lab.figure("shiach-4.8", "The numerical domain of dependence of the upwind scheme")
def numerical(sheet: Sheet) -> None:
    scheme = stencil("advection", METHOD)
    used = dependence(scheme, STEPS)
    first = [x for x, t in used if t == -STEPS]
    xs, ts = range(min(first) - 1, max(first) + 2), range(-STEPS, 1)

    d = Diagram(sheet.axes(size=(6.4, 4.4)), aspect=0.85)
    d.grid(xs, ts, indices("i", xs), indices("n", ts))
    d.region([(0, 0), (min(first), -STEPS), (max(first), -STEPS)], legend="numerical domain")
    foot = -COURANT * STEPS
    d.line([(foot, -STEPS), (0, 0)], "dashed", legend=f"characteristic, C = {COURANT}")
    d.nodes(lattice(xs, ts), "plain")
    d.nodes(used)
    d.nodes([(0, 0)], "new", ["$u_i^n$"], "above right")
    d.legend()
    claim = "The scheme is stable just if the characteristic stays in the domain"
    sheet.equal(claim, scheme.is_stable(COURANT), min(first) <= foot <= max(first))


if __name__ == "__main__":
    lab.run()
