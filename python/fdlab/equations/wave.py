"""The wave equation, and its tables of methods."""

import math
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from fdlab._engine.coefficients import Coefficient
from fdlab._engine.fortran import copy_into
from fdlab._engine.marching import Marcher
from fdlab._engine.method import Method
from fdlab._engine.model import models
from fdlab._engine.rules import End, Ghost, Rule, RuleArrays, Values, plain_rule, side_values
from fdlab._engine.run import Problem, Run, field_of, new_state
from fdlab._engine.sampling import on_grid
from fdlab._engine.sides import Side
from fdlab._engine.wave_runs import WaveLeapfrogRun, WaveSystemRun
from fdlab._input import checks
from fdlab._input.data import checked
from fdlab._input.types import Array, Data
from fdlab.boundary import Condition, Dirichlet, Neumann, Outflow, Sommerfeld, Wall
from fdlab.equations._equation import Equation
from fdlab.equations._linear import LinearModel
from fdlab.equations._medium import Medium, largest, local
from fdlab.grid import Grid

__all__ = ["Wave"]

_SPEED, _DAMPING = Coefficient("speed", "non-negative"), Coefficient("damping", "non-negative")
_MOST_DAMPING = 0.5  # the b dt up to which a default step goes, for a decay that is right to 1%

_METHODS_1D = (
    Method("ftcs", 1, 0.0),
    Method("lax-friedrichs", 1, 1.0),
    Method(
        "leapfrog",
        2,
        1.0,
        "u[n+1,j] = 2*u[n,j] - u[n-1,j] + nu**2*(u[n,j+1] - 2*u[n,j] + u[n,j-1])",
        levels=2,
    ),
    Method("lax-wendroff", 2, 1.0),
)


def _lax_wendroff_2d(cx: float, cy: float) -> float:
    """Long waves, in every direction, must not grow; the shorter ones then do not either."""
    share = np.linspace(0, 1, 2001)  # the squared cosine of the direction
    with np.errstate(all="ignore"):
        damping = share**2 * (1 + share) / cx**2 + (1 - share) ** 2 * (2 - share) / cy**2
    return math.sqrt(np.nanmin(damping) / 2)


_METHODS_2D = (
    Method("ftcs", 1, 0.0),
    Method("lax-friedrichs", 1, math.sqrt(0.5)),
    Method(
        "leapfrog",
        2,
        1.0,
        "u[n+1,i,j] = 2*u[n,i,j] - u[n-1,i,j] + nu_x**2*(u[n,i+1,j] - 2*u[n,i,j] + u[n,i-1,j])"
        " + nu_y**2*(u[n,i,j+1] - 2*u[n,i,j] + u[n,i,j-1])",
        norm=2,
        levels=2,
    ),
    Method("lax-wendroff", 2, 1.0, norm=_lax_wendroff_2d),
)


@dataclass(frozen=True)
class Wave(Equation):
    """u_tt + b u_t = div(v^2 grad u) + f.

    `speed` is v and `damping` is b: each a number, an array on the nodes, or f(x) / f(x, y).
    `source` is f: a number, an array, or f(t, x) / f(t, x, y). The fields are the displacement "u"
    and its velocity "u_t", and the result's `energy` is the discrete energy. Only "leapfrog" takes
    a speed that varies, a source or damping.
    """

    speed: Data
    source: Data | None = None
    damping: Data = 0.0

    def __post_init__(self) -> None:
        self._keep(speed=_SPEED.kept(self.speed), damping=_DAMPING.kept(self.damping))
        if self.source is not None:
            self._keep(source=checked("source", self.source))

    def __repr__(self) -> str:
        speed = repr(self.speed) if isinstance(self.speed, float) else checks.describe(self.speed)
        source = "" if self.source is None else f", source={checks.describe(self.source)}"
        is_free = isinstance(self.damping, float) and self.damping == 0
        damping = "" if is_free else f", damping={checks.describe(self.damping)}"
        return f"Wave(speed={speed}{source}{damping})"


@models(Wave)
class WaveModel(LinearModel[Wave]):
    name = "wave"
    tables: ClassVar = {1: _METHODS_1D, 2: _METHODS_2D}
    default_boundary = Sommerfeld()

    _sampled: Medium | None = None

    def fields(self, ndim: int) -> tuple[str, ...]:
        return ("u", "u_t")

    @classmethod
    def conditions(cls, ndim: int) -> tuple[type[Condition], ...]:
        return (Sommerfeld, Outflow, Wall, Dirichlet, Neumann)

    def _medium(self, grid: Grid) -> Medium:
        """A model serves one run, and so one grid."""
        if self._sampled is None:
            damping = local(_DAMPING, self.equation.damping, grid)
            self._sampled = Medium(grid, _SPEED, self.equation.speed, 2, [damping])
        return self._sampled

    def _damping(self, grid: Grid) -> float:
        return largest(self._medium(grid).second[0])

    def _is_plain(self, grid: Grid) -> bool:
        """Whether it is u_tt = v^2 (u_xx + u_yy), with one v."""
        is_uniform = isinstance(self._medium(grid).base, float)
        return is_uniform and self.equation.source is None and not self._damping(grid)

    def rates(self, grid: Grid) -> tuple[float, ...]:
        return tuple(self._medium(grid).largest / h for h in grid.spacing)

    def material(self, grid: Grid) -> Array | None:
        return self._medium(grid).material

    def takes_material(self, method: Method) -> bool:
        return method.levels == 2

    def source_data(self) -> Data | None:
        return self.equation.source

    def rule(self, condition: Condition, side: Side, grid: Grid, method: Method) -> Rule:
        if rule := plain_rule(condition, side, grid):
            return rule
        rate = self.rates(grid)[side.axis]
        if isinstance(condition, Wall) or rate == 0:
            return Rule(Ghost.MIRROR)
        if not isinstance(self._medium(grid).base, float):  # the stepper knows the local speeds
            return Rule(Ghost.MIRROR, rate=rate)
        return Rule(Ghost.LINEAR, End.SOMMERFELD, rate=rate)

    def resolving_step(self, problem: Problem, limit: float) -> float:
        b = self._damping(problem.grid)
        return min(super().resolving_step(problem, limit), _MOST_DAMPING / b if b else math.inf)

    def start(self, problem: Problem) -> Run:
        grid, method = problem.grid, problem.method
        self.check_material(problem)
        if not self._is_plain(grid):
            if method.levels == 1 or method.custom is not None:
                what = method.name if method.custom is None else "a Stencil"
                term = "damping" if self.equation.source is None else "source"
                raise ValueError(f"{what} takes no {term} for a Wave. This method does: leapfrog")
            if not all(math.isfinite(rate * rate) for rate in self.rates(grid)):
                raise ValueError(f"the coefficients of {self.equation!r} overflow on {grid}")
        run = super().start(problem)
        if run.dt is not None and (loss := self._damping(grid) * run.dt) > 2:
            run.cautions.append(
                f"damping times dt reaches {loss:.3g}. Above 2 the velocity changes sign at every "
                "step, where it should die away; give a shorter dt"
            )
        return run

    def marcher(self, problem: Problem, method: Method, dt: float) -> Marcher:
        marcher = super().marcher(problem, method, dt)
        if self._is_plain(problem.grid):
            return marcher
        table = self._medium(problem.grid).table
        return replace(marcher, equation="varying-wave", coefficients=lambda dt: table)

    def run(self, problem: Problem, dt: float) -> Run:
        if problem.method.levels == 1:
            return self._system_run(problem, dt)
        state = new_state(problem.grid, 1, levels=2)
        self._set_initial(problem, field_of(state, level=0), field_of(state, level=1))
        marcher = self.marcher(problem, problem.method, dt)
        marcher.settle(state, problem.t_start)
        start = self.marcher(problem, Method("leapfrog-start", 2, 1.0, levels=2), dt)
        faces = self._medium(problem.grid).faces
        rates = self.rates(problem.grid) if faces is None else ()
        return WaveLeapfrogRun(problem, marcher, state, dt, start, rates, faces)

    def _set_initial(self, problem: Problem, u: Array, u_t: Array) -> None:
        for name, field in (("u", u), ("u_t", u_t)):
            data = problem.initial[name]
            copy_into(field, on_grid(f"initial {name}", data, problem.grid), problem.threads)

    def _system_run(self, problem: Problem, dt: float) -> Run:
        """The components are those of fortran/schemes/wave_system.f90: u, u_t, v u_x and v u_y."""
        grid = problem.grid
        rules = {
            side: self._system_rule(
                condition, side, problem, min(dt, (problem.t_end - problem.origin) or dt)
            )
            for side, condition in problem.conditions.items()
        }
        sides = RuleArrays(grid, 2 + grid.ndim, rules)
        rates = self.coefficients(grid)
        marcher = Marcher(
            self.name, problem.method, lambda dt: rates, grid, sides, None, problem.threads
        )
        state = new_state(grid, 2 + grid.ndim)
        u = field_of(state, 0)
        state[:, :, 2:] = 0
        self._set_initial(problem, u, field_of(state, 1))
        marcher.settle(state, problem.t_start)
        with np.errstate(over="ignore", invalid="ignore"):  # the first step reports an overflow
            for axis, rate in enumerate(self.rates(grid)):
                slope = field_of(state, 2 + axis).swapaxes(0, axis)
                _write_slope(slope, u.swapaxes(0, axis), rate, grid.periodic[axis])
        marcher.settle(state, problem.t_start)  # again, for the slopes that are given
        return WaveSystemRun(problem, marcher, state, dt)

    def _system_rule(self, condition: Condition, side: Side, problem: Problem, dt: float) -> Rule:
        grid = problem.grid
        normal, speed = 2 + side.axis, self._medium(grid).largest
        given: dict[int, Values] = {}
        ghosts = [Ghost.LINEAR] * (2 + grid.ndim)  # which make the differences one-sided
        # Near its limit 2D Lax-Friedrichs cannot stand those. It gets an image of the wave, which
        # is as good for a first-order method.
        needs_image = (grid.ndim, problem.method.name) == (2, "lax-friedrichs")
        fixed: tuple[int, ...] = ()
        if isinstance(condition, Dirichlet):
            given, fixed = {0: side_values(condition.value, side, grid)}, (0, 1)
            if needs_image:
                ghosts[normal] = Ghost.MIRROR
        elif isinstance(condition, Neumann | Wall):
            gradient = condition.gradient if isinstance(condition, Neumann) else 0.0
            scales = {0: side.outward * grid.spacing[side.axis], normal: speed}
            given = {k: side_values(gradient, side, grid, scale=s) for k, s in scales.items()}
            ghosts = [Ghost.LINEAR if k == normal else Ghost.MIRROR for k in range(len(ghosts))]
            fixed = (normal,)
        elif needs_image:
            ghosts[1:] = [Ghost.OPEN] * 3
        if given:
            u = given[0]
            given[1] = Values(lambda t: _rate_of_change(u, t, dt, problem.origin), u.varies)
        components = range(2 + grid.ndim)

        def sampled(times: Array) -> Array:
            parts = {k: values.at(times) for k, values in given.items()}
            zeros = np.zeros_like(next(iter(parts.values())))
            return np.concatenate([parts.get(k, zeros) for k in components], axis=1)

        ends = [End.GIVEN if k in fixed else End.FREE for k in components]
        varies = any(values.varies for values in given.values())
        return Rule(ghosts, ends, Values(sampled, varies) if given else None)


def _write_slope(slope: Array, u: Array, rate: float, periodic: bool) -> None:
    """`rate` times the second-order difference along the first axis, with no array made."""
    np.subtract(u[2:], u[:-2], out=slope[1:-1])
    if periodic:
        slope[0], slope[-1] = u[1] - u[-1], u[0] - u[-2]
    else:
        slope[0], slope[-1] = 4 * u[1] - 3 * u[0] - u[2], 3 * u[-1] - 4 * u[-2] + u[-3]
    slope *= rate / 2


def _rate_of_change(values: Values, times: Array, dt: float, start: float) -> Array:
    """A centred difference over two steps, or one-sided where that would precede the start."""
    earlier = np.maximum(times - dt, start)
    change = values.at(times + dt) - values.at(earlier)
    return change / (times + dt - earlier)[:, None, None]
