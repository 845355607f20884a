"""Loads the compiled kernels that suit this processor, and decides how many threads they get."""

import os
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from fdlab import _checks


def _load() -> Any:
    use_avx2 = (
        import_module("fdlab._processor").has_avx2
        and os.environ.get("FDLAB_PORTABLE", "0") in ("", "0")
        and find_spec("fdlab._avx2") is not None
    )
    return import_module("fdlab._avx2" if use_avx2 else "fdlab._portable")


kernels = _load()
"""The subroutines of fortran/bindings."""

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
