"""State a linear scheme once, and get its stability, accuracy, dispersion and picture.

>>> from fdlab.analysis import Stencil, u, n, j, nu
>>> upwind = Stencil(u[n + 1, j], u[n, j] - nu * (u[n, j] - u[n, j - 1]))
>>> upwind.stability_limit(), upwind.order()
(1.0, 1)
"""

from fdlab.analysis._builtin import stencil
from fdlab.analysis._display import Expansion
from fdlab.analysis._marching import MarchingOperator, marching_operator
from fdlab.analysis._stencil import Stencil
from fdlab.analysis._symbols import (
    alpha,
    d_x,
    d_y,
    dt,
    dx,
    dy,
    i,
    j,
    mu,
    mu_x,
    mu_y,
    n,
    nu,
    nu_x,
    nu_y,
    theta,
    theta_x,
    theta_y,
    u,
    v,
    v_x,
    v_y,
)

__all__ = [
    "Expansion",
    "MarchingOperator",
    "Stencil",
    "alpha",
    "d_x",
    "d_y",
    "dt",
    "dx",
    "dy",
    "i",
    "j",
    "marching_operator",
    "mu",
    "mu_x",
    "mu_y",
    "n",
    "nu",
    "nu_x",
    "nu_y",
    "stencil",
    "theta",
    "theta_x",
    "theta_y",
    "u",
    "v",
    "v_x",
    "v_y",
]
