"""Each solution satisfies its PDE and its initial data, and can be called as promised."""

import math
import pickle
import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from fdlab import Grid, exact

G = 9.81
A = np.array([[1, 1 / 0.35], [1 / 0.35, 1]])
RING = Grid((-1, 2), 30, periodic=True)


def bump(x, y=0.0):
    return np.exp(-3 * x**2 - 2 * y**2)


def forcing(t, x):
    return [0, np.cos(3 * t) * bump(x)]


def low_hill(x):
    return 0.2 * bump(x)


def d(f, axis, h=1e-3):
    """The fourth-order derivative of f(t, x, ...) by its argument number `axis`."""

    def derivative(*at):
        def shifted(k):
            return np.asarray(f(*(a + k * h * (i == axis) for i, a in enumerate(at))))

        return (8 * (shifted(1) - shifted(-1)) - (shifted(2) - shifted(-2))) / (12 * h)

    return derivative


def points(ndim, reach=1.0):
    random = np.random.default_rng(1)
    return [random.uniform(0.2, 1, 20), *random.uniform(-reach, reach, (ndim, 20))]


SCALAR = [  # solution, velocity, diffusivity
    (exact.Travelling(bump, -0.7), [-0.7], 0),
    (exact.Travelling(bump, (0.3, -0.7)), [0.3, -0.7], 0),
    (exact.Signal(np.sin, 20, position=-1), [20], 0),
    (exact.Signal(np.sin, -20, position=1), [-20], 0),
    (exact.HeatMode(0.1, 2, 3, 0.4, 0.5), [0.5], 0.1),
    (exact.HeatMode(0.1, (2, 3), phase=(0, 1), velocity=(0.5, -1)), [0.5, -1], 0.1),
    (exact.Gaussian(0.1, 0.3, 0.2, 0.5), [0.5], 0.2),
    (exact.Gaussian(0.1, 0.3, 2, 0.5, grid=RING), [0.5], 2),
    (exact.Gaussian((0.1, -0.2), 0.3, 0.2, (0.5, -1)), [0.5, -1], 0.2),
    (exact.ErfFront(-0.5, 0.1, 2, -1, 0.3), [-0.5], 0.1),
    (exact.ErfFront.upwind(-2, 0.1, 0.25), [-2], 0.075),
]
WAVES = [
    exact.DAlembert(bump, 0.7, velocity=np.cos),
    exact.DAlembert(bump, 0.7, velocity=2),
    exact.StandingWave(0.7, 2, 3, 0.4),
    exact.StandingWave(0.7, (2, 3), phase=(0.1, 1)),
]
LAKES = [
    exact.Thacker(0.5, 2, 0.3, 0.1),
    exact.Thacker(0.5, 2, 0.3, (0.1, -0.2)),
    exact.ThackerRadial(0.5, 2, 0.2, (0.1, -0.2)),
    exact.SubcriticalFlow(low_hill, 4.42, 2),
]
EVERY = [
    *(row[0] for row in SCALAR),
    *WAVES,
    *LAKES,
    exact.Characteristics(A, [bump, 1], forcing),
    exact.BurgersRiemann(-1, 2),
    exact.ShallowWaterRiemann(1, 0.5),
]


def name(solution):
    return type(solution).__name__


@pytest.mark.parametrize(("u", "velocity", "diffusivity"), SCALAR)
def test_advection_diffusion(u, velocity, diffusivity):
    at = points(u.ndim)
    rate = sum(
        diffusivity * d(d(u, k), k)(*at) - v * d(u, k)(*at) for k, v in enumerate(velocity, 1)
    )
    assert np.abs(rate).max() > 1e-3
    assert_allclose(d(u, 0)(*at), rate, atol=1e-7)


@pytest.mark.parametrize("wave", WAVES, ids=name)
def test_wave_equation(wave):
    at, u = points(wave.ndim), wave["u"]
    laplacian = sum(d(d(u, k), k)(*at) for k in range(1, wave.ndim + 1))
    assert_allclose(d(u, 0)(*at), wave(*at)["u_t"], atol=1e-8)
    assert_allclose(d(wave["u_t"], 0)(*at), 0.7**2 * laplacian, atol=1e-6)


@pytest.mark.parametrize("lake", LAKES, ids=name)
def test_shallow_water_equations(lake):
    at = points(lake.ndim, 0.6)
    h, *discharge = (lake[field] for field in lake.fields)
    assert h(*at).min() > 0
    assert_allclose(d(h, 0)(*at), -sum(d(q, k)(*at) for k, q in enumerate(discharge, 1)), atol=1e-8)
    for i, p in enumerate(discharge, 1):
        slope = d(lambda t, *x: h(t, *x) + lake.bed(*x), i)(*at)
        carried = sum(
            d(lambda *x, p=p, q=q: p(*x) * q(*x) / h(*x), k)(*at)
            for k, q in enumerate(discharge, 1)
        )
        assert_allclose(d(p, 0)(*at) + carried, -G * h(*at) * slope, atol=1e-8)


@pytest.mark.parametrize("a", [A, [[2, 1], [4, -1]], [[3, 0], [0, 3]]])
def test_linear_system(a):
    q, (t, x) = exact.Characteristics(a, [bump, np.sin], forcing), points(1)
    residual = d(q, 0)(t, x) + a @ d(q, 1)(t, x)
    assert_allclose(residual, [0 * x, forcing(t, x)[1]], atol=1e-7)
    assert_allclose(q(0, x), [bump(x), np.sin(x)], atol=1e-14)


def test_a_source_with_jumps_is_integrated_accurately():
    # F = 1 for |x| < 0.1 and t < 0.3, so q is the time that a characteristic spends in that box.
    q = exact.Characteristics([[2]], source=lambda t, x: (np.abs(x) < 0.1) & (t < 0.3))
    x = np.linspace(-0.2, 1.3, 301)
    enters, leaves = (0.5 + (edge - x) / 2 for edge in (-0.1, 0.1))
    assert_allclose(q(0.5, x)[0], np.clip(leaves, 0, 0.3) - np.clip(enters, 0, 0.3), atol=1e-10)


def test_exercise_4_wave_speeds():
    assert_allclose(exact.Characteristics(A).speeds, [-1.857, 3.857], atol=5e-4)


def test_a_struck_string():
    wave = exact.DAlembert(0, 2, velocity=lambda x: 1.0 if abs(x) < 0.3 else 0.0)
    x = np.linspace(-3, 3, 61)
    swept = np.clip(x + 1.4, -0.3, 0.3) - np.clip(x - 1.4, -0.3, 0.3)
    assert_allclose(wave(0.7, x)["u"], swept / 4, atol=1e-10)


def test_initial_data():
    x = np.linspace(-1, 1, 9)
    start = exact.DAlembert(bump, 3, np.cos)(0, x)
    assert_array_equal([start["u"], start["u_t"]], [bump(x), np.cos(x)])
    assert_allclose(exact.Gaussian(0.1, 0.5, 1, 1, 3)(0, x), 3 * np.exp(-2 * (x - 0.1) ** 2))
    assert_allclose(exact.HeatMode(1)(0, x), np.sin(np.pi * x))
    assert_array_equal(exact.ErfFront(1, 1)(0, [-1, 0, 1]), [1, 0.5, 0])
    assert_array_equal(exact.ErfFront.upwind(1, 0.1, 1)(0.5, [0.49, 0.51]), [1, 0])
    assert exact.ThackerRadial(2, 1, 0.5)(0, 0, 0)["h"] == pytest.approx(2.5)


def test_a_given_slope_is_used():
    wave = exact.DAlembert(lambda x: np.sin(1e6 * x), slope=lambda x: 1e6 * np.cos(1e6 * x))
    assert wave(1e-6, 2e-6)["u_t"] == pytest.approx(-1e6 * np.sin(2) * np.sin(1))


def test_a_signal_pushes_the_initial_profile_ahead_of_it():
    u = exact.Signal(math.sqrt, 2, position=1, initial=lambda x: -x)
    assert_allclose(u(4, [1, 7, 10]), [2, 1, -2])


def test_periodic_solutions_come_round_again():
    x = RING.x
    sawtooth = exact.Travelling(lambda x: x, 0.7, RING)
    assert_array_equal(sawtooth(0, x), x)
    assert_allclose(sawtooth(0.1 * 34 / 0.7, x), np.roll(x, 4), atol=1e-14)
    assert_allclose(exact.DAlembert(bump, 1.5, grid=RING)(2, x)["u"], bump(x), atol=1e-14)
    system = exact.Characteristics([[0, 1], [4, 0]], [bump, 1], grid=RING)
    assert_allclose(system(1.5, x), system(0, x), atol=1e-14)


def test_only_periodic_axes_wrap():
    grid = Grid([(0, 1), (0, 2)], (4, 5), periodic=(False, True))
    u = exact.Travelling(lambda x, y: 10 * x + y, (1, 1), grid)
    assert u(0.5, 0.25, 0.25) == pytest.approx(-2.5 + 1.75)


@pytest.mark.parametrize("t", [0, 1, 10, 1e9])
def test_a_periodic_gaussian_keeps_its_mass(t):
    u = exact.Gaussian(1.9, 0.3, 0.5, 0.2, grid=RING)
    assert RING.integrate(u(t, RING.x)) == pytest.approx(0.3 * np.sqrt(2 * np.pi), rel=1e-12)


@pytest.mark.parametrize("solution", EVERY, ids=name)
def test_times_broadcast_and_solutions_pickle(solution):
    times, space = np.array([0, 0.1, 0.3]), [x[:4] for x in points(solution.ndim)[1:]]
    for field in solution.fields:
        f = pickle.loads(pickle.dumps(solution[field]))
        block = f(times[:, None], *space)
        assert block.flags.writeable
        for k, t in enumerate(times):
            assert_allclose(block[..., k, :], solution[field](t, *space), atol=1e-12)
        assert_allclose(block[..., 1, 0], f(0.1, *(x[0] for x in space)), atol=1e-12)
        assert f(0.1, *[[]] * solution.ndim).size == 0


def test_scipy_loads_only_when_needed():
    code = "import fdlab, sys; fdlab.exact.HeatMode(1)(0, 1); sys.exit('scipy' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: exact.Travelling([1, 2, 3], 1), TypeError, "profile must be a function"),
        (lambda: exact.Travelling(bump, (1, 2, 3)), ValueError, "velocity must be a number, or"),
        (lambda: exact.Travelling(bump, (1, 2), RING), ValueError, "grid must be 2D"),
        (lambda: exact.Travelling(bump, 1, (0, 1)), TypeError, "grid must be a Grid"),
        (lambda: exact.Travelling(np.sin, (1, 2))(0, 1, 1), TypeError, r"profile .* f\(x, y\)"),
        (lambda: exact.Signal(np.sin, 0), ValueError, "velocity must not be zero"),
        (lambda: exact.HeatMode(-1), ValueError, "diffusivity must not be negative"),
        (lambda: exact.HeatMode(1, 1, velocity=(1, 2)), ValueError, "one number in 1D"),
        (lambda: exact.HeatMode(1)(0, 1, 1), TypeError, r"is 1D and takes \(t, x\)"),
        (lambda: exact.HeatMode(1)(-1, 1), ValueError, "t must not be negative"),
        (lambda: exact.HeatMode(1)([0, 1], [1, 2, 3]), ValueError, "as a column"),
        (lambda: exact.ErfFront.upwind(1, 0.1, 1.5), ValueError, "cfl must be at most 1"),
        (lambda: exact.Characteristics([[0, 1], [-1, 0]]), ValueError, "eigenvalues are"),
        (lambda: exact.Characteristics([[1, 1], [0, 1]]), ValueError, "hyperbolic"),
        (lambda: exact.Characteristics([1, 2]), ValueError, "square matrix"),
        (lambda: exact.ShallowWaterRiemann(-1, 1), ValueError, "h_left must not be negative"),
        (lambda: exact.ShallowWaterRiemann(1, 1)["hv"], ValueError, "Choose from: h, hu"),
        (lambda: exact.ThackerRadial(1, 1, -1), ValueError, "amplitude must be above"),
        (lambda: exact.SubcriticalFlow(0, 10, 1), ValueError, "critical depth"),
        (lambda: exact.SubcriticalFlow(1, 4.42, 2)(0, 0), ValueError, "bed must stay below"),
    ],
)
def test_bad_input(call, error, words):
    with pytest.raises(error, match=words):
        call()
