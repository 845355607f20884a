import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from fdlab import thomas


@given(n=st.integers(1, 60), seed=st.integers(0, 999))
def test_against_a_dense_solve(n, seed):
    data = np.random.default_rng(seed).uniform(-1, 1, (n, 4))
    data[:, 1] += 3
    kept = data.copy()
    a, b, c, d = data.T
    matrix = np.diag(a[1:], -1) + np.diag(b) + np.diag(c[:-1], 1)
    assert_allclose(thomas(a, b, c, d), np.linalg.solve(matrix, d), atol=1e-13)
    assert_array_equal(data, kept)


def test_integers_are_not_truncated():
    assert_allclose(thomas([0, 1], [2, 2], [1, 0], [1, 1]), [1 / 3, 1 / 3])


@pytest.mark.parametrize(
    ("b", "row"), [([0, 1, 1], 0), ([1, 1, 1], 1), ([1, 2, 1], 2), ([1e-20, 1, 1], 0)]
)
def test_a_zero_pivot_is_named(b, row):
    with pytest.raises(ValueError, match=f"zero pivot in row {row}"):
        thomas([0, 1, 1], b, [1, 1, 0], [1, 2, 3])


@pytest.mark.parametrize(
    ("arrays", "error", "message"),
    [
        (([1], [2, 2], [1], [1, 1]), ValueError, "lengths 1, 2, 1, 2"),
        (([], [], [], []), ValueError, "a must be"),
        (([0], 2, [0], [1]), ValueError, "b must be a one-dimensional"),
        (([0], [1], [0], [np.nan]), ValueError, "d must be finite"),
        (([0], [1j], [0], [1]), TypeError, "b must be real"),
        (([0], [1e-300], [0], [1e300]), ValueError, "overflows"),
    ],
)
def test_bad_input(arrays, error, message):
    with pytest.raises(error, match=message):
        thomas(*arrays)
