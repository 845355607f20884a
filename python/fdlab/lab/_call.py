"""Runs one of the lab's routines, so that Ctrl-C gets through and leaves the caller's arrays."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from fdlab._engine.fortran import copy_into, kernels_for, thread_count
from fdlab._engine.method_numbers import MethodNumber
from fdlab._engine.pages import new_array
from fdlab._engine.progress import Pace, Progress
from fdlab._input import checks
from fdlab._input.types import Array
from fdlab.lab._arguments import Call, checked
from fdlab.lab._routines import Routine

# Up to this many of upwind's node updates, well under a second's work, go to Fortran in one call.
_ONE_CALL_UPDATES = 600_000_000
# Each call copies its arrays, so a block of a longer run has at least this many of upwind's steps.
_LEAST_BLOCK_COST = 1500
_STEP_OVERHEAD = 64  # what a step costs beside its nodes, in node updates
_WORK_ARRAYS = 7  # of the size of q0, for every routine but the one-step methods in 1D
_TOO_FEW_FOR_THREADS = 256  # values: they fit one tile, and it takes time to ask the system
_NOTHING = np.zeros(1)
_LEAPFROG = MethodNumber.LeapFrog


def call(routine: Routine, given: Mapping[str, Any]) -> Array:
    """The result, for the arguments `given` by name."""
    arguments = checked(routine, given)
    method, sizes, _, data = arguments
    levels = {"q0": data.pop("q0")}
    if (q1 := data.pop("q1", None)) is not None and method is _LEAPFROG:
        levels["q1"] = q1
    q0, steps = levels["q0"], sizes["nsteps"]
    cost = routine.costs[method]
    lean = q0.ndim == len(levels) == cost == 1
    checks.require_memory("q0", (2 if lean else _WORK_ARRAYS) * q0.size, "Use fewer nodes.")
    work = (q0.size + _STEP_OVERHEAD) * cost
    one_call = work * steps <= _ONE_CALL_UPDATES
    q = np.empty(q0.shape) if q0.ndim == 1 else new_array(q0.shape, lane=1)

    # Fortran works on the caller's own array only where nothing can interrupt it or overlap it.
    if one_call and len(levels) == 1 and q0 is given["q0"] and _can_lend(q0, data):
        _advance(routine, arguments, q0, q0, q, 0, steps)
        return q

    copies = [_fortran_copy(level) for level in levels.values()]
    if one_call:
        _advance(routine, arguments, copies[0], copies[-1], q, 0, steps)
    else:
        pace, done, fewest = Pace(work), 0, _LEAST_BLOCK_COST // cost
        with Progress(None, steps, method.name) as progress:
            while done < steps:
                block = min(max(pace.steps, fewest), steps - done)
                _advance(routine, arguments, copies[0], copies[-1], q, done, block)
                done += block
                pace.took(block)
                progress.update(done)
    write_back([given[name] for name in levels], copies)
    return q


def write_back(given: Sequence[object], levels: Sequence[Array]) -> None:
    """Advance in place those of the caller's arrays that are writable float64."""
    for own, level in zip(given, levels, strict=False):
        if isinstance(own, np.ndarray) and own.dtype == np.float64 and own.flags.writeable:
            _copy_back(own, level)


def _copy_back(own: Array, level: Array) -> None:
    if own.flags.f_contiguous:
        copy_into(own, level, thread_count())
    else:
        copy_into(own.T, level.T, thread_count())


def _can_lend(q0: Array, data: Mapping[str, Array]) -> bool:
    flags = q0.flags
    if not (flags.f_contiguous and flags.behaved):
        return False
    for array in data.values():
        are_apart = array is not q0 and array.flags.owndata and flags.owndata
        if not are_apart and np.may_share_memory(q0, array):
            return False
    return True


def _fortran_copy(array: Array) -> Array:
    copy = new_array(array.shape)
    copy_into(copy, array, thread_count())
    return copy


def _advance(
    routine: Routine, arguments: Call, q0: Array, q1: Array, q: Array, first: int, steps: int
) -> None:
    """Take `steps` steps from level `first`."""
    method, sizes, numbers, data = arguments
    flat = [_NOTHING, _NOTHING]
    for k, argument in enumerate(routine.data):
        array = data[argument.name]
        if argument.shape[0] == "nsteps":
            array = array if len(array) == steps + 1 else array[first : first + steps + 1]
        elif "nsteps" in argument.shape:
            array = array[:, first : first + steps + 1]
        flat[k] = array if array.ndim == 1 else array.ravel("F")
    if q.ndim > 1:
        q0, q1, q = q0.ravel("F"), q1.ravel("F"), q.ravel("F")
    counts = sizes["m"], sizes.get("n", 0), steps
    threads = thread_count() if len(q) > _TOO_FEW_FOR_THREADS else 1
    kernels_for(len(q)).call_lab_routine(
        routine.name, method, *counts, numbers, q0, q1, q, *flat, threads
    )
