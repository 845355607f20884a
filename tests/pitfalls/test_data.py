"""Any real array will do and is left alone; other data are refused by name."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import fdlab
from solvers import LAB_METHODS, POISSON_METHODS, QUIET, ends, over_cases, poisson_run

pytestmark = QUIET


def forms(values):
    """The same whole numbers, held in every way."""
    frozen = values.copy()
    frozen.flags.writeable = False
    unaligned = np.zeros(values.nbytes + 1, np.uint8)[1:].view(float).reshape(values.shape)
    unaligned[...] = values
    return [
        values.copy(),
        values.copy(order="F"),
        frozen,
        unaligned,
        values.tolist(),
        values.astype(int).tolist(),
        np.repeat(values, 2, axis=-1)[..., ::2],
        values[::-1].copy()[::-1],
        np.ma.array(values.copy()),
        *(
            values.astype(kind)
            for kind in (np.uint8, int, np.float32, np.longdouble, ">f8", object)
        ),
    ]


def assert_any_form_will_do(call, values, in_place=False):
    expected = call(values.copy())
    for form in forms(values):
        result = call(form)
        assert result.dtype == np.float64
        assert_array_equal(result, expected)
        assert not np.shares_memory(result, form)
        if not (in_place and getattr(form, "dtype", None) == np.float64):
            assert_array_equal(form, values)


def assert_refused(call, values, name):
    last = np.arange(values.size).reshape(values.shape) == values.size - 1
    for bad, error, cause in [
        (values + 1j, TypeError, "complex"),
        (np.ma.array(values, mask=last), ValueError, "masked"),
        (np.where(last, np.nan, values), ValueError, "finite"),
        (np.where(last, -np.inf, values), ValueError, "finite"),
        (values.astype(str), TypeError, "numbers"),
    ]:
        with pytest.raises(error, match=rf"\b{name}\b.*{cause}"):
            call(bad)


def assert_careful(call, values, name, in_place=False):
    assert_any_form_will_do(call, values, in_place)
    assert_refused(call, values, name)


@over_cases()
def test_initial(case):
    grid = case.grid()
    assert_careful(lambda u: ends(case.solve(grid, u)), case.initial(grid), "initial")


@over_cases()
def test_what_functions_return(case):
    values = case.initial(case.grid())
    assert_refused(lambda u: case.solve(initial=lambda *x: u), values, "initial")
    for bad, error in ((np.nan, ValueError), (1j, TypeError), (np.ma.masked, ValueError)):
        late = fdlab.Dirichlet(case.data(lambda t, *x, bad=bad: bad if t > 0.3 else 2))
        with pytest.raises(error, match="left boundary value"):
            case.solve(boundary={"left": late})


@over_cases(lambda case: case.method == ("ftcs" if case.name == "heat" else "lax-wendroff"))
def test_boundary_values_sources_and_beds(case):
    values = case.initial(case.grid())
    assert_careful(lambda u: ends(case.solve(boundary=fdlab.Dirichlet(u))), values, "Dirichlet")
    if case.name in ("heat", "linear-system"):
        source = values if case.name == "heat" else values[0]
        assert_careful(lambda f: ends(case.solve(equation=case.equation(f))), source, "source")
    if case.name == "shallow-water":
        assert_careful(lambda z: ends(case.solve(equation=fdlab.ShallowWater(1, z))), values, "bed")


@pytest.mark.parametrize("name", ["q0", "q1", "qlft", "qrgt"])
@pytest.mark.parametrize("method", LAB_METHODS, ids=repr)
def test_scheme(method, name):
    values = np.array([1.0, 4, 2, 0, 3, 3, 1])
    cfl = -0.5 if name == "qrgt" else 0.5

    def call(array):
        arrays = {key: values[::-1].copy() for key in ("q0", "q1", "qlft", "qrgt")}
        return fdlab.scheme(method, cfl, **{**arrays, name: array})

    read = name != "q1" or method == fdlab.LeapFrog
    assert_any_form_will_do(call, values, in_place=read and name in ("q0", "q1"))
    if read:
        assert_refused(call, values, name)


@pytest.mark.parametrize("name", ["source", "initial", "Dirichlet"])
@pytest.mark.parametrize("method", POISSON_METHODS)
def test_solve_poisson(method, name):
    def call(array):
        given = {"boundary": fdlab.Dirichlet(array)} if name == "Dirichlet" else {name: array}
        return poisson_run(method, (7, 5), **given).u

    assert_careful(call, np.arange(35.0).reshape(7, 5) % 4, name)


@pytest.mark.parametrize("name", "abcd")
def test_thomas(name):
    arrays = {"a": np.ones(4), "b": np.full(4, 5.0), "c": np.full(4, 2.0), "d": np.arange(4.0)}
    assert_careful(lambda array: fdlab.thomas(**{**arrays, name: array}), arrays[name], name)


@over_cases()
def test_an_array_is_no_number_and_a_fraction_no_count(case):
    for name in ("t_end", "dt", "threads"):
        with pytest.raises(TypeError, match=name):
            case.solve(**{name: np.ones(2)})
    with pytest.raises(ValueError, match="threads must be a whole number"):
        case.solve(threads=2.7)
    assert_array_equal(ends(case.solve(threads=2.0)), ends(case.solve()))


@over_cases()
def test_a_result_too_large_for_memory_is_refused(case):
    with pytest.raises(ValueError, match="GiB of memory"):
        case.solve(t_end=1e10, times="all")
    with pytest.raises(ValueError, match=r"limit of 1e\+12"):
        case.solve(t_end=1e300)


@over_cases()
def test_one_period_is_exactly_n_nodes(case):
    """So rolling the data along any axis rolls the result."""
    grid = case.grid(periodic=True)
    axes = tuple(range(-case.ndim, 0))
    rolled = case.solve(grid, np.roll(case.initial(grid), 5, axes))
    assert_allclose(ends(rolled), np.roll(ends(case.solve(grid)), 5, axes), atol=1e-12)


@over_cases(lambda case: case.name in ("advection", "advection-diffusion", "wave", "heat"))
def test_a_gradient_has_one_sign_on_every_side(case):
    """A plane keeps its slopes, and only drifts with the flow."""
    slopes = (2, 1)[: case.ndim]
    sides = ("left", "right", "bottom", "top")[: 2 * case.ndim]
    boundary = {side: fdlab.Neumann(slopes[k // 2]) for k, side in enumerate(sides)}
    grid = case.grid()
    plane = sum(slope * x for slope, x in zip(slopes, grid.mesh, strict=True))
    run = case.solve(grid, plane, boundary=boundary)
    drift = np.dot(slopes, np.ravel(getattr(run.equation, "velocity", np.zeros(case.ndim))))
    assert_allclose(run["u"][-1], plane - drift * run.t[-1], atol=1e-11)
