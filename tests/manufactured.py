"""Exact solutions and the measure of order, for the tests of the solvers."""

import numpy as np

import fdlab
from fdlab.equations import method_table

SIDES = ("left", "right", "bottom", "top")

# A and B do not commute: sound waves in a stream.
A = np.array([[0.3, 1.0, 0.0], [1.0, 0.3, 0.0], [0.0, 0.0, 0.3]])
B = np.array([[-0.2, 0.0, 1.0], [0.0, -0.2, 0.0], [1.0, 0.0, -0.2]])


def methods(equation, ndim, keep=lambda method: True):
    return [method for method in method_table(equation, ndim) if keep(method)]


def name_of(method):
    return getattr(method, "name", None)


def grid_of(ndim, n, periodic=False):
    """In 2D, nx != ny and dx != dy."""
    periodic = np.broadcast_to(periodic, ndim).tolist()
    cells = (n, 3 * n // 4)[:ndim]
    shape = [k + (not wraps) for k, wraps in zip(cells, periodic, strict=True)]
    return fdlab.Grid([(0, 1), (0, 2)][:ndim], shape, periodic)


def observed_order(error_at, n):
    return np.log2(error_at(n) / error_at(2 * n))


def derivative(f, axis):
    """d/dx or d/dy of f(t, x[, y]), or d/dt for axis -1, by a complex step."""

    def df(*arguments):
        moved = list(arguments)
        moved[axis + 1] = moved[axis + 1] + 1e-30j
        return np.imag(f(*moved)) * 1e30

    return df


def boundary_from(kind, exact, grid):
    """Conditions of one kind that `exact` satisfies."""
    conditions = {}
    for k, side in enumerate(SIDES[: 2 * grid.ndim]):
        if grid.periodic[k // 2]:
            continue
        gradient, b = derivative(exact, k // 2), 0.5 if k % 2 else -0.5
        conditions[side] = {
            "dirichlet": fdlab.Dirichlet(exact),
            "neumann": fdlab.Neumann(gradient),
            "robin": fdlab.Robin(2, b, lambda *a, b=b, g=gradient: 2 * exact(*a) + b * g(*a)),
        }[kind]
    return conditions


def noise(shape, seed=0):
    return np.random.default_rng(seed).standard_normal(shape)


def growth(equation, grid, steps, dt, components=None, **options):
    """By how much noise grows in the 2-norm."""
    initial = noise(grid.shape if components is None else (components, *grid.shape))
    try:
        run = fdlab.solve(equation, grid, initial, t_end=steps * dt, dt=dt, **options)
    except fdlab.BlowUpError:
        return np.inf
    first, last = run.norm()
    return last / first
