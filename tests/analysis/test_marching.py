"""Marching operators, against Shiach's and against the Baker-Campbell-Hausdorff formula."""

import pytest
import sympy as sp

from fdlab.analysis import alpha, d_x, d_y, dt, marching_operator, v

w, m = sp.symbols("w m")
A, B = sp.symbols("A B", commutative=False)


def test_shiach_6_7():
    operator = marching_operator(-v * d_x)
    assert sp.sympify(operator) == 1 - v * dt * d_x + (v * dt * d_x) ** 2 / 2
    assert str(operator) == "1 - dt*d_x*v + dt**2/2*d_x**2*v**2 + O(dt**3)"
    assert r"v^{2} \, \partial_{xx}" in operator._repr_latex_()
    assert marching_operator("-v*d_x") == operator


def test_shiach_6_16():
    split = marching_operator(-v * d_x) * marching_operator(alpha * d_x**2)
    assert 2 * split.terms[2] == v**2 * d_x**2 - 2 * v * alpha * d_x**3 + alpha**2 * d_x**4
    assert split == marching_operator(alpha * d_x**2 - v * d_x)


def test_any_number_of_substeps():
    x, y = marching_operator(-v * d_x, 3), marching_operator(-w * d_y, 3)
    assert y * x(dt / m) ** m == marching_operator(-v * d_x - w * d_y, 3)
    assert (y * x(dt / 2)).agreement(y * x) == 0


def test_operators_that_do_not_commute():
    a, b, whole = (marching_operator(rate, 3) for rate in (A, B, A + B))
    assert (a * b - whole).terms[2] == sp.expand((A * B - B * A) / 2)
    assert [whole.agreement(s) for s in (a * b, a(dt / 2) * b * a(dt / 2), whole)] == [1, 2, 3]


@pytest.mark.parametrize(
    ("call", "told"),
    [
        (lambda: marching_operator(sp.Symbol("x") * d_x + d_y), r"term d_x\*x of rate"),
        (lambda: marching_operator(1 / d_x), "no whole power"),
        (lambda: marching_operator(d_x, 0), "order must be at least 1"),
        (lambda: marching_operator(d_x)(0.5), "multiple of dt"),
    ],
)
def test_bad_input(call, told):
    with pytest.raises(ValueError, match=told):
        call()
