"""Times fdlab beside its peers, after checking that they compute the same answer."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Contender = Callable[[], Array]
"""Solves the problem from its initial data, and returns the answer."""

ROUNDS = 5
SECONDS_PER_ROUND = 0.2
# Idle OpenMP threads spin for a while, and would take a core from the next contender.
SETTLE_SECONDS = 0.05


@dataclass
class Case:
    """One problem. The first contender is fdlab, and the others are compared with it."""

    title: str
    contenders: Mapping[str, Contender]
    targets: Mapping[str, float] = field(default_factory=dict)
    """The least ratio, peer's time over fdlab's, that we aim at."""
    tolerance: float = 1e-9
    """The largest mean absolute difference between two answers."""


def best_time(contender: Callable[[], object]) -> float:
    """The shortest of as many runs as fit in one round."""
    time.sleep(SETTLE_SECONDS)
    times = []
    deadline = time.perf_counter() + SECONDS_PER_ROUND
    while not times or time.perf_counter() < deadline:
        start = time.perf_counter()
        contender()
        times.append(time.perf_counter() - start)
    return min(times)


def faster_of(*variants: Contender) -> Contender:
    """The best way that we know to run a peer."""
    for variant in variants:
        variant()
    return min(variants, key=lambda variant: min(best_time(variant) for _ in range(2)))


def check_answers(case: Case) -> None:
    """Run everyone once, which also gets compiling out of the way."""
    ours, *peers = case.contenders
    answer = case.contenders[ours]()
    for peer in peers:
        difference = np.abs(case.contenders[peer]() - answer).mean()
        if not difference <= case.tolerance:
            raise SystemExit(f"{case.title}: {peer} differs from {ours} by {difference:.2g}")


def measure(case: Case) -> dict[str, float]:
    """Best times. The contenders take turns, so that a noisy spell hits all alike."""
    check_answers(case)
    rounds = [[best_time(run) for run in case.contenders.values()] for _ in range(ROUNDS)]
    return dict(zip(case.contenders, np.min(rounds, axis=0), strict=True))


def report(case: Case) -> None:
    """Print one row of a Markdown table for each peer."""
    (_, ours), *peers = measure(case).items()
    for peer, seconds in peers:
        ratio, target = seconds / ours, case.targets.get(peer)
        aim = "" if target is None else f"{target:g}x {'met' if ratio >= target else 'MISSED'}"
        print(
            f"| {case.title} | {ours * 1e3:.4g} | {peer} | {seconds * 1e3:.5g} "
            f"| {ratio:.2f}x | {aim} |",
            flush=True,
        )
