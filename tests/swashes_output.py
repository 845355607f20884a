"""Exact solutions that others wrote."""

import functools
import subprocess
import sys

import numpy as np


@functools.cache
def swashes(*arguments):
    """The columns that SWASHES prints for these command-line arguments."""
    command = [sys.executable, "-m", "swashes", *map(str, arguments)]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    return np.loadtxt(lines).T
