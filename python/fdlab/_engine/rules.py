"""Boundary conditions in Fortran's terms: a rule for the ghost nodes and one for the end nodes."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property, lru_cache, partial
from typing import Any

import numpy as np

from fdlab._engine.sampling import in_time
from fdlab._engine.sides import SIDES, Side
from fdlab._input.types import Array, Data
from fdlab.boundary import Condition, Dirichlet, Extrapolate, Neumann, Robin
from fdlab.grid import Grid

Ghost = IntEnum("Ghost", "NONE WRAP MIRROR LINEAR OPEN", start=0)
"""The ghost rules of fortran/engine/domains.f90."""
End = IntEnum("End", "FREE GIVEN HELD COPIED LINEAR UPWIND SOMMERFELD", start=0)
"""The end rules of fortran/engine/domains.f90."""
_SETTLED = frozenset({End.GIVEN, End.COPIED, End.LINEAR})


@dataclass(slots=True)
class Values:
    """A side's data: `at(times)` has the shape (time, component, node along the side)."""

    at: Callable[[Array], Array]
    varies: bool
    singly: Mapping[int, Callable[[float], float | Array]] | None = None
    """A quicker way to one time: for each component that varies, its values along the side."""
    parts: Sequence["Values"] = ()
    """Each component on its own, where `at` only stacks those."""


@dataclass(slots=True)
class Rule:
    """The treatment of one side. `ghost` and `end` are for all components, or one for each."""

    ghost: Ghost | Sequence[Ghost]
    end: End | Sequence[End] = End.FREE
    values: Values | None = None
    robin: float = 0.0
    rate: float = 0.0


_PERIODIC = Rule(Ghost.WRAP)
_EXTRAPOLATED = Rule(Ghost.LINEAR, End.COPIED), Rule(Ghost.LINEAR, End.LINEAR)
_ANY_TIME = np.zeros(1)


def side_values(
    data: Data, side: Side, grid: Grid, components: int | None = None, scale: float = 1.0
) -> Values:
    if type(data) is float:
        steady = np.empty((1, components or 1, grid.size // grid.shape[side.axis]))
        steady.fill(scale * data)
        return Values(lambda times: steady.repeat(len(times), 0), False)
    name = f"the {side.name} boundary value"
    at_times = in_time(name, side.restrict(data, grid), side.coordinates(grid), components)

    def sampled(times: Array) -> Array:
        return scale * at_times(times).reshape(len(times), components or 1, -1)

    if components is None and callable(data):
        value = at_times.value
        return Values(sampled, True, {0: value if scale == 1 else lambda t: scale * value(t)})
    return Values(sampled, at_times.varies)


def plain_rule(
    condition: Condition, side: Side, grid: Grid, components: int | None = None
) -> Rule | None:
    """The rule of a condition that means the same for every equation."""
    step = side.outward * grid.spacing[side.axis]
    match condition:
        case Dirichlet():
            values = side_values(condition.value, side, grid, components)
            return Rule(Ghost.LINEAR, End.GIVEN, values)
        case Robin(a, 0, value):
            return Rule(Ghost.LINEAR, End.GIVEN, side_values(value, side, grid, components, 1 / a))
        case Neumann(gradient):
            return Rule(Ghost.MIRROR, values=side_values(gradient, side, grid, components, step))
        case Robin(a, b, value):
            values = side_values(value, side, grid, components, step / b)
            return Rule(Ghost.MIRROR, values=values, robin=step * a / b)
        case Extrapolate(order=order):
            if grid.shape[side.axis] < 3 + order:
                raise ValueError(f"{condition} needs {3 + order} nodes or more, got {grid.shape}")
            return _EXTRAPOLATED[order]
    return None


def _hashable(rule: int | Sequence[int]) -> int | tuple[int, ...]:
    return rule if isinstance(rule, int) else tuple(rule)


@lru_cache(64)
def _table(kinds: tuple[tuple[Any, Any], ...], components: int) -> tuple[Any, bool]:
    """Each side's (ghost, end) as (component, ghost or end, side); and whether any settles."""
    table = [[[k] * components if isinstance(k, int) else k for k in side] for side in kinds]
    rules = np.array(table, np.intc).T
    rules.flags.writeable = False
    return rules, not all(_SETTLED.isdisjoint(ends) for _, ends in table)


class RuleArrays:
    """The rules of all sides, as the arrays that `domain%describe` takes."""

    def __init__(self, grid: Grid, components: int, rules: Mapping[Side, Rule]) -> None:
        sides, along = SIDES[: 2 * grid.ndim], max(grid.shape) if grid.ndim == 2 else 1
        self.numbers = np.zeros((2, len(sides)), order="F")
        self._steady = np.zeros((along, components, 1, len(sides)), order="F")
        self._varying: dict[int, Values] = {}
        kinds = []
        for k, side in enumerate(sides):
            rule = rules.get(side, _PERIODIC)
            kinds.append((_hashable(rule.ghost), _hashable(rule.end)))
            if rule.robin or rule.rate:
                self.numbers[:, k] = rule.robin, rule.rate
            if rule.values is not None and rule.values.varies:
                self._varying[k] = rule.values
            elif rule.values is not None:
                data = rule.values.at(_ANY_TIME).T
                self._steady[: len(data), :, :, k] = data
        self.rules, self.settles = _table(tuple(kinds), components)
        """`settles` is whether any end node follows from its own level."""
        self._shape = grid.shape
        self.varies = bool(self._varying)
        self.values_per_level = self._steady.size

    def values(self, times: Callable[[], Array]) -> Array:
        """(node, component, level, side). Data that do not vary have one level."""
        if not self.varies:
            return self._steady
        at = times()
        values = self._steady.T.repeat(len(at), axis=1)
        for k, side in self._varying.items():
            data = side.at(at)
            values[k, :, :, : data.shape[-1]] = data
        return values.T

    def renew(self, level: Array, t: float) -> None:
        """Makes one level of values, (node, component, side), those at t."""
        for place, value in self._renewals:
            level[place] = value(t)

    @cached_property
    def _renewals(self) -> list[tuple[Any, Callable[[float], float | Array]]]:
        renewals: list[tuple[Any, Callable[[float], float | Array]]] = []
        for k, side in self._varying.items():
            along = math.prod(self._shape) // self._shape[SIDES[k].axis]
            if side.singly is None:
                renewals.append((np.s_[:along, :, k], partial(_at_one_time, side)))
            else:
                nodes = slice(along) if along > 1 else 0
                renewals += [((nodes, c, k), value) for c, value in side.singly.items()]
        return renewals


def _at_one_time(values: Values, t: float) -> Array:
    return np.asarray(values.at(np.array([t]))[0].T)
