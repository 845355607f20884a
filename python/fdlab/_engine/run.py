"""A checked problem, and a solution of it in progress."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Protocol

from fdlab._engine.method import Method
from fdlab._engine.pages import new_array
from fdlab._engine.sides import Side
from fdlab._input import checks
from fdlab._input.types import Array
from fdlab.boundary import Condition
from fdlab.errors import BlowUpError
from fdlab.grid import Grid

MAX_STEPS = 10**12
SAFETY = 0.9
"""The share of the stability limit that the default step takes."""


@dataclass(slots=True)
class Problem:
    """The checked arguments of `solve`."""

    grid: Grid
    method: Method
    initial: Mapping[str, Any]
    """The user's data for every field."""
    conditions: Mapping[Side, Condition]
    t_end: float
    cfl: float | None
    dt: float | None
    threads: int
    t_start: float = 0.0
    origin: float = 0.0
    """The time of level 0: `t_start`, unless the run carries on from an earlier one."""

    @property
    def duration(self) -> float:
        return self.t_end - self.t_start


class Stopped(Exception):
    """The step that was to reach `time` failed. The run is still at its last good level."""

    error: type[BlowUpError] = BlowUpError
    """What `solve` raises for it."""

    def __init__(self, time: float, reason: str = "the solution stopped being finite") -> None:
        super().__init__(reason)
        self.time = time


class Store(Protocol):
    """Where a batch of saved times goes."""

    def room(self, count: int) -> Mapping[str, Array]:
        """For each of a run's `shapes`, the next `count` rows."""

    def add(self, times: list[float], steps: int) -> None:
        """Says which times those rows now hold, and the steps that reach the last."""


class Run(ABC):
    """A solution in progress."""

    steps: int = 0
    """The whole steps taken."""
    dt: float | None = None
    """The length of a whole step, if all are alike."""
    warning: str | None = None
    """Why the run is expected to be unstable or unresolved, if it is."""
    updates_per_step: int
    """Roughly the node updates in a step, to size the first Fortran call."""
    shapes: Mapping[str, tuple[int, ...]]
    """The shape of each thing that `save` writes."""

    def __init__(self, problem: Problem, state: Array) -> None:
        self.time = problem.t_start
        self.cautions: list[str] = []
        """What else the user should know, apart from the `warning`."""
        self._problem = problem
        self._origin = problem.origin
        self._blur = 4e-16 * abs(problem.origin)  # what rounding does to a time near it
        self._state = state
        self._spare = new_array(state.shape, lane=1)

    def _swap(self) -> None:
        self._state, self._spare = self._spare, self._state

    @abstractmethod
    def steps_to(self, t: float) -> int:
        """The steps in all, a short last one included, to reach t: an estimate if steps vary."""

    @abstractmethod
    def is_at(self, t: float) -> bool:
        """Whether the current level is at time t, to rounding."""

    @abstractmethod
    def advance(self, until: float, most: int) -> int:
        """Take up to `most` whole steps that do not pass `until`; return how many, 0 at the end."""

    @abstractmethod
    def save(self, t: float, out: Mapping[str, Array]) -> None:
        """Write the fields at t, which is less than a step ahead. The run stays where it is."""

    def batch(self, wanted: deque[float] | None, most: int, store: Store) -> bool:
        """Take up to `most` steps and save on the way, if that is quicker. Returns whether it did.

        It saves every step short of the end, or else takes the times that it passes from `wanted`.
        """
        return False

    def level(self) -> dict[str, Any] | None:
        """All that `resume` needs to put another run where this one is, if it can."""
        return None

    def resume(self, level: Mapping[str, Any]) -> bool:
        """Take the place of an earlier run, unless it has other steps. Returns whether it did."""
        return False

    def _level(self) -> dict[str, Any]:
        place = {"origin": self._origin, "time": self.time, "steps": self.steps}
        return {"state": self._state, "dt": self.dt, **place}

    def _resume(self, level: Mapping[str, Any], components: int) -> bool:
        if level["dt"] != self.dt or level["state"].shape != self._state.shape:
            return False
        self._state[:, :, :components] = level["state"][:, :, :components]
        self.time, self.steps = level["time"], level["steps"]
        return True


def new_state(grid: Grid, components: int, levels: int = 1) -> Array:
    """An array (i, j, component, level) for Fortran; `field_of` picks a grid function out of it."""
    # A run has two states, and as much again in patches or a matrix.
    checks.require_memory("the run", 5 * grid.size * components * levels, "Use fewer nodes.")
    return new_array((*(*grid.shape, 1)[:2], components, levels))


def field_of(state: Array, component: int = 0, level: int = 0) -> Array:
    """A view with the grid's shape."""
    return state[:, 0, component, level] if state.shape[1] == 1 else state[:, :, component, level]
