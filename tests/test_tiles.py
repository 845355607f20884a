"""Many steps in one pass over a large plane give what single steps do."""

import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import fdlab
from solvers import QUIET, ends, over_cases, varying

pytestmark = QUIET


def is_tiled_plane(case):
    is_implicit = case.method in ("btcs", "crank-nicolson", "adi")
    return case.ndim == 2 and case.name != "shallow-water" and not is_implicit


# Two halves that trade their edges; and four tiles, each of several bands.
@pytest.mark.parametrize("shape", [(131, 127), (1030, 150)])
@over_cases(is_tiled_plane)
def test_a_long_pass_gives_what_single_steps_do(case, shape):
    grid = case.grid(shape)
    boundary = {"left": fdlab.Neumann(case.data(0.1)), "top": fdlab.Dirichlet(case.data(varying))}
    options = {"boundary": boundary, "t_end": 10 * case.DT, "threads": 2}
    at_once, singly = case.solve(grid, **options), case.solve(grid, times="all", **options)
    assert_array_equal(ends(at_once), ends(singly))


@pytest.mark.parametrize("method", ["upwind", "lax-friedrichs", "lax-wendroff", "mc"])
@pytest.mark.parametrize("shape", [(20, 150), (131, 127), (1030, 500)])
def test_a_sweep_along_y_is_the_1d_scheme(method, shape):
    """Lax-Friedrichs also averages along x, which data that are level along x do not feel."""
    column = np.random.default_rng(0).random(shape[1])
    options = {"t_end": 12, "dt": 0.4, "method": method}
    line = fdlab.Grid((0, shape[1] - 1), shape[1])
    plane = fdlab.Grid([(0, n - 1) for n in shape], shape)
    one = fdlab.solve(fdlab.Advection(-1), line, column, **options)
    level = np.tile(column, (shape[0], 1))
    two = fdlab.solve(fdlab.Advection((0, -1)), plane, level, splitting="lie", **options)
    assert_allclose(two["u"][-1], np.tile(one["u"][-1], (shape[0], 1)), atol=1e-13)


def test_halves_stop_at_the_last_finite_level():
    grid = fdlab.Grid([(0, 130), (0, 126)], (131, 127))
    initial = np.random.default_rng(0).random(grid.shape)
    stops = []
    for times in (None, np.arange(1, 100) * 1e5):
        with pytest.raises(fdlab.BlowUpError) as stop:
            fdlab.solve(fdlab.Heat(1), grid, initial, t_end=1e7, dt=1e5, method="ftcs", times=times)
        stops.append(stop.value)
    assert stops[0].time == stops[1].time
    assert_array_equal(*(ends(stop.solution) for stop in stops))


@pytest.mark.skipif(sys.platform != "linux", reason="it reads the peak from /proc")
@pytest.mark.parametrize("t_end", [1.0, 1.1])
def test_the_waves_system_peaks_at_six_arrays_beside_its_result(t_end):
    code = f"""
import re, numpy, fdlab
def held(kind):
    return 1024 * int(re.search(kind + r":\\s*(\\d+)", open("/proc/self/status").read())[1])
def run(u):
    grid = fdlab.Grid([(0, len(u))] * 2, len(u))
    fdlab.solve(fdlab.Wave(1), grid, u, t_end={t_end}, dt=0.5, method="lax-wendroff", threads=1)
u = numpy.ones((2100, 2100))
run(u[:9, :9])
before = held("VmRSS")
run(u)
print((held("VmHWM") - before) / u.nbytes)
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert float(done.stdout) < 4 + 6.6


@pytest.mark.parametrize("periodic", [False, True])
@pytest.mark.parametrize("shape", [(5, 3), (9, 4), (16, 7), (131, 127), (1100, 420)])
def test_the_weights_of_a_formula_give_what_it_does(shape, periodic):
    """Rows go four at a time and in whole cache lines, so the shapes leave every remainder."""
    grid = fdlab.Grid([(0, n - 1 + periodic) for n in shape], shape, periodic)
    first, cx, cy = np.random.default_rng(0).random(shape) - 0.5, 0.3, -0.2
    boundary = None if periodic else fdlab.Dirichlet(first)
    options = {"t_end": 30, "dt": 1, "method": "lax-wendroff", "boundary": boundary}
    u, inner = first.copy(), np.s_[:, :] if periodic else np.s_[1:-1, 1:-1]
    for _ in range(30):
        e, w, n, s = (np.roll(u, shift, axis) for axis in (0, 1) for shift in (-1, 1))
        change = cx**2 * (e - 2 * u + w) - cx * (e - w) + cy**2 * (n - 2 * u + s) - cy * (n - s)
        change += cx * cy / 2 * (np.roll(e - w, -1, 1) - np.roll(e - w, 1, 1))
        u[inner] += change[inner] / 2
    solution = fdlab.solve(fdlab.Advection((cx, cy)), grid, first, **options)
    assert_allclose(solution["u"][-1], u, atol=1e-14)


@over_cases(is_tiled_plane)
def test_more_threads_cut_more_tiles_and_change_nothing(case, monkeypatch):
    monkeypatch.setattr("os.cpu_count", lambda: 5)
    grid, options = case.grid((520, 530)), {"t_end": 4 * case.DT}
    assert_array_equal(*(ends(case.solve(grid, threads=n, **options)) for n in (1, 5)))
