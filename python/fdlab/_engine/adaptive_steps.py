"""Runs whose steps follow the wave speeds, as those of the nonlinear equations do."""

import math
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial, reduce
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fdlab._engine.batches import BatchedRun, Levels
from fdlab._engine.fortran import Job, copy_into, kernels
from fdlab._engine.lookahead import Lookahead
from fdlab._engine.robin import feeding_robin
from fdlab._engine.rules import RuleArrays
from fdlab._engine.run import MAX_STEPS, SAFETY, Problem, Stopped, field_of
from fdlab._engine.splitting import UNSPLIT, Sequence4
from fdlab._input import checks
from fdlab._input.types import Array

_ROUNDING = 1e-13  # relative, in a time
_BLOCK_VALUES = 2**16  # boundary values held at once
_WATCH_STEPS = 256  # a flow's `doubt` sees the state at least this often
_NEARLY = 0.9  # of a step: if incoming waves allow this much, its ends say all about them
_NO_FRAMES = np.empty((1, 1)), np.empty(1)
_FAILED, _STALLED = 1, 2  # as in fortran/engine/adaptive_marching.f90


def blown_up(t: float, state: Array) -> Stopped:
    """Why a run cannot go on from `state`."""
    if not checks.all_finite(state):
        return Stopped(t)
    return Stopped(
        t, f"the waves became so fast that the run would need over {MAX_STEPS:.0e} steps"
    )


@dataclass(frozen=True)
class Flow:
    """What a run needs to know of a nonlinear equation: fortran/engine/nonlinear_methods.f90."""

    equation: str
    constants: Sequence[float]
    sides: RuleArrays
    incoming: Callable[[Array], Array]
    """The wave speeds (level, side) that boundary values (node, component, level, side) bring."""
    failure: Callable[[float, Array], Stopped] = blown_up
    """Says what is wrong with a state from which the run cannot go on."""
    ends: Sequence[int] = (0, 0)
    sequence: Sequence4 = UNSPLIT
    first_speeds: Sequence[float] = (0.0, 0.0)
    """Along x and y: the speeds that a force gives within a cell, for the first step to allow."""
    doubt: Callable[[float, Array], str | None] | None = None
    """Says why a state at some time, and so the rest of the run, is not to be trusted."""
    thresholds: Sequence[int] = ()
    """Which constants are small shares of the first data, and so pass from one leg to the next."""


class AdaptiveRun(BatchedRun):
    """Marches `state`, whose first components are the problem's fields."""

    def __init__(self, problem: Problem, flow: Flow, state: Array) -> None:
        super().__init__(problem, state)
        self.dt = problem.dt
        self.shapes = dict.fromkeys(problem.initial, problem.grid.shape)
        self.updates_per_step = 4 * (state.size + 256) * max(1, sum(flow.sequence[1:]))
        self.cautions += feeding_robin(problem.conditions)
        self._flow = flow
        self._constants = np.array(flow.constants, float)
        self._clock = np.zeros(2)
        """The time since the origin, and what rounding has added to it."""
        self._shortest = problem.duration / MAX_STEPS
        self._spacing = np.array(problem.grid.spacing)
        self._limit = _limits(flow.sequence)
        self._pause_at = self._limit * (1 + 1e-9)
        self._cfl = SAFETY * self._limit if problem.cfl is None else np.full(2, problem.cfl)
        self._doubt, self._next_watch = flow.doubt, 0
        self._lookahead = None
        if flow.sides.varies and self.dt is None:
            by_side = self._spacing.repeat(2), self._cfl[: len(self._spacing)].repeat(2)
            self._allowed = partial(_allowed_steps, flow, *by_side)
            self._lookahead = Lookahead(flow.sides, problem, self._allowed)

        first = self._values(np.zeros(1))
        if flow.sides.settles:
            kernels.settle_level(flow.sides.rules, flow.sides.numbers, first, state)
        for ground in range(len(self.shapes), state.shape[2]):
            copy_into(field_of(self._spare, ground), field_of(state, ground), problem.threads)
        self._pair = first.T.repeat(2, axis=1).T
        """The boundary values at the two ends of the coming step."""
        self._rates: Array = kernels.wave_rates(flow.equation, self._constants, state)
        if self.dt is None and any(flow.first_speeds):
            self._rates = np.maximum(self._rates, flow.first_speeds / self._spacing)
        self._least_rates = _incoming_rates(flow, self._spacing, first)[0]
        self._can_start = self._rates.max() < sys.float_info.max
        if self._can_start and problem.duration > MAX_STEPS * (dt := self._usual_step()):
            raise ValueError(
                f"t_end = {problem.t_end:g} with dt = {dt:g} needs more steps than "
                f"the limit of {MAX_STEPS:.0e}"
            )

    def steps_to(self, t: float) -> int:
        if not self._can_start or t <= self.time:
            return self.steps
        steps = (t - self.time) / max(self._usual_step(), self._shortest)
        return self.steps + max(1, math.ceil(steps * (1 - _ROUNDING)))

    def is_at(self, t: float) -> bool:
        return bool(abs(self.time - t) <= self._rounding(t))

    def advance(self, until: float, most: int) -> int:
        return self._advance(until, most, None)

    def save(self, t: float, out: Mapping[str, Array]) -> None:
        state = self._state
        if not self.is_at(t):
            state, dt = self._spare, t - self.time
            if not self._side_step(self._values(np.array([0, dt])), dt, self._state, state):
                raise self._flow.failure(t, state)
        for k, name in enumerate(self.shapes):
            copy_into(out[name], field_of(state, k), self._problem.threads)

    def level(self) -> dict[str, Any]:
        numbers = {"clock": self._clock, "rates": self._rates, "constants": self._constants}
        seen = self._lookahead and self._lookahead.memory(self.time)
        return {**self._level(), **numbers, "seen": seen}

    def resume(self, level: Mapping[str, Any]) -> bool:
        if not self._resume(level, len(self.shapes)):
            return False
        self._clock[:] = level["clock"]
        self._rates = level["rates"].copy()
        for k in self._flow.thresholds:
            if level["constants"][k] > 1e-3 * self._constants[k]:  # else the leg had no data
                self._constants[k] = level["constants"][k]
        if self._lookahead is not None and level["seen"] is not None:
            self._lookahead.recall(level["seen"])
        self._pair[...] = self._values(np.zeros(1))
        return True

    @cached_property
    def _job(self) -> Job:
        """Opened at the first step, since `resume` may change the constants."""
        flow, method = self._flow, self._problem.method
        number = kernels.open_nonlinear(
            flow.equation,
            self._constants,
            method.name,
            int(method.parameter),
            flow.ends,
            flow.sequence,
            self._state.shape[:2],
            flow.sides.rules,
            flow.sides.numbers,
            self._cfl,
            self._least_rates,
            self._problem.threads,
        )
        if not number:
            raise NotImplementedError(f"{flow.equation} has no Fortran for {method.name}")
        return Job(number, kernels.close_nonlinear)

    def _advance_keeping(self, states: Array, times: Array) -> None:
        frames, k = states.reshape(-1, len(times), order="F"), 0
        try:
            while k < len(times):
                kept = frames[:, k:], times[k:]
                if not (taken := self._advance(self._problem.t_end, len(times) - k, kept)):
                    break
                k += taken
        finally:
            times += self._origin

    def _save_levels(self, levels: Levels, out: Mapping[str, Array]) -> int:
        states, _, starts, ends = levels
        good = len(ends)
        if (ends > starts).any():
            before, states = states, states.copy(order="F")
            values = self._flow.sides.values(np.column_stack([starts, ends]).ravel)
            for k, dt in enumerate((ends - starts).tolist()):
                pair = values[:, :, 2 * k : 2 * k + 2] if self._flow.sides.varies else values
                if dt and not self._side_step(pair, dt, before[..., k], states[..., k]):
                    good = k
                    break
        for c, rows in enumerate(out.values()):
            rows[:good] = states[:, :, c, 0, :good].transpose(2, 0, 1).reshape(rows[:good].shape)
        return good

    def _rounding(self, times: Any) -> Any:
        return _ROUNDING * (times - self._origin) + self._blur

    def _advance(self, until: float, most: int, kept: tuple[Array, Array] | None) -> int:
        """`advance`, with each new level and its clock written to `kept`, if that is given."""
        if not self._can_start:
            raise self._flow.failure(self.time, self._state)
        if self.is_at(until):
            return 0
        most, latest = self._watch(most), until - self._origin + self._rounding(until)
        if self._lookahead is not None:
            return self._follow_values(self._lookahead, latest, most, kept)
        sides = self._flow.sides
        if self.dt is not None and sides.varies:
            room = int((until - self.time) / self.dt) + 1
            most = min(most, room, max(1, _BLOCK_VALUES // sides.values_per_level))
        values = sides.values(
            lambda: self._within(self.time + self._usual_step() * np.arange(most + 1))
        )
        self._check_limit(self._usual_step())
        return self._march(values, self.dt or 0.0, latest, most, kept or _NO_FRAMES)

    def _follow_values(
        self, lookahead: Lookahead, latest: float, most: int, kept: tuple[Array, Array] | None
    ) -> int:
        """A call for each step, since its boundary values must wait until its length is known."""
        start, end = self._pair[:, :, 0], self._pair[:, :, 1]
        cfl_x, cfl_y = self._cfl.tolist()
        is_too_long = bool((self._cfl > self._pause_at).any())
        renew, t_end = self._flow.sides.renew, self._problem.t_end
        for taken in range(most):
            rate_x, rate_y = self._rates.tolist()
            dt = cfl_x / rate_x if rate_x else math.inf
            if rate_y:
                dt = min(dt, cfl_y / rate_y)
            renewed = None
            if (ceiling := lookahead.ceiling(self.time, self.steps, dt)) < _NEARLY * dt:
                dt = self._step_ahead(lookahead, dt)
            elif ceiling < dt:
                renew(end, min(self.time + dt, t_end))
                renewed = dt
                dt = min(dt, *self._allowed(self._pair).tolist())
            if is_too_long:
                self._check_limit(dt)
            if self._clock.item(0) + dt > latest:
                return taken
            if dt != renewed:
                renew(end, min(self.time + dt, t_end))
            frames = _NO_FRAMES if kept is None else (kept[0][:, taken:], kept[1][taken:])
            self._march(self._pair, dt, latest, 1, frames)
            start[...] = end
        return most

    def _march(
        self, values: Array, dt: float, latest: float, most: int, kept: tuple[Array, Array]
    ) -> int:
        """Steps of dt, or with 0 those that follow the waves. Returns how many it took."""
        current, taken, status = kernels.march_nonlinear(
            self._job.number,
            values,
            dt,
            self._pause_at,
            self._shortest,
            latest,
            most,
            self._state,
            self._spare,
            self._clock,
            self._rates,
            *kept,
        )
        if current == 2:
            self._swap()
        self.steps += taken
        self.time = self._origin + self._clock.item(0)
        if status == _FAILED:
            raise self._flow.failure(self.time + (dt or self._usual_step()), self._spare)
        if status == _STALLED:
            raise self._flow.failure(self.time, self._state)
        return int(taken)

    def _side_step(self, values: Array, dt: float, state: Array, after: Array) -> bool:
        """Whether the step succeeded."""
        controls, numbers = (dt, self._pause_at, 0.0, dt, 1), (np.zeros(2), self._rates.copy())
        _, taken, _ = kernels.march_nonlinear(
            self._job.number, values, *controls, state, after, *numbers, *_NO_FRAMES
        )
        return bool(taken)

    def _watch(self, most: int) -> int:
        """Puts the flow's doubt, if that is due. Returns the steps to take before the next time."""
        if self._doubt is None:
            return most
        if self.steps >= self._next_watch:
            self._next_watch = self.steps + min(1 + self.steps // 8, _WATCH_STEPS)
            if caution := self._doubt(self.time, self._state):
                self.cautions.append(caution)
                self._doubt = None
        return min(most, self._next_watch - self.steps)

    def _usual_step(self) -> float:
        """dt, or the step for the current waves and the first to come in; infinite with none."""
        if self.dt is not None:
            return self.dt
        limits = zip(
            self._cfl.tolist(), np.maximum(self._rates, self._least_rates).tolist(), strict=True
        )
        return min(float(cfl / rate) if rate else math.inf for cfl, rate in limits)

    def _step_ahead(self, lookahead: Lookahead, longest: float) -> float:
        """A step that also suits the boundary values during it, which may wake a calm grid."""
        ahead, values = lookahead.probe(self.time, longest, self.cautions)
        allowed = np.minimum(np.minimum.accumulate(self._allowed(values)), longest)
        if allowed[-1] >= ahead[-1]:
            is_last = ahead[-1] >= self._problem.t_end - self.time
            return float(allowed[-1] if is_last else ahead[-1])
        if allowed[-1] >= _NEARLY * ahead[-1]:  # which does not depend on where the probes lie
            return float(allowed[-1])
        return float(np.minimum(ahead, allowed).max())

    def _values(self, ahead: Array) -> Array:
        """The boundary values at these times from now."""
        return self._flow.sides.values(lambda: self._within(self.time + ahead))

    def _within(self, times: ArrayLike) -> Array:
        """No value is asked for past the end."""
        return np.minimum(times, self._problem.t_end)

    def _check_limit(self, dt: float) -> None:
        if self.warning is not None:
            return
        step = min(dt, self._problem.t_end - self.time)
        rates = self._rates.tolist()
        axis = int(np.argmax(self._rates / self._limit))
        rate, limit = rates[axis], self._limit[axis]
        if rate * step > limit * (1 + 1e-9):
            self._pause_at = np.full(2, math.inf)
            self.warning = (
                f"{self._problem.method.name} has the stability limit cfl <= {limit:g} "
                f"(dt <= {limit / rate:.6g} at t = {self.time:.6g}), and this run has "
                f"cfl = {rate * dt:.6g} (dt = {dt:.6g})"
            )


def _incoming_rates(flow: Flow, spacing: Array, values: Array) -> Array:
    """(level, axis): the wave speeds over the spacing that boundary values bring in."""
    rates = np.zeros((values.shape[2], 2))
    with np.errstate(over="ignore"):
        speeds = flow.incoming(values)
        rates[:, : len(spacing)] = np.maximum(speeds[:, ::2], speeds[:, 1::2]) / spacing
    return rates


def _allowed_steps(flow: Flow, spacing: Array, cfl: Array, values: Array) -> Array:
    """The longest step that each level of values allows. `spacing` and `cfl` are by side."""
    with np.errstate(divide="ignore", over="ignore"):
        steps = cfl / (flow.incoming(values) / spacing)
    return reduce(np.minimum, steps.T)


def _limits(sequence: Sequence4) -> Array:
    """The largest stable CFL number along x and y: 1 for each sweep that a step makes."""
    if sequence == UNSPLIT:
        return np.ones(2)
    outer, before, middle, after = sequence
    sweeps = np.array([before + after, middle], float)
    return sweeps if outer == 1 else sweeps[::-1].copy()
