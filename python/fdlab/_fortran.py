"""Loads the compiled kernels that suit this processor, and decides how many threads they get."""

import os
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from fdlab import _checks
from fdlab._types import Array


def _load() -> Any:
    use_avx2 = (
        import_module("fdlab._processor").has_avx2
        and os.environ.get("FDLAB_PORTABLE", "0") in ("", "0")
        and find_spec("fdlab._avx2") is not None
    )
    # By default an idle OpenMP thread spins for milliseconds. If other programs want the cores too,
    # that makes a run many times slower than on one thread. The library reads this as it loads.
    unset = not {"GOMP_SPINCOUNT", "OMP_WAIT_POLICY"} & os.environ.keys()
    if unset:
        os.environ["GOMP_SPINCOUNT"] = "3000"
    try:
        return import_module("fdlab._avx2" if use_avx2 else "fdlab._portable")
    finally:
        if unset:
            del os.environ["GOMP_SPINCOUNT"]


kernels = _load()
"""The subroutines of fortran/bindings."""


def copy_into(target: Array, values: Array) -> None:
    """target[...] = values, quick also from NumPy's order of a 2D array into Fortran's."""
    if values.ndim == 2 and values.flags.c_contiguous and target.flags.f_contiguous:
        kernels.transpose_into(values.T, target)
    else:
        target[...] = values


_forked = False


def _note_fork() -> None:
    global _forked
    _forked = True


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_note_fork)


def thread_count(threads: object = None) -> int:
    """The threads that a kernel may use when the caller asks for `threads` (None: all)."""
    if threads is None:
        wanted = int(kernels.default_threads())
    else:
        wanted = min(_checks.count("threads", threads, minimum=1), os.cpu_count() or 1)
    # OpenMP's threads do not survive a fork, and a child that waited for them would hang.
    return 1 if _forked else wanted
