"""Turns users' numbers, arrays and functions into arrays."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import lru_cache, partial
from typing import Any

import numpy as np

from fdlab._input import checks
from fdlab._input.arguments import bind, refuse_fields
from fdlab._input.data import is_function
from fdlab._input.functions import Caller, Part, Point, is_single, read_only, shape_of
from fdlab._input.labels import by_labels, is_labelled
from fdlab._input.types import Array, Data
from fdlab.grid import Grid

_LEAST_BLOCK = 9  # fewer times are quicker one by one, unless the function needs no checking
_SMALL = 2**12  # nodes: on more, the work around a call is nothing beside the call
_NUMBERS = (float, int, np.bool_, np.integer)
_PLAIN = (float, int, np.ndarray)


def coordinates(grid: Grid) -> dict[str, Array]:
    """The arguments of a function of space: {"x": ...} or {"x": ..., "y": ...}."""
    return dict(zip("xy", _kept_mesh(grid) if grid.size <= _SMALL else grid.mesh, strict=False))


@lru_cache(8)
def _kept_mesh(grid: Grid) -> tuple[Array, ...]:
    return grid.mesh


def one_field(exact: Any, name: str, derive: Callable[[Any], Array] | None = None) -> Any:
    """One field's part of `exact`, which may be, or may return, a dict by field.

    `derive` makes the field from the others, if the dict has no entry for it.
    """
    refuse_fields("exact", exact, [name])
    if callable(exact):
        return Part(exact, lambda result, _: _entry(result, name, derive))
    return _entry(exact, name, derive)


def _entry(exact: Any, name: str, derive: Callable[[Any], Array] | None) -> Any:
    if not isinstance(exact, Mapping):
        return exact
    if name in exact:
        return exact[name]
    if derive is None or any(map(callable, exact.values())):
        raise ValueError(f"exact must have an entry for {name!r}, got {list(exact)}")
    return derive(exact)


def sample(
    name: str, data: Data, at: Mapping[str, Array | float], components: int | None = None
) -> Array:
    """`data` at the points `at`: a function's arguments by name, floats or arrays of one shape.

    The result has the points' shape, after an axis of `components` if that is given. It may be the
    caller's own array or a read-only view: copy it before writing.
    """
    return _Sampler(name, data, tuple(at), components)(tuple(at.values()))


def on_grid(name: str, data: Data, grid: Grid, components: int | None = None) -> Array:
    """`sample` at every node. Numbers and plain arrays need no coordinates."""
    if components is None and isinstance(data, _PLAIN):
        return _spread(name, data, grid.shape)
    return sample(name, data, coordinates(grid), components)


def in_time(
    name: str, data: Data, at: Mapping[str, Array], components: int | None = None
) -> "InTime":
    return InTime(_Sampler(name, data, ("t", *at), components), tuple(at.values()))


class InTime:
    """Samples `f(t, ...)` at each of some times, which become the first axis."""

    def __init__(self, sampler: "_Sampler", space: Point) -> None:
        self._sampler, self._space, self._shape = sampler, space, shape_of(space)
        self.parts = [InTime(part, space) for part in sampler.parts()]
        """A system's components, if they are given one by one and some are functions."""
        self.varies = sampler.caller is not None or bool(self.parts)
        self._ways: list[Callable[[Array], Array | None]] = [self._at_once]
        """The quick ways to many times that have not yet failed."""
        self._has_been_read = False
        self._direct = sampler.direct
        self._bare: Any = self._direct
        if isinstance(self._direct, Part):
            self._bare = partial(self._direct.shared, self._shape)
        self._nodes = [read_only(place) if self._shape else np.float64(place) for place in space]
        self._is_quick = self._direct is not None and not (self._shape and sampler.is_doubted)
        if self._direct is not None and math.prod(self._shape) <= _SMALL:
            self._ways.append(self._in_turn)

    def __call__(self, times: Array) -> Array:
        if self.parts:
            return np.stack([part(times) for part in self.parts], axis=1)
        if len(times) == 1:
            return self._one(float(times[0]))[None]
        if not self.varies:
            first = self._one(0.0)
            return np.broadcast_to(first, (len(times), *first.shape))
        if self._direct is not None and not self._shape:
            if len(times) > 3 * _LEAST_BLOCK and (block := self._block(times)) is not None:
                return block
            return np.array([float(self.value(t)) for t in times.tolist()])
        is_worth_it = len(times) >= _LEAST_BLOCK or self._sampler.is_plain
        if is_worth_it and (block := self._block(times)) is not None:
            return block
        levels = [self._one(t) for t in times.tolist()]
        if len(self._shape) == 2 and levels[0].flags.f_contiguous:
            return np.stack([level.swapaxes(-1, -2) for level in levels]).swapaxes(-1, -2)
        return np.stack(levels)

    def value(self, t: float) -> float | Array:
        """A scalar's value at one time, as a number if it is the same at all the nodes.

        It comes from a bare call, but anything unusual is left to the full rules.
        """
        if self._is_quick:
            try:
                value = self._bare(t, *self._nodes)
                if isinstance(value, _NUMBERS):
                    if math.isfinite(value):
                        return float(value)
                elif type(value) is np.ndarray and value.shape in ((), self._shape):
                    return checks.real_array("", value)
            except Exception:
                pass
        return self._sampler((t, *self._space))

    def _one(self, t: float) -> Array:
        self._has_been_read = True
        if self._direct is not None and not self._shape:
            return np.array(self.value(t))
        return self._sampler((t, *self._space))

    def _block(self, times: Array) -> Array | None:
        """All the times in a quick way, if there is one.

        Not every function allows it, and one that does may mean something else by it. Single times
        are the judge.
        """
        if self._ways and not self._has_been_read:
            self._one(float(times[0]))  # which raises the errors that have a clear cause
        while self._ways:
            block = None
            with suppress(Exception):
                block = self._ways[0](times)
            if block is not None and (self._sampler.is_plain or self._agrees(block, times)):
                return block
            del self._ways[0]
        return None

    def _at_once(self, times: Array) -> Array:
        """From one call."""
        shape = (len(times), *self._shape)
        if self._direct is not None and not self._shape and self._sampler.is_plain:
            if isinstance(self._direct, Part):
                return _spread("", self._direct.shared(shape, times, *self._nodes), shape)
            return _spread("", self._direct(read_only(times), *self._nodes), shape)
        arguments = (times.reshape(-1, *[1] * len(self._shape)), *self._space)
        block = self._sampler.at_once([np.broadcast_to(part, shape) for part in arguments])
        return block if block.ndim == len(shape) else block.swapaxes(0, 1)

    def _in_turn(self, times: Array) -> Array | None:
        """From a bare call at each time, for a function that needs t to be a number."""
        if not self._shape or not self._sampler.is_trusted:
            return None
        block = np.empty((len(times), *self._shape))
        for k, value in enumerate(self._sampler.in_turn(times.tolist(), self._space)):
            if not isinstance(value, _NUMBERS) and (value.shape, value.dtype) != (
                self._shape,
                float,
            ):
                return None
            block[k] = value
        return block if checks.all_finite(block) else None

    def _agrees(self, block: Array, times: Array) -> bool:
        probes = {0, len(times) // 2, len(times) - 1}
        if not any(block[k].any() for k in probes - {0}):  # a short pulse may lie between them
            probes.add(int(np.abs(block).reshape(len(times), -1).max(axis=1).argmax()))
        for k in sorted(probes):
            single = self._one(float(times[k]))
            if not (block[k] == single).all() and not np.allclose(block[k], single, 1e-13, 1e-300):
                return False
        return True


def check_arguments(name: str, function: Callable[..., Any], at: Mapping[str, object]) -> None:
    bind(name, function, tuple(at))


class _Sampler:
    """One piece of data, to be read at any points."""

    def __init__(
        self, name: str, data: Any, offered: tuple[str, ...], components: int | None
    ) -> None:
        self._name, self._data, self._offered, self._components = name, data, offered, components
        self.caller = None
        if callable(data):
            # Not a method of ours, as that cycle would keep the arrays until a collection.
            self.caller = Caller(name, data, offered, _Sampler(name, 0, offered, components)._read)

    def parts(self) -> list["_Sampler"]:
        has_parts = self._components and self.caller is None and is_function(self._data)
        return self._split(self._data) if has_parts else []

    @property
    def direct(self) -> Callable[..., Any] | None:
        """A scalar's function, to be called with none of the rules."""
        return None if self.caller is None or self._components else self.caller.function

    @property
    def is_plain(self) -> bool:
        """Whether an array of times must give the values that single times do."""
        return self.caller is None or self.caller.is_arithmetic

    @property
    def is_doubted(self) -> bool:
        return self.caller is None or bool(self.caller.doubt) or self.caller.by_node

    @property
    def is_trusted(self) -> bool:
        """Whether a few judged calls may vouch for many."""
        return self.caller is not None and self.caller.takes_many_times

    def in_turn(self, times: list[float], space: Point) -> Iterator[Any]:
        assert self.caller is not None
        return self.caller.in_turn(times, space)

    def __call__(self, point: Point) -> Array:
        if self.caller is not None:
            return self.caller(point)
        return self._read(self._data, point)

    def at_once(self, point: Point) -> Array:
        """From one unjudged call of the function. Raises for one that cannot be trusted so."""
        assert self.caller is not None
        if not self.caller.takes_many_times:
            raise ValueError("it needs single times")
        result = self.caller.on_arrays(point)
        if self.caller.doubt and is_single(result, shape_of(point)):
            return self.caller.as_constant(point, result)
        values = self._read(result, point)
        return values.copy(order="K") if self.caller.doubt else values

    def _read(self, values: Any, point: Point) -> Array:
        if type(values) is np.ndarray and self._components is None:
            return _spread(self._name, values, shape_of(point))
        if callable(values):  # an entry of a list or a dict that a function returned
            return _Sampler(self._name, values, self._offered, self._components)(point)
        if is_labelled(values) and (axes := _axes(self._offered, point)) is not None:
            values = by_labels(self._name, values, axes, line="y" not in self._offered)
        if self._components is None:
            return _spread(self._name, values, shape_of(point))
        return np.stack([part(point) for part in self._split(values)])

    def _split(self, values: Any) -> list["_Sampler"]:
        name, components = self._name, self._components
        assert components is not None
        if not isinstance(values, list | tuple):
            values = checks.real_array(name, values)
            if values.ndim == 0:
                values = [values] * components
        if components == 1 and len(values) != 1:
            values = [values]
        if len(values) != components:
            raise ValueError(
                f"{name} must have {components} components, got {len(values)}. Give a list with a "
                "number, an array or a function for each"
            )
        return [_Sampler(f"{name}[{k}]", v, self._offered, None) for k, v in enumerate(values)]


def _axes(offered: tuple[str, ...], point: Point) -> dict[str, Array] | None:
    """The nodes along each axis, if the points are those of a grid or of one of its sides."""
    space = {key: np.asarray(a) for key, a in zip(offered, point, strict=True) if key != "t"}
    ndim = len(shape_of(point))
    if ndim < 2:
        return {key: a for key, a in space.items() if a.size > 1 and np.ptp(a)}
    if ndim == len(space) == 2 and space["x"].strides[1] == space["y"].strides[0] == 0:
        return {"x": space["x"][:, 0], "y": space["y"][0]}
    return None


def _spread(name: str, values: object, shape: tuple[int, ...]) -> Array:
    array = checks.real_array(name, values)
    if array.shape == shape:
        return array
    if array.ndim and (shape or array.size != 1):
        raise ValueError(f"{name} must be one number or have shape {shape}, got {array.shape}")
    if not shape:
        return array.reshape(())
    return np.ndarray(shape, float, array.tobytes(), 0, (0,) * len(shape))  # a quick broadcast_to
