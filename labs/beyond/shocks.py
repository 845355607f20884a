"""What it takes to carry a jump: conservation for its speed, and a limiter for its shape.

Look for: a smooth, convergent and wrong answer from the non-conservative scheme. No limiter
overshoots, and each keeps the top hat sharper than upwind does.
Try next: set RIGHT to 0. Where is the non-conservative shock now? Replace the top hat by a sine:
what does superbee do to it?
"""

import numpy as np

import fdlab
from fdlab.exact import BurgersRiemann, Travelling
from fdlab.gallery import Lab, Sheet
from fdlab.plotting import EXACT, legend, line_style

LEFT, RIGHT, START, T_END = 1.2, 0.2, 0.2, 0.8
NODES = [101, 401, 1601]
CONSERVATIVE = ["lax-friedrichs", "godunov", "muscl"]
WRONG = "upwind-nonconservative"

LIMITERS = ["minmod", "van-leer", "mc", "superbee"]
HAT_NODES, HAT_CFL, LAPS = 100, 0.5, 2

lab = Lab()


def shock(method: str, nodes: int) -> tuple[fdlab.Solution, float]:
    """A run, and the speed of its shock, from the growth of the area under u."""
    grid = fdlab.Grid((0, 1), nodes)
    start = BurgersRiemann(LEFT, RIGHT, START)(0, grid.x)
    sol = fdlab.solve(fdlab.Burgers(), grid, start, t_end=T_END, method=method)
    before, after = grid.integrate(sol["u"])
    return sol, (after - before) / (LEFT - RIGHT) / T_END


@lab.figure("beyond-shock-speed", "Only a conservative scheme moves a shock at the right speed")
def shock_speed(sheet: Sheet) -> None:
    ax = sheet.axes(size=(8.5, 4))
    x = np.linspace(0, 1, 2001)
    ax.plot(x, BurgersRiemann(LEFT, RIGHT, START)(T_END, x), label="exact", **EXACT)
    true_speed = (LEFT + RIGHT) / 2
    rows = []
    for index, method in enumerate([*CONSERVATIVE, WRONG]):
        runs, speeds = zip(*(shock(method, nodes) for nodes in NODES), strict=True)
        ax.plot(runs[0].grid.x, runs[0]["u"][-1], label=method, **line_style(index))
        rows.append([method, *speeds])
        if method == WRONG:
            sheet.below(f"{method} is over 10% slow on every grid", speeds, 0.9 * true_speed)
        else:
            sheet.close(f"{method} has the speed (left + right)/2", speeds, true_speed, atol=1e-6)
    ax.set(xlabel="x", ylabel="u", title=f"Burgers' equation on {NODES[0]} nodes, t = {T_END:g}")
    legend(ax)
    sheet.table(
        ["method", *(f"{n} nodes" for n in NODES)], rows, formats=".4f", caption="Shock speed"
    )


@lab.figure("beyond-limiters", "The top hat under the four limiters")
def limiters(sheet: Sheet) -> None:
    grid = fdlab.Grid((0, 1), HAT_NODES, periodic=True)
    hat = Travelling(lambda x: 1.0 * (abs(x - 0.5) < 0.155), 1, grid)
    runs = {
        method: fdlab.solve(
            fdlab.Advection(1), grid, hat(0, grid.x), t_end=LAPS, method=method, cfl=HAT_CFL
        )
        for method in ["upwind", "lax-wendroff", *LIMITERS]
    }
    x = np.linspace(0, 1, 2000, endpoint=False)
    axes = sheet.axes(2, 2, size=(10, 6))
    for ax, name in zip(axes.flat, LIMITERS, strict=True):
        ax.plot(x, hat(LAPS, x), label="exact", **EXACT)
        for index, (label, method) in enumerate(
            [("limited", name), ("Lax-Wendroff", "lax-wendroff")]
        ):
            ax.plot(grid.x, runs[method]["u"][-1], label=label, **line_style(index))
        ax.set(xlabel="x", ylabel="u", title=name)
        sheet.between(f"{name} makes no new extremum", runs[name]["u"], -1e-14, 1 + 1e-14)
        start, end = runs[name]["u"] @ grid.x / runs[name]["u"].sum(axis=1)
        sheet.close(f"{name} brings the hat's centre back", end, start, atol=grid.dx / 2)
    legend(axes[0, 1])
    sheet.above("Lax-Wendroff overshoots by over 10%", runs["lax-wendroff"]["u"].max(), 1.1)
    errors = {method: sol.norm(1, exact=hat)[-1] for method, sol in runs.items()}
    ranked = ["upwind", *LIMITERS]
    sheet.decreasing(
        f"The error falls in the order {', '.join(ranked)}", [errors[m] for m in ranked]
    )
    sheet.table(["method", "L1 error"], [list(row) for row in errors.items()], formats=".4f")
    sheet.note(f"{LAPS} laps of a ring of {HAT_NODES} nodes, at a CFL number of {HAT_CFL}.")


if __name__ == "__main__":
    lab.run()
