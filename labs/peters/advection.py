"""Centred Euler (FTCS) and leapfrog on a Gaussian, with k = h (Peters, section 3.3).

Look for: the finer grid makes centred Euler worse, as it takes more steps, and each multiplies
rounding errors by up to sqrt(2). Leapfrog is exact until the pulse meets the periodic seam.
Try next: set CFL to 0.5. Does centred Euler become stable, or only slower to fail? What happens to
leapfrog's error?
"""

import warnings
from typing import Any

import numpy as np

import fdlab
from fdlab.exact import Travelling
from fdlab.gallery import Lab, Sheet
from fdlab.plotting import EXACT, legend, line_style

COARSE, FINE = 100, 1000  # nodes
CFL = 1.0  # k/h
T_NOISE, T_WRAP, T_END = 2.0, 9.0, 20.0

FREE = Travelling(lambda x: np.exp(-(x**2)), 1)  # on the whole line
lab = Lab()


def run(method: str, nodes: int, t_end: float) -> fdlab.Solution:
    grid = fdlab.Grid((-10, 10), nodes, periodic=True)
    options: dict[str, Any] = {"method": method, "cfl": CFL, "times": "all"}
    if method == "leapfrog":
        options["start"] = FREE
    with warnings.catch_warnings(action="ignore", category=fdlab.StabilityWarning):
        return fdlab.solve(fdlab.Advection(1), grid, FREE(0, grid.x), t_end=t_end, **options)


def wrapped(sol: fdlab.Solution) -> Travelling:
    return Travelling(FREE.profile, 1, sol.grid)


def draw_profiles(sheet: Sheet, method: str, t: float) -> list[fdlab.Solution]:
    runs = [run(method, nodes, t) for nodes in (COARSE, FINE)]
    panels = sheet.axes(2, 1, sharex=True, size=(6.4, 4.8))
    for ax, sol in zip(panels, runs, strict=True):
        x = sol.grid.x
        ax.plot(x, FREE(t, x), label="exact, on the whole line", **EXACT)
        ax.plot(x, sol["u"][-1], linewidth=1, label=method)
        ax.set(ylabel="u", title=f"{len(x)} nodes, t = {t:g}")
    panels[1].set_xlabel("x")
    sheet.figure.legend(handles=list(ax.lines), loc="outside lower center", ncols=2)
    return runs


def draw_errors(sheet: Sheet, method: str) -> list[fdlab.Solution]:
    runs = [run(method, nodes, T_END) for nodes in (COARSE, FINE)]
    ax = sheet.axes()
    for k, sol in enumerate(runs):
        errors = sol.norm(exact=FREE)
        ax.semilogy(sol.t[2:], errors[2:], label=f"{sol.grid.size} nodes", **line_style(k))
    ax.set(xlabel="t", ylabel="2-norm of the error")
    legend(ax)
    sheet.assume("The 2-norm is weighted by h, and the exact solution is that of the whole line.")
    return runs


@lab.figure("peters-3.3", "Centred Euler: noise on the fine grid")
def euler_noise(sheet: Sheet) -> None:
    coarse, fine = draw_profiles(sheet, "FTCS", T_NOISE)

    def short_waves(sol: fdlab.Solution, start: float) -> Any:
        """The part of u whose phase changes by `start` or more from node to node."""
        theta = 2 * np.pi * np.fft.rfftfreq(sol.grid.size)
        return np.fft.irfft(np.fft.rfft(sol["u"][-1]) * (theta >= start), sol.grid.size)

    noise = [abs(short_waves(sol, np.pi / 2)).max() for sol in (coarse, fine)]
    sheet.note("The noise is amplified rounding error, so its height depends on the machine.")
    sheet.below("Waves of up to four nodes are absent on the coarse grid", noise[0], 1e-4)
    sheet.above("They have grown on the fine grid", noise[1], 1e-3)
    centres = [sol.grid.x @ sol["u"][-1] / sol["u"][-1].sum() for sol in (coarse, fine)]
    sheet.close("The centre of mass is on time, on both grids", centres, T_NOISE, atol=1e-6)
    sheet.close(
        "Beneath the noise, the peak has grown as the diffusivity -k/2 predicts",
        (fine["u"][-1] - short_waves(fine, 0.5)).max(),
        1 / np.sqrt(1 - 2 * CFL * fine.grid.dx * T_NOISE),
        rtol=0.002,
    )


@lab.figure("peters-3.4", "Centred Euler: the error grows exponentially")
def euler_growth(sheet: Sheet) -> None:
    for sol, shortfall in zip(draw_errors(sheet, "FTCS"), (0.1, 0.01), strict=True):
        errors = sol.norm(exact=FREE)
        rate = np.log(errors[-1] / errors[-11]) / (sol.t[-1] - sol.t[-11])
        limit = np.log(np.hypot(1, CFL)) / sol.dt
        claim = f"{sol.grid.size} nodes: the final growth rate nears ln(max |G|)/k"
        sheet.between(claim, rate, (1 - shortfall) * limit, limit)


@lab.figure("peters-3.5", "Leapfrog: rounding error until the pulse wraps")
def leapfrog_error(sheet: Sheet) -> None:
    runs = draw_errors(sheet, "leapfrog")
    sheet.assume("The second time level is exact.")
    sheet.note("The error that appears is the wrapped pulse, which the whole line does not have.")
    early = [sol.norm(exact=FREE)[sol.t <= 4].max() for sol in runs]
    always = [sol.norm(exact=wrapped(sol)).max() for sol in runs]
    last = [sol.norm(exact=FREE)[-1] for sol in runs]
    sheet.below("Up to t = 4 the error is rounding", early, 1e-13)
    sheet.close(
        "In the end it is the norm of the whole pulse", last, (np.pi / 2) ** 0.25, rtol=1e-6
    )
    sheet.below("Against the periodic solution it stays rounding", always, 1e-11)


@lab.figure("peters-3.6", "Leapfrog: the pulse starts to wrap")
def leapfrog_wrap(sheet: Sheet) -> None:
    runs = draw_profiles(sheet, "leapfrog", T_WRAP)
    sheet.assume("The second time level is exact.")
    left_end = [sol["u"][-1, 0] for sol in runs]
    errors = [sol.norm(np.inf, exact=wrapped(sol))[-1] for sol in runs]
    sheet.close("The value due at x = 10 is at x = -10", left_end, FREE(T_WRAP, 10), atol=1e-11)
    sheet.below("The largest gap to the periodic solution", errors, 1e-11)


if __name__ == "__main__":
    lab.run()
