"""Telling a method that has not been written from one that has been written wrongly."""

import re
from dataclasses import replace

import numpy as np

from fdlab.check._program import NoReturn
from fdlab.check._source import Source
from fdlab.check._trial import METHODS, Problem, Trial, noise

_NO_METHOD = 99
_ADMISSION = re.compile(r"not (yet|implemented|written|done)|unimplemented|\bto.?do\b", re.I)
_WORK = re.compile(r"\bdo\b|cfl")
_CALL = re.compile(r"\bcall\b.*")


def absence(trial: Trial, source: Source) -> str | None:
    """None if the method is there. Otherwise what happens in its place, which may be nothing."""
    branch = source.branch(trial.name, trial.method)
    problem = noise(trial.method, cfl=0.6, m=12, steps=2)
    outcome = _outcome(trial, problem, trial.method)

    if isinstance(outcome, str):
        unclaimed = branch is None and _like_no_method(trial, problem, outcome)
        return outcome if unclaimed or _ADMISSION.search(outcome) else None

    if branch is not None and _WORK.search(_CALL.sub("", branch)):
        return None
    # Whatever else it does, a routine that ignores the size of cfl has made no step.
    if _equal(outcome, _outcome(trial, replace(problem, cfl=0.3), trial.method)):
        untouched = np.allclose(outcome, [problem.q0, problem.q1, problem.garbage], rtol=1e-6)
        empty = branch is not None and not _CALL.search(branch)
        idle = empty or untouched or _like_no_method(trial, problem, outcome)
        return "" if idle else None

    # One method may stand under `case default`, where it catches the unwritten ones as well.
    if branch is None and _like_no_method(trial, problem, outcome):
        for number, name in METHODS.items():
            if np.allclose(outcome[2, 4:-3], problem.expected(number)[4:-3], atol=1e-5):
                return None if number == trial.method else f"runs {name} instead"
    return None


def _outcome(trial: Trial, problem: Problem, method: int) -> np.ndarray | str:
    """The three arrays after a call, or the account of the `stop` that it reached."""
    try:
        return np.array(trial.run([problem], method)[0][:3])
    except NoReturn as failure:
        if failure.kind == "stop":
            return str(failure)
        raise


def _like_no_method(trial: Trial, problem: Problem, outcome: np.ndarray | str) -> bool:
    """Whether the same happens for a number that is no method's."""
    try:
        return _equal(outcome, _outcome(trial, problem, _NO_METHOD))
    except NoReturn:
        return False


def _equal(first: np.ndarray | str, second: np.ndarray | str) -> bool:
    if isinstance(first, str) or isinstance(second, str):
        # The message may quote the method's number.
        return re.sub(r"[\d\s]", "", str(first)) == re.sub(r"[\d\s]", "", str(second))
    return np.array_equal(first, second, equal_nan=True)
