"""Closed-form solutions, to measure errors against and to serve as initial or boundary data.

Each is a callable `f(t, x)` or `f(t, x, y)` whose arguments broadcast together, and pickles if the
functions given to it do. One with several fields returns a dict by field name, so that
`exact(0, grid.x)` can be `initial`; `exact["h"]` is then the function for one field alone.
"""

from fdlab.exact._advection import Characteristics, Signal, Travelling
from fdlab.exact._base import Exact
from fdlab.exact._diffusion import ErfFront, Gaussian, HeatMode
from fdlab.exact._lakes import SubcriticalFlow, Thacker, ThackerRadial
from fdlab.exact._riemann import BurgersRiemann, ShallowWaterRiemann
from fdlab.exact._waves import DAlembert, StandingWave

__all__ = [
    "BurgersRiemann",
    "Characteristics",
    "DAlembert",
    "ErfFront",
    "Exact",
    "Gaussian",
    "HeatMode",
    "ShallowWaterRiemann",
    "Signal",
    "StandingWave",
    "SubcriticalFlow",
    "Thacker",
    "ThackerRadial",
    "Travelling",
]
