"""The boundary conditions of shallow water, in Fortran's terms.

A state's components are the fields (h, hu, and hv in 2D), and then those of the ground: the bed,
and Manning's n if there is friction. A level bed without friction is left out.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from fdlab._engine.rules import End, Ghost, Rule, RuleArrays, Values, plain_rule, side_values
from fdlab._engine.run import Problem
from fdlab._engine.sides import SIDES, Side
from fdlab._input import checks
from fdlab._input.functions import Part
from fdlab._input.labels import dimensions, is_labelled
from fdlab._input.types import Array, Data
from fdlab.boundary import Condition, Depth, Dirichlet, Extrapolate, Inflow, Neumann, Outflow, Wall

_GIVES = {Wall: 1, Inflow: 1, Depth: 2, Outflow: 3}
"""What an end gives, as the Fortran numbers it: a discharge, a depth, or nothing."""


class Channel:
    """The sides of one problem."""

    def __init__(self, problem: Problem, gravity: float, ground: int) -> None:
        self._grid = problem.grid
        self._fields = tuple(problem.initial)
        self._gravity = gravity
        self._components = len(self._fields) + ground
        self._conditions = [problem.conditions.get(side) for side in SIDES[: 2 * self._grid.ndim]]
        self.ends = [_gives(condition) for condition in self._conditions]
        rules = {side: self._rule(side, given) for side, given in problem.conditions.items()}
        self.sides = RuleArrays(self._grid, self._components, rules)

    def incoming(self, values: Array) -> Array:
        """The least wave speeds (level, side) that go with boundary values."""
        speeds = np.zeros(values.shape[2:])
        for k, condition in enumerate(self._conditions):
            h, discharge = values[:, 0, :, k], abs(values[:, SIDES[k].axis + 1, :, k])
            if isinstance(condition, Inflow):  # no depth carries it with a smaller u + sqrt(g h)
                speeds[:, k] = 3 * np.cbrt(self._gravity * discharge.max(axis=0) / 4)
            elif isinstance(condition, Depth | Dirichlet):
                u = np.divide(discharge, h, out=np.zeros_like(h), where=h > 0)
                speeds[:, k] = (u + np.sqrt(self._gravity * h)).max(axis=0)
        return speeds

    def _rule(self, side: Side, condition: Condition) -> Rule:
        count, normal = len(self._fields), 1 + side.axis
        ground = [End.FREE] * (self._components - count)
        match condition:
            case Wall():
                # The momentum towards the wall is odd about it, and the rest is even.
                ghosts, ends = [Ghost.MIRROR] * self._components, [End.FREE] * self._components
                ghosts[normal], ends[normal] = Ghost.LINEAR, End.GIVEN
                return Rule(ghosts, ends)
            case Inflow(discharge):
                values = self._values(side, {normal: discharge}, scale=-side.outward)
                return Rule(Ghost.LINEAR, values=values)
            case Depth(h):
                parts = {0: Part(h, self._picker(0, side)) if callable(h) else h}
                return Rule(Ghost.LINEAR, values=self._values(side, parts, depth=True))
            case Dirichlet(value):
                values = self._values(side, self._parts(value, side), depth=True)
                return Rule(Ghost.LINEAR, [*[End.GIVEN] * count, *ground], values)
            case Neumann(gradient):
                step = side.outward * self._grid.spacing[side.axis]
                values = self._values(side, self._parts(gradient, side), scale=step)
                return Rule(Ghost.MIRROR, values=values)
            case Extrapolate():
                rule = plain_rule(condition, side, self._grid)
                assert rule is not None and isinstance(rule.end, End)
                return Rule(Ghost.OPEN, [*[rule.end] * count, *ground])
        return Rule(Ghost.OPEN)

    def _values(
        self, side: Side, parts: Mapping[int, Data], scale: float = 1.0, depth: bool = False
    ) -> Values:
        """Data for some of the components. The others are zero."""
        given = {k: side_values(data, side, self._grid, scale=scale) for k, data in parts.items()}

        def sampled(times: Array) -> Array:
            columns = {k: values.at(times)[:, 0] for k, values in given.items()}
            along = max(column.shape[1] for column in columns.values())
            values = np.zeros((len(times), self._components, along))
            for k, column in columns.items():
                values[:, k] = column
            if depth:
                _depth(side, values[:, 0])
            return values

        varying = {k: values.singly[0] for k, values in given.items() if values.singly}
        if depth and (h := varying.get(0)):
            varying[0] = lambda t: _depth(side, h(t))
        return Values(sampled, bool(varying), varying)

    def _parts(self, data: Any, side: Side) -> Mapping[int, Data]:
        """Data for all the fields, or a function that gives them, taken apart."""
        count = len(self._fields)
        if callable(data):
            last: list[Any] = []
            return {k: Part(data, self._picker(k, side), last) for k in range(count)}
        return dict(enumerate(self._separate(data, side)))

    def _picker(self, k: int, side: Side) -> Callable[[Any, tuple[int, ...]], Any]:
        def pick(values: Any, shape: tuple[int, ...]) -> Any:
            if isinstance(values, float):
                return values if k == 0 else 0.0
            if len(shape) == self._grid.ndim and isinstance(values, np.ndarray):  # many times
                return (values if k == 0 else 0.0) if values.shape == shape else values[k]
            return self._separate(values, side)[k]

        return pick

    def _separate(self, values: Any, side: Side) -> Sequence[Any]:
        """One item for each field, from a dict, a sequence, or a bare depth."""
        fields, grid = self._fields, self._grid
        if is_labelled(values) and np.ndim(values):
            values = _by_field(values)
        if isinstance(values, Mapping):
            for name in values:
                checks.choice("field", name, fields, f" in the {side.name} boundary value")
            return [values.get(name, 0.0) for name in fields]
        if not isinstance(values, list | tuple):
            along = grid.shape[: side.axis] + grid.shape[side.axis + 1 :]
            if np.shape(values) != (len(fields),) and np.shape(values) in ((), along, grid.shape):
                return [values, *[0.0] * (len(fields) - 1)]
        if len(values) != len(fields):
            raise ValueError(
                f"the {side.name} boundary value must be a depth, or ({', '.join(fields)}), "
                f"got {checks.describe(values)}"
            )
        return list(values)


def _depth(side: Side, h: Any) -> Any:
    if (least := h if isinstance(h, float) else h.min()) < 0:
        raise ValueError(f"the depth on the {side.name} must not be negative, got {least}")
    return h


def _by_field(values: Any) -> Any:
    """A labelled array as a dict or a list of fields, or as it is if it is a bare depth."""
    dims = dimensions(values)
    others = [k for k, (name, _) in enumerate(dims) if name not in ("x", "y")]
    if not others:
        return {"h": values}
    for k in others:
        labels = dims[k][1]
        is_named = labels is not None and all(isinstance(label, str) for label in labels)
        if is_named or len(others) == 1 < len(dims):
            rows = getattr(values, "iloc", values)
            parts = [rows[(*[slice(None)] * k, n)] for n in range(values.shape[k])]
            return dict(zip(map(str, labels), parts, strict=True)) if is_named else parts
    return values


def _gives(condition: Condition | None) -> int:
    return next((number for kind, number in _GIVES.items() if isinstance(condition, kind)), 0)
