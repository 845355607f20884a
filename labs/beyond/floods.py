"""Shallow water past MacCormack: bores without oscillations, dry land, and a bed that is not flat.

Look for: muscl is sharper than MacCormack and does not oscillate. It and hll go on where the depth
reaches zero.
Try next: pass limiter="minmod" or "superbee" to muscl. Over the bump, set DISCHARGE to 0.18 and
DEPTH to 0.33, and drop the exact solution: a hydraulic jump forms.
"""

from typing import Any

import numpy as np

import fdlab
from fdlab.exact import ShallowWaterRiemann, SubcriticalFlow
from fdlab.gallery import Lab, Sheet
from fdlab.plotting import EXACT, legend, line_style

METHODS = ["lax-friedrichs", "lax-wendroff", "maccormack", "hll", "muscl"]
ROBUST = ["hll", "muscl"]
NODES = [100, 200, 400, 800]
WET_TIME, DRY_TIME = 0.1, 0.06
DISCHARGE, DEPTH = 4.42, 2.0
BUMP_NODES, BUMP_TIME = 201, 300

FINE = np.linspace(0, 1, 2001)
lab = Lab()


def release(dam: ShallowWaterRiemann, method: str, nodes: int, t_end: float) -> fdlab.Solution:
    grid = fdlab.Grid((0, 1), nodes)
    return fdlab.solve(
        fdlab.ShallowWater(), grid, dam(0, grid.x), t_end=t_end, method=method, times="all"
    )


def mean_error(sol: fdlab.Solution, dam: ShallowWaterRiemann) -> float:
    return float(abs(sol["h"][-1] - dam(sol.t[-1], sol.grid.x)["h"]).mean())


def bump(x: Any) -> Any:
    return np.maximum(0, 0.2 - 0.05 * (x - 10) ** 2)


@lab.figure("beyond-dam-break", "The dam break by every method")
def every_method(sheet: Sheet) -> None:
    dam = ShallowWaterRiemann(1, 0.5, position=0.5)
    *panels, summary = sheet.axes(2, 3, size=(12, 6.4)).flat
    errors = {}
    for index, (ax, method) in enumerate(zip(panels, METHODS, strict=True)):
        runs = [release(dam, method, nodes, WET_TIME) for nodes in NODES]
        errors[method] = [mean_error(sol, dam) for sol in runs]
        depth = runs[0]["h"][-1]
        style = line_style(index, marker=True)
        ax.plot(FINE, dam(WET_TIME, FINE)["h"], **EXACT)
        ax.plot(runs[0].grid.x, depth, ".-", color=style["color"])
        ax.set(xlabel="x (m)", ylabel="h (m)", title=f"{method}, {NODES[0]} nodes")
        summary.loglog(NODES, errors[method], label=method, **style)
        sheet.decreasing(f"{method} converges", errors[method])
        added = abs(np.diff(depth)).sum() - 0.5
        if method in ROBUST:
            sheet.below(f"{method} adds under 0.02 to the variation of h", added, 0.02)
        elif method != "lax-friedrichs":
            sheet.above(f"{method} oscillates, and adds over 0.05", added, 0.05)
    summary.set(xlabel="nodes", ylabel="mean error in h (m)")
    summary.set_xticks(NODES, map(str, NODES))
    summary.set_xticks([], minor=True)
    legend(summary)
    sheet.equal("The most accurate method", min(errors, key=lambda m: errors[m][-1]), "muscl")
    sheet.below(f"The mean error of muscl on {NODES[2]} nodes", errors["muscl"][2], 7e-4)
    rows = [[method, *values] for method, values in errors.items()]
    sheet.table(
        ["method", *(f"{n} nodes" for n in NODES)], rows, formats=".2e", caption="Mean error in h"
    )


@lab.figure("beyond-dry-dam-break", "A dam breaks onto a dry bed")
def dry_bed(sheet: Sheet) -> None:
    dam = ShallowWaterRiemann(1, 0, position=0.5)
    exact = dam(DRY_TIME, FINE)
    wet = exact["h"] > 0
    left, right = sheet.axes(1, 2, size=(10, 3.8))
    left.plot(FINE, exact["h"], **EXACT)
    right.plot(FINE[wet], exact["hu"][wet] / exact["h"][wet], label="exact", **EXACT)
    for index, method in enumerate(ROBUST):
        runs = [release(dam, method, nodes, DRY_TIME) for nodes in NODES]
        sol = runs[2]
        left.plot(sol.grid.x, sol["h"][-1], **line_style(index))
        right.plot(sol.grid.x, sol["u"][-1], label=method, **line_style(index))
        volume = sol.grid.integrate(sol["h"])
        sheet.equal(f"{method}: negative depths, at any step", int((sol["h"] < 0).sum()), 0)
        sheet.close(f"{method} keeps the volume", volume, volume[0], rtol=1e-12)
        momentum, push = sol.grid.integrate(sol["hu"][-1]), 9.81 / 2 * DRY_TIME
        sheet.close(f"{method}: the momentum is g h^2 t/2", momentum, push, rtol=1e-3)
        sheet.below(f"{method}: nothing outruns the true front", sol["u"].max(), dam.speeds[3])
        sheet.decreasing(f"{method} converges", [mean_error(run, dam) for run in runs])
    left.set(xlabel="x (m)", ylabel="depth h (m)", title=f"{NODES[2]} nodes, t = {DRY_TIME:g} s")
    right.set(xlabel="x (m)", ylabel="velocity u (m/s)")
    legend(right)
    try:
        release(dam, "maccormack", NODES[0], DRY_TIME)
    except fdlab.BlowUpError as error:
        sheet.note(f"MacCormack stops: {error}.")


@lab.figure("beyond-bump", "Steady flow over a bump")
def over_a_bump(sheet: Sheet) -> None:
    grid = fdlab.Grid((0, 25), BUMP_NODES)
    bed = bump(grid.x)
    exact = SubcriticalFlow(bump, DISCHARGE, DEPTH)(0, grid.x)["h"]
    left, right = sheet.axes(1, 2, size=(10, 3.8))
    left.fill_between(grid.x, bed, color="0.45")
    left.plot(grid.x, exact + bed, **EXACT)
    right.plot(grid.x, exact + bed, label="exact", **EXACT)
    for index, (method, tolerance) in enumerate([("hll", 0.02), ("muscl", 0.005)]):
        sol = fdlab.solve(
            fdlab.ShallowWater(bed=bump),
            grid,
            DEPTH - bed,
            t_end=BUMP_TIME,
            method=method,
            boundary={"left": fdlab.Inflow(DISCHARGE), "right": fdlab.Depth(DEPTH)},
            times=[BUMP_TIME - 10],
        )
        for ax in (left, right):
            ax.plot(grid.x, sol["eta"][-1], label=method, **line_style(index))
        sheet.below(f"{method}: the flow has settled", abs(sol["h"][-1] - sol["h"][-2]), 1e-4)
        sheet.below(f"{method}: the largest error in h", abs(sol["h"][-1] - exact), tolerance)
        sheet.close(f"{method}: the discharge is uniform", sol["hu"][-1], DISCHARGE, rtol=0.01)
    left.set(xlabel="x (m)", ylabel="height (m)", title="The bed and the surface", ylim=(0, 2.2))
    right.set(xlabel="x (m)", ylabel="surface level (m)", title="Over the bump", xlim=(6, 14))
    legend(right)
    sheet.note(
        f"{DISCHARGE} m\N{SUPERSCRIPT TWO}/s enters a still channel whose far end is held "
        f"{DEPTH:g} m deep. The water speeds up over the bump, and so its surface dips."
    )


if __name__ == "__main__":
    lab.run()
