"""Burgers' equation, and with it the steps that follow the wave speeds."""

import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import newton

import fdlab
from fdlab import Burgers, Dirichlet, Grid, solve
from fdlab.equations import method_table
from fdlab.exact import BurgersRiemann

ORDERS = {method.name: method.order for method in method_table("burgers", 1)}
CONSERVATIVE = [name for name in ORDERS if name != "upwind-nonconservative"]
LINE = Grid((0, 1), 401)
RING = Grid((0, 1), 100, periodic=True)


def hump(x):
    return 1 + 0.5 * np.sin(2 * np.pi * x)


def steepening(t, x):
    """u = hump(x - u t), before the shock forms at t = 1/pi."""
    x = np.asarray(x, float)
    return newton(lambda u: u - hump(x - u * t), hump(x - t), tol=1e-13, maxiter=200)


def run(initial=hump, grid=RING, **options):
    return solve(Burgers(), grid, initial, **{"t_end": 0.5, "method": "muscl", **options})


@pytest.mark.parametrize("periodic", [True, False], ids=["periodic", "inflow"])
@pytest.mark.parametrize("method", ORDERS)
def test_order(method, periodic):
    ends = None if periodic else Dirichlet(steepening)
    errors = [
        run(grid=Grid((0, 1), n, periodic), t_end=0.1, method=method, boundary=ends).norm(
            1, exact=steepening
        )[-1]
        for n in (200, 400)
    ]
    assert np.log2(errors[0] / errors[1]) == pytest.approx(ORDERS[method], abs=0.2)


@pytest.mark.parametrize("method", ORDERS)
def test_only_conservative_schemes_get_the_shock_speed(method):
    shock = BurgersRiemann(1.2, 0.2, position=0.25)
    area = LINE.integrate(run(shock(0, LINE.x), LINE, method=method)["u"])
    speed = (area[1] - area[0]) / 0.5
    assert speed == pytest.approx(0.7, abs=1e-9) if method in CONSERVATIVE else speed < 0.62


@pytest.mark.parametrize(("method", "error"), [("godunov", 0.007), ("muscl", 0.002)])
def test_a_fan_opens_across_the_sonic_point(method, error):
    fan = BurgersRiemann(-1, 1, position=0.5 + LINE.dx / 2)
    assert run(fan(0, LINE.x), LINE, t_end=0.3, method=method).norm(1, exact=fan)[-1] < error


@pytest.mark.parametrize("method", CONSERVATIVE)
def test_the_integral_is_kept_through_a_shock(method):
    assert_allclose(RING.integrate(run(t_end=2, method=method)["u"]), 1, rtol=1e-13)


@pytest.mark.parametrize("limiter", ["minmod", "superbee", "van-leer", "mc"])
@given(st.lists(st.floats(-3, 3), min_size=5, max_size=30), st.sampled_from([0.3, 0.9, 1]))
def test_muscl_never_adds_variation(limiter, values, cfl):
    grid = Grid((0, 1), len(values), periodic=True)
    u = run(values, grid, cfl=cfl, limiter=limiter, times="all")["u"]
    assert np.diff(abs(u - np.roll(u, 1, axis=1)).sum(axis=1)).max() < 1e-13


@pytest.mark.parametrize("method", [name for name in ORDERS if name != "maccormack"])
def test_reversing_the_flow_mirrors_the_result(method):
    u = hump(LINE.x) - 0.7
    forward, backward = (run(start, LINE, method=method)["u"][-1] for start in (u, -u[::-1]))
    assert_allclose(forward, -backward[::-1], atol=1e-11)


def test_each_step_follows_the_current_speed():
    sol = run(t_end=2, method="godunov", times="all")
    assert_allclose(np.diff(sol.t)[:-1], 0.9 * RING.dx / sol["u"][:-2].max(axis=1), rtol=1e-10)
    assert (sol.dt, sol.steps, sol.t[-1]) == (None, len(sol.t) - 1, 2)


@pytest.mark.parametrize("step", [{"dt": 1 / 65}, {"cfl": 0.2}])
def test_rounding_adds_no_step(step):
    assert run(1, Grid((0, 1), 14), t_end=1, **step).steps == 65


@pytest.mark.parametrize("step", [{}, {"dt": 0.001}])
@pytest.mark.parametrize("value", [1.0, lambda t, x: 1 + np.sin(9 * t)])
def test_saved_times_change_nothing(step, value):
    options = {"grid": Grid((0, 1), 51), "boundary": {"left": Dirichlet(value)}, **step}
    plain, some, every = (run(times=times, **options) for times in (None, [0.1, 1 / 3], "all"))
    assert some.t.tolist() == [0, 0.1, 1 / 3, 0.5]
    assert plain.steps == some.steps == every.steps
    assert_allclose([some["u"][-1], every["u"][-1]], [plain["u"][-1]] * 2, atol=1e-13)
    assert_allclose(some["u"][1], run(t_end=0.1, **options)["u"][-1], atol=1e-4)


@pytest.mark.parametrize("method", ORDERS)
def test_nothing_moves_in_one_step(method):
    sol = run(0, method=method, times="all")
    assert (sol.steps, sol.t.tolist(), sol["u"].any()) == (1, [0, 0.5], False)


def test_a_boundary_wakes_a_calm_grid():
    pulse = {"left": Dirichlet(lambda t, x: np.sin(2 * np.pi * t) ** 2)}  # zero at 0 and t_end
    sol = run(0, LINE, boundary=pulse)
    assert LINE.integrate(sol["u"][-1]) == pytest.approx(3 / 32, rel=0.02)  # the integral of u^2/2


@pytest.mark.parametrize("method", ORDERS)
def test_waves_flow_out(method):
    sol = run(lambda x: 1 + 0.2 * np.exp(-200 * (x - 0.5) ** 2), LINE, t_end=3, method=method)
    assert_allclose(sol["u"][-1], 1, atol=1e-8)


def test_one_warning_when_the_waves_outgrow_a_fixed_step():
    rising = {"left": Dirichlet(lambda t, x: 1 + t)}
    with pytest.warns(fdlab.StabilityWarning, match=r"cfl <= 1 .* at t = 0\.252\)") as caught:
        run(1, LINE, dt=0.002, t_end=0.26, boundary=rising)
    assert len(caught) == 1


def test_a_cfl_number_past_the_limit_runs_with_a_warning():
    with pytest.warns(fdlab.StabilityWarning, match="cfl <= 1 .* cfl = 1.2 ") as caught:
        assert run(cfl=1.2, t_end=0.1).steps == 13
    assert len(caught) == 1


def test_an_unstable_run_ends_with_its_good_part():
    with pytest.warns(fdlab.StabilityWarning), pytest.raises(fdlab.BlowUpError) as caught:
        run(method="lax-friedrichs", t_end=50, dt=0.02)
    good = caught.value.solution
    assert 0 < good.t[-1] <= caught.value.time < 50
    assert np.isfinite(good["u"]).all()


def test_the_limit_itself_gives_no_warning():
    with warnings.catch_warnings(action="error"):
        assert run(cfl=1).steps < run().steps


@pytest.mark.parametrize("method", ["godunov", "muscl"])
def test_tiles_and_threads_change_nothing(method):
    small, large = Grid((0, 1), 100, periodic=True), Grid((0, 500), 50_000, periodic=True)
    expected = np.tile(run(hump(small.x), small, method=method)["u"][-1], 500)
    one, two = (run(np.tile(hump(small.x), 500), large, method=method, threads=n) for n in (1, 2))
    assert_array_equal(one["u"], two["u"])
    assert_allclose(one["u"][-1], expected, atol=1e-12)


def test_integers_do_as_floats_and_stay_untouched():
    values = np.arange(100) % 3
    assert_array_equal(run(values)["u"], run(values.astype(float))["u"])
    assert_array_equal(values, np.arange(100) % 3)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"grid": Grid([(0, 1), (0, 1)], 5)}, ValueError, "needs a 1D grid"),
        ({"method": "gudonov"}, ValueError, "Did you mean 'godunov'"),
        ({"limiter": "best"}, ValueError, "unknown limiter 'best'"),
        ({"method": "godunov", "limiter": "mc"}, TypeError, "no option of godunov"),
        ({"grid": LINE, "boundary": fdlab.Wall()}, ValueError, "Wall, on the left"),
        ({"initial": np.nan}, ValueError, "initial must be finite"),
        ({"initial": 1j}, TypeError, "initial must be real"),
        ({"initial": 1e15}, ValueError, "more steps than the limit"),
        ({"splitting": "lie"}, ValueError, "splitting='lie' does not go"),
    ],
)
def test_bad_input(options, error, message):
    with pytest.raises(error, match=message):
        run(**options)
