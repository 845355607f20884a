"""What a scheme does to the mode u[n, j] = G^n exp(i j theta).

The mode turns the scheme into a G + b = 0 on two levels, or a G^2 + b G + c = 0 on three.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np
import sympy as sp

from fdlab.analysis._display import tidy
from fdlab.analysis._scheme import Scheme, Values, common_shape, per_axis
from fdlab.analysis._statement import Node
from fdlab.analysis._symbols import THETA

_PATH_STEPS = 48
_NEAR_ZERO = 1e-7


class Modes:
    """The amplification factors of one scheme, as formulas and as numbers."""

    def __init__(self, scheme: Scheme) -> None:
        self.scheme = scheme
        self.angles = THETA[scheme.ndim]
        self.symbols = sorted(scheme.symbols, key=str)
        self.levels = [scheme.level(level) for level in (1, 0, -1)]

    def arguments(self, theta: Any, nu: Any, mu: Any) -> tuple[Values, bool]:
        """The given values by symbol, and whether they suffice for a numerical answer."""
        values = per_axis("theta", theta, self.angles) | self.scheme.values(nu, mu)
        if any(np.ndim(value) for value in values.values()):
            values = {s: np.float64(x) if _is_constant(x) else x for s, x in values.items()}
            known = {s for s, value in values.items() if not isinstance(value, sp.Expr)}
            self.scheme.require(known, "an array of results")
            if not known.issuperset(self.angles):
                raise ValueError("an array of results needs numbers for theta")
            common_shape(values)
        numbers = {s for s, value in values.items() if not isinstance(value, sp.Expr)}
        return values, numbers.issuperset([*self.angles, *self.scheme.symbols])

    @cached_property
    def formulas(self) -> tuple[sp.Expr, ...]:
        """The roots, the physical one first."""
        if self.scheme.levels == 2:
            new, old, _ = self.levels
            old = {offsets: -weight for offsets, weight in old.items()}
            if len(new) == 1:
                (scale,) = new.values()
                return (self._sum({offsets: w / scale for offsets, w in old.items()}),)
            return (self._sum(old) / self._sum(new),)

        # A square root's branch is a matter of choice. Take the form that follows the physical
        # root best, of those with and without the stencil's lean taken out of the discriminant.
        nodes = np.array([node[1:] for node in self.scheme.weights])
        oldest, newest = (np.mean(list(self.levels[k]), axis=0) for k in (2, 0))
        leans = [(oldest + newest) / 2, 0 * newest, (nodes.min(axis=0) + nodes.max(axis=0)) / 2]
        sample = {symbol: np.array(0.2) for symbol in self.symbols}
        sample |= {angle: np.linspace(0.1, 3.1, 16) for angle in self.angles}
        physical = self.roots(sample)[0]

        def misses(pair: tuple[sp.Expr, sp.Expr]) -> int:
            principal = {"sqrt": lambda z: np.sqrt(z + 0j)}
            values = sp.lambdify(list(sample), pair[0], [principal, "numpy"])(*sample.values())
            return int(np.count_nonzero(~np.isclose(values, physical)))

        distinct = dict.fromkeys(tuple(sp.Rational(round(2 * k), 2) for k in x) for x in leans)
        return min((self._pair(*form) for form in product(distinct, (1, -1))), key=misses)

    def _pair(self, lean: tuple[sp.Rational, ...], sign: int) -> tuple[sp.Expr, sp.Expr]:
        a, b, c = (
            self._sum({tuple(map(sp.Add, k, (-x for x in lean))): w for k, w in level.items()})
            for level in self.levels
        )
        square = (b / 2) ** 2 - a * c
        root = sign * sp.sqrt(square)
        if self.scheme.time_derivatives == 2:  # the square is negative while waves travel
            root = sign * sp.I * sp.sqrt(-square)
        return (-b / 2 + root) / a, (-b / 2 - root) / a

    def _sum(self, level: dict[Node, sp.Expr]) -> sp.Expr:
        """The sum of w exp(i k theta), in sines and cosines."""
        parts: dict[sp.Expr, sp.Expr] = {}
        for offsets, weight in level.items():
            angle = sum(k * symbol for k, symbol in zip(offsets, self.angles, strict=True))
            for wave in (sp.cos(angle), sp.I * sp.sin(angle)):
                sign, wave = wave.as_coeff_Mul()
                parts[wave] = parts.get(wave, 0) + sign * weight
        constant = parts.pop(sp.S.One, 0)
        return sp.Add(constant, *(tidy(weight) * wave for wave, weight in parts.items()))

    @cached_property
    def _evaluate(self) -> Any:
        sums = [sp.expand(sum(level.values())) for level in self.levels]
        return sp.lambdify(self.symbols, [sums, [list(level.values()) for level in self.levels]])

    def weights(self, values: Values) -> dict[Node, Any]:
        _, levels = self._evaluate(*(values[symbol] for symbol in self.symbols))
        return {
            (1 - k, *offsets): weight
            for k, level in enumerate(levels)
            for offsets, weight in zip(self.levels[k], level, strict=True)
        }

    def roots(self, values: Values) -> tuple[Any, ...]:
        """The roots at given numbers, the physical one first."""
        steps = 1 if self.scheme.levels == 2 else _PATH_STEPS
        with np.errstate(all="ignore"):
            for roots in self._path(values, steps):  # noqa: B007
                pass
        return roots

    def phase_velocity(self, values: Values) -> Any:
        """-arg(G) / (nu theta), with the argument followed continuously from theta = 0."""
        values = self._off_zero(values)
        phase, turn, last = np.zeros(()), np.zeros(()), 1.0
        with np.errstate(all="ignore"):
            for factor, *_ in self._path(values, _PATH_STEPS):
                # A mode that is wiped out has no phase of its own: carry on from its neighbours.
                turn = np.where(
                    np.minimum(abs(factor), abs(last)) > 1e-12, np.angle(factor / last), turn
                )
                phase, last = phase + turn, factor
            return -phase / (values[self.scheme.step_numbers[0]] * values[self.angles[0]])

    def group_velocity(self, values: Values) -> Any:
        """-d arg(G)/d theta / nu, from the derivative of the polynomial that G solves."""
        values = self._off_zero(values)
        factor, *other = self.roots(values)
        angle = values[self.angles[0]]
        leading = slope = 0
        with np.errstate(all="ignore"):
            for (level, k), weight in self.weights(values).items():
                term = weight * np.exp(1j * k * angle)
                leading = leading + term * (level == 1)
                slope = slope + 1j * k * term * factor ** (level + self.scheme.levels - 2)
            change = -slope / (leading * (factor - other[0] if other else 1))
            speed = -(change / factor).imag / values[self.scheme.step_numbers[0]]
        return np.where(abs(factor) > 1e-12, speed, np.nan)[()]

    def _off_zero(self, values: Values) -> Values:
        """A velocity is 0/0 at theta = 0 and at nu = 0, so it takes its value just beside them."""
        return values | {
            symbol: np.where(abs(values[symbol]) < _NEAR_ZERO, _NEAR_ZERO, values[symbol])
            for symbol in (self.angles[0], self.scheme.step_numbers[0])
        }

    def _path(self, values: Values, steps: int) -> Iterator[tuple[Any, ...]]:
        """The roots along the way from theta = 0, where the physical root is 1, to the given."""
        zero = np.zeros(common_shape(values))
        sums, _ = self._evaluate(*(values[symbol] for symbol in self.symbols))
        weights = self.weights(values)
        angles = [_wrapped(values[angle]) for angle in self.angles]
        a0, b0, c0 = sums
        previous = 2 * a0 + b0 + 0j * zero  # the square root of the discriminant that gives G = 1
        for fraction in np.arange(1, steps + 1) / steps:
            # Changes from theta = 0 keep their precision for long waves, where roots may be close.
            changes = [0j * zero for _ in range(3)]
            for (level, *offsets), weight in weights.items():
                angle = sum(k * x for k, x in zip(offsets, angles, strict=True))
                changes[1 - level] = changes[1 - level] + weight * np.expm1(1j * fraction * angle)
            da, db, dc = changes
            a, b = a0 + da, b0 + db
            if self.scheme.levels == 2:
                yield (-b / a,)
                continue
            root = np.sqrt(b0**2 - 4 * a0 * c0 + db * (b0 + b) - 4 * (a * dc + c0 * da))
            plus, minus = (-b + root) / (2 * a), (-b - root) / (2 * a)
            # Where the roots meet, continuity cannot choose. Then the one that grows is taken,
            # and of two that are alike the one nearer to a slow wave that moves to the right.
            target = np.exp(-1j * np.sign(np.where(angles[0], angles[0], angles[-1])))
            nearer = abs(minus - target) - abs(plus - target)
            grows = abs(plus) - abs(minus)
            alike = (abs(grows) < 1e-7) | (fraction == 1 / steps)
            alignment = (root * np.conj(previous)).real
            clear = abs(alignment) > 0.5 * abs(root * previous)
            keep = np.where(clear, alignment, np.where(alike, nearer, grows)) >= 0
            previous = np.where(keep, root, -root)
            yield np.where(keep, plus, minus)[()], np.where(keep, minus, plus)[()]


def _is_constant(value: object) -> bool:
    return isinstance(value, sp.Expr) and bool(value.is_number)


def _wrapped(angle: Any) -> Any:
    """The angle in [-pi, pi] that a grid cannot tell from the given one."""
    return angle - 2 * np.pi * np.round(angle / (2 * np.pi))
