"""Loads the compiled kernels that suit this processor, and decides how many threads they get."""

import os
from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from fdlab._engine import cores
from fdlab._input import checks
from fdlab._input.types import Array

_BUILDS = ("portable", "avx2", "avx512")
# On a short line each step waits for the last one's stores, and wider stores take longer.
_NODES_FOR_AVX512 = 256
_VALUES_FOR_KERNELS = 2**10  # NumPy copies fewer before a call to Fortran has begun
_VALUES_FOR_THREADS = 2**17  # as in fortran/engine/copies.f90


def _usable_builds() -> list[str]:
    """Those that were built and that the processor can run, up to the one in FDLAB_KERNELS."""
    widest = os.environ.get("FDLAB_KERNELS") or _BUILDS[-1]
    if widest not in _BUILDS:
        raise ValueError(f"FDLAB_KERNELS is {widest!r}; choose from {', '.join(_BUILDS)}")
    level = min(import_module("fdlab._processor").level, _BUILDS.index(widest))
    return ["portable", *(name for name in _BUILDS[1 : level + 1] if find_spec(f"fdlab._{name}"))]


def _load(build: str) -> Any:
    # By default an idle OpenMP thread spins for milliseconds. If other programs want the cores too,
    # that makes a run many times slower than on one thread. The library reads this as it loads.
    unset = not {"GOMP_SPINCOUNT", "OMP_WAIT_POLICY"} & os.environ.keys()
    if unset:
        os.environ["GOMP_SPINCOUNT"] = "3000"
    try:
        return import_module(f"fdlab._{build}")
    finally:
        if unset:
            del os.environ["GOMP_SPINCOUNT"]


_forked = cores.inherited_openmp()  # asked before we load OpenMP ourselves
builds = _usable_builds()
kernels = _load(builds[-1])
"""The subroutines of fortran/bindings."""
_narrow_kernels = _load(builds[:2][-1])


class Job:
    """What Fortran keeps from call to call, for as long as this object lives."""

    def __init__(self, number: int, close: Callable[[int], None]) -> None:
        self.number, self._close = number, close

    def __del__(self) -> None:
        self._close(self.number)


def kernels_for(nodes: int) -> Any:
    """The build that marches a grid of this size fastest."""
    return kernels if nodes >= _NODES_FOR_AVX512 else _narrow_kernels


def copy_into(target: Array, values: Array, threads: int = 1) -> None:
    """target[...] = values, quick also for a large array, and from NumPy's order into Fortran's."""
    if target.size < _VALUES_FOR_KERNELS:
        target[...] = values
        return
    is_alike = target.shape == values.shape
    turns = not values.flags.f_contiguous and _is_flat(target)
    if turns and values.ndim == 2 and values.flags.c_contiguous:
        kernels.transpose_into(values.T, target, threads)
    elif turns and values.ndim == 3 and values.flags.carray and is_alike:
        kernels.reverse_into(values.T, target, threads)
    elif target.size < _VALUES_FOR_THREADS or not is_alike or not _is_flat(target):
        target[...] = values
    elif not any(values.strides):  # one number, spread over the grid
        kernels.copy_flat(values.flat[:1], target.ravel("F"), threads)
    else:
        kernels.copy_flat(values.ravel("F"), target.ravel("F"), threads)


def _is_flat(array: Array) -> bool:
    return array.flags.f_contiguous and array.flags.aligned


def _note_fork() -> None:
    global _forked
    _forked = True


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_note_fork)


def thread_count(threads: object = None) -> int:
    """The threads that a kernel may use when the caller asks for `threads` (None: all)."""
    if threads is None:
        wanted = int(kernels.default_threads())
        if wanted > (granted := cores.within_quota(wanted)) and "OMP_NUM_THREADS" not in os.environ:
            wanted = granted
    else:
        wanted = min(checks.count("threads", threads, minimum=1), os.cpu_count() or 1)
    # OpenMP's threads do not survive a fork, and a child that waited for them would hang.
    return 1 if _forked else wanted
