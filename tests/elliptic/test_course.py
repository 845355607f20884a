"""The numbers printed in Shiach's chapter 3, and the order of the sweeps."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from fdlab import ConvergenceWarning, Dirichlet, Grid, Neumann, Robin, solve_poisson
from fdlab.elliptic import PoissonSystem

GRID = Grid([(0, 4), (0, 3)], (5, 4))
ROWS = [[6.1, 6.8, 7.7, 8.7, 9.8], [7.2, 0, 0, 0, 9.4], [8.4, 0, 0, 0, 9.2], [8.9] * 5]
EDGES = Dirichlet(np.transpose(ROWS))


@pytest.mark.parametrize(
    ("method", "omega", "count", "second", "error"),
    [
        ("jacobi", None, 33, [5.0625, 4.4875, 6.1375, 5.75625, 4.91875, 6.2125], 4.874463),
        ("gauss-seidel", None, 18, [5.5, 5.6625, 7.6625, 6.75625, 7.051562, 8.203516], 5.502598),
        ("sor", 1.12, 10, [6.024256, 6.545146, 8.46818, 7.236463, 8.027872, 8.7076], 5.674735),
        ("line-sor", 1.03, 8, [7.472641, 7.934598, 8.619766, 8.34639, 8.531502, 8.833439], 5.15957),
    ],
)
def test_tables(method, omega, count, second, error):
    r = solve_poisson(GRID, boundary=EDGES, method=method, omega=omega, history=True)
    assert (r.iterations, r.converged, r.iterates.shape) == (count, True, (count + 1, 5, 4))
    assert_array_equal(r.iterates[0].T, ROWS)
    assert_array_equal(r.iterates[-1], r.u)
    assert_allclose(r.iterates[2][r.system.nodes], second, rtol=0, atol=5.1e-7)
    assert r.errors[1] == pytest.approx(error, abs=5.1e-7)


def test_the_system_is_the_printed_one():
    system = PoissonSystem(GRID, boundary=EDGES)
    row = 4 * np.eye(3) - np.eye(3, k=1) - np.eye(3, k=-1)
    assert_array_equal(system.matrix.toarray(), np.block([[row, -np.eye(3)], [-np.eye(3), row]]))
    assert_allclose(system.rhs, [14, 7.7, 18.1, 17.3, 8.9, 18.1])


@pytest.mark.filterwarnings("ignore::fdlab.ConvergenceWarning")
@pytest.mark.parametrize("periodic", [False, True])
@pytest.mark.parametrize("method", ["jacobi", "gauss-seidel", "sor", "line-sor", "red-black-sor"])
def test_a_sweep_is_the_splitting_of_the_matrix(method, periodic):
    grid = Grid([(0, 1), (0, 2)], (7, 5), periodic=(periodic, False))
    boundary = {"bottom": Robin(1, -1, 2), "top": Neumann(3)}
    if not periodic:
        boundary |= {"left": Neumann(1), "right": Robin(2, 1, 1)}
    start = np.random.default_rng(0).normal(size=grid.shape)
    omega = 1.1 if "sor" in method else None
    r = solve_poisson(
        grid, 1, boundary=boundary, method=method, omega=omega, initial=start, max_iterations=1
    )
    a, (i, j) = r.system.matrix.toarray(), r.system.nodes
    turn = np.arange(len(a))
    if method == "red-black-sor":
        turn += len(a) * ((i + j) % 2)
    new = turn[:, None] > turn
    if method == "line-sor":
        new = (j[:, None] >= j) & (turn[:, None] != turn)
    splitting = np.diag(np.diag(a)) / (omega or 1) + a * new * (method != "jacobi")
    change = np.linalg.solve(splitting, r.system.rhs - a @ start[i, j])
    assert_allclose(r.u[i, j], start[i, j] + change, atol=1e-13)


@pytest.mark.parametrize("method", ["sor", "cg", "multigrid"])
def test_the_three_criteria(method):
    grid = Grid([(0, 1), (0, 2)], (12, 15))
    options = {"boundary": Robin(1, 0, 2), "method": method, "history": True, "initial": 0.5}
    for criterion in ("absolute", "relative", "residual"):
        r = solve_poisson(grid, 1, criterion=criterion, **options)
        u = np.array([iterate[r.system.nodes] for iterate in r.iterates])
        change = np.linalg.norm(np.diff(u, axis=0), axis=1)
        residual = np.linalg.norm(r.system.rhs - u @ r.system.matrix.T, axis=1)
        expected = {
            "absolute": change,
            "relative": change / np.linalg.norm(u[1:], axis=1),
            "residual": residual[1:] / residual[0],
        }
        assert_allclose(r.errors, expected[criterion], rtol=1e-5)
        assert r.errors[-1] <= 1e-6 < r.errors[:-1].min()


def test_line_sor_takes_the_omega_of_section_3_10_2():
    r = solve_poisson(GRID, boundary=EDGES, method="line-sor")
    assert (round(r.omega, 3), r.iterations) == (1.036, 8)


@pytest.mark.parametrize(
    ("method", "best"), [("sor", None), ("red-black-sor", None), ("line-sor", "young")]
)
@pytest.mark.parametrize("left", [Dirichlet(0), Neumann(0), Robin(1, -1)])
def test_no_omega_is_much_better_than_the_optimal_one(method, best, left):
    grid = Grid([(0, 1), (0, 2)], (19, 33))
    boundary = dict.fromkeys(["right", "bottom", "top"], Dirichlet(1)) | {"left": left}

    def run(omega):
        return solve_poisson(grid, 1, boundary=boundary, method=method, omega=omega, tol=1e-10)

    optimal = run(best)
    steps = np.array([-4, -2, -1, 1, 2]) * (0.005 if method == "line-sor" else 0.025)
    assert optimal.iterations <= 1.1 * min(run(optimal.omega + step).iterations for step in steps)


@pytest.mark.parametrize("height", np.geomspace(0.1, 30, 25))
def test_line_sor_converges_by_default_on_cells_of_any_shape(height):
    grid = Grid([(0, 1), (0, height)], (15, 13))
    line, point = (
        solve_poisson(grid, boundary=Dirichlet(1), method=m) for m in ("line-sor", "gauss-seidel")
    )
    assert line.converged
    assert line.iterations < point.iterations


def test_line_sor_names_its_limit_when_it_diverges():
    grid = Grid([(0, 1), (0, 1)], 33)
    with pytest.warns(ConvergenceWarning, match=r"diverged after .* unless omega < 1\.335"):
        r = solve_poisson(grid, 1, boundary=Dirichlet(0), method="line-sor", omega=1.34)
    assert not r.converged
    assert solve_poisson(grid, 1, boundary=Dirichlet(0), method="line-sor", omega=1.33).converged
