import numpy as np
import pytest

import fdlab
from fdlab import Grid, Wave, solve
from manufactured import grid_of, methods, name_of, noise
from reference import second_difference

STABLE = methods("wave", 1, lambda method: method.limit > 0)


@pytest.mark.parametrize("shape", [(5,), (5000,), (3, 4), (257, 113), (530, 401)])
@pytest.mark.parametrize("periodic", [True, False])
def test_leapfrog_agrees_with_numpy(shape, periodic):
    grid = Grid([(0, 1), (0, 2)][: len(shape)], shape, periodic)
    old, velocity, dt = noise(shape), noise(shape, 1), 0.3 * min(grid.spacing)

    def push(u):
        rates = enumerate(2 * dt / h for h in grid.spacing)
        return sum(c**2 * second_difference(u, axis, periodic) for axis, c in rates)

    options = {"t_end": 30 * dt, "dt": dt, "boundary": None if periodic else fdlab.Wall()}
    run = solve(Wave(2), grid, {"u": old, "u_t": velocity}, method="leapfrog", **options)
    u = old + dt * velocity + push(old) / 2
    for _ in range(29):
        old, u = u, 2 * u - old + push(u)
    np.testing.assert_allclose(run["u"][-1], u, atol=1e-11)
    np.testing.assert_allclose(dt * run["u_t"][-1], u - old + push(u) / 2, atol=1e-11)
    np.testing.assert_array_equal(run["u_t"][0], velocity)


def test_leapfrog_at_cfl_1_is_dalemberts_solution_through_sommerfeld_ends():
    grid = Grid((-10, 10), 201)
    run = solve(Wave(1), grid, np.exp(-(grid.x**2)), t_end=20, cfl=1, method="leapfrog", times=[10])
    error = run.norm(exact=lambda t, x: (np.exp(-((x - t) ** 2)) + np.exp(-((x + t) ** 2))) / 2)
    assert error.max() < 1e-13


@pytest.mark.parametrize("boundary", [fdlab.Wall(), fdlab.Dirichlet(0), None], ids=repr)
@pytest.mark.parametrize("ndim", [1, 2])
def test_leapfrog_keeps_its_energy(ndim, boundary):
    grid = grid_of(ndim, 20, boundary is None)
    options = {"t_end": 9, "times": np.linspace(0, 9, 14), "boundary": boundary}
    energy = solve(Wave(1.3), grid, noise(grid.shape), method="leapfrog", **options).energy
    np.testing.assert_allclose(energy, energy[0], rtol=1e-12)


@pytest.mark.parametrize("method", STABLE, ids=name_of)
def test_the_energy_is_that_of_the_pde(method):
    grid = grid_of(2, 80, True)
    x, y = grid.mesh
    initial = {"u": np.sin(2 * np.pi * x) * np.cos(np.pi * y), "u_t": 3}
    energy = solve(Wave(2), grid, initial, t_end=0, method=method.name).energy
    assert energy == pytest.approx([9 + 5 * np.pi**2], rel=5e-3)


@pytest.mark.parametrize("method", STABLE, ids=name_of)
@pytest.mark.parametrize("boundary", [fdlab.Sommerfeld(), fdlab.Wall()], ids=repr)
def test_a_square_keeps_its_symmetry_corners_included(method, boundary):
    grid = Grid([(-1, 1)] * 2, 41)
    pulse = np.exp(-40 * sum(x**2 for x in grid.mesh))
    u = solve(Wave(1), grid, pulse, t_end=2.1, method=method.name, boundary=boundary)["u"][-1]
    np.testing.assert_allclose(u, u[::-1], atol=1e-12)
    np.testing.assert_allclose(u, u.T, atol=1e-12 if method.levels == 2 else 0.02 * abs(u).max())


@pytest.mark.parametrize("method", STABLE, ids=name_of)
def test_a_driven_end_has_its_value_between_steps_too(method):
    options = {"t_end": 1, "times": [0.01, 0.333], "dt": 0.03, "method": method.name}
    boundary = {"left": fdlab.Dirichlet(lambda t, x: np.sin(9 * t))}
    run = solve(Wave(1), grid_of(1, 20), 0, boundary=boundary, **options)
    np.testing.assert_allclose(run["u"][:, 0], np.sin(9 * run.t), atol=1e-15)
