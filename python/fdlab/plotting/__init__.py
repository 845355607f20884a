"""Pictures and animations of solutions, and the style that they share with the labs."""

from fdlab.plotting._style import COLORS, EXACT, STYLE, legend, line_style

__all__ = ["COLORS", "EXACT", "STYLE", "legend", "line_style"]
