"""Upwind through the lab's scheme(): its amplification factor, and how it smears a step.

Look for: no mode grows, and none decays at CFL 1. The step spreads just as the diffusion in the
modified equation says, and more at a lower CFL number.
Try next: which CFL number removes the shortest wave in one step? Double INTERIOR_NODES: by what
factor does the front narrow?
"""

import math

import numpy as np

import fdlab
from fdlab.exact import ErfFront
from fdlab.gallery import Lab, Sheet
from fdlab.plotting import COLORS, EXACT, legend, line_style

MODE_CFL_NUMBERS = np.linspace(0.1, 1, 10)
STEP_CFL_NUMBERS = [0.2, 0.4, 0.6, 0.8, 1.0]
INTERIOR_NODES = 99
VELOCITY = 1.0
T_END = 0.5

lab = Lab()


def measured_factor(theta: float, cfl: float) -> complex:
    """What one step in Fortran multiplies the mode exp(i j theta) by."""
    mode = np.exp(1j * theta * np.arange(9))
    real, imaginary = (
        fdlab.scheme(fdlab.Upwind, cfl, q.copy(), q.copy(), [q[0]] * 2, [q[-1]] * 2)
        for q in (mode.real, mode.imag)
    )
    return complex((real[4] + 1j * imaginary[4]) / mode[4])


@lab.figure("math761-1", "Upwind's amplification factor")
def amplification(sheet: Sheet) -> None:
    cfl = np.array(MODE_CFL_NUMBERS)[:, None]
    theta = np.linspace(0, 2 * np.pi, 241)
    formula = 1 - cfl * (1 - np.exp(-1j * theta))
    probes = slice(None, None, 10)
    measured = np.array([[measured_factor(a, c) for a in theta[probes]] for c in cfl.flat])

    # CFL numbers c and 1 - c share a curve, so each half has its own panel.
    panels = sheet.axes(2, 1, sharex=True, sharey=True)
    for c, curve, points in zip(cfl.flat, formula, measured, strict=True):
        ax = panels[int(c > 0.5)]
        k = len(ax.lines) // 2
        ax.plot(theta, abs(curve), label=f"CFL {c:.2g}", **line_style(k))
        ax.plot(theta[probes], abs(points), **line_style(k, marker=True) | {"linestyle": ""})
    for ax in panels:
        ax.set_ylabel(r"$|G(\theta)|$")
        legend(ax)
    panels[0].set_title("Lines: closed form. Markers: one step in Fortran")
    panels[1].set_xlabel(r"$\theta$")
    panels[1].set_xticks(np.pi * np.arange(3), ["0", r"$\pi$", r"$2\pi$"])

    error = abs(measured - formula[:, probes])
    sheet.below("The measured G is the closed form, in size and phase", error, 1e-12)
    sheet.below("No mode grows: |G| - 1", abs(measured) - 1, 1e-12)


@lab.figure("math761-2", "A step entering by upwind, and the modified equation")
def step(sheet: Sheet) -> None:
    h = 1 / (INTERIOR_NODES + 1)
    x = h * np.arange(INTERIOR_NODES + 2)
    ax = sheet.axes()
    ax.step([0, VELOCITY * T_END, 1], [1, 0, 0], where="post", label="exact", **EXACT)
    gaps, smeared = {}, {}
    for k, cfl in enumerate(STEP_CFL_NUMBERS):
        dt = cfl * h / VELOCITY
        t = dt * np.arange(math.ceil(T_END / dt - 1e-9) + 1)
        inflow = (np.sign(t) + 1) / 2
        q = fdlab.scheme(fdlab.Upwind, cfl, 0 * x, 0 * x, inflow, 0 * t)
        erf = ErfFront.upwind(VELOCITY, h, cfl)(t[-1], x)
        ax.plot(x, q, label=f"CFL {cfl:g}", **line_style(k))
        ax.plot(x, erf, "o", color=COLORS[k % len(COLORS)], markersize=3, markerfacecolor="none")
        if cfl < 1:
            gaps[cfl] = abs(q - erf).max()
        smeared[cfl] = np.count_nonzero((q > 1e-3) & (q < 1 - 1e-3))
    ax.plot([], [], "ko", markersize=3, markerfacecolor="none", label="erf solution")
    ax.set(xlabel="x", ylabel="q", xlim=(VELOCITY * T_END - 0.25, VELOCITY * T_END + 0.25))
    legend(ax)

    sheet.note(
        "Whole steps overshoot t = 0.5 at CFL 0.6 and 0.8, and end at 0.504. Each run is compared "
        "with the erf solution at the time that it reaches."
    )
    sheet.below("Below CFL 1, the largest gap to the erf solution", list(gaps.values()), 0.03)
    if 0.2 in gaps:
        sheet.close("That gap at CFL 0.2", gaps[0.2], 0.019, atol=5e-4)
    if 1 in smeared:
        sheet.equal("At CFL 1 the step stays sharp: nodes within it", smeared[1], 1)


if __name__ == "__main__":
    lab.run()
