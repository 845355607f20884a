"""Riemann problems conserve what they should, and take the entropy solution."""

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from fdlab.exact import BurgersRiemann, ShallowWaterRiemann

G = 9.81
depths = st.just(0.0) | st.floats(1e-12, 10)
velocities = st.floats(-15, 15)


def integral(f, edges):
    """Of f(1, x), which is a cubic at most between the edges."""
    nodes, weights = np.polynomial.legendre.leggauss(2)
    half = np.diff(edges)[:, None] / 2
    return np.sum(half * weights * f(1, np.array(edges)[:-1, None] + half * (1 + nodes)))


def test_the_dam_break_of_shiach():
    dam = ShallowWaterRiemann(1, 0.5, position=0.5)
    assert dam.h_middle == pytest.approx(0.726920, abs=5e-7)
    assert dam.speeds[3] == pytest.approx(2.957918, abs=5e-7)
    assert (dam.left_wave, dam.right_wave) == ("rarefaction", "shock")
    assert_array_equal(dam(0, [0.4, 0.5, 0.6])["h"], [1, 1, 0.5])


@given(depths, depths, velocities, velocities)
@example(1, 1, -10, 10)
@example(1, 2, 10, -10)
@example(0, 1, 3, 1)
@example(1, 1e-300, 0, 0)
@example(0, 0, 1, -1)
def test_shallow_water_conserves_and_mirrors(h_left, h_right, u_left, u_right):
    water = ShallowWaterRiemann(h_left, h_right, u_left, u_right)
    assert np.diff(water.speeds).min() > -1e-12
    edges = [-60, *water.speeds, 60]
    q_left, q_right = h_left * u_left, h_right * u_right
    volume = 60 * (h_left + h_right) + q_left - q_right
    pushed = q_left * u_left - q_right * u_right + G * (h_left**2 - h_right**2) / 2
    assert integral(water["h"], edges) == pytest.approx(volume, abs=1e-9)
    assert integral(water["hu"], edges) == pytest.approx(60 * (q_left + q_right) + pushed, abs=1e-8)

    x = np.linspace(-30, 30, 200)
    mirror = ShallowWaterRiemann(h_right, h_left, -u_right, -u_left)
    assert water(1, x)["h"].min() >= 0
    assert_allclose(mirror(1, -x)["h"], water(1, x)["h"], atol=1e-10)


def test_the_middle_runs_dry():
    water = ShallowWaterRiemann(1, 1, -10, 10)
    c = np.sqrt(G)
    assert_allclose(water.speeds, [-10 - c, -10 + 2 * c, 10 - 2 * c, 10 + c])
    assert water.h_middle == 0
    assert water(1, 3) == {"h": 0, "hu": 0}


@given(velocities, velocities)
def test_burgers_conserves(left, right):
    u = BurgersRiemann(left, right)
    total = 20 * (left + right) + (left**2 - right**2) / 2
    assert integral(u, [-20, *u.speeds, 20]) == pytest.approx(total, abs=1e-10)


def test_burgers_shock_and_sonic_fan():
    assert_array_equal(BurgersRiemann(2, 0, 1)(2, [2.99, 3.01]), [2, 0])
    assert_array_equal(BurgersRiemann(-1, 2, 1)(2, [-2, 0, 1, 3, 6]), [-1, -0.5, 0, 1, 2])
