import numpy as np
import pytest
import xarray

import fdlab
from manufactured import A, B, grid_of


@pytest.fixture
def sine():
    grid = fdlab.Grid((0, 2 * np.pi), 400, periodic=True)
    return fdlab.solve(fdlab.Advection(1), grid, np.sin, t_end=np.pi, cfl=1, method="upwind")


@pytest.mark.parametrize(("p", "norm"), [(1, 4), (2, np.pi**0.5), (np.inf, 1)])
def test_norms_are_those_of_the_function(sine, p, norm):
    np.testing.assert_allclose(sine.norm(p), [norm, norm], rtol=1e-4)
    np.testing.assert_allclose(sine.norm(p, exact=lambda t, x: np.sin(x)), [0, 2 * norm], rtol=1e-4)


def test_repr_says_what_was_run(sine):
    for part in ("Advection(velocity=1.0)", "upwind", "400", "200 steps", "u in [-1, 1]"):
        assert part in repr(sine)


def test_a_wrong_field_lists_the_right_ones(sine):
    with pytest.raises(KeyError, match="This solution has: u"):
        sine["h"]
    assert not hasattr(sine, "energy")


@pytest.mark.parametrize(
    ("equation", "name", "axes"),
    [(fdlab.Wave(1), "u_t", "t x y"), (fdlab.LinearSystem(A, B), "q", "t component x y")],
)
def test_netcdf_keeps_values_and_labels(equation, name, axes, tmp_path):
    grid = grid_of(2, 8)
    initial = [lambda x, y: x * y, 0, 1] if name == "q" else lambda x, y: x * y
    solution = fdlab.solve(equation, grid, initial, t_end=1, method="leapfrog", times=[0.3])
    solution.to_xarray().to_netcdf(tmp_path / "run.nc")
    stored = xarray.load_dataset(tmp_path / "run.nc")
    assert stored[name].dims == tuple(axes.split())
    assert stored.method == "leapfrog"
    at = stored[name].sel(t=0.3, x=grid.x[2], y=grid.y[5])
    np.testing.assert_array_equal(at, solution[name][1, ..., 2, 5])
