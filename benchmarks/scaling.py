"""Each kernel's speed, and its time and memory at ten times the size."""

import multiprocessing
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import fdlab
from fdlab.equations import Equation
from harness import Array, best_time

NODES = 400_000


def pulse(ndim: int, nodes: int) -> tuple[fdlab.Grid, Array]:
    n = round(nodes ** (1 / ndim))
    grid = fdlab.Grid([(0, n - 1)] * ndim, n)
    return grid, 1 + np.exp(-50 * sum((x / n - 0.5) ** 2 for x in grid.mesh))


def marching(
    equation: Equation, ndim: int, method: str, steps: int, nodes: int
) -> Callable[[], int]:
    grid, u = pulse(ndim, nodes)
    initial = [u, 0, 0] if isinstance(equation, fdlab.LinearSystem) else u
    options = {"t_end": steps / 8, "dt": 1 / 8, "method": method, "progress": False}
    return lambda: fdlab.solve(equation, grid, initial, **options).steps * grid.size


def multigrid(nodes: int) -> Callable[[], int]:
    grid, source = pulse(2, nodes)
    options = {"boundary": fdlab.Dirichlet(0), "method": "multigrid", "criterion": "residual"}
    return lambda: fdlab.solve_poisson(grid, source, **options).iterations * grid.size


SOUND = fdlab.LinearSystem([[0, 1, 0], [1, 0, 0], [0, 0, 0]], [[0, 0, 1], [0, 0, 0], [1, 0, 0]])
KERNELS = {
    "Advection 1D, lax-wendroff": partial(marching, fdlab.Advection(1), 1, "lax-wendroff", 1000),
    "Advection 1D, mc": partial(marching, fdlab.Advection(1), 1, "mc", 300),
    "Advection 1D, crank-nicolson": partial(marching, fdlab.Advection(1), 1, "crank-nicolson", 30),
    "Advection 2D, lax-wendroff": partial(
        marching, fdlab.Advection((1, 1)), 2, "lax-wendroff", 200
    ),
    "Advection 2D, mc (split)": partial(marching, fdlab.Advection((1, 1)), 2, "mc", 50),
    "Heat 2D, ftcs": partial(marching, fdlab.Heat(1), 2, "ftcs", 500),
    "Heat 2D, adi": partial(marching, fdlab.Heat(1), 2, "adi", 50),
    "Wave 2D, leapfrog": partial(marching, fdlab.Wave(1), 2, "leapfrog", 500),
    "Wave 2D, lax-wendroff": partial(marching, fdlab.Wave(1), 2, "lax-wendroff", 50),
    "LinearSystem 2D, lax-wendroff": partial(marching, SOUND, 2, "lax-wendroff", 30),
    "Burgers, muscl": partial(marching, fdlab.Burgers(), 1, "muscl", 100),
    "ShallowWater 2D, muscl": partial(marching, fdlab.ShallowWater(), 2, "muscl", 10),
    "Poisson, multigrid (per cycle)": multigrid,
}


def resident_bytes(kind: str) -> float:
    """Linux's VmRSS (now) or VmHWM (the peak); NaN elsewhere."""
    status = Path("/proc/self/status")
    found = re.search(rf"{kind}:\s*(\d+)", status.read_text()) if status.exists() else None
    return 1024 * float(found[1]) if found else np.nan


def measure(name: str, nodes: int) -> tuple[float, float]:
    """Nanoseconds per node and step, and peak memory in grid arrays, the result included."""
    KERNELS[name](1000)()
    run = KERNELS[name](nodes)
    before = resident_bytes("VmRSS")
    updates = run()
    arrays = (resident_bytes("VmHWM") - before) / (8 * nodes)
    return 1e9 * min(best_time(run) for _ in range(3)) / updates, arrays


def report() -> None:
    print(f"\n| Kernel | ns per update, {NODES:,} nodes | at 10x | Grid arrays | at 10x |")
    print("| --- | --- | --- | --- | --- |")
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as fresh:
        for name in KERNELS:
            small, large = (fresh.apply(measure, (name, size * NODES)) for size in (1, 10))
            row = f"{small[0]:.2f} | {large[0]:.2f} | {small[1]:.1f} | {large[1]:.1f}"
            print(f"| {name} | {row} |", flush=True)
