"""Advection against NumPy, the courses' printed numbers, and its promised properties."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fdlab
from fdlab import Advection, Grid, solve
from manufactured import grid_of, methods, name_of, noise
from reference import ADVECTION_NAMES, advect

pytestmark = pytest.mark.filterwarnings("ignore::fdlab.StabilityWarning")
ALL = methods("advection", 1)
IN_NUMPY = [method for method in ALL if method.name in ADVECTION_NAMES]
ONE_STEP = [method for method in IN_NUMPY if method.levels == 1]
any_name = st.sampled_from([method.name for method in ALL])


def unit_grid(*shape):
    return Grid([(0, n) for n in shape], shape, periodic=True)


@pytest.mark.parametrize("method", IN_NUMPY, ids=name_of)
@pytest.mark.parametrize("nodes", [3, 50, 1074, 1075, 1612, 1613, 30011])
@pytest.mark.parametrize("c", [0.6, -0.6])
def test_agrees_with_numpy(method, nodes, c):
    old = noise(nodes)
    steps = 12 if method.name in ("ftcs", "superbee") else 90
    run = solve(Advection(c), unit_grid(nodes), old, t_end=steps, dt=1, method=method.name)
    u = advect("ftcs" if method.levels == 2 else method.name, c, old)
    for _ in range(steps - 1):
        old, u = u, advect(method.name, c, u, old)
    np.testing.assert_allclose(run["u"][-1], u, atol=1e-11)


@pytest.mark.parametrize("method", ONE_STEP, ids=name_of)
@pytest.mark.parametrize("shape", [(7, 5), (300, 170)])
@pytest.mark.parametrize(
    ("splitting", "velocity", "sweeps"),
    [
        ("lie", (0.7, -0.4), [(0, 1), (1, 1)]),
        ("strang", (0.4, -0.7), [(0, 0.5), (1, 1), (0, 0.5)]),
        ("strang", (-0.7, 0.4), [(1, 0.5), (0, 1), (1, 0.5)]),
    ],
)
def test_splitting_agrees_with_numpy(method, shape, splitting, velocity, sweeps):
    if splitting == "strang" and velocity[0] < 0 and not 0 < method.limit < np.inf:
        sweeps = [(0, 0.5), (1, 1), (0, 0.5)]  # neither axis limits the step more than the other
    u = noise(shape)
    options = {"t_end": 3, "dt": 1, "method": method.name, "splitting": splitting}
    run = solve(Advection(velocity), unit_grid(*shape), u, **options)
    for axis, share in sweeps * 3:
        u = advect(method.name, share * velocity[axis], u.swapaxes(0, axis)).swapaxes(0, axis)
    np.testing.assert_allclose(run["u"][-1], u, atol=1e-11)


@pytest.mark.parametrize(
    ("method", "sweeps"), [("upwind", "xxxy"), ("lax-wendroff", "xxyxx")], ids=["6.21", "6.22"]
)
def test_subcycling_agrees_with_numpy(method, sweeps):
    u = noise((9, 8))
    options = {"t_end": 1, "dt": 1, "method": method, "splitting": "subcycled"}
    run = solve(Advection((2.7, 0.5)), unit_grid(9, 8), u, **options)
    for axis in sweeps:
        u = (
            advect(method, 2.7 / sweeps.count("x"), u)
            if axis == "x"
            else advect(method, 0.5, u.T).T
        )
    np.testing.assert_allclose(run["u"][-1], u, atol=1e-13)


@pytest.mark.parametrize(
    ("method", "peak"),
    [
        ("upwind", 0.7067),
        ("ftcs", 1.9408),
        ("lax-friedrichs", 0.4992),
        ("leapfrog", 0.9939),
        ("lax-wendroff", 0.9825),
    ],
)
def test_the_peaks_of_shiachs_gaussian(method, peak):
    grid = Grid((0, 1), 101)
    pulse = np.exp(-200 * (grid.x - 0.25) ** 2)
    options = {"t_end": 1, "dt": 0.01, "method": method, "boundary": fdlab.Neumann(0)}
    assert solve(Advection(0.5), grid, pulse, **options)["u"][-1].max() == pytest.approx(
        peak, abs=5e-5
    )


def test_shiachs_example_8():
    options = {"t_end": 1, "dt": 0.25, "method": "upwind", "boundary": {"left": fdlab.Dirichlet(0)}}
    run = solve(Advection(5), Grid((0, 10), 6), [0, 1, 1, 0, 0, 0], **options)
    printed = [0, 0.019775, 0.151611, 0.461426, 0.695801, 0.518799]
    np.testing.assert_allclose(run["u"][-1], printed, atol=5e-7)


CONDITIONS = [
    lambda sign: fdlab.Outflow(),
    lambda sign: fdlab.Sommerfeld(),
    lambda sign: fdlab.Dirichlet(lambda t, x: np.cos(t)),
    lambda sign: fdlab.Neumann(sign * 0.3),
    lambda sign: fdlab.Robin(1, sign * 2, 0.5),
    lambda sign: fdlab.Extrapolate(0),
    lambda sign: fdlab.Extrapolate(1),
]


@pytest.mark.parametrize("method", ALL, ids=name_of)
@given(st.floats(0, 0.95), st.integers(4, 30), *[st.sampled_from(CONDITIONS)] * 2)
def test_reversing_the_velocity_mirrors_the_result(method, v, nodes, a, b):
    grid, u = Grid((0, nodes - 1), nodes), noise(nodes)
    options = {"t_end": 6.5, "dt": 1, "method": method.name}
    there = solve(Advection(v), grid, u, boundary={"left": a(1), "right": b(1)}, **options)
    back = solve(Advection(-v), grid, u[::-1], boundary={"left": b(-1), "right": a(-1)}, **options)
    np.testing.assert_allclose(back["u"][-1][::-1], there["u"][-1], atol=1e-9)


@given(any_name, st.floats(-1, 1), st.integers(3, 40), st.booleans())
def test_a_periodic_grid_keeps_the_total(method, v, nodes, is_2d):
    shape, velocity = ((nodes, 5), (v / 4, 0.1)) if is_2d else ((nodes,), v)
    run = solve(
        Advection(velocity), unit_grid(*shape), noise(shape), t_end=7.3, dt=1, method=method
    )
    assert run["u"][-1].sum() == pytest.approx(run["u"][0].sum(), abs=1e-11)


@given(
    st.sampled_from(["upwind", "lax-friedrichs", "minmod", "superbee", "van-leer", "mc"]),
    st.floats(-1, 1),
    st.integers(3, 40),
    st.booleans(),
)
def test_monotone_and_limited_methods_add_no_variation(method, v, nodes, periodic):
    grid = Grid((0, nodes - (not periodic)), nodes, periodic)
    u = solve(Advection(v), grid, noise(nodes), t_end=20, dt=1, method=method, times="all")["u"]
    assert u.min() >= u[0].min() - 1e-14
    assert u.max() <= u[0].max() + 1e-14
    variation = np.abs(np.diff(np.hstack([u, u[:, :1]]) if periodic else u)).sum(axis=1)
    assert (np.diff(variation) < 1e-12).all()


@pytest.mark.parametrize("method", [m for m in ALL if m.name != "lax-friedrichs"], ids=name_of)
@pytest.mark.parametrize("step", [{}, {"cfl": 0.5}, {"dt": 0.1}])
@pytest.mark.parametrize("ndim", [1, 2])
def test_zero_velocity_changes_nothing(method, step, ndim):
    grid = grid_of(ndim, 8)
    u = solve(Advection([0] * ndim), grid, noise(grid.shape), t_end=1, method=method.name, **step)[
        "u"
    ]
    np.testing.assert_array_equal(u[-1], u[0])


@pytest.mark.parametrize("method", ALL, ids=name_of)
def test_the_implicit_boundary_rows_match_the_explicit_rules(method):
    """A straight line obeys all of these conditions, and every method carries it exactly."""

    def line(t, x):
        return 2 * (x - 0.7 * t) + 1

    grid = grid_of(1, 9)
    robin = fdlab.Robin(3, 1, lambda t, x: 3 * line(t, x) + 2)
    for outflow in (
        fdlab.Neumann(2),
        robin,
        fdlab.Extrapolate(1),
        fdlab.Sommerfeld(),
        fdlab.Outflow(),
    ):
        for inflow in (fdlab.Dirichlet(line), fdlab.Neumann(2)):
            options = {"t_end": 0.33, "cfl": 0.6, "boundary": {"left": inflow, "right": outflow}}
            run = solve(Advection(0.7), grid, line(0, grid.x), method=method.name, **options)
            assert run.norm(np.inf, exact=line)[-1] < 1e-13


def test_leapfrog_is_exact_at_cfl_1_from_the_exact_second_level():
    def exact(t, x):
        return np.sin(2 * np.pi * (x - t))

    grid = grid_of(1, 20, True)
    run = solve(
        Advection(1), grid, exact(0, grid.x), t_end=2, cfl=1, method="leapfrog", start=exact
    )
    assert run.norm(exact=exact)[-1] < 1e-13


def test_dissipation_couples_leapfrogs_two_grids():
    options = {"t_end": 200, "dt": 1, "method": "leapfrog"}
    sawtooth = (-1) ** np.arange(10)
    assert solve(Advection(0.5), unit_grid(10), sawtooth, **options).norm(np.inf)[-1] == 1
    damped = solve(Advection(0.5), unit_grid(10), sawtooth, dissipation=0.01, **options)
    assert damped.norm(np.inf)[-1] == pytest.approx(0.96**100)


def test_a_zero_pivot_is_reported():
    options = {"t_end": 1, "dt": 1, "method": "btcs", "boundary": fdlab.Extrapolate(0)}
    with pytest.raises(ValueError, match="zero pivot"):
        solve(Advection(2), Grid((0, 9), 10), 0, **options)
