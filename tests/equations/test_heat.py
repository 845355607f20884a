import numpy as np
import pytest

import fdlab
from fdlab import Grid, Heat, solve
from manufactured import boundary_from, grid_of, methods, name_of, noise
from reference import second_difference

ALL = [(ndim, method) for ndim in (1, 2) for method in methods("heat", ndim)]


@pytest.mark.parametrize("shape", [(5,), (5000,), (3, 4), (256, 112), (257, 113), (530, 401)])
@pytest.mark.parametrize("periodic", [(False, False), (True, False), (False, True), (True, True)])
def test_ftcs_agrees_with_numpy(shape, periodic):
    grid = Grid([(0, 1), (0, 2)][: len(shape)], shape, periodic[: len(shape)])
    u, source = noise(shape), noise(shape, 1)
    dt = 0.2 * min(grid.spacing) ** 2
    run = solve(Heat(1, source), grid, u, t_end=33 * dt, dt=dt, method="ftcs")
    for _ in range(33):
        terms = (second_difference(u, k, periodic[k]) / h**2 for k, h in enumerate(grid.spacing))
        u = u + dt * (sum(terms) + source)
    np.testing.assert_allclose(run["u"][-1], u, atol=1e-12)


@pytest.mark.parametrize(("ndim", "method"), ALL, ids=name_of)
@pytest.mark.parametrize("kind", ["dirichlet", "neumann", "robin"])
def test_a_quadratic_is_exact_with_gradients_on_every_side(ndim, method, kind):
    def exact(t, x, y=0):
        return (x + 0.3) ** 2 + 2 * (y - 0.4) ** 2 + x * y + 5 * t

    grid = grid_of(ndim, 8)
    equation = Heat(0.5, source=5 - 0.5 * (2, 6)[ndim - 1])
    options = {"t_end": 0.1, "method": method.name, "boundary": boundary_from(kind, exact, grid)}
    run = solve(equation, grid, exact(0, *grid.mesh), **options)
    assert run.norm(np.inf, exact=exact)[-1] < 1e-13


@pytest.mark.parametrize(("ndim", "method"), ALL, ids=name_of)
def test_walls_keep_the_heat(ndim, method):
    grid = grid_of(ndim, 12)
    run = solve(Heat(0.3), grid, 1 + noise(grid.shape), t_end=200, method=method.name)
    before, after = grid.integrate(run["u"])
    assert after == pytest.approx(before, rel=1e-11)
    assert np.ptp(run["u"][-1]) < 1e-10


def test_shiachs_bar():
    grid = Grid((0, 1), 11)
    options = {"t_end": 0.05, "method": "ftcs", "boundary": fdlab.Dirichlet(0)}
    u = solve(Heat(1), grid, np.sin(np.pi * grid.x), **options)["u"]
    assert np.linalg.norm(u[-1] - u[0] * np.exp(-0.05 * np.pi**2)) == pytest.approx(
        0.0095, abs=5e-5
    )


def test_boundary_arrays_may_span_the_side_or_the_grid():
    grid = grid_of(2, 8)
    values = noise(grid.shape)
    sides = {"left": values[0], "right": values[-1], "bottom": values[:, 0], "top": values[:, -1]}
    for boundary in (fdlab.Dirichlet(values), {k: fdlab.Dirichlet(v) for k, v in sides.items()}):
        u = solve(Heat(1), grid, 0, t_end=0.1, method="adi", boundary=boundary)["u"][-1]
        np.testing.assert_array_equal(u[[0, -1]], values[[0, -1]])
        np.testing.assert_array_equal(u[:, [0, -1]], values[:, [0, -1]])


def test_heat_has_no_cfl():
    with pytest.raises(ValueError, match="give dt"):
        solve(Heat(1), grid_of(1, 8), 0, t_end=1, cfl=0.4, method="ftcs")
