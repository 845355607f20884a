"""Finite-difference schemes for courses: readable Fortran, driven from Python."""

import importlib as _importlib
import typing as _typing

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
    "PoissonResult",
    "Robin",
    "ShallowWater",
    "Solution",
    "Sommerfeld",
    "StabilityWarning",
    "Upwind",
    "Wall",
    "Wave",
    "classify",
    "compile_scheme",
    "scheme",
    "solve",
    "solve_poisson",
    "thomas",
]

# The rest loads on first use, so that `import fdlab` stays quick.
if _typing.TYPE_CHECKING:
    from fdlab import analysis as analysis
    from fdlab import convergence as convergence
    from fdlab import differences as differences
    from fdlab import elliptic as elliptic
    from fdlab import equations as equations
    from fdlab import exact as exact
    from fdlab import gallery as gallery
    from fdlab import plotting as plotting
    from fdlab.check import compile_scheme
    from fdlab.differences import classify
    from fdlab.elliptic import PoissonResult, solve_poisson, thomas
    from fdlab.equations import (
        Advection,
        AdvectionDiffusion,
        Burgers,
        Heat,
        LinearSystem,
        ShallowWater,
        Wave,
    )

    __version__: str
else:
    _MODULES = (
        "analysis",
        "convergence",
        "differences",
        "elliptic",
        "equations",
        "exact",
        "gallery",
        "plotting",
    )
    _HOMES = {
        "Advection": "equations",
        "AdvectionDiffusion": "equations",
        "Burgers": "equations",
        "Heat": "equations",
        "LinearSystem": "equations",
        "ShallowWater": "equations",
        "Wave": "equations",
        "PoissonResult": "elliptic",
        "classify": "differences",
        "compile_scheme": "check",
        "solve_poisson": "elliptic",
        "thomas": "elliptic",
    }

    def __getattr__(name: str) -> object:
        if name in _MODULES:
            return _importlib.import_module(f"fdlab.{name}")
        if name in _HOMES:
            return getattr(_importlib.import_module(f"fdlab.{_HOMES[name]}"), name)
        if name == "__version__":
            return _importlib.import_module("importlib.metadata").version("fdlab")
        raise AttributeError(f"module 'fdlab' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, *_MODULES, "__version__"]
