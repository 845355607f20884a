import numpy as np
import pytest

import fdlab
from fdlab import Grid, LinearSystem, solve
from manufactured import A, B, grid_of, methods, name_of, noise
from reference import advect

ALL = methods("linear-system", 1)


def saint_venant(froude):
    return np.array([[1, 1 / froude], [1 / froude, 1]])


def test_the_speeds_and_step_of_exercise_4():
    equation, grid = LinearSystem(saint_venant(0.35)), Grid((-0.4, 0.7), 111)
    np.testing.assert_allclose(equation.speeds, [-1.857, 3.857], atol=5e-4)
    run = solve(equation, grid, 0, t_end=0.15, cfl=1, method="upwind")
    assert run.dt / grid.dx == pytest.approx(0.2593, abs=5e-5)
    assert run["q"].shape == (2, 2, 111)


@pytest.mark.parametrize("method", ALL, ids=name_of)
@pytest.mark.parametrize("nodes", [9, 3000])
@pytest.mark.parametrize(
    "a", [saint_venant(0.35), saint_venant(2), [[0, 4, 1], [1, 0, 2], [0, 0, 0]]]
)
def test_each_characteristic_is_advected(method, nodes, a):
    speeds, vectors = np.linalg.eig(a)
    q, grid = noise((len(a), nodes)), Grid((0, nodes), nodes, periodic=True)
    run = solve(LinearSystem(a), grid, q, t_end=8, dt=0.2, method=method.name)
    waves = []
    for speed, old in zip(speeds, np.linalg.solve(vectors, q), strict=True):
        w = advect("lax-wendroff" if method.levels == 2 else method.name, 0.2 * speed, old)
        for _ in range(39):
            old, w = w, advect(method.name, 0.2 * speed, w, old)
        waves.append(w)
    np.testing.assert_allclose(run["q"][-1], vectors @ waves, atol=1e-11)


def test_lax_wendroff_has_the_exercises_source_and_the_cross_term():
    grid = Grid([(0, 7), (0, 10)], (7, 5), periodic=True)
    q, f, dt = noise((3, 7, 5)), noise((3, 7, 5), 1), 0.3
    equation = LinearSystem(A, B, source=lambda t, x, y: (1 + t) * f)
    run = solve(equation, grid, q, t_end=dt, dt=dt, method="lax-wendroff")

    def times(matrix, values):
        return np.tensordot(matrix, values, 1)

    def centred(values, axis):
        return np.roll(values, -1, axis) - np.roll(values, 1, axis)

    a, b = A * dt, B * dt / 2
    new = q + dt * (1 + dt / 2) * f + times(a @ b + b @ a, centred(centred(q, 1), 2)) / 8
    for axis, m in ((1, a), (2, b)):
        new += times(m @ m, np.roll(q, -1, axis) - 2 * q + np.roll(q, 1, axis)) / 2
        new -= times(m, centred(q, axis)) / 2 + dt * times(m, centred(f, axis)) / 4
    np.testing.assert_allclose(run["q"][-1], new, atol=1e-13)


@pytest.mark.parametrize("method", ALL, ids=name_of)
@pytest.mark.parametrize("boundary", [fdlab.Outflow(), fdlab.Extrapolate(1)], ids=repr)
def test_supercritical_flow_sends_nothing_upstream(method, boundary):
    grid = Grid((-1, 3), 401)
    initial = [lambda x: np.exp(-50 * x**2), 0]
    options = {"t_end": 1, "method": method.name, "boundary": boundary}
    q = solve(LinearSystem(saint_venant(2)), grid, initial, **options)["q"][-1]
    assert grid.x[np.argmax(q[0] + q[1])] == pytest.approx(1.5, abs=0.02)
    assert grid.x[np.argmax(q[0] - q[1])] == pytest.approx(0.5, abs=0.02)
    assert np.abs(q[:, grid.x < -0.3]).max() < 1e-3


def test_a_source_may_be_given_in_any_form():
    grid = grid_of(1, 8)
    forms = [
        [0, lambda t, x: x],
        [0, grid.x],
        np.array([0 * grid.x, grid.x]),
        lambda t, x: (0, x),
        lambda t, x: [0, x if x > 0 else 0],
    ]
    results = [
        solve(LinearSystem(saint_venant(1), source=f), grid, [1, 2], t_end=1, method="upwind")["q"]
        for f in forms
    ]
    assert results[0][-1, 1, -1] > 2.1
    np.testing.assert_array_equal(results[1:], [results[0]] * 4)


@pytest.mark.parametrize(
    ("matrices", "message"),
    [
        (([[0, 1], [-1, 0]],), r"eigenvalues 0\+1j, 0-1j are not all real"),
        (([[1, 1], [0, 1]],), "eigenvalues are 1, 1, but it lacks"),
        (([[1, 2, 3]],), "square"),
        (([[0, 1], [0.1, 0]], [[0, 0.1], [1, 0]]), "a .* b is not hyperbolic"),
        ((A, [[1]]), "b must have the shape of a"),
    ],
)
def test_what_is_not_hyperbolic_is_refused(matrices, message):
    with pytest.raises(ValueError, match=message):
        LinearSystem(*matrices)


def test_components_may_have_very_different_units():
    water = LinearSystem([[0, 2.2e9], [1e-3, 0]])
    np.testing.assert_allclose(water.speeds, [-1483.24, 1483.24], rtol=1e-6)


def test_the_wrong_number_of_components_is_named():
    with pytest.raises(ValueError, match="initial must have 3 components, got 2"):
        solve(LinearSystem(A), grid_of(1, 8), [0, 1], t_end=1, method="upwind")
