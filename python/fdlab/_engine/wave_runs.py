"""Runs of the wave equation, which save the velocity and the energy beside the displacement."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from fdlab._engine.batches import Levels
from fdlab._engine.fixed_steps import FixedRun
from fdlab._engine.fortran import copy_into, kernels
from fdlab._engine.marching import Marcher
from fdlab._engine.pages import new_array, shrunk
from fdlab._engine.run import Problem, Stopped, field_of
from fdlab._input.types import Array


class WaveSystemRun(FixedRun):
    """The first-order system, whose components after u are those of the energy."""

    def __init__(self, problem: Problem, marcher: Marcher, state: Array, dt: float) -> None:
        super().__init__(problem, marcher, state, dt, {"u": 0, "u_t": 1})
        self.shapes = {**self.shapes, "energy": ()}

    def save(self, t: float, out: Mapping[str, Array]) -> None:
        if t != self._problem.t_end:
            super().save(t, out)
            return
        # The memory of the spare state, four arrays in 2D, makes way for the last result.
        is_at = self.is_at(t)
        out["energy"][...] = self._energy(self._state if is_at else self._side_step(self._short, t))
        last, self._spare = self._state if is_at else self._spare, np.empty(0)
        if not is_at:  # keep only u and u_t
            last = shrunk(last, (*last.shape[:2], 2, 1))
        super()._write(last, out)
        del last
        self._spare = new_array(self._state.shape, lane=1)

    def _write(self, state: Array, out: Mapping[str, Array]) -> None:
        super()._write(state, out)
        out["energy"][...] = self._energy(state)

    def _energy(self, state: Array) -> Array:
        """The trapezoidal rule, with no array of the grid's size."""
        grid, parts = self._marcher.grid, state[:, :, 1:, 0].T
        with np.errstate(over="ignore", invalid="ignore"):
            rows = np.einsum("...kji,...kji->...j", parts, parts)
            if not grid.periodic[0]:
                ends = parts[..., :: grid.shape[0] - 1]
                rows -= np.einsum("...kji,...kji->...j", ends, ends) / 2
            if grid.ndim == 2 and not grid.periodic[1]:
                rows[..., :: grid.shape[1] - 1] /= 2
            return np.asarray(rows.sum(axis=-1) * math.prod(grid.spacing) / 2)


class WaveLeapfrogRun(FixedRun):
    """Leapfrog on the second-order form. Until it starts, the older level holds the velocity."""

    def __init__(
        self,
        problem: Problem,
        marcher: Marcher,
        state: Array,
        dt: float,
        start: Marcher,
        rates: Sequence[float],
        faces: Array | None,
    ) -> None:
        """For the energy: a uniform speed has `rates`, v/h, and any other has `faces`, v^2/h^2."""
        super().__init__(problem, marcher, state, dt, {"u": 0, "u_t": 0})
        self.shapes = {**self.shapes, "energy": ()}
        self._start: Marcher | None = start
        self._rates, self._faces = [*rates, 0, 0][:2], faces

    def advance(self, until: float, most: int) -> int:
        self._begin()
        return super().advance(until, most)

    def save(self, t: float, out: Mapping[str, Array]) -> None:
        states = self._state[..., None]
        if self._start is not None:
            for level, name in enumerate(("u", "u_t")):
                copy_into(out[name], field_of(self._state, level=level), self._problem.threads)
            with suppress(Stopped):  # `advance` reports it, once the first level is safe
                self._begin()
        else:
            after = self._whole_side_step(self._marcher)[..., None]
            times = np.array([self.time, self.time if self.is_at(t) else t])
            rows = {name: values[None] for name, values in out.items()}
            self._interpolate(states, after, times[:1], times[1:], rows)
        out["energy"][...] = self._energy(states)[0]

    def resume(self, level: Mapping[str, Any]) -> bool:
        self._start = None
        return super().resume(level)

    def _begin(self) -> None:
        """Replace the velocity by level -1, which is level 1 less 2 dt u_t."""
        if self._start is not None:
            first = self._whole_side_step(self._start)[:, :, 0, 0]
            kernels.wave_level_before(
                self.dt, first, self._state[:, :, 0, 1], self._problem.threads
            )
            self._start = None

    def _save_levels(self, levels: Levels, out: Mapping[str, Array]) -> int:
        states, steps, starts, ends = levels
        lengths, later = np.full(len(steps), self.dt), self._origin + (steps + 1) * self.dt
        after, good = self._marcher.side_steps(states, lengths, starts, later)
        self._interpolate(states, after, starts, ends, out)
        out["energy"][...] = self._energy(states)
        return good

    def _interpolate(
        self, states: Array, after: Array, starts: Array, ends: Array, out: Mapping[str, Array]
    ) -> None:
        """One more whole step, taken on the side, gives the three levels around each end."""
        u, u_t = (
            out[name].reshape(len(ends), *states.shape[:2]).transpose(1, 2, 0)
            for name in ("u", "u_t")
        )
        r = (ends - starts) / self.dt
        kernels.wave_between_levels(r, self.dt, states, after, u, u_t, self._problem.threads)
        if r.any():
            self._marcher.settle_each(u[:, :, None], ends)

    def _energy(self, states: Array) -> Array:
        grid = self._marcher.grid
        periodic = (*grid.periodic, True)[:2]
        energy = kernels.wave_energy(states, self.dt, self._rates, *periodic, self._problem.threads)
        with np.errstate(over="ignore", invalid="ignore"):
            if self._faces is not None:
                energy += kernels.wave_strain(states, self._faces, *periodic)
            return np.asarray(energy * math.prod(grid.spacing))
