"""The machine's memory bandwidth and peak arithmetic rate, on all cores."""

import os
import platform
from pathlib import Path

import numpy as np

from compiled import library
from harness import ROUNDS, best_time


def processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.split(":")[1].strip() for line in lines if line.startswith("model name")]
    return names[0] if names else platform.processor()


def report() -> None:
    loops = library("machine", "-march=native", "-fopenmp")
    cores, size, repeats = os.cpu_count() or 1, 2**24, 10**7
    a, b, c = np.ones((3, size))
    triad = min(
        best_time(lambda: loops.triad(size, a.ctypes, b.ctypes, c.ctypes)) for _ in range(ROUNDS)
    )
    arithmetic = min(best_time(lambda: loops.arithmetic(repeats, a.ctypes)) for _ in range(ROUNDS))
    print(
        f"{processor()}, {cores} cores: {24 * size / triad / 1e9:.1f} GB/s from memory, "
        f"{96 * repeats * cores / arithmetic / 1e9:.0f} GFLOP/s at peak.\n"
    )
