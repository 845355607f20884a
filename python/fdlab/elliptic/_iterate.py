"""Drives the iterations of fortran/poisson_iteration.f90."""

import math
from collections.abc import Iterator
from enum import IntEnum

import numpy as np

from fdlab._fortran import kernels
from fdlab._progress import Pace
from fdlab._types import Array
from fdlab.elliptic._system import PoissonSystem

CRITERIA = {"absolute": 1, "relative": 2, "residual": 3}
KERNELS = {
    "jacobi": 1,
    "gauss-seidel": 2,
    "sor": 2,
    "line-sor": 3,
    "red-black-sor": 4,
    "cg": 5,
    "multigrid": 6,
}
# Each call sets multigrid up afresh, so the first should be long enough for a whole solve.
_FIRST_CALL_SHARE = 0.1


class Status(IntEnum):
    UNFINISHED = 0
    CONVERGED = 1
    DIVERGED = 2
    ZERO_PIVOT = 3


def iterate(
    system: PoissonSystem,
    d: Array,
    padded: Array,
    *,
    method: str,
    omega: float,
    criterion: str,
    tol: float,
    most: int,
    threads: int,
    singly: bool,
) -> Iterator[tuple[Array, Status]]:
    """Improves `padded` in place, and yields the errors of each batch of iterations."""
    x, y = system._x, system._y
    first_residual, cg_norm = np.array(-1.0), np.array(-1.0)
    cg_vectors = np.zeros((padded.size if method == "cg" else 1, 2), order="F")
    pace = Pace(math.ceil(_FIRST_CALL_SHARE * padded.size) + 100)
    status = Status.UNFINISHED
    while status == Status.UNFINISHED and most > 0:
        errors, done, code = kernels.iterate_poisson(
            weights=(x.weight, y.weight),
            ends=(x.ends, y.ends),
            leaks=(x.leaks, y.leaks),
            threads=threads,
            method=KERNELS[method],
            omega=omega,
            criterion=CRITERIA[criterion],
            tol=tol,
            d=d,
            u=padded,
            first_residual=first_residual,
            cg_vectors=cg_vectors,
            cg_norm=cg_norm,
            most=1 if singly else min(pace.steps, most),
        )
        pace.took(done)
        most -= done
        status = Status(code)
        yield errors[:done].copy(), status
