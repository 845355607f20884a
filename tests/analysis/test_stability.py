"""Stability limits, against published ones and against roots found by brute force."""

import math

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from fdlab.analysis import Stencil, j, n, nu, stencil, u

D = "(u[n,j+1] - u[n,j-1])"
D2 = "(u[n,j+1] - 2*u[n,j] + u[n,j-1])"
D_NEW, D2_NEW = (text.replace("n,", "n+1,") for text in (D, D2))
UPWIND_DIFFUSION = Stencil(f"u[n+1,j] = u[n,j] - nu*(u[n,j] - u[n,j-1]) + mu*{D2}")
FTCS_DIFFUSION = Stencil(f"u[n+1,j] = u[n,j] - nu/2*{D} + mu*{D2}")
PEAK = 1 - math.sqrt(1.5)  # the cosine at which the fourth-order difference is largest

KNOWN = {
    "downwind": ("u[n+1,j] = u[n,j] - nu*(u[n,j+1] - u[n,j])", 0),
    "Richardson": (f"u[n+1,j] = u[n-1,j] + 2*nu*{D2}", 0),
    "Adams-Bashforth": (f"u[n+1,j] = u[n,j] - nu/4*(3*{D} - (u[n-1,j+1] - u[n-1,j-1]))", 0),
    "barely unstable": (f"u[n+1,j] = u[n,j] - nu/2*{D} + (1 - 1e-9)*nu^2/2*{D2}", 0),
    "Adams-Bashforth, heat": (
        f"u[n+1,j] = u[n,j] + nu/2*(3*{D2} - {D2.replace('n,', 'n-1,')})",
        0.25,
    ),
    "upwind leapfrog": ("u[n+1,j] - u[n,j] + u[n,j-1] - u[n-1,j-1] = 2*nu*(u[n,j-1] - u[n,j])", 1),
    "fourth-order leapfrog": (
        f"u[n+1,j] = u[n-1,j] - nu*(4/3*{D} - (u[n,j+2] - u[n,j-2])/6)",
        pytest.approx(3 / (math.sqrt(1 - PEAK**2) * (4 - PEAK)), rel=1e-14),
    ),
    "box": ("(1+nu)*u[n+1,j+1] + (1-nu)*u[n+1,j] = (1-nu)*u[n,j+1] + (1+nu)*u[n,j]", math.inf),
    "DuFort-Frankel": (
        "u[n+1,j] = u[n-1,j] + 2*nu*(u[n,j+1] - u[n+1,j] - u[n-1,j] + u[n,j-1])",
        math.inf,
    ),
    "BDF2": (f"3*u[n+1,j] - 4*u[n,j] + u[n-1,j] + nu*{D_NEW} = 0", math.inf),
    "nearly Crank-Nicolson": (f"u[n+1,j] - u[n,j] = nu*(0.49999*{D2_NEW} + 0.50001*{D2})", 25000),
    "not rational": (f"u[n+1,j] = u[n,j] - nu/2*{D} + sqrt(2)*abs(nu)/2*{D2}", math.sqrt(0.5)),
}


@pytest.mark.parametrize("name", KNOWN)
def test_known_limits(name):
    text, limit = KNOWN[name]
    assert Stencil(text).stability_limit() == limit


@pytest.mark.parametrize("iterations", range(10))
def test_iterated_crank_nicolson(iterations):
    """Teukolsky's result: the pattern repeats every four iterations."""
    limit = stencil("advection", "icn", iterations=iterations).stability_limit()
    assert limit == (2 if iterations in (2, 3, 6, 7) else 0)


@pytest.mark.parametrize(("name", "limit"), [("lax-friedrichs", 0), ("upwind", 1)])
def test_a_double_root_on_the_circle_is_unstable(name, limit):
    """A scheme for u[n] + u[n-1] gains the root -1, which Lax-Friedrichs has at theta = pi."""
    weights = stencil("advection", name).weights.items()
    scheme = Stencil(sum(w * (u[n + t, j + k] + u[n + t - 1, j + k]) for (t, k), w in weights))
    assert np.abs(scheme.roots(np.linspace(0, np.pi, 50), 0.5)).max() == pytest.approx(1)
    assert scheme.stability_limit() == limit


def test_ranges_that_do_not_start_at_zero():
    downwind = Stencil("u[n+1,j] + nu*(u[n+1,j+1] - u[n+1,j]) = u[n,j]")
    assert downwind.stable_ranges() == [(1, math.inf)]
    assert downwind.stability_limit() == 0


def test_a_narrow_window_of_instability_is_found():
    window = Stencil(f"u[n+1,j] = u[n,j] + nu*(nu - 0.3)*(nu - 0.3001)*{D2}")
    first, second = window.stable_ranges()
    assert (*first, second[0]) == (0, 0.3, 0.3001)


def test_the_limit_itself_is_stable_and_no_more():
    for name in ("upwind", "leapfrog", "lax-wendroff"):
        scheme = stencil("advection", name)
        assert all(scheme.is_stable(x) for x in (0, 1, np.nextafter(1, 2)))
        assert not scheme.is_stable(1 + 1e-9)
    assert not stencil("advection", "upwind").is_stable(-0.5)
    assert not stencil("advection", "ftcs").is_stable(1e-12)


def test_advection_with_diffusion():
    """Shiach 6.15: nu + 2 mu <= 1. For FTCS: nu^2 <= 2 mu <= 1."""
    assert UPWIND_DIFFUSION.stability_limit() == 1
    assert UPWIND_DIFFUSION.stability_limit(mu=0.2) == 0.6
    assert UPWIND_DIFFUSION.stability_limit(peclet=2) == 0.5
    assert FTCS_DIFFUSION.stability_limit(mu=0.125) == 0.5
    assert FTCS_DIFFUSION.stability_limit(mu=0.6) == 0
    assert FTCS_DIFFUSION.is_stable(0.5, 0.125)
    assert not FTCS_DIFFUSION.is_stable(0.5, 0.124)
    with pytest.raises(ValueError, match="needs a value for mu"):
        FTCS_DIFFUSION.is_stable(0.5)
    with pytest.raises(TypeError, match="one of mu and peclet"):
        FTCS_DIFFUSION.stability_limit(mu=0.1, peclet=1)


@pytest.mark.parametrize(
    ("name", "ratio", "limit"),
    [
        ("upwind", 3, 0.25),
        ("lax-friedrichs", 1, 0.5),
        ("lax-friedrichs", 0.3, pytest.approx(math.sqrt(0.5 / 1.09), rel=1e-3)),
        ("lax-wendroff", 1, math.sqrt(1 / 8)),
        ("lax-wendroff", 0.3, pytest.approx((1 + 0.3 ** (2 / 3)) ** -1.5, rel=2e-3)),
        ("ftcs", 1, 0),
    ],
)
def test_limits_in_2d(name, ratio, limit):
    assert stencil("advection", name, ndim=2).stability_limit(ratio=ratio) == limit


small = st.integers(-2, 2)


@settings(max_examples=20)
@given(st.lists(small, min_size=7, max_size=7), st.integers(1, 40))
def test_verdicts_agree_with_eigenvalues(k, twentieths):
    def second(level):
        return u[level, j + 1] - 2 * u[level, j] + u[level, j - 1]

    memory, step = sp.Rational(k[0], 5), twentieths / 20 - 0.013
    scheme = Stencil(
        u[n + 1, j] - u[n, j] + nu * (u[n, j + 1] - u[n, j - 1]) / 2,
        memory * (u[n, j] - u[n - 1, j])
        + nu * abs(k[1]) / 4 * second(n + 1)
        + (abs(k[2]) / 8 + nu * (k[3] + 2) / 4 + nu**2 * k[4] / 4) * second(n)
        + (k[5] / 16 + nu * k[6] / 8) * second(n - 1),
    )
    angles = np.linspace(0, np.pi, 2001)
    a, b, c = levels = np.zeros((3, len(angles)), complex)
    for (level, offset), weight in scheme.weights.items():
        levels[1 - level] += float(weight.subs(nu, step)) * np.exp(1j * offset * angles)
    companion = np.array([[-b / a, -c / a], [1 + 0 * a, 0 * a]]).transpose(2, 0, 1)
    sizes = abs(np.linalg.eigvals(companion))

    stable = bool(sizes.max() <= 1 + 1e-11)
    assert scheme.is_stable(step) == stable
    assert any(low < step < high for low, high in scheme.stable_ranges()) == stable
    ours = np.abs(scheme.roots(angles[::50], step)).max(axis=0)
    np.testing.assert_allclose(ours, sizes[::50].max(axis=1), atol=1e-7)
