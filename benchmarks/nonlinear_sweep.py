"""Times every method for Burgers' equation and shallow water beside a plain Numba loop.

`python benchmarks/nonlinear_sweep.py [WORD ...]` times the rows whose titles have those words. The
steps are fixed, and the waves do not reach the sides, which the loops leave alone.
"""

import sys
from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import Any

import numba
import numpy as np

import fdlab
import harness
import nonlinear_loops
from harness import Array, Case, Contender

BURGERS = (
    "lax-friedrichs",
    "lax-wendroff",
    "maccormack",
    "godunov",
    "upwind-nonconservative",
    "muscl",
)
WATER = (*BURGERS[:3], "hll", "muscl")
GROUNDS = {"flat": (0.0, 0.0), "bed": (0.2, 0.0), "friction": (0.2, 0.03)}
"""The height of the bed's hump, and Manning's n."""
LINE, PLANE, STEPS, DT = (160_000,), (400, 400), 100, 0.2


def hump(grid: fdlab.Grid, centre: float) -> Array:
    """Of height 1, and zero beyond 80 nodes from its centre."""
    axes = zip(np.indices(grid.shape), grid.shape, strict=True)
    distance = np.sqrt(sum((k - centre * n) ** 2 for k, n in axes))
    return np.asarray(np.maximum(1 - (distance / 80) ** 2, 0) ** 3)


def unit_grid(shape: tuple[int, ...]) -> fdlab.Grid:
    return fdlab.Grid([(0, n - 1) for n in shape], shape)


def solved(equation: Any, grid: fdlab.Grid, first: Array, steps: int, **options: Any) -> Array:
    ends = fdlab.Dirichlet(float(first.flat[0]))
    options |= {"t_end": steps * DT, "dt": DT, "boundary": ends, "progress": False}
    solution = fdlab.solve(equation, grid, first, **options)
    return np.asarray(solution[solution.fields[0]][-1])


def with_peers(title: str, ours: Contender, loop: Contender, tolerance: float = 1e-9) -> Case:
    """The loop on all threads, and on one, as the linear kernels' loops run."""

    def on_one_thread() -> Array:
        threads = numba.get_num_threads()
        numba.set_num_threads(1)
        answer = loop()
        numba.set_num_threads(threads)
        return answer

    peers = {"Numba": loop, "Numba, one thread": on_one_thread}
    return Case(title, {"fdlab": ours, **peers}, dict.fromkeys(peers, 1), tolerance)


def burgers_case(method: str) -> Case:
    grid, steps = unit_grid(LINE), 10 * STEPS
    first = 1 + hump(grid, 0.5)
    ours = partial(solved, fdlab.Burgers(), grid, first, steps, method=method)
    loop = nonlinear_loops.burgers(BURGERS.index(method), DT, steps, first)
    return with_peers(f"Burgers, {method}, {LINE[0]:,}", ours, loop)


def water_case(method: str, shape: tuple[int, ...], ground: str) -> Case:
    grid, (height, n) = unit_grid(shape), GROUNDS[ground]
    bed = height * hump(grid, 0.5) if height else None
    first = 1 + 0.1 * hump(grid, 0.4999) - (0 if bed is None else bed)
    equation = fdlab.ShallowWater(nonlinear_loops.G, bed, n)
    split = {"splitting": "lie"} if len(shape) == 2 else {}
    ours = partial(solved, equation, grid, first, STEPS, method=method, **split)
    loop = partial(nonlinear_loops.water, method, DT, STEPS, first, bed, n)
    title = f"Shallow water {len(shape)}D, {method}, {ground}, {' x '.join(map(str, shape))}"
    # The loops take friction to first order, and have nothing that only dry land needs.
    is_same = method not in ("hll", "muscl") and not n
    return with_peers(title, ours, loop, tolerance=1e-9 if is_same else 1e-5)


def cases() -> Iterator[Case]:
    yield from map(burgers_case, BURGERS)
    for shape, method, ground in product((LINE, PLANE), WATER, GROUNDS):
        yield water_case(method, shape, ground)


if __name__ == "__main__":
    for case in cases():
        if all(word in case.title for word in sys.argv[1:]):
            harness.report(case)
