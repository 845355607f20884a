"""What the plots and diagrams draw."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from numpy.testing import assert_allclose

from fdlab.analysis import stencil
from fdlab.analysis.diagrams import Diagram, dependence, indices


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def test_stencils_share_axes_with_a_style_each():
    ax = stencil("advection", "ftcs").plot_amplification([0.5, 1])
    assert stencil("advection", "leapfrog").plot_amplification(0.5, ax=ax) is ax
    lines, labels = ax.get_legend_handles_labels()
    assert labels == [r"ftcs, $\nu = 0.5$", r"ftcs, $\nu = 1$", r"leapfrog, $\nu = 0.5$"]
    assert len({line.get_color() for line in lines}) == 3
    assert_allclose(lines[1].get_ydata(), np.hypot(1, np.sin(lines[1].get_xdata())))
    ax.figure.canvas.draw()


def test_upwinds_factor_is_a_circle():
    (line,), _ = stencil("advection", "upwind").plot_complex(0.3).get_legend_handles_labels()
    assert_allclose(np.hypot(line.get_xdata() - 0.7, line.get_ydata()), 0.3)


def test_dispersion():
    ax = stencil("advection", "leapfrog").plot_dispersion(0.5, group=True)
    assert ax.get_ylabel().startswith("group velocity")
    assert_allclose(ax.lines[0].get_ydata()[[0, -1]], [1, -1])


def test_map_in_2d():
    ax = stencil("advection", "upwind", ndim=2).plot_amplification((0.9, 0.4))
    assert ax.collections[0].get_array().max() == pytest.approx(2 * 1.3 - 1)


@pytest.mark.parametrize("name", ["beam-warming", "leapfrog", "crank-nicolson"])
@pytest.mark.parametrize("weights", [False, True])
def test_a_drawing_has_the_stencils_nodes(name, weights):
    scheme = stencil("advection", name)
    ax = scheme.draw(weights=weights)
    marked = [line for line in ax.lines if line.get_marker() in ("o", "s")]
    assert {(t, x) for line in marked for x, t in line.get_xydata()} == set(scheme.weights)
    ax.figure.canvas.draw()


def test_diagram_helpers():
    assert indices("j", [-1, 0, 0.5]) == ["$j-1$", "$j$", "$j+1/2$"]
    assert dependence(stencil("advection", "leapfrog"), 2) == [
        (-1, -1),
        (1, -1),
        (-2, -2),
        (0, -2),
        (2, -2),
    ]
    with pytest.raises(ValueError, match="Did you mean 'ghost'"):
        Diagram().nodes([(0, 0)], "gost")
    with pytest.raises(ValueError, match="list of pairs"):
        Diagram().line([0, 1, 2])


@pytest.mark.parametrize("nu", [None, [], np.nan, np.arange(100)])
def test_a_refused_plot_leaves_no_window(nu):
    with pytest.raises(ValueError, match="nu"):
        stencil("advection", "upwind").plot_amplification(nu)
    assert not plt.get_fignums()
