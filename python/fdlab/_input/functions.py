"""How a user's function is called: on whole arrays where that is what it means, or node by node.

Every function of time or space goes through `Caller`. docs/solve.md has the rules for users.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from fdlab._input import checks
from fdlab._input.arguments import Function, bind
from fdlab._input.axes import on_axes
from fdlab._input.chance import remember
from fdlab._input.doubt import Doubt, Uses, doubt
from fdlab._input.spies import Touched, Untouchable, watched
from fdlab._input.types import Array

Point = Sequence[Any]
"""A function's arguments: floats, and arrays of one shape."""
Shape = tuple[int, ...]
Reader = Callable[[Any, Point], Array]
"""Makes what a function returned an array that ends in the points' shape."""

_FEW, _MANY = 3, 512  # nodes at which single calls are compared with the call on arrays
_NEEDS_ARRAYS = (AttributeError, TypeError, IndexError)  # as x.mean(), len(x) and x[0] raise


@dataclass(frozen=True)
class Part:
    """A part of what a function returns: `pick(result, the shape of the points)`."""

    function: Function
    pick: Callable[[Any, Shape], Any]
    last: list[Any] = field(default_factory=list, compare=False)
    """The last time given to `shared`, and the function's result."""

    def __call__(self, *point: Any) -> Any:
        return self.pick(self.function(*point), shape_of(point))

    def shared(self, shape: Shape, t: Any, *nodes: Any) -> Any:
        """With one call for all the parts that share `last`, and so must share their nodes."""
        if not self.last or self.last[0] is not t:
            self.last[:] = t, self.function(read_only(t), *nodes)
        return self.pick(self.last[1], shape)


def shape_of(point: Point) -> Shape:
    shape: Shape = ()
    for argument in point:
        if len(own := getattr(argument, "shape", ())) > len(shape):
            shape = own
    return shape


class Caller:
    """Calls one function, as often as need be, and remembers what it has learnt of it."""

    def __init__(
        self, name: str, function: Function, offered: tuple[str, ...], read: Reader
    ) -> None:
        self._name, self._read = name, read
        part = function if isinstance(function, Part) else None
        own = function if part is None else part.function
        self._pick = None if part is None else part.pick
        # Unless it is told a type, np.vectorize cuts all values to the type of the first.
        self.by_node = isinstance(own, np.vectorize) and not (own.otypes or own.signature)
        """Whether it is known to be written for single numbers."""
        self._uses = Uses()
        self.doubt = doubt(own, self._uses)
        bound = bind(name, getattr(own, "pyfunc", own) if self.by_node else own, offered)
        self._bound = bound
        self.function = bound if part is None else replace(part, function=bound)
        self._has_y = offered[-2:] == ("x", "y")
        self._takes_axes = not (self.doubt or self._uses.looks_at_shapes)
        self.is_arithmetic = self._takes_axes and "COMPARE_OP" not in self._uses.words
        """Whether arrays must give it the values that numbers do. Truth values add differently."""
        self._writes = False
        self._calls = 0
        self._proven = False
        self._rewind: Callable[[], None] = lambda: None

    @property
    def takes_many_times(self) -> bool:
        """Whether a call with an array of times is worth trying."""
        return not (self.by_node or self.doubt == Doubt.MUCH or self._uses.generators)

    def __call__(self, point: Point) -> Array:
        """The values at `point`, in an array that the function cannot change later."""
        if self.by_node:
            return self._each_node(point)
        if self._uses.generators:
            self._rewind = remember(self._uses.generators)
        try:
            if self.doubt == Doubt.MUCH:  # a wrongly reduced array may well leave a domain
                with np.errstate(all="ignore"):
                    result = self.on_arrays(point)
            else:
                result = self.on_arrays(point)
        except MemoryError:
            raise
        except (TypeError, ValueError):
            return self._from_now_by_node(point)
        except Exception as error:
            return self._by_node_or_raise(point, error)
        try:
            values = self._read(result, point)
        except (TypeError, ValueError) as error:
            is_flattened = math.prod(shape_of(point)) == getattr(result, "size", 0) > 1
            if not self.doubt or (is_flattened and result.shape != shape_of(point)):
                raise
            return self._by_node_or_raise(point, error)
        if not self.doubt:
            return values
        if not values.shape or any(values.strides):
            values = values.copy(order="K")  # it may be a buffer that the next call fills again
        if math.prod(shape_of(point)) <= 1:
            return values
        judge = self._judge_number if is_single(result, shape_of(point)) else self._judge_array
        undo_trials = remember(self._uses.generators)
        with np.errstate(all="ignore"):
            values = judge(point, values)
        if not self.by_node:
            undo_trials()
        return values

    def on_arrays(self, point: Point) -> Any:
        """The one place where a function gets arrays for its values.

        They are read-only views, or copies once it has tried to change them. One that can only
        treat each node on its own gets just their axes, which saves it most of its work.
        """
        if self._takes_axes and len(shape := shape_of(point)) > 1:
            try:
                result = on_axes(self._bound, point, shape, self._has_y)
            except Exception:
                result = self._on_whole_arrays(point)
                self._takes_axes = False  # since they were all that was wrong
                return result
            return result if self._pick is None else self._pick(result, shape)
        return self._on_whole_arrays(point)

    def in_turn(self, times: list[float], space: Point) -> Iterator[Any]:
        """What it returns at each time, unjudged."""
        if self._writes or (self._takes_axes and len(shape_of(space)) > 1):
            return (self.on_arrays((t, *space)) for t in times)
        arrays = [read_only(argument) for argument in space]
        return (self.function(t, *arrays) for t in times)

    def _on_whole_arrays(self, point: Point) -> Any:
        if not self._writes:
            try:
                return self.function(*map(read_only, point))
            except ValueError as error:
                if "read-only" not in str(error):
                    raise
                self._writes = True
                self._rewind()
        return self.function(*map(copy, point))

    def as_constant(self, point: Point, result: Any) -> Array:
        """`result`, which is one number. Raises ValueError if it may depend on the arrays."""
        values = self._read(result, point)
        if not self._is_constant(point, values):
            raise ValueError("it is not constant")
        return values

    def _is_constant(self, point: Point, values: Array) -> bool:
        hidden = [Untouchable() if np.ndim(argument) else argument for argument in point]
        with suppress(Touched, Exception):
            return np.array_equal(self._read(self.function(*hidden), point), values)
        return False

    def _judge_number(self, point: Point, values: Array) -> Array:
        """One number came back: from a constant, a reduction or a random draw."""
        if self._is_constant(point, values):
            return values
        try:
            return self._from_now_by_node(point)
        except _NEEDS_ARRAYS:
            return values

    def _judge_array(self, point: Point, values: Array) -> Array:
        """An array came back, but some term of it may have been reduced over all the nodes."""
        self._calls += 1
        is_due = self._calls.bit_count() == 1  # a term may be switched on later: look again
        if self._proven and not is_due and self.doubt < Doubt.MUCH:
            return values
        is_flat = bool(values.min() == values.max())
        self._proven = not is_flat
        probes = _MANY if self.doubt == Doubt.MUCH and (is_due or is_flat) else _FEW
        if not self._differs(point, values, probes) or self._is_of_the_grid(point, values):
            return values
        try:
            single = self._each_node(point, finite=False)
        except _NEEDS_ARRAYS:
            return values
        finite = single[np.isfinite(single)]
        if not is_flat and (not finite.size or finite.min() == finite.max()):
            return values  # as u / u.max() is 1 for any single number
        self.by_node = True
        return checks.real_array(self._name, single)

    def _differs(self, point: Point, values: Array, probes: int) -> bool:
        """Whether it takes single numbers, and gives other values for them."""
        shape = shape_of(point)
        size = math.prod(shape)
        # Steps of the golden ratio leave no large gap along either axis.
        spread = (int(size * (k * 0.6180339887498949 % 1)) for k in range(1, probes + 1))
        tolerance = 1e-11 * max(values.max(), -values.min())
        for flat in range(size) if size <= probes else spread:
            index: Any = np.unravel_index(flat, shape)
            node = [float(a[index] if np.ndim(a) else a) for a in point]
            try:
                single = self._read(self.function(*node), node)
            except _NEEDS_ARRAYS:
                return False
            except Exception:
                continue
            if np.abs(single - values[(..., *index)]).max() > tolerance:
                return True
        return False

    def _is_of_the_grid(self, point: Point, values: Array) -> bool:
        """Whether it reduces the grid's own arrays, or depends on the order of the nodes."""
        if self._uses.only_converts:  # which hides its arrays from `watched`
            return True
        shape, noticed = shape_of(point), []
        order = np.random.default_rng(0).permutation(math.prod(shape))
        shuffled = [a.ravel()[order].reshape(shape) if np.ndim(a) else a for a in point]
        spied = [watched(a, lambda: noticed.append(1)) if np.ndim(a) else a for a in shuffled]
        try:
            again = self._read(self.function(*spied), shuffled).reshape(-1, order.size)
        except Exception:
            return True
        change = again - values.reshape(-1, order.size)[:, order]
        # One random number added to all the nodes changes them all alike.
        return bool(noticed or np.ptp(change, axis=1).max() > 1e-9 * np.abs(values).max())

    def _by_node_or_raise(self, point: Point, error: Exception) -> Array:
        try:
            return self._from_now_by_node(point)
        except Exception as failure:
            raise error from failure

    def _from_now_by_node(self, point: Point) -> Array:
        values = self._each_node(point)
        self.by_node = True
        return values

    def _each_node(self, point: Point, *, finite: bool = True) -> Array:
        shape = shape_of(point)
        columns = [np.broadcast_to(argument, shape).ravel().tolist() for argument in point]
        self._rewind()  # so that it draws the numbers that calls node by node alone would
        self._rewind = remember(())
        results: list[Any] = []
        each: Shape | None = None  # the shape of one node's values
        for node in zip(*columns, strict=True):
            result = self.function(*node)
            if each is None and (finite or not isinstance(result, float)):
                each = self._read(result, node).shape
            if isinstance(result, list | tuple) and (len(result),) == each and _are_floats(result):
                result = tuple(result)
            elif each or not isinstance(result, float | int):
                result = self._read(result, node).tolist()
            results.append(result)
        if not results:
            return self._read(0.0, point)
        values = checks.real_array(self._name, results, finite=finite)
        return values.T.reshape(values.shape[1:] + shape)


def _are_floats(items: Sequence[object]) -> bool:
    return all(isinstance(item, float | int) for item in items)


def is_single(result: Any, shape: Shape) -> bool:
    """Whether a function returned one number, or one for each component, for points of `shape`."""
    if isinstance(result, list | tuple):
        return (len(result),) != shape and all(np.ndim(part) == 0 for part in result)
    return np.ndim(result) == 0 or (np.ndim(result) == 1 and np.shape(result) != shape)


def read_only(argument: Any) -> Any:
    if not isinstance(argument, np.ndarray):
        return argument
    view = argument.view()
    view.flags.writeable = False
    return view
