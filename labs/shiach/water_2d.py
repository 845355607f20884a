"""Shallow water in two dimensions, by MacCormack's scheme and splitting (Shiach, section 7.5).

Look for: a dam break that is the same along either axis, and a bore that stays round although the
scheme only ever works along x or y.
Try next: set METHOD to "muscl", and SPLITTING to "lie". Which of them changes the bore's shape?
"""

from functools import cache

import numpy as np
from scipy.integrate import trapezoid
from scipy.interpolate import RegularGridInterpolator

import fdlab
from fdlab.exact import ShallowWaterRiemann
from fdlab.gallery import Lab, Sheet
from fdlab.plotting import EXACT, legend, line_style

METHOD = "maccormack"
SPLITTING = "strang"
DEEP, SHALLOW = 1.0, 0.5
DAM_NODES, DAM_TIME = 50, 0.1
CYLINDER_NODES, RADIUS = 101, 0.2
CYLINDER_TIMES = [0, 0.05, 0.1, 0.15, 0.25, 0.3]
CONTOUR_TIME = 0.075

DAM = ShallowWaterRiemann(DEEP, SHALLOW, position=0.5)
lab = Lab()


@cache
def dam_break(axis: int) -> fdlab.Solution:
    grid = fdlab.Grid([(0, 1), (0, 1)], DAM_NODES)
    return fdlab.solve(
        fdlab.ShallowWater(),
        grid,
        DAM(0, grid.mesh[axis])["h"],
        t_end=DAM_TIME,
        method=METHOD,
        splitting=SPLITTING,
        boundary=fdlab.Neumann(0),
    )


@cache
def cylinder() -> fdlab.Solution:
    return fdlab.solve(
        fdlab.ShallowWater(),
        fdlab.Grid([(0, 1), (0, 1)], CYLINDER_NODES),
        # The margin keeps rounding from deciding about the nodes that lie on the circle.
        lambda x, y: np.where(np.hypot(x - 0.5, y - 0.5) < RADIUS - 1e-9, DEEP, SHALLOW),
        t_end=CYLINDER_TIMES[-1],
        method=METHOD,
        splitting=SPLITTING,
        boundary=fdlab.Wall(),
        times=[*CYLINDER_TIMES, CONTOUR_TIME, *np.linspace(0, CYLINDER_TIMES[-1], 50)],
    )


def check_spreading(sheet: Sheet, sol: fdlab.Solution, t: float) -> None:
    """By the mass equation, the integral of h r^2 grows at twice that of x hu + y hv."""
    x, y = (coordinate - 0.5 for coordinate in sol.grid.mesh)
    spread = sol.grid.integrate(sol["h"] * (x**2 + y**2))[sol.t <= t]
    rate = 2 * sol.grid.integrate(x * sol["hu"] + y * sol["hv"])[sol.t <= t]
    carried = trapezoid(rate, sol.t[sol.t <= t])
    sheet.close("It spreads as its momentum says", spread[-1] - spread[0], carried, rtol=0.01)


@lab.figure("shiach-7.8", "The pseudo one-dimensional dam break, from above")
def plan(sheet: Sheet) -> None:
    for axis, ax in enumerate(sheet.axes(1, 2, size=(9.5, 3.8))):
        sol = dam_break(axis)
        sol.plot(ax=ax, time=0).set_title(f"To flow along {'xy'[axis]}")
        depth = sol["h"][0]
        sheet.equal(f"Along {'xy'[axis]}, half of the nodes are deep", (depth == DEEP).mean(), 0.5)
        sheet.close("The depth does not vary along the dam", np.ptp(depth, axis=1 - axis), 0)


@lab.figure("shiach-7.9", "The pseudo one-dimensional dam break, along x and along y")
def surfaces(sheet: Sheet) -> None:
    for axis, ax in enumerate(sheet.axes(1, 2, size=(10, 4.4), projection="3d")):
        sol = dam_break(axis)
        sol.plot(ax=ax, kind="surface").set_title(f"Along {'xy'[axis]}, t = {DAM_TIME:g}")
        ax.view_init(25, 35)
        along, across = ("u", "v") if axis == 0 else ("v", "u")
        sheet.below(f"There is no cross flow {across}", abs(sol[across]).max(), 1e-13)
        speed = sol[along][-1, DAM_NODES // 2, DAM_NODES // 2]
        sheet.close(f"Between the waves, {along} is exact to 2%", speed, DAM.u_middle, rtol=0.02)
        momentum = sol.grid.integrate(sol[f"h{along}"][-1])
        push = 9.81 / 2 * (DEEP**2 - SHALLOW**2) * DAM_TIME
        sheet.close("The momentum is that of the pressure difference", momentum, push, rtol=1e-3)


@lab.figure("shiach-7.10", "Cross-sections of the two dam breaks")
def sections(sheet: Sheet) -> None:
    line = fdlab.Grid((0, 1), DAM_NODES)
    one = fdlab.solve(
        fdlab.ShallowWater(),
        line,
        DAM(0, line.x),
        t_end=DAM_TIME,
        method=METHOD,
        boundary=fdlab.Neumann(0),
    )
    x = np.linspace(0, 1, 2001)
    exact = DAM(DAM_TIME, x)
    middle = DAM_NODES // 2
    axes = sheet.axes(1, 2, size=(10, 3.8))
    for ax, label, truth, (in_x, in_y) in (
        (axes[0], "depth (m)", exact["h"], "hh"),
        (axes[1], "velocity (m/s)", exact["hu"] / exact["h"], "uv"),
    ):
        along_x, along_y = dam_break(0)[in_x][-1, :, middle], dam_break(1)[in_y][-1, middle]
        ax.plot(x, truth, label="exact", **EXACT)
        ax.plot(line.x, one[in_x][-1], label="1D", **line_style(0))
        ax.plot(line.x, along_x, "ko", fillstyle="none", label="2D, along x")
        ax.plot(line.x, along_y, "+", color=line_style(1)["color"], label="2D, along y")
        ax.set(xlabel="distance (m)", ylabel=label)
        sheet.below(f"The two sections of the {label} agree", abs(along_x - along_y), 1e-12)
        difference = abs(along_x - one[in_x][-1]).mean() / np.ptp(truth)
        sheet.below("They differ from 1D by under 1% of the range, on average", difference, 0.01)
    legend(axes[1])
    crossed = line.integrate((dam_break(0)["h"][-1, :, middle] - SHALLOW) * (line.x > 0.5))
    flow = DAM.h_middle * DAM.u_middle
    sheet.close("The water that has passed the dam", crossed, flow * DAM_TIME, rtol=0.01)


@lab.figure("shiach-7.11", "A cylinder of water")
def start(sheet: Sheet) -> None:
    sol = cylinder()
    sol.plot(ax=sheet.axes(projection="3d"), time=0, kind="surface", rcount=101, ccount=101)
    depth = sol["h"][0]
    area = sol.grid.integrate(depth - SHALLOW) / (DEEP - SHALLOW)
    sheet.close("The radius, from the volume", np.sqrt(area / np.pi), RADIUS, atol=sol.grid.dx / 4)
    sheet.equal("The two depths", np.unique(depth).tolist(), [SHALLOW, DEEP])
    sheet.note("The course gives the radius as 0.2 and as 0.1. Its later figures fit 0.2.")


@lab.figure("shiach-7.12", "The bore stays round")
def contours(sheet: Sheet) -> None:
    sol = cylinder()
    sol.plot(ax=sheet.axes(), time=CONTOUR_TIME, kind="contour")
    grid = sol.grid
    depth = RegularGridInterpolator((grid.x, grid.y), sol["h"][sol.t.tolist().index(CONTOUR_TIME)])
    r, angle = np.meshgrid(np.linspace(0, 0.499, 1000), np.radians(np.arange(360)))
    rays = depth((0.5 + r * np.cos(angle), 0.5 + r * np.sin(angle)))
    bore = np.where(rays > SHALLOW + 0.1 * (DEEP - SHALLOW), r, 0).max(axis=1)
    sheet.below("Its radius varies by less than a cell, over 360 rays", np.ptp(bore) / grid.dx, 1)
    speed = (bore.mean() - RADIUS) / CONTOUR_TIME
    ripple = np.sqrt(9.81 * SHALLOW)
    sheet.between("It outruns a ripple, but not a straight bore", speed, ripple, DAM.speeds[3])
    check_spreading(sheet, sol, CONTOUR_TIME)


@lab.figure("shiach-7.13", "The cylinder collapses between walls")
def collapse(sheet: Sheet) -> None:
    sol = cylinder()
    axes = sheet.axes(2, 3, size=(12, 7), projection="3d")
    sol.plot(ax=axes, time=CYLINDER_TIMES, kind="surface")
    volume = sol.grid.integrate(sol["h"])
    sheet.close("The volume is kept", volume, volume[0], rtol=1e-13)
    depth = dict(zip(sol.t.tolist(), sol["h"], strict=True))
    middle = CYLINDER_NODES // 2
    sheet.below(
        "At t = 0.1 the centre has sunk below the pool", depth[0.1][middle, middle], SHALLOW
    )
    sheet.above("At t = 0.15 the bore has climbed the walls", depth[0.15][0].max(), SHALLOW + 0.2)
    check_spreading(sheet, sol, CYLINDER_TIMES[-1])
    sheet.assume(f"{CYLINDER_NODES} nodes a side, and 0.9 of the largest stable step.")


if __name__ == "__main__":
    lab.run()
