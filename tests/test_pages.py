"""Large arrays begin on a huge page, and are otherwise like any other."""

import pickle

import numpy as np
import pytest

from fdlab._engine.pages import arrays_to_keep, new_array, shrunk


@pytest.mark.parametrize("lane", [0, 3])
@pytest.mark.parametrize("shape", [(3, 2), (2**17,), (2**18,), (401, 399, 3, 1)])
def test_an_array_is_whole_and_in_fortran_order(shape, lane):
    array = new_array(shape, np.zeros, lane)
    assert array.shape == shape
    assert array.flags.f_contiguous
    assert not array.any()
    assert len(pickle.dumps(array)) < array.nbytes + 500


def test_large_arrays_begin_a_cache_line_and_a_pair_is_out_of_step():
    first, second = (new_array((400, 400), lane=k).ctypes.data for k in (0, 1))
    assert first % 2**21 == 0
    assert second % 64 == 0
    assert 1024 < second % 4096 < 3072


@pytest.mark.parametrize("shape", [(3, 2, 4), (401, 399, 4)])
def test_a_shrunk_array_keeps_its_start(shape):
    values = np.random.default_rng(0).random(shape)
    array = new_array(shape, lane=1)
    array[...] = values
    array = shrunk(array, (*shape[:2], 2))
    assert np.array_equal(array, values[..., :2])
    assert array.base.size < values.size / 2 + 2**18 + 1000


@pytest.mark.parametrize("sizes", [[5], [2**17], [2**18, 2, 2**18 + 1, 2**20]])
def test_kept_arrays_do_not_overlap_and_only_middling_ones_keep_each_other(sizes):
    arrays = arrays_to_keep([(size, 1) for size in sizes])
    for k, array in enumerate(arrays):
        array[...] = k
    assert [(a.size, a.min(), a.max()) for a in arrays] == [(n, k, k) for k, n in enumerate(sizes)]
    assert [a.base is None for a in arrays] == [n in (2, 5, 2**20) for n in sizes]
