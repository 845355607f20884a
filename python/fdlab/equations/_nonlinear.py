"""What the nonlinear equations share."""

from collections.abc import Mapping
from typing import Any

from fdlab._engine.fortran import copy_into
from fdlab._engine.method import Method
from fdlab._engine.run import Problem, field_of, new_state
from fdlab._engine.sampling import on_grid
from fdlab._input import checks
from fdlab._input.types import Array

_LIMITERS = ("minmod", "superbee", "van-leer", "mc")  # in the order of fortran/schemes/limiters.f90


def _limited(limiter: object) -> Mapping[str, Any]:
    return {"parameter": 1 + _LIMITERS.index(checks.choice("limiter", limiter, _LIMITERS))}


CENTRED = (
    Method("lax-friedrichs", 1, 1.0),
    Method("lax-wendroff", 2, 1.0),
    Method("maccormack", 2, 1.0),
)
MUSCL = Method("muscl", 2, 1.0, options={"limiter": "mc"}, variant=_limited)


def initial_state(problem: Problem, extra: int = 0) -> Array:
    """A state that holds the initial fields, and has room for `extra` components after them."""
    state = new_state(problem.grid, len(problem.initial) + extra)
    for k, (name, data) in enumerate(problem.initial.items()):
        label = "initial" if len(problem.initial) == 1 else f"initial[{name!r}]"
        copy_into(field_of(state, k), on_grid(label, data, problem.grid), problem.threads)
    return state
