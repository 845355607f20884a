"""Agreement with SWASHES, an independent collection of shallow-water solutions."""

import math
import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose

from fdlab import exact


def swashes(*arguments):
    command = [sys.executable, "-m", "swashes", *map(str, arguments)]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    return np.loadtxt(lines).T


@pytest.mark.parametrize(("choice", "h_right"), [(1, 0.001), (2, 0)], ids=["Stoker", "Ritter"])
def test_dam_breaks(choice, h_right):
    x, h, u, *_ = swashes(1, 3, 1, choice, 200)
    ours = exact.ShallowWaterRiemann(0.005, h_right, position=5)(6, x)
    assert_allclose([ours["h"], ours["hu"]], [h, h * u], rtol=2e-5, atol=1e-12)


def test_subcritical_bump():
    x, h, u, *_ = swashes(1, 1, 1, 1, 200)
    flow = exact.SubcriticalFlow(lambda x: np.maximum(0, 0.2 - 0.05 * (x - 10) ** 2), 4.42, 2)
    assert_allclose([flow(0, x)["h"], flow(0, x)["hu"]], [h, h * u], rtol=1e-6)


def test_thacker_in_1d():
    x, h, _, bed, *_ = swashes(1, 4, 1, 1, 200)
    lake = exact.Thacker(0.5, 1, -0.5, centre=2)
    assert 5 * lake.period == pytest.approx(10.0303, abs=1e-4)
    assert_allclose([lake(5 * lake.period, x)["h"], lake.bed(x)], [h, bed], atol=1e-6)


@pytest.mark.parametrize(
    ("choice", "lake", "end"),
    [
        (1, exact.ThackerRadial(0.1, 1, 0.1 / 0.8 - 0.1, (2, 2)), 6 * math.pi / math.sqrt(7.848)),
        (2, exact.Thacker(0.1, 1, 0.5, (2, 2)), 6 * math.pi / math.sqrt(1.962)),
    ],
)
def test_thacker_in_2d(choice, lake, end):
    x, y, h, u, v, _, bed, *_ = swashes(2, 1, 1, choice, 20, 25)
    assert 3 * lake.period == pytest.approx(end)
    assert_allclose([*lake(end, x, y).values(), lake.bed(x, y)], [h, h * u, h * v, bed], atol=1e-6)
