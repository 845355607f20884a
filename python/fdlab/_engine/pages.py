"""Large arrays, laid out so that they are quick to get and to stream through."""

import math
from collections.abc import Callable
from itertools import accumulate

import numpy as np

from fdlab._input.types import Array

_PAGE = 2**18  # the values in a huge page of memory, 2 MiB
_STAGGER = 200  # whole cache lines, and two fifths of a small page

# glibc gives freed memory back to the system once that is twice the largest block ever freed. A run
# frees several such blocks, so each of a series of short runs would spend most of its time getting
# them again. Freeing this one, untouched, lets the process keep up to 24 MiB.
np.empty(6 * _PAGE)


def new_array(
    shape: tuple[int, ...], make: Callable[..., Array] = np.empty, lane: int = 0
) -> Array:
    """An array in Fortran's order, from `np.empty` or `np.zeros`.

    The first write to each small page of fresh memory costs as much as several steps on it. NumPy
    asks Linux for huge pages, but gets only those that lie wholly within an array of 4 MiB or more.
    So a large array is cut from a longer one, the rest of which is never touched.

    Arrays that a loop runs through side by side should each have their own `lane`, or they would
    compete for the same places in the cache.
    """
    size = math.prod(shape)
    if size < _PAGE // 2:
        return make(shape, order="F")
    shift = _STAGGER * lane
    room = make(max(size + shift, _PAGE) + _PAGE)
    start = -(room.ctypes.data // room.itemsize) % _PAGE + shift
    return room[start : start + size].reshape(shape, order="F")


def arrays_to_keep(shapes: list[tuple[int, ...]]) -> list[Array]:
    """Arrays in C's order for users to keep, so with no room to spare.

    Those that are just too small for huge pages are cut from one array, which may get them.
    """
    sizes = list(map(math.prod, shapes))
    if max(sizes) < _PAGE // 2:
        return list(map(np.empty, shapes))
    shares = [size if _PAGE // 2 <= size < 2 * _PAGE else 0 for size in sizes]
    shared = np.empty(sum(shares))
    return [
        shared[end - share : end].reshape(shape) if share else np.empty(shape)
        for shape, share, end in zip(shapes, shares, accumulate(shares), strict=True)
    ]


def shrunk(array: Array, shape: tuple[int, ...]) -> Array:
    """The start of an array from `new_array`. The rest is freed, and no older view may be used."""
    room = array if array.base is None else array.base
    start = (array.ctypes.data - room.ctypes.data) // room.itemsize
    room.resize(start + math.prod(shape), refcheck=False)
    return room[start:].reshape(shape, order="F")
