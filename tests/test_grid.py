import pickle

import numpy as np
import pytest

from fdlab import Grid


def test_both_ends_are_nodes():
    grid = Grid((0, 1), 5.0)
    assert grid.x.tolist() == [0, 0.25, 0.5, 0.75, 1]
    assert (grid.dx, grid.shape) == (0.25, (5,))
    assert not hasattr(grid, "y")


def test_a_periodic_axis_leaves_its_right_end_out():
    grid = Grid([(0, 1), (0, 6)], (4, 3), periodic=(True, False))
    assert (grid.x.tolist(), grid.y.tolist()) == ([0, 0.25, 0.5, 0.75], [0, 3, 6])
    x, y = grid.mesh
    assert (x[1, 2], y[1, 2], x.shape, grid.dy) == (0.25, 6, (4, 3), 3)


def test_the_integral_is_exact_for_a_plane_and_a_period():
    grid = Grid([(0, 1), (0, 2)], (8, 5), periodic=(True, False))
    x, y = grid.mesh
    np.testing.assert_allclose(grid.integrate([np.sin(2 * np.pi * x) ** 2 * y, 1 + 0 * x]), [1, 2])


@pytest.mark.parametrize("grid", [Grid((0, 1), 5), Grid([(0, 1), (2, 3)], 4, True)])
def test_repr_and_pickle_give_it_back(grid):
    assert eval(repr(grid)) == grid == pickle.loads(pickle.dumps(grid))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (((0, 1), 2), "at least 3"),
        (((0, 1), 10.5), "whole number"),
        (((1, 0), 10), "low < high"),
        (((0, np.inf), 10), "bounds must be finite"),
        (((0, 1, 2), 10), "bounds must be"),
        (((0, 1), (10, 10)), "one entry for each"),
        (((0, 1), 10**12), "at most 268,435,456"),
        (([(0, 1), (0, 1)], (70000, 70000)), "past the limit"),
        (((1e20, 1e20 + 1e5), 1000), "tell the nodes apart"),
        (((0, 1), 10, "yes"), "periodic must be True or False"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises((ValueError, TypeError), match=message):
        Grid(*arguments)
