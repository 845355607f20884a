"""Pictures and animations of solutions, and the style that they share with the labs."""

from fdlab.plotting._animate import Animation, animate
from fdlab.plotting._plot import plot
from fdlab.plotting._style import COLORS, EXACT, STYLE, legend, line_style

__all__ = ["COLORS", "EXACT", "STYLE", "Animation", "animate", "legend", "line_style", "plot"]
