"""A dam breaks in a channel (Shiach, section 7.3).

Look for: a bore that runs downstream, and a rarefaction that runs upstream. Lax-Friedrichs smears
both. MacCormack keeps them sharp, but oscillates.
Try next: lower DOWNSTREAM to 0.1, and then to 0. What does MacCormack do at the dam? Run it with
"muscl" instead. (The expected depth and speed are those of the values given here.)
"""

import numpy as np

import fdlab
from fdlab.exact import ShallowWaterRiemann
from fdlab.gallery import Lab, Sheet
from fdlab.plotting import COLORS, EXACT, legend

NODES = 101
UPSTREAM, DOWNSTREAM = 1.0, 0.5
T_END = 0.1

# For each step: dt, then h, hu and u at the five nodes.
PRINTED = """
    0.0643  5 5 3.5 3.5 2               0 0 6.6184 6.6184 0            0 0 1.8910 1.8910 0
    0.0581  5 3.8657 3.8657 3.1343 3.5  0 6.2136 6.2136 6.3853 6.6184  0 1.6073 1.6073 2.0373 1.8910
"""

GRID = fdlab.Grid((0, 1), NODES)
DAM = ShallowWaterRiemann(UPSTREAM, DOWNSTREAM, position=0.5)
lab = Lab()


def run(method: str) -> fdlab.Solution:
    return fdlab.solve(
        fdlab.ShallowWater(),
        GRID,
        DAM(0, GRID.x),
        t_end=T_END,
        method=method,
        boundary=fdlab.Neumann(0),
    )


def draw(sheet: Sheet, method: str) -> fdlab.Solution:
    sol = run(method)
    x = np.linspace(0, 1, 2001)
    exact = DAM(T_END, x)
    left, right = sheet.axes(1, 2, size=(10, 3.8))
    for ax, field, values in ((left, "h", exact["h"]), (right, "u", exact["hu"] / exact["h"])):
        ax.plot(x, values, label="exact", **EXACT)
        ax.plot(GRID.x, sol[field][-1], "o-", color=COLORS[0], markersize=3, label=method)
        ax.set(xlabel="x (m)", title=f"t = {T_END:g} s")
    left.set(ylabel="depth h (m)")
    right.set(ylabel="velocity u (m/s)")
    legend(right)
    push = 9.81 / 2 * (UPSTREAM**2 - DOWNSTREAM**2) * T_END
    momentum = GRID.integrate(sol["hu"][-1])
    sheet.close("The momentum is that of the ends' pressure difference", momentum, push, rtol=1e-3)
    return sol


def bore_width(sol: fdlab.Solution) -> int:
    """The nodes that lie in the middle four fifths of the bore's height."""
    share = (sol["h"][-1, GRID.x > 0.6] - DOWNSTREAM) / (DAM.h_middle - DOWNSTREAM)
    return int(np.count_nonzero((share > 0.1) & (share < 0.9)))


def added_variation(sol: fdlab.Solution) -> float:
    """How much more h goes up and down than the exact depth, which only falls."""
    return float(abs(np.diff(sol["h"][-1])).sum() - (UPSTREAM - DOWNSTREAM))


@lab.figure("shiach-7.4", "A dam break, before and after")
def before_and_after(sheet: Sheet) -> None:
    x = np.linspace(0, 1, 2001)
    before, after = sheet.axes(1, 2, size=(10, 3.4))
    for ax, t in ((before, 0), (after, T_END)):
        ax.fill_between(x, DAM(t, x)["h"], color=COLORS[0], alpha=0.25, linewidth=0)
        ax.plot(x, DAM(t, x)["h"], "-", color=COLORS[0])
        ax.set(
            xlabel="x (m)", ylabel="depth h (m)", title=f"t = {t:g} s", xlim=(0, 1), ylim=(0, 1.25)
        )
    before.plot([0.5, 0.5], [0, 1.1], "k-", linewidth=3)
    before.text(0.52, 1.05, "dam")
    after.text(0.5 + T_END * DAM.speeds[1], 0.9, "\N{LEFTWARDS ARROW} rarefaction")
    after.text(0.51 + T_END * DAM.speeds[3], 0.6, "bore \N{RIGHTWARDS ARROW}")
    sheet.digits("The depth between the two waves", DAM.h_middle, "0.726920")
    sheet.digits("The speed of the bore", DAM.speeds[3], "2.957918")


@lab.figure("shiach-7.5", "The dam break by Lax-Friedrichs")
def lax_friedrichs(sheet: Sheet) -> None:
    sol = draw(sheet, "Lax-Friedrichs")
    sheet.above("The bore is smeared over more than 4 nodes", bore_width(sol), 4)
    sheet.below("The depth does not oscillate", added_variation(sol), 1e-3)
    middle = sol["h"][-1, NODES // 2]
    sheet.close("The depth between the waves is right", middle, DAM.h_middle, atol=0.005)


@lab.figure("shiach-7.6", "The dam break by MacCormack")
def maccormack(sheet: Sheet) -> None:
    sol, smeared = draw(sheet, "MacCormack"), run("Lax-Friedrichs")
    sheet.below(
        "The bore spans fewer nodes than Lax-Friedrichs'", bore_width(sol), bore_width(smeared)
    )
    errors = [s.norm(1, exact=DAM)[-1] for s in (sol, smeared)]
    sheet.below("Its error in h is under half of theirs", errors[0] / errors[1], 0.5)
    sheet.above("The depth oscillates: its variation grows", added_variation(sol), 0.05)


@lab.figure("shiach-example-13", "Two Lax-Friedrichs steps of a dam break, on five nodes")
def by_hand(sheet: Sheet) -> None:
    grid = fdlab.Grid((0, 2), 5)
    sol = fdlab.solve(
        fdlab.ShallowWater(),
        grid,
        [5, 5, 5, 2, 2],
        t_end=0.15,
        method="lax-friedrichs",
        cfl=0.9,
        boundary=fdlab.Neumann(0),
        times="all",
    )
    fields = ["h", "hu", "u"]
    rows = [[n, sol.t[n], name, *sol[name][n]] for n in range(3) for name in fields]
    sheet.table(["step", "t", "field", *(f"x = {x:g}" for x in grid.x)], rows, formats=".5g")
    steps = np.column_stack([np.diff(sol.t[:3]), *(sol[name][1:3] for name in fields)])
    sheet.digits("Every printed digit of dt, h, hu and u", steps, PRINTED)
    sheet.note("The course's second dt shows u = 1.8923 for 1.8910. Its results are right.")


if __name__ == "__main__":
    lab.run()
