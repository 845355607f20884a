"""Six schemes for the advection equation, on a Gaussian and a top hat (Shiach, chapter 4).

Look for: upwind and Lax-Friedrichs flatten the pulse and FTCS grows. The second-order schemes keep
a smooth pulse, but oscillate at a jump.
Try next: set DT to 0.02, where the CFL number is 1, and then to 0.021. Which scheme survives?
Put "superbee" among TOP_HAT_METHODS. (The expected peaks are those of the values given here.)
"""

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

import fdlab
from fdlab.exact import Travelling
from fdlab.gallery import Lab, Sheet
from fdlab.plotting import EXACT, legend

NODES = 101
VELOCITY = 0.5
DT = 0.01
T_END = 1.0
TOP_HAT_METHODS = ["upwind", "Lax-Friedrichs", "leapfrog", "Lax-Wendroff", "Crank-Nicolson"]

GRID = fdlab.Grid((0, 1), NODES)
GAUSSIAN = Travelling(lambda x: np.exp(-200 * (x - 0.25) ** 2), VELOCITY)
TRIANGLE = Travelling(lambda x: np.maximum(0, 1 - abs(x - 0.25) / 0.15), VELOCITY)
TOP_HAT = Travelling(lambda x: 1.0 * (abs(x - 0.25) <= 0.1 + 1e-12), VELOCITY)
lab = Lab()


def run(method: str, exact: Travelling = GAUSSIAN, dt: float = DT) -> fdlab.Solution:
    options: dict[str, Any] = {"method": method, "dt": dt, "t_end": T_END, "times": "all"}
    if method == "leapfrog":
        options["start"] = "ftcs"
    with warnings.catch_warnings(action="ignore", category=fdlab.StabilityWarning):
        return fdlab.solve(
            fdlab.Advection(VELOCITY), GRID, exact(0, GRID.x), boundary=fdlab.Neumann(0), **options
        )


def draw(sheet: Sheet, method: str) -> fdlab.Solution:
    sol = run(method)
    sol.plot(ax=sheet.axes(), time=T_END, exact=GAUSSIAN, label=method).set_title(f"t = {T_END:g}")
    return sol


def check_speed(sheet: Sheet, u: ArrayLike) -> None:
    """However a scheme deforms the pulse, its centre of mass moves at the true velocity."""
    centre = GRID.integrate(GRID.x * np.asarray(u)) / GRID.integrate(u)
    sheet.close("The centre of mass is on time", centre, 0.25 + VELOCITY * T_END, atol=0.003)


def check_peak(sheet: Sheet, sol: fdlab.Solution, height: float) -> None:
    sheet.close(f"The peak at t = {T_END:g}", sol["u"][-1].max(), height, atol=5e-5)
    check_speed(sheet, sol["u"][-1])


@lab.figure("shiach-4.1", "Pure advection carries a shape unchanged")
def triangle(sheet: Sheet) -> None:
    sol = run("upwind", TRIANGLE, dt=GRID.dx / VELOCITY)
    sol.plot(ax=sheet.axes(), time=[0, T_END], exact=TRIANGLE)
    sheet.assume("A triangle of half-width 0.15 at x = 0.25, carried by upwind at CFL 1.")
    sheet.below("The largest error at any step", sol.norm(np.inf, exact=TRIANGLE).max(), 1e-13)


@lab.figure("shiach-4.4", "Upwind at several times")
def upwind(sheet: Sheet) -> None:
    sol = run("upwind")
    sol.plot(ax=sheet.axes(size=(7.4, 3.8)), time=np.linspace(0, T_END, 4), exact=GAUSSIAN)
    check_peak(sheet, sol, 0.7067)
    sheet.decreasing("The 2-norm falls at every step", sol.norm())


@lab.figure("shiach-4.6", "FTCS is unstable")
def ftcs(sheet: Sheet) -> None:
    sol = draw(sheet, "FTCS")
    sheet.note("The course's caption has t = 0.1, and its text t = 1.")
    check_peak(sheet, sol, 1.9408)
    sheet.increasing("The 2-norm grows at every step", sol.norm())


@lab.figure("shiach-4.7", "The peak follows the characteristic")
def characteristic(sheet: Sheet) -> None:
    sol = run("Lax-Wendroff")
    peaks = GRID.x[sol["u"].argmax(axis=1)]
    line = 0.25 + VELOCITY * sol.t
    sheet.figure.set_size_inches(8.4, 4)
    sol.plot(ax=sheet.figure.add_subplot(1, 2, 1, projection="3d"), kind="surface")
    ax = sheet.figure.add_subplot(1, 2, 2)
    ax.plot(line, sol.t, label="$x_0 + vt$", **EXACT)
    ax.plot(peaks[::10], sol.t[::10], "o", label="the computed peak")
    ax.set(xlabel="x", ylabel="t", xlim=(0, 1))
    legend(ax, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
    sheet.assume("Computed by Lax-Wendroff.")
    sheet.below("The peak's distance from it, in cells", abs(peaks - line) / GRID.dx, 1.5)
    sheet.between("The peak's height along it", sol["u"].max(axis=1), 0.97, 1)
    check_speed(sheet, sol["u"][-1])


@lab.figure("shiach-4.10", "Lax-Friedrichs halves the pulse")
def lax_friedrichs(sheet: Sheet) -> None:
    check_peak(sheet, draw(sheet, "Lax-Friedrichs"), 0.4992)


@lab.figure("shiach-4.12", "Leapfrog, started by FTCS")
def leapfrog(sheet: Sheet) -> None:
    check_peak(sheet, draw(sheet, "leapfrog"), 0.9939)


@lab.figure("shiach-4.15", "Lax-Wendroff")
def lax_wendroff(sheet: Sheet) -> None:
    check_peak(sheet, draw(sheet, "Lax-Wendroff"), 0.9825)


@lab.figure("shiach-4.17", "Crank-Nicolson keeps the 2-norm")
def crank_nicolson(sheet: Sheet) -> None:
    sol = draw(sheet, "Crank-Nicolson")
    sheet.close("The 2-norm over its initial value", sol.norm() / sol.norm()[0], 1, atol=1e-8)

    # Each Fourier mode is multiplied by G at every step, while the pulse is clear of the ends.
    shift = 0.5j * VELOCITY * DT / GRID.dx * np.sin(2 * np.pi * np.fft.fftfreq(NODES))
    predicted = np.fft.ifft(np.fft.fft(sol["u"][0]) * ((1 - shift) / (1 + shift)) ** sol.steps)
    gap = abs(sol["u"][-1] - predicted).max()
    sheet.below("The largest gap to the prediction of von Neumann's analysis", gap, 1e-3)


@lab.figure("shiach-4.18", "A top hat: smearing or oscillation")
def top_hat(sheet: Sheet) -> None:
    panels = sheet.axes(-(-len(TOP_HAT_METHODS) // 3), 3, sharey=True).ravel()
    final = {method: run(method, TOP_HAT)["u"][-1] for method in TOP_HAT_METHODS}
    x = np.linspace(0, 1, 1001)
    for ax, (method, u) in zip(panels, final.items(), strict=False):
        ax.plot(x, TOP_HAT(T_END, x), label="exact", **EXACT)
        ax.plot(GRID.x, u, linewidth=1.2, label=f"computed, t = {T_END:g}")
        ax.set(xlabel="x", ylabel="u" if ax in panels[::3] else "", title=method)
    for ax in panels[len(final) :]:
        ax.remove()
    sheet.figure.legend(handles=list(panels[0].lines), loc="outside upper center", ncols=2)

    for method, u in final.items():
        if method in ("upwind", "Lax-Friedrichs"):
            sheet.between(f"{method} stays in [0, 1]", u, 0, 1)
        elif method in ("leapfrog", "Crank-Nicolson"):
            sheet.between(f"{method} overshoots", u.max(), 1.1, 1.5)
        elif method == "Lax-Wendroff":
            sheet.close(f"{method} overshoots to about 1.2", u.max(), 1.2, atol=0.02)
    # The ripples of leapfrog and Crank-Nicolson reach the ends, and carry mass across them.
    check_speed(sheet, [u for m, u in final.items() if m not in ("leapfrog", "Crank-Nicolson")])


if __name__ == "__main__":
    lab.run()
