"""Holds the saved times of a run."""

import math
from collections.abc import Mapping

from fdlab._engine.pages import arrays_to_keep
from fdlab._engine.run import Run
from fdlab._input import checks
from fdlab._input.types import Array


class Recorder:
    """Room for `expected` saved times, which grows if a run needs more."""

    def __init__(self, run: Run, ndim: int, expected: int) -> None:
        self._run = run
        self._ndim = ndim
        self._first = run.steps
        self.times: list[float] = []
        self.steps = 0
        """Those of this run that reach the last saved time, a shortened one included."""
        self._arrays = self._allocate(expected)

    def save(self, t: float) -> None:
        k, run = self._reserve(1), self._run
        run.save(t, {name: array[k, ...] for name, array in self._arrays.items()})
        self.add([t], run.steps + (k > 0 and not run.is_at(t)))

    def room(self, count: int) -> Mapping[str, Array]:
        k = self._reserve(count)
        return {name: array[k : k + count] for name, array in self._arrays.items()}

    def add(self, times: list[float], steps: int) -> None:
        self.times += times
        self.steps = steps - self._first

    def arrays(self) -> Mapping[str, Array]:
        return {name: array[: len(self.times)] for name, array in self._arrays.items()}

    def _reserve(self, count: int) -> int:
        """The first of `count` free rows."""
        k = len(self.times)
        if k + count > self._capacity:
            full, self._arrays = self._arrays, self._allocate(k + k // 2 + count)
            for name, array in full.items():
                self._arrays[name][:k] = array[:k]
        return k

    def _allocate(self, count: int) -> dict[str, Array]:
        shapes = self._run.shapes
        checks.require_memory(
            f"the result, with {count:,} saved times,",
            count * (8 + sum(map(math.prod, shapes.values()))),
            "Ask for fewer times, or use fewer nodes.",
        )
        self._capacity = count
        if self._ndim == 1:
            arrays = arrays_to_keep([(count, *shape) for shape in shapes.values()])
        else:  # laid out as Fortran has them, x fastest, so that saving is a straight copy
            turned = arrays_to_keep([(count, *s[:-2], *s[:-3:-1]) for s in shapes.values()])
            arrays = [array.swapaxes(-1, -2) if array.ndim > 1 else array for array in turned]
        return dict(zip(shapes, arrays, strict=True))
