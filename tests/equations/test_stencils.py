"""`solve(..., method=stencil)`."""

import numpy as np
import pytest

import fdlab
from fdlab.analysis import Stencil, stencil
from manufactured import grid_of, methods, name_of, noise, observed_order

pytestmark = pytest.mark.filterwarnings("ignore::fdlab.StabilityWarning")

BOX = Stencil("(1+nu)*u[n+1,j+1] + (1-nu)*u[n+1,j] = (1-nu)*u[n,j+1] + (1+nu)*u[n,j]")
FROMM = Stencil(
    "u[n+1,j] = u[n,j] - nu*(u[n,j] - u[n,j-1])"
    " - nu*(1-nu)/4*(u[n,j+1] - u[n,j] - u[n,j-1] + u[n,j-2])"
)
ONE_SIDED = Stencil(
    "u[n+1,j] + nu/4*(3*u[n+1,j] - 4*u[n+1,j-1] + u[n+1,j-2])"
    " = u[n,j] - nu/4*(3*u[n,j] - 4*u[n,j-1] + u[n,j-2])"
)
FIVE_POINT = Stencil(
    "u[n+1,j] - nu/24*(-u[n+1,j+2] + 16*u[n+1,j+1] - 30*u[n+1,j] + 16*u[n+1,j-1] - u[n+1,j-2])"
    " = u[n,j] + nu/24*(-u[n,j+2] + 16*u[n,j+1] - 30*u[n,j] + 16*u[n,j-1] - u[n,j-2])"
)
DUFORT_FRANKEL = Stencil("u[n+1,j] = u[n-1,j] + 2*nu*(u[n,j+1] - u[n+1,j] - u[n-1,j] + u[n,j-1])")

EQUATIONS = {
    "advection": fdlab.Advection(-0.8),
    "heat": fdlab.Heat(0.02),
    "wave": fdlab.Wave(0.8),
    "advection-diffusion": fdlab.AdvectionDiffusion(0.8, 0.01),
}


@pytest.mark.parametrize(
    ("name", "method"),
    [(name, m) for name in EQUATIONS for m in methods(name, 1, lambda m: m.statement())],
    ids=name_of,
)
def test_a_built_in_stencil_runs_like_its_kernel(name, method):
    scheme = stencil(name, method.name)
    bounded = method.splitting is None and method.name not in ("icn", "beam-warming")
    ends = {"left": fdlab.Neumann(lambda t, x: t), "right": fdlab.Dirichlet(lambda t, x: t)}
    for boundary in [None, ends][: 1 + (bounded and method.levels == 1)]:
        grid = grid_of(1, 31, boundary is None)
        options = {"t_end": 0.253, "dt": 0.01, "boundary": boundary}
        ours, theirs = (
            fdlab.solve(EQUATIONS[name], grid, noise(grid.shape), method=m, **options)["u"][-1]
            for m in (scheme, method.name)
        )
        np.testing.assert_allclose(ours, theirs, atol=1e-12)


@pytest.mark.parametrize("scheme", [BOX, FROMM, ONE_SIDED])
@pytest.mark.parametrize("velocity", [1, -1])
@pytest.mark.parametrize("periodic", [True, False])
def test_new_advection_schemes_are_second_order(scheme, velocity, periodic):
    def exact(t, x):
        return np.sin(2 * np.pi * (x - velocity * t))

    inflow = None if periodic else {"left" if velocity > 0 else "right": fdlab.Dirichlet(exact)}

    def error_at(n):
        grid = grid_of(1, n, periodic)
        options = {"t_end": 0.61, "cfl": 0.7, "method": scheme, "boundary": inflow}
        run = fdlab.solve(fdlab.Advection(velocity), grid, exact(0, grid.x), **options)
        return run.norm(1, exact=exact)[-1]

    assert observed_order(error_at, 100) == pytest.approx(2, abs=0.25)


@pytest.mark.parametrize(("scheme", "order"), [(FIVE_POINT, 4), (DUFORT_FRANKEL, 2)])
@pytest.mark.parametrize("periodic", [True, False])
def test_new_heat_schemes_have_their_order(scheme, order, periodic):
    def exact(t, x):
        return np.exp(-4 * np.pi**2 * t) * np.cos(2 * np.pi * x)

    def error_at(n):
        grid = grid_of(1, n, periodic)
        run = fdlab.solve(
            fdlab.Heat(1), grid, exact(0, grid.x), t_end=0.03, dt=1 / n**2, method=scheme
        )
        return run.norm(exact=exact)[-1]

    assert observed_order(error_at, 32) == pytest.approx(order, abs=0.2)


def test_a_wide_stencil_is_the_same_on_tiles():
    grid = grid_of(1, 9001, True)
    run = fdlab.solve(
        fdlab.Advection(1), grid, noise(9001), t_end=100 * grid.dx, cfl=0.5, method=FROMM
    )
    u = noise(9001)
    for _ in range(200):
        behind = np.roll(u, 1)
        u = u - (u - behind) / 2 - (np.roll(u, -1) - u - behind + np.roll(u, 2)) / 16
    np.testing.assert_allclose(run["u"][-1], u, atol=1e-12)


def test_the_default_step_and_the_warning_use_the_derived_limit():
    grid = grid_of(1, 20)
    assert fdlab.solve(fdlab.Advection(2), grid, 0, t_end=1, method=FROMM).dt == pytest.approx(
        0.0225
    )
    with pytest.warns(fdlab.StabilityWarning, match="cfl <= 1 "):
        fdlab.solve(fdlab.Advection(2), grid, 0, t_end=1, cfl=1.1, method=FROMM)


@pytest.mark.parametrize(
    ("equation", "ndim", "scheme", "message"),
    [
        (fdlab.Heat(1), 1, FROMM, "consistent with the advection equation"),
        (fdlab.Advection((1, 1)), 2, FROMM, "1D grid"),
        (fdlab.Heat(1, source=1), 1, FIVE_POINT, "no source term"),
        (
            fdlab.Advection(1),
            1,
            Stencil("u[n+1,j] = u[n,j] - nu*(u[n,j] - u[n,j-9])/9"),
            "limit of 8",
        ),
    ],
)
def test_what_does_not_fit_is_refused(equation, ndim, scheme, message):
    with pytest.raises(ValueError, match=message):
        fdlab.solve(equation, grid_of(ndim, 20), 0, t_end=1, method=scheme)
