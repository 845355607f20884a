import math
import pickle
from fractions import Fraction as F

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from fdlab.differences import Formula, weights

stencils = st.lists(st.fractions(-5, 5, max_denominator=6), min_size=1, max_size=7, unique=True)


@pytest.mark.parametrize(
    ("offsets", "derivative", "numerators", "denominator", "order", "error"),
    [
        ([0, 1], 1, [-1, 1], 1, 1, F(1, 2)),
        ([0, -1], 1, [1, -1], 1, 1, F(-1, 2)),
        ([-1, 0, 1], 1, [-1, 0, 1], 2, 2, F(1, 6)),
        ([0, 1, 2], 1, [-3, 4, -1], 2, 2, F(-1, 3)),
        ([-1, 0, 1], 2, [1, -2, 1], 1, 2, F(1, 12)),
        (range(-2, 3), 1, [1, -8, 0, 8, -1], 12, 4, F(-1, 30)),
        (np.arange(-2, 3), 2, [-1, 16, -30, 16, -1], 12, 4, F(-1, 90)),
        ([-0.5, 0.5], 1, [-1, 1], 1, 2, F(1, 24)),
        ([-0.5, 0.5], 0, [1, 1], 2, 2, F(1, 8)),
        ([-1, 0, 1], 0, [0, 1, 0], 1, math.inf, 0),
    ],
)
def test_known_formulas(offsets, derivative, numerators, denominator, order, error):
    found = weights(offsets, derivative)
    assert found == [F(n, denominator) for n in numerators]
    assert all(type(w) is F for w in found)
    formula = Formula(offsets, derivative)
    assert (formula.order, formula.error) == (order, error)


@given(stencils, st.data())
def test_weights_agree_with_sympy(offsets, data):
    d = data.draw(st.integers(0, len(offsets) - 1))
    theirs = sympy.finite_diff_weights(d, [sympy.Rational(k) for k in offsets], 0)[d][-1]
    assert weights(offsets, d) == [F(w.p, w.q) for w in theirs]


@pytest.mark.parametrize(("offsets", "d"), [([-1, 0.5, 2], 1), ([-1, 0, 1, 3], 2), ([-3, 1, 2], 2)])
def test_the_leading_error_is_the_measured_one(offsets, d):
    formula, h = Formula(offsets, d), 2e-3
    predicted = float(formula.error) * h**formula.order
    assert formula(np.exp, 0, h) - 1 == pytest.approx(predicted, rel=0.02)


def test_floats_stand_for_simple_fractions():
    assert Formula([0.1, 1 / 3, 0.123456789], 0).offsets == (F(1, 10), F(1, 3), F("0.123456789"))


def test_the_widest_stencil_is_exact():
    # The first weight of the forward difference on n + 1 nodes is minus the n-th harmonic number.
    assert weights(np.arange(128), 1)[0] == -sum(F(1, k) for k in range(1, 128))


def test_printing():
    assert str(Formula([0, 1], 1)) == "(-f(x) + f(x + h)) / h = f'(x) + (1/2) h f''(x) + O(h^2)"
    assert str(Formula([2, 1, 0], 1)).startswith("(-3 f(x) + 4 f(x + h) - f(x + 2h)) / (2h) = ")
    assert str(Formula([0], 0)) == "f(x) = f(x)"
    assert Formula([-1, 0, 1], 2)._repr_latex_() == (
        r"$\frac{f(x - h) - 2 f(x) + f(x + h)}{h^{2}}"
        r" = f''(x) + (1/12) h^{2} f^{(4)}(x) + O(h^{3})$"
    )


def test_formulas_pickle_and_take_functions_of_single_numbers():
    formula = pickle.loads(pickle.dumps(Formula([-1, 1], 1)))
    assert formula == Formula([-1, 1], 1)
    assert formula(math.sin, 0, [0.1, 0.2]) == pytest.approx(np.sinc(np.array([0.1, 0.2]) / np.pi))


@pytest.mark.parametrize(
    ("offsets", "derivative", "error", "words"),
    [
        ([0, 1, 1.0], 1, ValueError, "distinct, got 1 twice"),
        ([0, 1], 2, ValueError, "needs at least 3 offsets"),
        ([], 0, ValueError, "needs at least 1"),
        ([0, 1], -1, ValueError, "derivative must be at least 0"),
        ([0, 1], 0.5, ValueError, "derivative must be a whole number"),
        ([0, math.nan], 1, ValueError, "offsets must be finite"),
        ([0, "1"], 1, TypeError, "offsets must be one real number"),
        (3, 1, TypeError, "offsets must be a list"),
        (range(10**12), 1, ValueError, "at most 128"),
        ([10.0**k for k in range(-300, 300, 10)], 1, ValueError, "too many digits"),
    ],
)
def test_bad_input(offsets, derivative, error, words):
    with pytest.raises(error, match=words):
        weights(offsets, derivative)


def test_bad_calls():
    with pytest.raises(ValueError, match="h must not be zero"):
        Formula([0, 1], 1)(np.sin, 0, 0)
    with pytest.raises(TypeError, match="f must be a function"):
        Formula([0, 1], 1)([1, 2], 0, 1)
