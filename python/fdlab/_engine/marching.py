"""Calls Fortran's marching code, with the boundary values and sources of a block of steps."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fdlab._engine.fortran import Job, copy_into, kernels_for
from fdlab._engine.method import Method
from fdlab._engine.rules import RuleArrays, Values
from fdlab._engine.splitting import UNSPLIT, Sequence4
from fdlab._input.types import Array
from fdlab.grid import Grid

# Data for a block of steps take the first of these numbers, and up to the second to make 8 steps
# (a system, twice that). On a larger grid they take a quarter of a grid array, or one step's worth.
_BLOCK_VALUES, _MOST_BLOCK_VALUES = 2**16, 9 * 2**16
_FEW_LEVELS = 8  # so few that it pays not to sample again the one that two blocks share
_CACHED_NODES = 2**17
_NO_MATERIAL = np.zeros((1, 1, 1))


@dataclass
class Marcher:
    """One method, with everything that Fortran needs to take its steps."""

    equation: str
    method: Method
    coefficients: Callable[[float], Array]
    """For a step dt. fortran/engine/methods.f90 says what they hold."""
    grid: Grid
    sides: RuleArrays
    source: Values | None
    """Here `at(times)` has the shape (time, component, *grid.shape)."""
    threads: int
    sequence: Sequence4 = UNSPLIT
    material: Array | None = None
    """Coefficients that vary from node to node: (i, j, k), in Fortran's order."""

    def __post_init__(self) -> None:
        self._kernels = kernels_for(self.grid.size)  # a job belongs to the build that opened it
        self._job = Job(self._kernels.open_job(), self._kernels.close_job)
        self._source = self.source and _SourceLevels(self.source, self.grid, len(self.sides.rules))
        # NumPy samples a source on one core. To hand it to another, block after block, costs more
        # than that core saves on explicit steps.
        is_fed = self.source is not None and self.source.varies and self.method.limit < math.inf
        self._team = 1 if is_fed and self.grid.size <= _CACHED_NODES else self.threads

    def block(self) -> int:
        """The most steps whose data should be held at once."""
        per_level = self.sides.values_per_level if self.sides.varies else 0
        if self.source is not None and self.source.varies:
            per_level += self.grid.size * len(self.sides.rules)
        if per_level == 0:
            return 2**30
        most = _MOST_BLOCK_VALUES * min(len(self.sides.rules), 2)
        room = min(max(_BLOCK_VALUES, 9 * per_level), most)
        return max(1, max(room, self.grid.size // 4) // per_level - 1)

    def settle(self, state: Array, t: float) -> None:
        """Make the end nodes of the newest level obey their rules."""
        self.settle_each(state[..., :1], [t])

    def settle_each(self, levels: Array, times: ArrayLike) -> None:
        """The same for (i, j, component, time)."""
        if self.sides.settles:
            values = self.sides.values(lambda: np.asarray(times))
            self._kernels.settle_level(self.sides.rules, self.sides.numbers, values, levels)

    def march(
        self, state: Array, spare: Array, dt: float, steps: int, times: Callable[[], Array]
    ) -> tuple[bool, int]:
        """Take steps through `times()`, stopping at the last finite level.

        Returns whether the result is in `spare`, and the steps taken. A single step leaves
        `state` alone.
        """
        current, taken, status = self._kernels.march_steps(
            *self._arguments(dt, times), dt, steps, self._team, state, spare
        )
        if status == 1:
            raise NotImplementedError(f"the Fortran for {self.equation} has no {self.method.name}")
        if status == 2:
            raise ValueError(
                f"with dt = {dt:g} and these boundary conditions, the matrix of {self.method.name} "
                "has a zero pivot, or is too near singular to solve; change either"
            )
        return current == 2, taken

    def march_keeping(self, state: Array, states: Array, dt: float, times: Array) -> int:
        """Take steps through `times`, with each result in `states[..., k]`, until one fails."""
        arguments, lengths = self._arguments(dt, lambda: times), np.full(len(times) - 1, dt)
        return int(self._kernels.march_batch(*arguments, lengths, True, state[..., None], states))

    def side_steps(
        self, states: Array, lengths: Array, starts: Array, ends: Array
    ) -> tuple[Array, int]:
        """One step from each of `states[..., k]`; and how many came before one that failed."""
        states = np.asfortranarray(states[:, :, :, : self.method.levels])
        after, times = np.empty_like(states), np.column_stack([starts, ends])
        size = len(lengths) if self.method.custom is None else 1  # its weights depend on the step
        for first in range(0, len(lengths), size):
            part = slice(first, first + size)
            if not (longest := lengths[part].max()):
                after[..., part] = states[..., part]
                continue
            arguments = self._arguments(longest, times[part].ravel)
            done = self._kernels.march_batch(
                *arguments, lengths[part], False, states[..., part], after[..., part]
            )
            if done < size:
                return after, first + done
        return after, len(lengths)

    def _arguments(self, dt: float, times: Callable[[], Array]) -> tuple[Any, ...]:
        """Those that every call starts with."""
        return (
            self._job.number,
            self.equation,
            self.method.name,
            self.coefficients(dt),
            self.method.parameter,
            self.sequence,
            self.sides.rules,
            self.sides.numbers,
            self.sides.values(times),
            self._source(times) if self._source else np.zeros((1, 1, len(self.sides.rules), 1)),
            self.source is not None,
            _NO_MATERIAL if self.material is None else self.material,
        )


class _SourceLevels:
    """A source as Fortran takes it, with no more sampling or copying than it needs."""

    def __init__(self, source: Values, grid: Grid, components: int) -> None:
        self._varies, self._shape = source.varies, (*(*grid.shape, 1)[:2], components)
        self._parts = [(slice(c, c + 1), part) for c, part in enumerate(source.parts)]
        self._parts = self._parts or [(slice(None), source)]
        self._room = np.empty((*self._shape, 0))
        """Used for block after block: fresh memory costs more than the steps."""
        self._levels: Array | None = None
        self._last = np.nan
        """The time of the last of those."""

    def __call__(self, times: Callable[[], Array]) -> Array:
        """(i, j, component, level), which is good until the next call."""
        if not self._varies and self._levels is not None:
            return self._levels
        at = times() if self._varies else np.zeros(1)
        before, self._levels, shared = self._levels, None, 0
        if before is not None and at[0] == self._last and len(at) <= _FEW_LEVELS:
            self._room_for(len(at))[..., 0], shared = before[..., -1], 1
        del before
        self._levels, self._last = self._filled(at, shared), at[-1]
        return self._levels

    def _filled(self, times: Array, shared: int) -> Array:
        for where, part in self._parts:
            if part.varies or len(self._parts) == 1:
                values = _sampled(part, times[shared:])
                if values.shape == (*self._shape, len(times)) and values.flags.f_contiguous:
                    return values
                _copy_levels(self._room_for(len(times))[:, :, where, shared:], values)
        return self._room_for(len(times))

    def _room_for(self, levels: int) -> Array:
        """Components that do not vary, beside some that do, are already in it."""
        if levels > self._room.shape[3]:
            self._room = np.empty((*self._shape, levels), order="F")
            for where, part in self._parts:
                if self._varies and not part.varies:
                    self._room[:, :, where] = _sampled(part, np.zeros(1))
        return self._room[..., :levels]


def _sampled(source: Values, times: Array) -> Array:
    values = source.at(times)
    return (values if values.ndim == 4 else values[..., None]).transpose(2, 3, 1, 0)


def _copy_levels(target: Array, values: Array) -> None:
    if values[..., 0, 0].size < 2**12 or values.strides[0] <= values.itemsize:
        target[...] = values
        return
    for k, c in np.ndindex(values.shape[3], values.shape[2]):
        copy_into(target[:, :, c, k].squeeze(), values[:, :, c, k].squeeze())
