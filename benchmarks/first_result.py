"""Heat beside py-pde: once it is compiled, and from a cold start of Python to a first result."""

import subprocess
import sys
from collections.abc import Iterator
from functools import partial

import numpy as np

from harness import Array, Case, Contender

N, STEPS, DT = 256, 4000, 0.2


def initial() -> Array:
    wave = np.sin(2 * np.pi * np.arange(N) / N)
    return np.outer(wave, wave)


def fdlab_solver() -> Contender:
    import fdlab

    grid, u = fdlab.Grid([(0, N)] * 2, N, periodic=True), initial()
    options = {"t_end": STEPS * DT, "dt": DT, "method": "ftcs", "progress": False}
    return lambda: fdlab.solve(fdlab.Heat(1), grid, u, **options)["u"][-1]


def py_pde_solver() -> Contender:
    import pde

    start = pde.ScalarField(pde.UnitGrid([N, N], periodic=True), initial())
    solver = pde.EulerSolver(pde.DiffusionPDE(1), backend="numba", adaptive=False)
    stepper = solver.make_stepper(start, dt=DT)  # kept, so that it compiles only once

    def run() -> Array:
        state = start.copy()
        stepper(state, 0, STEPS * DT)
        return state.data

    return run


SOLVERS = {"fdlab": fdlab_solver, "py-pde": py_pde_solver}


def in_a_new_process(name: str) -> Array:
    output = subprocess.run([sys.executable, __file__, name], capture_output=True, check=True)
    return np.frombuffer(output.stdout)


def cases() -> Iterator[Case]:
    title = f"periodic heat, {N}^2 x {STEPS:,}"
    yield Case(title, {name: solver() for name, solver in SOLVERS.items()})
    yield Case("the same, from a cold start", {n: partial(in_a_new_process, n) for n in SOLVERS})


if __name__ == "__main__":
    sys.stdout.buffer.write(SOLVERS[sys.argv[1]]()().tobytes())
