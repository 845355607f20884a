"""Finite-difference schemes for courses: readable Fortran, driven from Python."""

from importlib import import_module
from typing import Any

from fdlab.boundary import (
    Depth,
    Dirichlet,
    Extrapolate,
    Inflow,
    Neumann,
    Outflow,
    Robin,
    Sommerfeld,
    Wall,
)
from fdlab.equations import (
    Advection,
    AdvectionDiffusion,
    Burgers,
    Heat,
    LinearSystem,
    ShallowWater,
    Wave,
)
from fdlab.errors import BlowUpError, ConvergenceWarning, StabilityWarning
from fdlab.grid import Grid
from fdlab.lab import FTCS, BeamWarming, LaxFriedrichs, LaxWendroff, LeapFrog, Upwind, scheme
from fdlab.solution import Solution
from fdlab.solve import solve

__all__ = [
    "FTCS",
    "Advection",
    "AdvectionDiffusion",
    "BeamWarming",
    "BlowUpError",
    "Burgers",
    "ConvergenceWarning",
    "Depth",
    "Dirichlet",
    "Extrapolate",
    "Grid",
    "Heat",
    "Inflow",
    "LaxFriedrichs",
    "LaxWendroff",
    "LeapFrog",
    "LinearSystem",
    "Neumann",
    "Outflow",
    "Robin",
    "ShallowWater",
    "Solution",
    "Sommerfeld",
    "StabilityWarning",
    "Upwind",
    "Wall",
    "Wave",
    "scheme",
    "solve",
]

# These load on first use, so that `import fdlab` stays quick.
_LAZY_MODULES = ("analysis", "convergence", "differences", "exact", "gallery", "plotting")
_LAZY_NAMES = {
    "PoissonResult": "elliptic",
    "classify": "differences",
    "compile_scheme": "check",
    "solve_poisson": "elliptic",
    "thomas": "elliptic",
}


def __getattr__(name: str) -> Any:
    if name in _LAZY_MODULES:
        return import_module(f"fdlab.{name}")
    if name in _LAZY_NAMES:
        return getattr(import_module(f"fdlab.{_LAZY_NAMES[name]}"), name)
    raise AttributeError(f"module 'fdlab' has no attribute {name!r}")
