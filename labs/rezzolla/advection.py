"""A Gaussian carried round a periodic interval by five schemes (Rezzolla, chapter 3).

Look for: first-order schemes lose height, and more at the lower CFL number. Second-order ones keep
the height but trail a dip. FTCS grows.
Try next: halve WIDTH, or double NODES. Which error shrinks faster, the lost height or the dip?
"""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

import fdlab
from fdlab.exact import Gaussian
from fdlab.gallery import Lab, Sheet
from fdlab.plotting import EXACT, legend, line_style

NODES = 100
VELOCITY = 1.0
WIDTH = 0.07  # the Gaussian's standard deviation
T_END = 3.0
HIGH_CFL, LOW_CFL = 0.99, 0.5
LEAPFROG_START = "lax-wendroff"  # with "ftcs" the norm wavers by half a per cent
FTCS_WIDTH = 0.1
FTCS_TIMES = (0.3, 0.43)

GRID = fdlab.Grid((0, 1), NODES, periodic=True)
SETTING = f"A periodic interval [0, 1] and v = {VELOCITY:g}"
lab = Lab()


def run(method: str, cfl: float, t_end: float = T_END, width: float = WIDTH) -> fdlab.Solution:
    initial = Gaussian(0.5, width)(0, GRID.x)
    options: dict[str, Any] = {"t_end": t_end, "method": method, "cfl": cfl}
    if method == "leapfrog":
        options["start"] = LEAPFROG_START
    return fdlab.solve(fdlab.Advection(VELOCITY), GRID, initial, **options)


def pulse(t: float, width: float = WIDTH, diffusivity: float = 0) -> NDArray[np.float64]:
    """The solution of u_t + v u_x = diffusivity u_xx."""
    return np.asarray(Gaussian(0.5, width, diffusivity, VELOCITY, grid=GRID)(t, GRID.x))


def draw(sheet: Sheet, method: str) -> dict[float, fdlab.Solution]:
    runs = {cfl: run(method, cfl) for cfl in (HIGH_CFL, LOW_CFL)}
    ax = sheet.axes()
    ax.plot(GRID.x, pulse(T_END), label="exact", **EXACT)
    for k, (cfl, sol) in enumerate(runs.items()):
        style = line_style(k, marker=True)
        ax.plot(GRID.x, sol["u"][-1], label=f"CFL {cfl}", markevery=(k, 2), **style)
    ax.set(xlabel="x", ylabel="u", title=f"{method}, t = {T_END:g}")
    legend(ax)
    sheet.assume(f"{SETTING} (the caption of Figure 3.3 has 10); standard deviation {WIDTH}.")
    return runs


def check_diffusion(
    sheet: Sheet, runs: dict[float, fdlab.Solution], diffusivity: Callable[[float], float]
) -> None:
    for cfl, sol in runs.items():
        u, predicted = sol["u"][-1], pulse(T_END, diffusivity=diffusivity(cfl))
        claim = f"CFL {cfl}: the peak is that of the modified equation"
        sheet.close(claim, u.max(), predicted.max(), rtol=0.01)
        sheet.below(f"CFL {cfl}: the largest gap to its solution", abs(u - predicted).max(), 0.02)


def check_dip(sheet: Sheet, u: NDArray[np.float64]) -> None:
    """Compare with the solution of u_t + v u_x = beta u_xxx (Rezzolla, eq. 6.10)."""
    beta = -VELOCITY * GRID.dx**2 * (1 - LOW_CFL**2) / 6
    k = 2 * np.pi * np.fft.rfftfreq(NODES, GRID.dx)
    predicted = np.fft.irfft(np.fft.rfft(pulse(T_END)) * np.exp(-1j * beta * k**3 * T_END), NODES)
    behind = (GRID.x[u.argmax()] - GRID.x[u.argmin()]) % 1
    sheet.below(f"CFL {LOW_CFL}: there is a dip", u.min(), -0.005)
    sheet.between("It trails the peak, by", behind, WIDTH, 0.4)
    sheet.below(
        "The largest gap to the dispersive modified equation", abs(u - predicted).max(), 0.02
    )


@lab.figure("rezzolla-3.3", "Upwind loses height")
def upwind(sheet: Sheet) -> None:
    runs = draw(sheet, "upwind")
    sheet.decreasing("The lower CFL has the lower peak", [s["u"][-1].max() for s in runs.values()])
    check_diffusion(sheet, runs, lambda cfl: VELOCITY * GRID.dx * (1 - cfl) / 2)


@lab.figure("rezzolla-3.5", "FTCS grows, and noise follows")
def ftcs(sheet: Sheet) -> None:
    with warnings.catch_warnings(action="ignore", category=fdlab.StabilityWarning):
        early, late = (run("ftcs", HIGH_CFL, t, FTCS_WIDTH)["u"][-1] for t in FTCS_TIMES)
    for ax, t, u in zip(sheet.axes(1, 2), FTCS_TIMES, (early, late), strict=True):
        ax.plot(GRID.x, pulse(t, FTCS_WIDTH), label="exact", **EXACT)
        ax.plot(GRID.x, u, label="FTCS")
        ax.set(xlabel="x", ylabel="u", title=f"t = {t}")
    legend(ax)

    # The modified equation has the diffusivity -v^2 dt/2, which narrows the pulse.
    variance = FTCS_WIDTH**2 - VELOCITY * HIGH_CFL * GRID.dx * FTCS_TIMES[0]
    grown = FTCS_WIDTH / np.sqrt(variance)
    sheet.assume(f"{SETTING}; CFL {HIGH_CFL}; standard deviation {FTCS_WIDTH}.")
    sheet.note("The noise starts from the slight kink where the Gaussian's two tails meet.")
    sheet.close("The peak has grown as negative diffusion predicts", early.max(), grown, rtol=0.02)
    centre = np.angle(early @ np.exp(2j * np.pi * GRID.x)) / (2 * np.pi) % 1
    sheet.close("Its centre is on time", centre, (0.5 + VELOCITY * FTCS_TIMES[0]) % 1, atol=0.002)
    sheet.above(f"There is no noise yet at t = {FTCS_TIMES[0]}: least u", early.min(), -0.01)
    sheet.below(f"There is at t = {FTCS_TIMES[1]}: least u", late.min(), -0.1)


@lab.figure("rezzolla-3.7", "Lax-Friedrichs loses more than upwind")
def lax_friedrichs(sheet: Sheet) -> None:
    runs = draw(sheet, "Lax-Friedrichs")
    for cfl, sol in runs.items():
        upwind_peak = run("upwind", cfl)["u"][-1].max()
        sheet.below(f"CFL {cfl}: the peak is below upwind's", sol["u"][-1].max(), upwind_peak)
    check_diffusion(sheet, runs, lambda cfl: VELOCITY * GRID.dx * (1 - cfl**2) / (2 * cfl))


@lab.figure("rezzolla-3.9", "Leapfrog keeps the norm and trails a dip")
def leapfrog(sheet: Sheet) -> None:
    runs = draw(sheet, "leapfrog")
    sheet.assume(f"The first step is by {LEAPFROG_START}.")
    ratios = [sol.norm()[-1] / sol.norm()[0] for sol in runs.values()]
    sheet.close("The 2-norm is kept: final over initial", ratios, 1, atol=1e-4)
    check_dip(sheet, runs[LOW_CFL]["u"][-1])


@lab.figure("rezzolla-3.12", "Lax-Wendroff keeps the height and trails a dip")
def lax_wendroff(sheet: Sheet) -> None:
    runs = draw(sheet, "Lax-Wendroff")
    sheet.between("Little height is lost", [s["u"][-1].max() for s in runs.values()], 0.96, 1)
    check_dip(sheet, runs[LOW_CFL]["u"][-1])


if __name__ == "__main__":
    lab.run()
