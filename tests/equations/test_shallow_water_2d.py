"""Shallow water in 2D, on grids with nx != ny and dx != dy."""

import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import fdlab
from fdlab import Depth, Dirichlet, Grid, Inflow, Neumann, Outflow, ShallowWater, Wall, solve
from fdlab.equations import method_table

ORDERS = {method.name: method.order for method in method_table("shallow-water", 2)}
PLANE = Grid([(0, 1), (0, 1.5)], (41, 37))


def cylinder(x, y):
    return 0.5 + 0.5 * (np.hypot(x - 0.4, y - 0.7) < 0.2)


@pytest.mark.parametrize(
    "ends",
    [
        (Wall(), Outflow()),
        (Inflow(lambda t, *_: 0.2 + t), Depth(0.6)),
        (Neumann(0.2), Neumann(-0.1)),
    ],
    ids=["wall", "channel", "gradient"],
)
@pytest.mark.parametrize("axis", [0, 1])
@pytest.mark.parametrize("method", ORDERS)
def test_a_flow_along_one_axis_is_the_1d_flow_in_half_steps(method, axis, ends):
    line = Grid((0, 1), 40)
    h, bed = np.where(line.x < 0.5, 1, 0.5), 0.1 * line.x**2
    sides = dict(zip(("left", "right"), ends, strict=True))
    options = {"t_end": 0.4, "method": method}
    expected = solve(ShallowWater(bed=bed), line, h, dt=0.004, boundary=sides, **options)

    turn = 1 - 2 * axis
    grid = Grid([(0, 1), (0, 3)][::turn], (40, 11)[::turn])
    h, bed = (np.moveaxis(np.tile(values, (11, 1)), 1, axis) for values in (h, bed))
    sides = dict(zip(("bottom", "top") if axis else ("left", "right"), ends, strict=True))
    sol = solve(ShallowWater(bed=bed), grid, h, dt=0.008, boundary=sides, **options)
    along, across = ("hu", "hv")[::turn]
    for ours, theirs in (("h", "h"), (along, "hu")):
        assert abs(np.moveaxis(sol[ours][-1], axis, 1) - expected[theirs][-1]).max() < 1e-11
    assert abs(sol[across]).max() < 1e-12


def vortex(t, x, y):
    """A whirl held by the dip in its surface, carried at (1, 0.5) round a 6 by 5 torus."""
    x, y = (x - t) % 6 - 3, (y - t / 2) % 5 - 2.5
    spin = np.exp(1 - 3 * (x**2 + y**2))
    h = 1 - spin**2 / (12 * 9.81)
    return {"h": h, "hu": h * (1 - y * spin), "hv": h * (0.5 + x * spin)}


@pytest.mark.parametrize(
    ("method", "splitting"), [*((name, None) for name in ORDERS), ("muscl", "subcycled")]
)
def test_order_on_a_moving_vortex(method, splitting):
    def error(n):
        grid = Grid([(0, 6), (0, 5)], (3 * n, 4 * n), periodic=True)
        sol = solve(
            ShallowWater(),
            grid,
            vortex(0, *grid.mesh),
            t_end=0.2,
            method=method,
            splitting=splitting,
        )
        return sol.norm(1, "hv", exact=vortex)[-1]

    assert np.log2(error(32) / error(64)) == pytest.approx(ORDERS[method], abs=0.25)


@pytest.mark.parametrize("method", ["lax-wendroff", "maccormack", "muscl"])
def test_a_vortex_passes_a_side_that_is_given(method):
    grid = Grid([(1, 3.5), (1, 3)], (61, 71))
    sol = solve(
        ShallowWater(),
        grid,
        vortex(0, *grid.mesh),
        t_end=0.3,
        method=method,
        boundary=Dirichlet(vortex),
    )
    assert sol.norm(1, exact=vortex)[-1] < 0.005
    assert_allclose(sol["hv"][-1, :, -1], vortex(0.3, grid.x, 3)["hv"], rtol=1e-12)


@pytest.mark.parametrize("splitting", [None, "lie", "subcycled"])
@pytest.mark.parametrize("method", ORDERS)
def test_walls_keep_the_volume(method, splitting):
    lake = ShallowWater(bed=lambda x, y: 0.1 * x * y)
    sol = solve(lake, PLANE, cylinder, t_end=1, method=method, boundary=Wall(), splitting=splitting)
    assert np.ptp(PLANE.integrate(sol["h"])) < 1e-14
    assert not sol["hu"][:, [0, -1]].any()
    assert not sol["hv"][:, :, [0, -1]].any()


@pytest.mark.parametrize("method", ORDERS)
def test_waves_flow_out(method):
    sol = solve(ShallowWater(), PLANE, cylinder, t_end=10, method=method)
    assert np.ptp(sol["h"][-1]) < 0.002
    assert abs(sol["h"][-1] - 0.5).max() < 0.05


@pytest.mark.parametrize(("splitting", "limit"), [(None, 2), ("lie", 1)])
@pytest.mark.parametrize("turn", [1, -1])
def test_the_limit_is_one_for_each_sweep(splitting, limit, turn):
    grid = Grid([(0, 1), (0, 1.5)][::turn], (20, 18)[::turn], periodic=True)
    ripples = 1 + 1e-6 * np.random.default_rng(0).standard_normal(grid.shape)

    def run(**step):
        return solve(
            ShallowWater(),
            grid,
            ripples,
            t_end=2,
            method="lax-wendroff",
            splitting=splitting,
            **step,
        )

    assert run().steps == np.ceil(2 * np.sqrt(9.81) / (0.9 * limit * 0.05))
    assert abs(run(cfl=limit)["h"][-1] - 1).max() < 1e-5
    with pytest.warns(fdlab.StabilityWarning, match=f"cfl <= {limit} "):
        try:
            depth = run(cfl=1.1 * limit)["h"][-1]
        except fdlab.BlowUpError as error:
            depth = error.solution["h"][-1]
    assert abs(depth - 1).max() > 1e-3


@pytest.mark.parametrize("method", ORDERS)
def test_threads_and_saved_times_change_nothing(method):
    grid = Grid([(0, 1), (0, 1.5)], (93, 75), periodic=(True, False))
    one, two = (
        solve(ShallowWater(), grid, cylinder, t_end=0.2, method=method, **options)
        for options in ({"threads": 1}, {"threads": 2, "times": [0.03, 0.11]})
    )
    for name in one.fields:
        assert_array_equal(one[name][-1], two[name][-1])


def test_memory_stays_within_twelve_grid_arrays():
    grid = Grid([(0, 1), (0, 1.5)], (400, 500))
    lake = ShallowWater(bed=lambda x, y: 0.1 * x * y)
    tracemalloc.start()
    try:
        sol = solve(lake, grid, cylinder, t_end=0.002, method="muscl")
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak / (8 * grid.size) - 3 * len(sol.t) < 12
