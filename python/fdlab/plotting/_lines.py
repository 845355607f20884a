"""A 1D field as lines."""

from collections.abc import Sequence
from typing import Any

from matplotlib.cbook import normalize_kwargs
from matplotlib.lines import Line2D

from fdlab.plotting._field import Field
from fdlab.plotting._style import EXACT, legend, line_style

_MOST_IN_LEGEND = 12


def draw_lines(ax: Any, field: Field, indices: Sequence[int], style: dict[str, Any]) -> None:
    """A line for each time and component, in styles that follow on from the lines in `ax`."""
    style = normalize_kwargs(style, Line2D)
    name = style.pop("label", None)
    several = len(field.components) > 1
    drawn = sum(line.get_gid() != "exact" for line in ax.lines)
    for index in indices:
        for component in field.components:
            parts = [field.method if name is None else str(name)]
            parts += [field.label(component)] if several else []
            parts += [f"t = {field.t[index]:.4g}"] if name is None or len(indices) > 1 else []
            look = line_style(drawn, marker=field.grid.size <= 30) | style
            ax.plot(field.grid.x, field.values[index, component], label=", ".join(parts), **look)
            drawn += 1
    if field.has_exact:
        x = field.exact_nodes()
        for index in indices:
            for component in field.components:
                label = None if any(line.get_gid() == "exact" for line in ax.lines) else "exact"
                exact = field.exact(index, component, {"x": x})
                ax.plot(x, exact, label=label, gid="exact", **EXACT)
    ax.set(xlabel="x", ylabel=field.label(None if several else field.components[0]))
    if drawn <= _MOST_IN_LEGEND:
        if ax.figure.get_layout_engine() is None:  # so nothing would make room beside the axes
            ax.legend(loc="best")
        else:
            legend(ax)
