"""Dissipation and dispersion of a wave packet (Rezzolla, chapter 6).

Look for: Lax-Friedrichs all but erases the packet. Lax-Wendroff keeps it, and delivers it late.
Try next: halve WAVELENGTH, and predict the new lag first. Then raise CFL towards 1.
"""

import numpy as np
from numpy.typing import NDArray

import fdlab
from fdlab.exact import Travelling
from fdlab.gallery import Lab, Sheet

NODES = 100
VELOCITY = 1.0
CFL = 0.75
T_END = 2.0
WAVELENGTH = 0.25
WIDTH = 0.1  # the envelope's standard deviation

GRID = fdlab.Grid((0, 1), NODES, periodic=True)
K = 2 * np.pi / WAVELENGTH
BETA = -VELOCITY * GRID.dx**2 * (1 - CFL**2) / 6  # Lax-Wendroff's dispersion, eq. 6.10
Array = NDArray[np.float64]
lab = Lab()


def packet(x: Array) -> Array:
    return np.exp(-((x - 0.5) ** 2) / (2 * WIDTH**2)) * np.cos(K * (x - 0.5))


def draw(sheet: Sheet, method: str) -> tuple[Array, float]:
    """The final u, and how far the centre of u^2 is ahead of the exact solution's."""
    exact = Travelling(packet, VELOCITY, GRID)
    sol = fdlab.solve(fdlab.Advection(VELOCITY), GRID, packet, t_end=T_END, method=method, cfl=CFL)
    sol.plot(ax=sheet.axes(), time=T_END, exact=exact, label=method).set_title(f"t = {T_END:g}")
    sheet.assume(
        f"{NODES} nodes on a periodic [0, 1]; v = {VELOCITY:g}; a cosine of wavelength "
        f"{WAVELENGTH} under a Gaussian of standard deviation {WIDTH}."
    )
    u = sol["u"][-1]
    circle = np.exp(2j * np.pi * GRID.x)
    turn = np.angle((u**2 @ circle) / (exact(T_END, GRID.x) ** 2 @ circle))
    return u, float(turn / (2 * np.pi))


@lab.figure("rezzolla-6.1", "Lax-Friedrichs damps a wave packet")
def dissipation(sheet: Sheet) -> None:
    u, lead = draw(sheet, "Lax-Friedrichs")
    diffusivity = VELOCITY * GRID.dx * (1 - CFL**2) / (2 * CFL)
    kept = WIDTH**2 / (WIDTH**2 + 2 * diffusivity * T_END)  # the share of K that survives
    height = np.sqrt(kept) * np.exp(-diffusivity * kept * K**2 * T_END)
    mean_square_k = (kept * K) ** 2 + kept / (2 * WIDTH**2)
    sheet.note(
        "The packet is near the right place, but not in it: Lax-Friedrichs disperses twice as much "
        "as Lax-Wendroff, and forwards. Little shows, as it damps the short waves that run ahead."
    )
    sheet.close("The height is that of the modified equation", u.max(), height, rtol=0.03)
    sheet.between("It is within a tenth of a wavelength of its place", lead / WAVELENGTH, -0.1, 0.1)
    predicted = -6 * BETA * mean_square_k * T_END
    sheet.close("It leads by the group velocity of the waves left", lead, predicted, rtol=0.1)


@lab.figure("rezzolla-6.2", "Lax-Wendroff delays a wave packet")
def dispersion(sheet: Sheet) -> None:
    u, lead = draw(sheet, "Lax-Wendroff")
    predicted = -3 * BETA * K**2 * T_END
    sheet.close("It lags as the group velocity of eq. 6.17 predicts", -lead, predicted, rtol=0.1)
    sheet.between("Most of the height is kept", u.max(), 0.9, 1)


if __name__ == "__main__":
    lab.run()
