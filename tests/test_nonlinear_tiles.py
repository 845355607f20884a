"""Many fixed steps in one pass over a long line give what single steps do."""

import warnings

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import fdlab
from fdlab import Burgers, Depth, Dirichlet, Extrapolate, Grid, Inflow, Neumann, ShallowWater, Wall
from fdlab.equations import method_table
from fdlab.lab import water_scheme

NODES = 25_003
ROUGH = 1 + 0.1 * np.random.default_rng(0).random(NODES)


def line(periodic=False):
    return Grid((0, NODES - 1 + periodic), NODES, periodic)


def tide(t, x):
    return 1 + 0.05 * np.sin(t)


def both_ways(equation, grid, first, steps=140, **options):
    """Saving every step rules out a pass. A blow-up counts as a result, as do the warnings."""
    for times in (None, "all"):
        with warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("always")
            try:
                solution = fdlab.solve(
                    equation, grid, first, t_end=steps / 8, dt=1 / 8, times=times, **options
                )
            except fdlab.BlowUpError as error:
                solution = error.solution
        fields = [solution[name][-1] for name in solution.fields]
        yield fields, solution.t[-1], [str(warning.message) for warning in said]


def same_both_ways(*arguments, **options):
    at_once, singly = both_ways(*arguments, **options)
    assert at_once[1:] == singly[1:]
    assert_array_equal(at_once[0], singly[0])
    return at_once[1:]


@pytest.mark.parametrize("boundary", [None, {"left": Dirichlet(tide), "right": Extrapolate(1)}])
@pytest.mark.parametrize("method", [row.name for row in method_table("burgers", 1)])
def test_burgers(method, boundary):
    grid = line(periodic=boundary is None)
    assert same_both_ways(Burgers(), grid, ROUGH, method=method, boundary=boundary) == (17.5, [])


@pytest.mark.parametrize(
    ("boundary", "bed", "manning"),
    [
        (None, None, 0),
        (None, ROUGH[::-1] / 10, 0.03),
        ({"left": Wall(), "right": Depth(tide)}, ROUGH[::-1] / 10, 0),
        ({"left": Inflow(0.1), "right": Neumann(0)}, None, 0.03),
    ],
)
@pytest.mark.parametrize("method", [row.name for row in method_table("shallow-water", 1)])
def test_water(method, boundary, bed, manning):
    equation, grid = ShallowWater(bed=bed, manning=manning), line(periodic=boundary is None)
    assert same_both_ways(equation, grid, ROUGH, 40, method=method, boundary=boundary)[0] == 5


def test_a_shore_that_crosses_a_cut():
    depth = np.where(np.arange(NODES) < NODES // 2 - 10, 1.0, 0.0)
    assert same_both_ways(ShallowWater(), line(), depth, method="muscl") == (17.5, [])


@pytest.mark.parametrize("place", [40, NODES // 2 - 3, NODES // 3])
def test_an_overshoot_past_the_limit_is_seen_at_its_own_step(place):
    jump = np.where(np.arange(NODES) < place, 7.9, 0.0)
    _, said = same_both_ways(Burgers(), line(), jump, method="lax-wendroff")
    assert "stability limit" in said[0]


def test_a_side_that_passes_the_limit_stops_a_monotone_method_at_the_same_step():
    boundary = {"left": Dirichlet(lambda t, x: 1 + 5 * t)}
    time, said = same_both_ways(Burgers(), line(), 1, method="lax-friedrichs", boundary=boundary)
    assert "stability limit" in said[0]
    assert time < 17.5


def test_water_that_runs_dry_stops_at_the_same_step():
    first = {"h": 0.1, "hu": 0.5 * np.tanh(np.arange(NODES) - NODES / 3)}
    time, _ = same_both_ways(ShallowWater(), line(), first, method="lax-wendroff")
    assert 1 < time < 17.5


@pytest.mark.parametrize("steps", [2, 129, 300])
def test_the_labs_routine_gives_what_its_single_steps_do(steps):
    at_once, singly = (np.column_stack([ROUGH, 0 * ROUGH]) for _ in range(2))
    result = water_scheme("lax-wendroff", steps, 0.125, 9.81, at_once)
    for _ in range(steps):
        water_scheme("lax-wendroff", 1, 0.125, 9.81, singly)
    assert_array_equal(result, singly)
    assert_array_equal(at_once, singly)
