"""The stencils of fdlab's own methods, read from the equations' tables."""

from collections import Counter
from functools import reduce
from itertools import product
from typing import Any

import sympy as sp

from fdlab import _checks
from fdlab._method import find
from fdlab.analysis._statement import Weights, statement_of
from fdlab.analysis._stencil import Stencil
from fdlab.analysis._symbols import NU, nu
from fdlab.equations import method_table
from fdlab.lab import _LabMethod

_EQUATIONS = ("advection", "heat", "wave", "advection-diffusion")
_MAX_ITERATIONS = {1: 20, 2: 4}  # each widens the stencil by a node
_HALF = sp.Rational(1, 2)
# Each sweep is an axis and its share of the step.
_SWEEPS = {"lie": [(0, 1), (1, 1)], "strang": [(0, _HALF), (1, 1), (0, _HALF)]}


def stencil(
    equation: str, method: str | int, *, ndim: int = 1, splitting: str | None = None, **options: Any
) -> Stencil:
    """The stencil of a built-in linear method, for a positive velocity.

    `equation` is "advection", "heat", "wave" or "advection-diffusion". `method`, `splitting` ("lie"
    or "strang") and options such as `iterations=` are as `fdlab.solve` takes them.
    """
    equation = _checks.choice("equation", equation, _EQUATIONS)
    ndim = _checks.count("ndim", ndim, 1, 2)
    name: Any = method.name if isinstance(method, _LabMethod) else method
    row = find(name, method_table(equation, ndim), f" for {equation} in {ndim}D")
    splitting = (
        row.splitting if splitting is None else _checks.choice("splitting", splitting, _SWEEPS)
    )
    if splitting:
        if ndim != 2 or equation != "advection":
            raise ValueError(f"splitting does not go with {equation} in {ndim}D")
        row = find(name, method_table(equation, 1), f" for {equation} with splitting")
    if "iterations" in row.options and "iterations" in options:
        _checks.count("iterations", options["iterations"], 0, _MAX_ITERATIONS[ndim])
    text = row.statement(**options)
    if text is None:
        raise ValueError(f"{row.name} is not a linear scheme for one unknown, so it has no stencil")
    scheme = Stencil(text, name=row.name)
    if not splitting:
        return scheme
    if scheme.levels == 3:
        raise ValueError(f"splitting does not go with {row.name}, which has three time levels")
    sweeps = (_along(scheme.weights, *sweep) for sweep in _SWEEPS[splitting])
    return Stencil(statement_of(reduce(_in_turn, sweeps)), name=f"{row.name} ({splitting})")


def _along(weights: Weights, axis: int, share: Any) -> Weights:
    return {
        (level, k * (axis == 0), k * (axis == 1)): w.subs(nu, share * NU[2][axis])
        for (level, k), w in weights.items()
    }


def _in_turn(first: Weights, second: Weights) -> Weights:
    """A u' + B u = 0 and then C u'' + D u' = 0 make A C u'' - B D u = 0."""
    result: Any = Counter()
    for ((level, *p), a), ((other, *q), b) in product(first.items(), second.items()):
        if level == other:
            result[level, *map(sum, zip(p, q, strict=True))] += a * b if level == 1 else -a * b
    return dict(result)
