"""Multigrid's cycle count and memory."""

import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from fdlab import Dirichlet, Grid, Neumann, Robin, solve_poisson

OPTIONS = {"method": "multigrid", "criterion": "residual", "tol": 1e-8}


def source(x, y):
    return np.exp(x) * np.sin(3 * y + 1)


def cycles(shape, height=1):
    grid = Grid([(0, 1), (0, height)], shape)
    return solve_poisson(grid, source, boundary=Dirichlet(0), **OPTIONS).iterations


def test_the_count_does_not_grow_with_the_grid():
    counts = [cycles(n) for n in (129, 257, 513, 1025, 2049)]
    assert counts == sorted(counts, reverse=True)
    assert counts[0] <= 4


@pytest.mark.parametrize("shape", [128, 130, 258, (211, 307), (3, 1000), (1000, 3), (6, 1000)])
@pytest.mark.parametrize("height", [1e-3, 0.1, 1, 1.4, 30, 1e3])
def test_any_nodes_and_any_cells(shape, height):
    assert cycles(shape, height) <= 7


@given(
    shape=st.tuples(st.integers(3, 90), st.integers(3, 90)),
    height=st.floats(0.05, 20),
    periodic=st.booleans(),
    kinds=st.tuples(*[st.integers(0, 2)] * 3),
)
def test_it_agrees_with_the_direct_method(shape, height, periodic, kinds):
    grid = Grid([(0, 1), (0, height)], shape, periodic=(False, periodic))
    sides = {"right": 1} if periodic else {"right": 1, "bottom": -1, "top": 1}
    boundary = {"left": Robin(1, -1, 1)}
    for (side, outward), kind in zip(sides.items(), kinds, strict=False):
        boundary[side] = [Dirichlet(1), Neumann(2), Robin(3, outward, 1)][kind]
    noise = np.random.default_rng(0).normal(size=shape)
    r = solve_poisson(grid, noise, boundary=boundary, **OPTIONS)
    exact = solve_poisson(grid, noise, boundary=boundary).u
    assert r.iterations <= 8
    assert_allclose(r.u, exact, atol=1e-5 * abs(exact).max())


MEASURE = """
import re, sys, pathlib, fdlab

def kilobytes(name):
    return int(re.search(name + r":\\s*(\\d+)", pathlib.Path("/proc/self/status").read_text())[1])

def solve(nodes):
    grid = fdlab.Grid([(0, 1), (0, float(sys.argv[1]))], nodes)
    fdlab.solve_poisson(grid, lambda x, y: x + y, boundary=fdlab.Dirichlet(0), method="multigrid")

solve(9)
before = kilobytes("VmRSS")
solve(1025)
print((kilobytes("VmHWM") - before) * 1024 / (8 * 1025**2))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("height", [1, 0.01])
def test_memory_is_within_eight_grid_arrays(height):
    arrays = float(subprocess.check_output([sys.executable, "-c", MEASURE, str(height)]))
    assert 2 < arrays <= 8
