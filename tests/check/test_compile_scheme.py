"""A student's routine, called from Python."""

import inspect
from pathlib import Path

import numpy as np
import pytest

import fdlab

STARTER = Path(__file__).parents[2] / "labs" / "math761" / "my_scheme.f90"


@pytest.fixture(scope="module")
def mine():
    return fdlab.compile_scheme(Path(__file__).with_name("solved.f90"))


def data():
    random = np.random.default_rng(1)
    q0, q1 = random.random((2, 30))
    return q0, q1, *random.random((2, 9))


@pytest.mark.parametrize("cfl", [0.7, -0.7])
@pytest.mark.parametrize("method", range(1, 7))
def test_it_agrees_with_fdlab_in_double_precision(mine, method, cfl):
    ours, theirs = data(), data()
    q = mine(method, cfl, *ours)
    assert q.dtype == np.float64
    assert q[1:-1] == pytest.approx(fdlab.scheme(method, cfl, *theirs)[1:-1], abs=1e-14)
    for level in (0, 1):  # advanced in place alike
        assert ours[level][1:-1] == pytest.approx(theirs[level][1:-1], abs=1e-14)


def test_it_takes_the_same_arguments(mine):
    assert inspect.signature(mine) == inspect.signature(fdlab.scheme)
    q = mine("upwind", 1, [0] * 6, [0] * 6, [1] * 5, [0] * 5, m=4, nsteps=2.0)
    assert q.tolist() == [0, 1, 1, 0, 0, 0]
    with pytest.raises(ValueError, match="q1 must have the length"):
        mine(fdlab.Upwind, 1, np.zeros(6), np.zeros(5), np.ones(3), np.ones(3))


def test_an_edit_is_picked_up_and_python_survives_errors(save, capfd):
    text = STARTER.read_text()
    first = fdlab.compile_scheme(save(text, "my file.f90"))
    for method, statement in {
        "FTCS": "stop 'enough'",
        "LaxFriedrichs": "print *, Q0(m+2)",
        "LeapFrog": "print *, 'hello'; Q = 7",
    }.items():
        text = text.replace(f"case ({method})", f"case ({method}); {statement}")
    second = fdlab.compile_scheme(save(text.encode("utf-16"), "my file.f90"))

    with pytest.raises(RuntimeError, match="STOP enough"):
        second(fdlab.FTCS, 0.5, *data())
    with pytest.raises(RuntimeError, match=r"line \d+ of file my file\.f90: Index '30'"):
        second(fdlab.LaxFriedrichs, 0.5, *data())
    assert np.all(second(fdlab.LeapFrog, 0.5, *data()) == 7)
    assert "hello" in capfd.readouterr().out
    with pytest.raises(NotImplementedError, match="LeapFrog"):
        first(fdlab.LeapFrog, 0.5, *data())
    assert first(2, -0.5, *data()) == pytest.approx(fdlab.scheme(2, -0.5, *data()), abs=1e-14)


def test_a_single_precision_routine_in_a_module_takes_float64(save, solved):
    single = solved({"real(qPrec)": "real", "real(xPrec)": "real"})
    scheme = fdlab.compile_scheme(save(f"module mine\ncontains\n{single}end module\n"))
    q = scheme(fdlab.LaxWendroff, 0.5, *data())
    assert q.dtype == np.float64
    assert q[1:-1] == pytest.approx(fdlab.scheme(5, 0.5, *data())[1:-1], abs=1e-6)


def test_bad_files_are_refused(save, solved):
    with pytest.raises(ValueError, match=r"mine\.f90:15:"):
        fdlab.compile_scheme(save(solved({"c = abs(cfl)": "c = = 1"})))
    with pytest.raises(FileNotFoundError):
        fdlab.compile_scheme("absent.f90")
    with pytest.raises(TypeError, match="path must be"):
        fdlab.compile_scheme(3)
