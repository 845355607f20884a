"""The time-dependent equations. Each has its table of methods beside it."""

from fdlab import _checks
from fdlab._method import Method
from fdlab.equations._equation import Equation
from fdlab.equations.advection import Advection
from fdlab.equations.advection_diffusion import AdvectionDiffusion
from fdlab.equations.heat import Heat
from fdlab.equations.linear_system import LinearSystem
from fdlab.equations.wave import Wave

__all__ = ["Advection", "AdvectionDiffusion", "Equation", "Heat", "LinearSystem", "Wave"]

_EQUATIONS: tuple[type[Equation], ...] = (Advection, AdvectionDiffusion, Heat, LinearSystem, Wave)


def method_table(equation: str, ndim: int) -> tuple[Method, ...]:
    """Internal: the methods of the equation with that name."""
    by_name = {kind._name: kind for kind in _EQUATIONS}
    return by_name[_checks.choice("equation", equation, by_name)]._methods(ndim)
