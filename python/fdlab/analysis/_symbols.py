"""The symbols in which schemes are written and results are given."""

import sympy as sp

u = sp.IndexedBase("u")
n, i, j = sp.symbols("n i j", integer=True)

nu, nu_x, nu_y = sp.symbols("nu nu_x nu_y", real=True)
mu, mu_x, mu_y = sp.symbols("mu mu_x mu_y", real=True)
theta, theta_x, theta_y = sp.symbols("theta theta_x theta_y", real=True)

dt, dx, dy = sp.symbols("dt dx dy", positive=True)
v, v_x, v_y, alpha, beta = sp.symbols("v v_x v_y alpha beta", real=True)
d_x, d_y = sp.symbols("d_x d_y")

# One symbol for each axis, by the number of dimensions.
NU = {1: (nu,), 2: (nu_x, nu_y)}
MU = {1: (mu,), 2: (mu_x, mu_y)}
THETA = {1: (theta,), 2: (theta_x, theta_y)}
SPACING = {1: (dx,), 2: (dx, dy)}
VELOCITY = {1: (v,), 2: (v_x, v_y)}

BY_NAME = {
    symbol.name: symbol
    for symbol in (n, i, j, nu, nu_x, nu_y, mu, mu_x, mu_y, dt, dx, dy, v, v_x, v_y, alpha)
}
"""The symbols that a statement may hold."""
