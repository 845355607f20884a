"""Lax-Wendroff through `scheme()`, beside NumPy, plain Fortran and Numba."""

import ctypes
from collections.abc import Callable, Iterator
from functools import partial

import numba
import numpy as np

import fdlab
from compiled import library
from harness import Array, Case, faster_of

Solver = Callable[[Array, Array], Array]
CFL = 0.8
PLAIN = library("plain_loop")


def with_fdlab(q0: Array, inflow: Array) -> Array:
    return fdlab.scheme(fdlab.LaxWendroff, CFL, q0, q0, inflow, inflow)


def with_numpy(q: Array, inflow: Array) -> Array:
    behind, here, ahead = CFL * (1 + CFL) / 2, 1 - CFL**2, -CFL * (1 - CFL) / 2
    for value in inflow[:-1]:
        q[0], q[-1] = value, q[-2]
        q[1:-1] = behind * q[:-2] + here * q[1:-1] + ahead * q[2:]
    q[0], q[-1] = inflow[-1], q[-2]
    return q


def with_fortran(q0: Array, inflow: Array) -> Array:
    q = np.empty_like(q0)
    cfl = ctypes.c_double(CFL)
    PLAIN.plain_loop(len(q) - 2, len(inflow) - 1, cfl, q0.ctypes, q.ctypes, inflow.ctypes)
    return q


def with_numba(parallel: bool) -> Solver:
    """The fewest operations, no copying, and an inner function, which lets it vectorise."""

    @numba.njit(fastmath=True, parallel=parallel)
    def update(q0: Array, q: Array) -> None:
        behind, here, ahead = CFL * (1 + CFL) / 2, 1 - CFL**2, -CFL * (1 - CFL) / 2
        for i in numba.prange(len(q) - 2):
            q[i + 1] = behind * q0[i] + here * q0[i + 1] + ahead * q0[i + 2]

    @numba.njit
    def march(q0: Array, inflow: Array) -> Array:
        q = np.empty_like(q0)
        q0[0], q0[-1] = inflow[0], q0[-2]
        for n in range(1, len(inflow)):
            update(q0, q)
            q[0], q[-1] = inflow[n], q[-2]
            q0, q = q, q0
        return q0

    return march


SERIAL, PARALLEL = with_numba(parallel=False), with_numba(parallel=True)


def case(nodes: int, steps: int, targets: dict[str, float], pulse: bool = False) -> Case:
    x = np.arange(nodes, dtype=float)
    q0, inflow = np.sin(x / 10), np.sin(-CFL * np.arange(steps + 1) / 10)
    if pulse:  # its tails decay through the subnormal numbers
        q0, inflow = np.exp(-(((x - nodes / 10) / 20) ** 2)), 0 * inflow

    def from_the_start(solver: Solver) -> Array:
        return solver(q0.copy(), inflow)

    contenders = {
        "fdlab": partial(from_the_start, with_fdlab),
        "NumPy": partial(from_the_start, with_numpy),
        "plain Fortran": partial(from_the_start, with_fortran),
        "Numba": faster_of(partial(from_the_start, SERIAL), partial(from_the_start, PARALLEL)),
    }
    return Case(f"`scheme`, {nodes:,} x {steps:,}{', pulse' * pulse}", contenders, targets)


def cases() -> Iterator[Case]:
    yield case(100, 100, {"NumPy": 10})
    yield case(100, 64_000, {"plain Fortran": 3, "Numba": 1})
    yield case(10_000, 6_400, {"Numba": 1.3})
    yield case(10_000, 6_400, {"Numba": 1.3}, pulse=True)
    yield case(4_000_000, 128, {"Numba": 4})
