"""The check of one file: compile it, then judge each method at both signs of cfl."""

import math
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Barrier

import numpy as np

import fdlab
from fdlab.check import _history, _measure
from fdlab.check._absent import absence
from fdlab.check._causes import has_own_first_node, likely_causes
from fdlab.check._compiler import Build
from fdlab.check._history import History
from fdlab.check._program import NoReturn, Program
from fdlab.check._report import (
    FAILED,
    NOT_IMPLEMENTED,
    PASSED,
    FileReport,
    Finding,
    MethodReport,
)
from fdlab.check._source import Source, SourceError
from fdlab.check._trial import METHODS, Trial

_LAB_OUTFLOW = Finding(
    "lab-outflow",
    "the outflow end follows the lab's own rule, a copy of the last interior node on the same "
    "level. That is not your mistake, but with leapfrog the rule is unstable in long runs. "
    "fdlab advances the end node by upwind instead, and agrees with you everywhere else",
)
_NOTHING_TO_MEASURE = ("reads-result", "result-not-set", "not-finite", "saved-state")
_SINGLE = Finding("single-precision", "compared to single precision, which the file uses")


def check_file(path: str, time_limit: float) -> FileReport:
    try:
        source = Source(path)
    except (SourceError, OSError) as error:
        reason = f"cannot read the file: {error.strerror}" if isinstance(error, OSError) else error
        return FileReport(path, error=str(reason))
    with tempfile.TemporaryDirectory(prefix="fdlab-") as folder:
        try:
            program = Program(Build(source, Path(folder)), time_limit)
        except SourceError as error:
            return FileReport(path, error=str(error))
        methods = _judge_all(program, source)
    statuses = {report.status for report in methods}
    if statuses == {NOT_IMPLEMENTED}:
        return FileReport(path, error="the file implements none of the methods", methods=methods)
    return FileReport(path, passed=FAILED not in statuses, methods=methods)


def _judge_all(program: Program, source: Source) -> list[MethodReport]:
    """All at once, so that a file with many endless loops takes one time limit and not twelve."""
    trials = [Trial(program, method, sign) for method in METHODS for sign in (1, -1)]
    # Interrupted while it starts a thread, a pool does not wait for that one. So none begins early.
    all_started = Barrier(len(trials) + 1)

    def judge(trial: Trial) -> MethodReport:
        all_started.wait()
        return _judge(trial, source)

    with ThreadPoolExecutor(len(trials)) as pool:
        try:
            results = pool.map(judge, trials)
            all_started.wait()
            reports = list(results)
        finally:
            program.cancel.set()
            all_started.abort()
    for pair in zip(reports[::2], reports[1::2], strict=True):
        absent = [report for report in pair if report.status == NOT_IMPLEMENTED]
        if len(absent) == 1:
            absent[0].status = FAILED
            absent[0].causes = [Finding("one-sign", "it is written for the other sign of cfl only")]
    return reports


def _judge(trial: Trial, source: Source) -> MethodReport:
    report = MethodReport(trial.name, trial.sign)
    try:
        with np.errstate(all="ignore"):  # a faulty routine may return anything
            instead = absence(trial, source)
            if instead is None:
                _examine(trial, report)
            else:
                report.status = NOT_IMPLEMENTED
                report.notes = [Finding("absent", instead)] if instead else []
    except NoReturn as failure:
        report.causes.append(Finding(failure.kind, str(failure)))
    return report


def _examine(trial: Trial, report: MethodReport) -> None:
    histories = _history.record(trial)
    difference = float(np.max([history.difference(trial.method) for history in histories]))
    report.difference = difference if math.isfinite(difference) else None
    if histories[0].rounding > 1e-10:
        report.notes.append(_SINGLE)

    if trial.three_level and (lab := _with_lab_outflow(histories)):
        histories = lab
        report.notes.append(_LAB_OUTFLOW)
    own_first_node = has_own_first_node(trial, histories)
    if not own_first_node and (wrong := [h for h in histories if h.wrong.any()]):
        report.causes = likely_causes(trial, wrong[0])
        if report.causes[0].kind in _NOTHING_TO_MEASURE:
            return

    report.order = _measure.observed_order(trial)
    report.interior_stability_limit = _measure.interior_limit(trial)
    report.stability_limit = _measure.limit_with_ends(trial, report.interior_stability_limit)
    if own_first_node and report.stability_limit:
        report.notes.append(_first_node_note(trial, report))
    elif own_first_node:
        report.causes = [
            Finding("inflow", "inflow end: the rule at the first node is never stable")
        ]
    if not report.causes:
        report.status = PASSED


def _with_lab_outflow(histories: list[History]) -> list[History] | None:
    """The same runs compared under the lab's outflow rule, if that is the rule they follow."""
    lab = [
        _history.replay(fdlab.LeapFrog, h.problem, h.levels, h.rounding, copy_outflow=True)
        for h in histories
    ]
    return None if any(history.wrong[:, -1].any() for history in lab) else lab


def _first_node_note(trial: Trial, report: MethodReport) -> Finding:
    effect = "keeps the stability limit at"
    if report.stability_limit != report.interior_stability_limit:
        effect = f"lowers the stability limit from {report.interior_stability_limit:.2f} to"
    return Finding(
        "first-node",
        f"node {trial.side('1', 'm')}, where the stencil reaches outside the grid, is treated in "
        f"your own way (fdlab uses the box scheme). Yours "
        f"{effect} {report.stability_limit:.2f}. Every other node agrees",
    )
