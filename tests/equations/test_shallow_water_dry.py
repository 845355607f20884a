"""Shallow water with dry land: what hll and muscl survive, and how the others refuse it."""

import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import fdlab
from fdlab import Depth, Grid, Inflow, Outflow, ShallowWater, Wall, exact, solve

LINE = Grid((0, 1), 101)
PLANE = Grid([(0, 1), (0, 2)], (23, 31))
robust = pytest.mark.parametrize("method", ["hll", "muscl"])
centred = pytest.mark.parametrize("method", ["lax-friedrichs", "lax-wendroff", "maccormack"])
grids = pytest.mark.parametrize("grid", [LINE, PLANE], ids=["1D", "2D"])


@robust
@grids
@pytest.mark.parametrize("ends", [Wall(), Outflow(), Inflow(0)], ids=repr)
@pytest.mark.parametrize("rough", [False, True], ids=["smooth", "rough"])
def test_a_lake_with_islands_stays_at_rest(method, grid, ends, rough):
    bed = (
        np.random.default_rng(1).uniform(-1, 1, grid.shape) if rough else np.sin(9 * sum(grid.mesh))
    )
    h = np.maximum(0.3 - bed, 0)
    sol = solve(ShallowWater(bed=bed), grid, h, t_end=5, method=method, boundary=ends)
    assert abs(sol["h"][-1] - h).max() < 1e-12
    assert max(abs(sol[name]).max() for name in sol.fields[1:]) < 1e-12


@robust
@grids
@given(st.integers(0, 10**6), st.sampled_from([0, 0.01, 1]))
def test_any_flood_keeps_its_volume_and_its_pace(method, grid, seed, roughness):
    random = np.random.default_rng(seed)
    h = random.random(grid.shape) ** 4 * (random.random(grid.shape) < 0.5)
    start = {"h": h, "hu": h * random.uniform(-3, 3, grid.shape)}
    lake = ShallowWater(bed=roughness * random.random(grid.shape))
    sol = solve(lake, grid, start, t_end=0.3, method=method, boundary=Wall(), times="all")
    assert sol["h"].min() >= 0
    assert np.ptp(grid.integrate(sol["h"])) < 1e-14
    assert abs(sol["u"]).max() < 3 + 2 * np.sqrt(9.81 * (1 + roughness))  # a dam break's front


@robust
@pytest.mark.parametrize(
    "flow",
    [
        exact.ShallowWaterRiemann(1, 0, position=0.5),
        exact.ShallowWaterRiemann(0, 1, position=0.5),
        exact.ShallowWaterRiemann(0.2, 0.2, -4, 4, position=0.5),  # it parts, and leaves dry land
    ],
)
def test_riemann_problems_with_dry_land_converge(method, flow):
    def error(nodes):
        grid = Grid((0, 1), nodes)
        sol = solve(ShallowWater(), grid, flow(0, grid.x), t_end=0.06, method=method, times="all")
        assert sol["h"].min() >= 0
        assert abs(sol["u"]).max() < max(map(abs, flow.speeds))
        return sol.norm(1, exact=flow)[-1]

    assert error(800) < 0.45 * error(200) < 0.003


@pytest.mark.parametrize(
    ("lake", "shape", "method", "error"),
    [
        (exact.Thacker(0.5, 1, 0.5, centre=2), [400], "hll", 0.05),
        (exact.Thacker(0.5, 1, 0.5, centre=2), [400], "muscl", 0.003),
        (exact.Thacker(0.1, 1, 0.5, centre=(2, 2)), [80, 90], "muscl", 0.04),
        (exact.ThackerRadial(0.1, 1, 0.025, centre=(2, 2)), [80, 90], "muscl", 0.04),
    ],
)
def test_thackers_lakes(lake, shape, method, error):
    grid = Grid([(0, 4)] * len(shape), shape)
    start = lake(0, *grid.mesh)
    sol = solve(
        ShallowWater(bed=lake.bed), grid, start, t_end=lake.period, method=method, boundary=Wall()
    )
    assert sol.norm(1, exact=lake)[-1] < error * grid.integrate(start["h"])
    # Films at the shore may not shorten the steps much below those of the true waves.
    fastest = np.sqrt(9.81 * lake.depth) + 2 * np.pi / lake.period * 0.5
    assert sol.steps < 1.3 * lake.period * fastest / min(grid.spacing) / (0.9 * grid.ndim)


@pytest.mark.parametrize("limiter", ["superbee", "mc"])
def test_no_film_is_trapped_on_a_slope_to_gather_speed(limiter):
    grid = Grid((0, 1), 60)
    lake = ShallowWater(bed=np.sin(7 * grid.x))
    sol = solve(
        lake, grid, 0.01, t_end=3, method="muscl", limiter=limiter, boundary=Wall(), times="all"
    )
    assert abs(sol["u"]).max() < 1.5 * np.sqrt(2 * 9.81 * 2)  # a free fall from crest to trough


@robust
@grids
def test_no_water_at_all(method, grid):
    sol = solve(ShallowWater(bed=grid.mesh[0]), grid, 0, t_end=1, method=method)
    assert (sol.steps, sol["h"].any(), sol["u"].any()) == (1, False, False)


@robust
@grids
@pytest.mark.parametrize("discharge", [0.05, lambda t, *_: 0.1 * t], ids=["steady", "rising"])
def test_an_inflow_floods_dry_land(method, grid, discharge):
    ends = dict.fromkeys(["right", "bottom", "top"][: 2 * grid.ndim - 1], Wall())
    ends["left"] = Inflow(discharge)
    sol = solve(ShallowWater(), grid, 0, t_end=1, method=method, boundary=ends)
    assert grid.integrate(sol["h"][-1]) == pytest.approx(0.05 * grid.ndim, rel=1e-12)
    assert sol["h"][-1].min() > 0.01
    assert sol.steps < 400


@robust
def test_a_pump_cannot_take_more_than_there_is(method):
    ends = {"left": Inflow(-1), "right": Wall()}
    sol = solve(ShallowWater(), LINE, 0.1, t_end=20, method=method, boundary=ends, times="all")
    assert sol["h"].min() >= 0
    assert sol["h"][-1].max() < 0.01


@robust
def test_water_falls_over_an_edge_as_at_a_dam(method):
    ritter = exact.ShallowWaterRiemann(1, 0, position=1)
    sol = solve(ShallowWater(), LINE, 1, t_end=0.2, method=method, boundary={"right": Depth(0)})
    assert_allclose(sol["h"][-1], ritter(0.2, LINE.x)["h"], atol=0.04)


@robust
def test_a_tide_climbs_a_dry_beach(method):
    ends = {"left": Depth(lambda t, x: 0.05 * np.sin(np.pi * t / 40) ** 2), "right": Wall()}
    sol = solve(ShallowWater(bed=0.1 * LINE.x), LINE, 0, t_end=20, method=method, boundary=ends)
    assert_allclose(sol["h"][-1], np.maximum(0.05 - 0.1 * LINE.x, 0), atol=0.002)


@centred
@pytest.mark.parametrize("kind", [ValueError, fdlab.BlowUpError])
@pytest.mark.parametrize("depth", [0, -1])
def test_centred_schemes_refuse_a_dry_start(method, kind, depth):
    h = np.ones(PLANE.shape)
    h[11, 3] = depth
    with pytest.raises(kind, match=rf"t = 0,.* is {depth} at x = 0.5, y = 0.2,.*'hll'.*'muscl'"):
        solve(ShallowWater(), PLANE, h, t_end=1, method=method)


@grids
def test_maccormack_says_where_and_when_it_ran_dry(grid):
    start = np.where(grid.mesh[0] < 0.5, 1, 0.001)
    with pytest.raises(fdlab.BlowUpError, match=r"x = 0\.[45].*'hll'.*'muscl'") as caught:
        solve(ShallowWater(), grid, start, t_end=1, method="maccormack")
    error = pickle.loads(pickle.dumps(caught.value))
    assert isinstance(error, ValueError)
    assert f"at t = {error.time:.6g}," in str(error)
    assert error.solution.t[-1] < error.time < 0.05
    assert error.solution["h"].min() > 0


def test_a_depth_that_dwindles_without_reaching_zero_is_named_too():
    grid = Grid((0, 25), 200)
    bed = np.maximum(0, 0.2 - 0.05 * (grid.x - 10) ** 2)
    ends = {"left": Inflow(4.42), "right": Depth(2)}
    with pytest.raises(ValueError, match=r"at t = 20\..* x = 11\..*'hll'.*'muscl'"):
        solve(ShallowWater(bed=bed), grid, 2 - bed, t_end=30, method="lax-wendroff", boundary=ends)


@robust
def test_a_dam_breaks_onto_dry_land_in_2d_as_in_1d(method):
    ritter = exact.ShallowWaterRiemann(1, 0, position=0.5)
    line, plane = Grid((0, 1), 200), Grid([(0, 1), (0, 1)], (5, 200))
    one, two = (
        solve(ShallowWater(), grid, ritter(0, grid.mesh[-1])["h"], t_end=0.06, method=method)
        for grid in (line, plane)
    )
    errors = [abs(sol["h"][-1] - ritter(0.06, line.x)["h"]).mean() for sol in (one, two)]
    assert errors[1] < 1.1 * errors[0]


@robust
def test_tiles_and_threads_change_nothing(method):
    def run(copies, threads):
        grid = Grid((0, copies), 100 * copies, periodic=True)
        bed, h = np.tile(np.random.default_rng(2).random((2, 100)), copies)
        lake = ShallowWater(bed=bed)
        return solve(lake, grid, h * (h > 0.5), t_end=0.03, method=method, threads=threads)["h"][-1]

    assert_array_equal(run(80, 1), run(80, 2))
    assert_allclose(run(80, 2), np.tile(run(1, 1), 80), atol=1e-12)
