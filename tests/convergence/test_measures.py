import numpy as np
import pytest
from numpy.testing import assert_allclose

from fdlab import Grid
from fdlab.convergence import norm, observed_order, richardson

H = np.array([0.1, 0.05, 0.025, 0.0125])
FORWARD = (np.cos(np.pi / 4 + H) - np.cos(np.pi / 4)) / H + np.sin(np.pi / 4)


@pytest.mark.parametrize("p", [1, 2, 3.5, np.inf])
def test_plain_norms_agree_with_numpy(p):
    v = np.random.default_rng(0).normal(size=(3, 4))
    assert norm(v, p) == pytest.approx(np.linalg.norm(v.ravel(), p))


@pytest.mark.parametrize("scale", [0, 1e-300, 1e300])
def test_norms_neither_overflow_nor_underflow(scale):
    assert norm([3 * scale, -4 * scale]) == pytest.approx(5 * scale, abs=0)


def test_a_grid_norm_is_an_integral_for_each_time():
    grid = Grid([(0, 1), (0, 3)], (9, 12), periodic=(False, True))
    x, y = grid.mesh
    u = np.cos(np.pi * x) * np.cos(2 * np.pi * y / 3)
    assert_allclose(norm([u, 2 * u], 2, grid), np.sqrt(3 / 4) * np.array([1, 2]))
    assert_allclose(norm([u, 2 * u], np.inf, grid), [1, 2])


def test_the_order_that_shiach_prints():
    assert observed_order(H, FORWARD) == pytest.approx(0.985305, abs=5e-7)
    assert observed_order(H[[2, 0, 3, 1]], np.take(FORWARD, [2, 0, 3, 1])) == pytest.approx(
        0.985305
    )


def test_other_fits():
    slope = np.polyfit(np.log(H), np.log(-FORWARD), 1)[0]
    assert observed_order(H, FORWARD, "least squares") == pytest.approx(slope, rel=1e-12)
    assert_allclose(observed_order([1, 0.5, 0.1], [1, 0.5, 0.02], "pairs"), [1, 2])


@pytest.mark.parametrize("fit", ["ends", "least-squares", "pairs"])
def test_orders_of_arrays(fit):
    orders = np.arange(1.0, 7).reshape(2, 3)
    found = observed_order(H, -3 * H[:, None, None] ** orders, fit)
    assert_allclose(found, [orders] * 3 if fit == "pairs" else orders)


def test_richardson_removes_the_leading_error():
    assert richardson(7 + 0.1**2, 7 + 0.3**2, 3, 2) == pytest.approx(7, rel=1e-14)
    x = np.linspace(0, 1, 5)
    fine, coarse = ((np.exp(x + h) - np.exp(x - h)) / (2 * h) for h in (0.05, 0.1))
    assert_allclose(richardson(fine, coarse, 2, 2) / np.exp(x) - 1, -(0.1**4) / 480, rtol=1e-3)


@pytest.mark.parametrize(
    ("function", "arguments", "words"),
    [
        (norm, ([1], 0.5), "p must be at least 1"),
        (norm, ([1, 2], 2, Grid((0, 1), 3)), "the grid's shape"),
        (observed_order, ([0.1], [1]), "two or more positive steps"),
        (observed_order, ([0.1, -0.2], [1, 2]), "two or more positive steps"),
        (observed_order, ([0.1, 0.1], [1, 2]), "must not repeat"),
        (observed_order, ([0.2, 0.1], [1, 2, 3]), "each of the 2 steps"),
        (observed_order, ([0.2, 0.1], [1, 0]), "must not be zero, as at h = 0.1"),
        (observed_order, ([0.2, 0.1], [1, np.nan]), "errors must be finite"),
        (richardson, (1, 2, 0.5, 2), "ratio must be above 1"),
        (richardson, (1, 2, 2, 0), "order must be positive"),
        (richardson, (np.ones(5), np.ones(3), 2, 2), "at the same points"),
    ],
)
def test_bad_input(function, arguments, words):
    with pytest.raises(ValueError, match=words):
        function(*arguments)
