"""Still pictures of a solution."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fdlab.plotting import _planes
from fdlab.plotting._axes import panels_for
from fdlab.plotting._field import Exact, Field, Plottable, choose_kind
from fdlab.plotting._lines import draw_lines

_DEFAULT_LINES = 6
_DEFAULT_ROWS = 1000
_MOST_PANELS = 36


def plot(
    solution: Plottable,
    field: str | None = None,
    *,
    ax: Any = None,
    exact: Exact = None,
    time: ArrayLike | None = None,
    kind: str | None = None,
    component: int | None = None,
    **style: Any,
) -> Any:
    """Draw a field of a solution, by default its first, and return the axes.

    `kind` is "line" (1D only, and the default there), "image" (the default in 2D), "contour" or
    "surface". In 1D the last three show the field over x and t.

    `time` is one saved time or several. By default lines show up to six, and a 2D picture the
    last. Several times in 2D make a panel each: `ax` and the result are then arrays of axes.

    `exact` is `f(t, x)` or `f(t, x, y)`. `component` picks one of a system's; without it lines
    show all, and other kinds the first. `style` goes to Matplotlib.
    """
    shown = Field(solution, field, component, exact)
    kind = choose_kind(kind, shown.grid.ndim)
    indices = _default_times(shown, kind) if time is None else shown.indices(time)
    shown.fit(indices)
    if kind == "line":
        planes = []
    elif shown.grid.ndim == 1:
        planes = [_planes.history(shown, indices)]
    elif len(indices) > _MOST_PANELS:
        raise ValueError(f"time must hold at most {_MOST_PANELS} times in 2D, got {len(indices)}")
    else:
        planes = [_planes.snapshot(shown, index) for index in indices]

    panels = panels_for(ax, len(planes) or 1, kind)
    try:
        if planes:
            limits = _planes.shared_range(planes)
            for panel, plane in zip(panels, planes, strict=True):
                artist = _planes.draw_plane(panel, plane, kind, limits, style)
            if artist is not None:
                panels[0].figure.colorbar(artist, ax=panels, label=planes[0].label)
        else:
            draw_lines(panels[0], shown, indices, style)
    except Exception:
        if ax is None:  # so that an error leaves no empty window behind
            import matplotlib.pyplot as plt

            plt.close(panels[0].figure)
        raise
    return panels[0] if len(panels) == 1 else np.array(panels)


def _default_times(field: Field, kind: str) -> list[int]:
    if kind == "line":
        return field.spread(max(2, _DEFAULT_LINES // len(field.components)))
    return field.spread(_DEFAULT_ROWS) if field.grid.ndim == 1 else [-1]
