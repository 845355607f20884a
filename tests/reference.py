"""The courses' formulas in a few lines of NumPy each, to check the Fortran against."""

import numpy as np


def advect(name, c, u, old=None):
    """One step of a 1D advection method along axis 0 of a periodic grid."""
    if c < 0:
        return advect(name, -c, u[::-1], None if old is None else old[::-1])[::-1]
    behind, ahead = np.roll(u, 1, 0), np.roll(u, -1, 0)
    ftcs = u - c / 2 * (ahead - behind)
    if name == "ftcs":
        return ftcs
    if name == "upwind":
        return u - c * (u - behind)
    if name == "lax-friedrichs":
        return ftcs - u + (ahead + behind) / 2
    if name == "leapfrog":
        return old - c * (ahead - behind)
    if name == "lax-wendroff":
        return ftcs + c**2 / 2 * (ahead - 2 * u + behind)
    if name == "beam-warming":
        far = np.roll(u, 2, 0)
        return u - c / 2 * (3 * u - 4 * behind + far) + c**2 / 2 * (u - 2 * behind + far)
    if name == "icn":
        new = ftcs
        for _ in range(2):
            mean = (u + new) / 2
            new = u - c / 2 * (np.roll(mean, -1, 0) - np.roll(mean, 1, 0))
        return new
    if name in ("btcs", "crank-nicolson"):
        theta = 1 if name == "btcs" else 0.5
        z = 1j * c * np.sin(2 * np.pi * np.fft.fftfreq(len(u)))
        return np.fft.ifft(np.fft.fft(u.T) * (1 - (1 - theta) * z) / (1 + theta * z)).real.T
    jump = ahead - u
    r = np.divide(u - behind, jump, out=np.zeros_like(u), where=jump != 0)
    phi = {
        "minmod": np.clip(r, 0, 1),
        "superbee": np.maximum(np.clip(2 * r, 0, 1), np.minimum(r, 2)),
        "van-leer": (r + abs(r)) / (1 + abs(r)),
        "mc": np.clip(np.minimum(2 * r, (1 + r) / 2), 0, 2),
    }[name]
    flux = u + (1 - c) / 2 * phi * jump
    return u - c * (flux - np.roll(flux, 1, 0))


LAB_NAMES = ("ftcs", "upwind", "lax-friedrichs", "leapfrog", "lax-wendroff", "beam-warming")
ADVECTION_NAMES = (
    *LAB_NAMES,
    "btcs",
    "crank-nicolson",
    "icn",
    "minmod",
    "superbee",
    "van-leer",
    "mc",
)


def lab_scheme(method, c, q0, q1, inflow):
    """The lab's routine for c > 0."""
    name = LAB_NAMES[method - 1]
    if name == "leapfrog":
        old, q = np.array(q0, float), np.array(q1, float)
        q[0] = inflow[0]
        for value in inflow[1:]:
            q[0] = value
            old, q = q, advect(name, c, q, old)
            q[0], q[-1] = value, old[-1] - c * (old[-1] - old[-2])
        return q
    q = np.array(q0, float)
    q[0], q[-1] = inflow[0], q[-2]
    for value in inflow[1:]:
        old, q = q, advect(name, c, q)
        if name == "beam-warming":
            q[1] = old[0] + (1 - c) / (1 + c) * (old[1] - value)
        q[0], q[-1] = value, q[-2]
    return q


def second_difference(u, axis, periodic):
    """With mirrored ends, unless the axis is periodic."""
    widths = [(k == axis,) * 2 for k in range(u.ndim)]
    return np.diff(np.pad(u, np.array(widths, int), "wrap" if periodic else "reflect"), 2, axis)
