"""The time that a new Python takes to import fdlab, beside NumPy alone."""

import subprocess
import sys

REPEATS = 30


def import_time(module: str) -> float:
    code = f"from time import perf_counter as now; t = now(); import {module}; print(now() - t)"
    return float(subprocess.check_output([sys.executable, "-c", code]))


def report() -> None:
    rounds = [(import_time("fdlab"), import_time("numpy")) for _ in range(REPEATS)]
    ours, numpy = map(min, zip(*rounds, strict=True))
    print(f"\n`import fdlab` takes {ours * 1e3:.0f} ms, {ours / numpy:.2f}x `import numpy`.")
