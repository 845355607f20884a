import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from fdlab import Grid
from fdlab.differences import differentiate

RULES = [("central", 2), ("central", 4), ("forward", 1), ("forward", 2), ("backward", 3)]
PLATE = Grid([(0, 1), (0, 3)], (9, 13))


@pytest.mark.parametrize(("side", "order"), RULES)
@pytest.mark.parametrize("derivative", [1, 2, 3])
@pytest.mark.parametrize("periodic", [False, True])
def test_the_order_holds_up_to_the_ends(side, order, derivative, periodic):
    errors = []
    for cells in (64, 128):
        grid = Grid((0.3, 0.3 + 2 * np.pi), cells + (not periodic), periodic)
        found = differentiate(np.sin(grid.x), grid, derivative, order=order, side=side)
        errors.append(np.abs(found - np.sin(grid.x + derivative * np.pi / 2)).max())
    assert np.log2(errors[0] / errors[1]) > order - 0.25


@pytest.mark.parametrize("axis", [0, 1, -1])
def test_agrees_with_numpy(axis):
    u = np.random.default_rng(0).normal(size=(5, 6, 7))
    assert_allclose(differentiate(u, 0.3, axis=axis), np.gradient(u, 0.3, axis=axis, edge_order=2))


def test_each_kind_of_end_and_side():
    u = [1, 4, 9, 16]
    assert_array_equal(differentiate(u, 1), [2, 4, 6, 8])
    assert_array_equal(differentiate(u, 1, ends="periodic"), [-6, 4, 6, -4])
    assert_array_equal(differentiate(u, 1, ends="zero"), [2, 4, 6, -4.5])
    assert_array_equal(differentiate(u, 1, order=1, side="forward"), [3, 5, 7, 7])
    assert_array_equal(differentiate(u, 1, order=1, side="backward", ends="zero"), [1, 3, 5, 7])


def test_mixed_derivatives():
    x, y = PLATE.mesh
    u = x**2 * y**3
    assert_allclose(differentiate(u, PLATE, (1, 2)), 12 * x * y, atol=1e-11)
    assert_allclose(differentiate(u, PLATE.spacing, (2, 0)), 2 * y**3, atol=1e-11)
    assert_allclose(differentiate(u, PLATE, (1, 1), order=(2, 4)), 6 * x * y**2, atol=1e-11)
    assert_allclose(differentiate(u, PLATE, (2, 1), axis=(1, 0)), 12 * x * y, atol=1e-11)
    assert_allclose(differentiate([u, 2 * u], PLATE, axis=1)[1], 4 * x * y**3, atol=1e-11)


def test_a_grid_wraps_only_its_periodic_axis():
    grid = Grid([(0, 1), (0, 1)], (5, 6), periodic=(False, True))
    u = np.random.default_rng(0).normal(size=grid.shape)
    u_x = np.gradient(u, grid.dx, axis=0, edge_order=2)
    u_xy = (np.roll(u_x, -1, 1) - np.roll(u_x, 1, 1)) / (2 * grid.dy)
    assert_allclose(differentiate(u, grid, (1, 1)), u_xy)


@pytest.mark.parametrize("derivative", [0, 1])
def test_the_input_is_left_alone(derivative):
    u = np.arange(5.0)
    differentiate(u, 0.5, derivative)[:] = 9
    assert_array_equal(u, range(5))


@pytest.mark.parametrize(
    ("arguments", "options", "words"),
    [
        (([1, 2], 1), {}, "at least 3 nodes"),
        (([1, 2, 3], 1, 2), {}, "at least 4 nodes"),
        ((1, 1), {}, "values must be an array"),
        (([1, np.nan, 3], 1), {}, "values must be finite"),
        (([1, 2, 3], 0), {}, "spacing must be positive"),
        (([1, 2, 3], [0, 0.5, 1]), {}, "spacing must be one value"),
        (([1, 2, 3], 1), {"order": 1}, "order must be even"),
        (([1, 2, 3], 1), {"order": 100}, "order must be at most 16"),
        (([1, 2, 3], 1), {"ends": "periodc"}, "Did you mean 'periodic'"),
        (([1, 2, 3], 1), {"axis": 1}, "axis must be at most 0"),
        (([1, 2, 3], 1, (1, 1)), {}, "derivative must have 1 to 1 entries"),
        ((PLATE.mesh[0], PLATE), {}, "derivative must be a pair"),
        ((PLATE.mesh[0].T, PLATE, (1, 0)), {}, "the grid's shape"),
        ((PLATE.mesh, PLATE), {"axis": 0}, "not one of the grid's"),
        ((PLATE.mesh[0], 1, (1, 1)), {"axis": (0, 0)}, "a different axis"),
    ],
)
def test_bad_input(arguments, options, words):
    with pytest.raises(ValueError, match=words):
        differentiate(*arguments, **options)
