"""Builds the benchmarks' own Fortran."""

import ctypes
import subprocess
import tempfile
from pathlib import Path


def library(name: str, *flags: str) -> ctypes.CDLL:
    source = Path(__file__).resolve().with_name(f"{name}.f90")
    with tempfile.TemporaryDirectory() as folder:
        command = ["gfortran", "-O3", *flags, "-shared", "-fPIC", source, "-o", "built.so"]
        subprocess.run(command, cwd=folder, check=True)
        return ctypes.CDLL(str(Path(folder, "built.so")))
