import numpy as np
import pytest

from fdlab import classify


@pytest.mark.parametrize("scale", [1, -1, 1e-200, 1e200])
@pytest.mark.parametrize(
    ("coefficients", "kind"),
    [
        ((1, 0, 1), "elliptic"),
        ((1, 0, 1e-30), "elliptic"),
        ((1, 1.999999, 1), "elliptic"),
        ((1, 0, 0), "parabolic"),
        ((1, -2, 1), "parabolic"),
        ((0.1, 0.6, 0.9), "parabolic"),
        ((1, 2.000001, 1), "hyperbolic"),
        ((1, 0, -4), "hyperbolic"),
        ((1, 2, -1), "hyperbolic"),
        ((0, 1, 0), "hyperbolic"),
    ],
)
def test_types(coefficients, kind, scale):
    found = classify(*(scale * c for c in coefficients))
    assert (found, type(found)) == (kind, str)


def test_tricomi_changes_type():
    assert classify([-1, 0, 1], 0, 1).tolist() == ["hyperbolic", "parabolic", "elliptic"]


def test_bad_input():
    with pytest.raises(ValueError, match="not of second order"):
        classify(0, 0, 0)
    with pytest.raises(ValueError, match="b must be finite"):
        classify(1, np.nan, 1)
    with pytest.raises(TypeError, match="c must be a number"):
        classify(1, 0, "1")
