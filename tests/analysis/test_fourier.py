"""Amplification factors and dispersion, against the textbooks' formulas."""

import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose

from fdlab.analysis import Stencil, nu, stencil, theta

ANGLES = np.linspace(-np.pi, np.pi, 41)
WAVE = Stencil("u[n+1,j] - 2*u[n,j] + u[n-1,j] = nu^2*(u[n,j+1] - 2*u[n,j] + u[n,j-1])")
UPWIND_LEAPFROG = Stencil("u[n+1,j] - u[n,j] + u[n,j-1] - u[n-1,j-1] = 2*nu*(u[n,j-1] - u[n,j])")

FACTORS = {
    "ftcs": lambda t, c: 1 - 1j * c * np.sin(t),
    "upwind": lambda t, c: 1 - c * (1 - np.exp(-1j * t)),
    "lax-friedrichs": lambda t, c: np.cos(t) - 1j * c * np.sin(t),
    "lax-wendroff": lambda t, c: 1 - 1j * c * np.sin(t) - c**2 * (1 - np.cos(t)),
    "leapfrog": lambda t, c: np.sqrt(1 - (c * np.sin(t)) ** 2) - 1j * c * np.sin(t),
    "crank-nicolson": lambda t, c: (2 - 1j * c * np.sin(t)) / (2 + 1j * c * np.sin(t)),
}


@pytest.mark.parametrize("name", FACTORS)
def test_factors_as_numbers_and_as_formulas(name):
    scheme, courant = stencil("advection", name), np.array([[0.1], [0.8], [-0.5]])
    expected = FACTORS[name](ANGLES, courant)
    assert_allclose(scheme.amplification(ANGLES, courant), expected, atol=1e-14)
    formula = sp.lambdify((theta, nu), scheme.amplification())
    assert_allclose(formula(ANGLES, courant), expected, atol=1e-14)
    assert scheme.amplification(theta, 0.8).free_symbols == {theta}
    assert not scheme.amplification(np.pi).has(sp.Float, sp.cos)
    assert scheme.amplification(7, 0.8) == pytest.approx(FACTORS[name](7, 0.8))
    assert isinstance(scheme.amplification(1, 0.8), complex)


def test_leapfrogs_two_roots():
    leapfrog = stencil("advection", "leapfrog")
    physical, other = leapfrog.roots(ANGLES, 0.8)
    assert_allclose(other, -physical.conj(), atol=1e-14)
    assert [root.subs(theta, 0) for root in leapfrog.roots()] == [1, -1]
    # Past the limit the roots meet, and then the one that grows is given first.
    assert abs(leapfrog.amplification(np.pi / 2, 1.25)) == pytest.approx(2)
    assert leapfrog.amplification(np.pi, 1.25) == pytest.approx(1)


def test_the_wave_equations_physical_root_moves_right():
    frequency = 2 * np.arcsin(0.8 * np.sin(ANGLES / 2))
    assert_allclose(WAVE.roots(ANGLES, 0.8), np.exp([-1j * frequency, 1j * frequency]), atol=1e-14)
    assert_allclose(WAVE.phase_velocity([0, 1e-9, 1e-5], 0.8), 1, atol=1e-9)
    assert_allclose(
        WAVE.group_velocity(ANGLES, 0.8), np.cos(ANGLES / 2) / np.cos(frequency / 2), atol=1e-8
    )


@pytest.mark.parametrize("scheme", [WAVE, UPWIND_LEAPFROG], ids=["wave", "upwind leapfrog"])
@pytest.mark.parametrize("courant", [0.1, 0.45, 0.9])
def test_the_formula_is_of_the_physical_root(scheme, courant):
    angles = np.linspace(0.1, 3.1, 9)
    values = [complex(scheme.amplification(theta, courant).subs(theta, t)) for t in angles]
    assert_allclose(values, scheme.amplification(angles, courant), atol=1e-12)


@pytest.mark.parametrize(("name", "courant"), [("upwind", 1), ("upwind", 0.5), ("beam-warming", 2)])
def test_schemes_without_phase_error(name, courant):
    """Beam-Warming's phase reaches 2 pi, and upwind at 1/2 wipes its shortest wave out."""
    assert_allclose(stencil("advection", name).phase_velocity(ANGLES, courant), 1, atol=1e-9)


def test_leapfrogs_shortest_waves_go_backwards():
    leapfrog, sine = stencil("advection", "leapfrog"), 0.6 * np.sin(ANGLES)
    assert_allclose(
        leapfrog.group_velocity(ANGLES, 0.6), np.cos(ANGLES) / np.sqrt(1 - sine**2), atol=1e-9
    )
    assert leapfrog.phase_velocity(1, 0.6) == pytest.approx(np.arcsin(0.6 * np.sin(1)) / 0.6)


@pytest.mark.parametrize("name", ["lax-wendroff", "btcs", "leapfrog"])
def test_velocities_as_formulas(name):
    scheme, h = stencil("advection", name), 1e-5
    below, above = (t * scheme.phase_velocity(t, 0.7) for t in (1 - h, 1 + h))
    assert scheme.group_velocity(1, 0.7) == pytest.approx((above - below) / (2 * h))
    for velocity in (scheme.phase_velocity, scheme.group_velocity):
        assert float(velocity().subs({theta: 1.0, nu: 0.7})) == pytest.approx(velocity(1, 0.7))


def test_two_dimensions():
    x, y = ANGLES, ANGLES[:, None]
    expected = FACTORS["upwind"](x, 0.2) + FACTORS["upwind"](y, 0.5) - 1
    factor = stencil("advection", "upwind", ndim=2).amplification((x, y), (0.2, 0.5))
    assert_allclose(factor, expected, atol=1e-14)


@pytest.mark.parametrize(
    ("call", "told"),
    [
        (lambda s: s.amplification(ANGLES), "needs a value for nu"),
        (lambda s: s.amplification(nu=[0.1, 0.2]), "needs numbers for theta"),
        (lambda s: s.amplification(ANGLES, [0.1, 0.2]), "must broadcast"),
        (lambda s: s.amplification(1, np.nan), "nu must be finite"),
        (lambda s: s.amplification("pi", 1), "theta must be a number"),
        (lambda s: s.amplification(1, 0.5, 0.1), "one step number"),
        (lambda s: s.phase_velocity(4, 0.5), r"theta must be in \[-pi, pi\]"),
        (lambda s: s.is_stable([0.5, 2]), "nu must be one number"),
        (lambda s: s.stability_limit(ratio=2), "ratio is for 2D"),
        (lambda s: s.modified_equation(10**6), "order must be at most"),
        (lambda s: stencil("advection", "lax-wendrof"), "Did you mean 'lax-wendroff'"),
        (lambda s: stencil("advection", "minmod"), "minmod is not a linear scheme"),
        (lambda s: stencil("burgers", "godunov"), "unknown equation 'burgers'"),
        (lambda s: stencil("advection", "upwind", iterations=2), "no option of upwind"),
        (lambda s: stencil("advection", "icn", iterations=1000), "iterations must be at most"),
        (lambda s: stencil("advection", "leapfrog", ndim=2, splitting="lie"), "three time levels"),
    ],
)
def test_bad_arguments(call, told):
    with pytest.raises((ValueError, TypeError), match=told):
        call(stencil("advection", "upwind"))
