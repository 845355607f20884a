"""The loop of a run: advances it, saves its times, and passes on its warnings."""

import warnings
from collections import deque
from contextlib import suppress

from fdlab._engine.progress import Pace, Progress
from fdlab._engine.recorder import Recorder
from fdlab._engine.run import Problem, Run, Stopped
from fdlab.errors import StabilityWarning


def march(
    run: Run, problem: Problem, times: list[float] | None, progress: object
) -> tuple[Recorder, Stopped | None]:
    """The `times`, or every step; and what stopped the run, if it did not reach the end."""
    every = times is None
    wanted = deque([problem.t_end] * (problem.duration > 0) if times is None else times)
    first = run.steps
    total = run.steps_to(problem.t_end) - first
    recorder = Recorder(run, problem.grid.ndim, 1 + (total if every else len(wanted)))
    said: list[str] = []
    try:
        with Progress(progress, total, problem.method.name) as bar:
            recorder.save(problem.t_start)
            _warn(run, said)
            pace = Pace(run.updates_per_step)
            while wanted:
                before = run.steps
                _go_on(run, recorder, wanted, every, pace.steps)
                if run.steps > before:
                    pace.took(run.steps - before)
                _warn(run, said)
                bar.update(max(run.steps - first, recorder.steps))
    except Stopped as stop:
        _warn(run, said)
        if run.time > recorder.times[-1]:
            with suppress(Stopped):
                recorder.save(run.time)
        return recorder, stop
    return recorder, None


def _go_on(run: Run, recorder: Recorder, wanted: deque[float], every: bool, most: int) -> None:
    """Take up to `most` steps, and save the next time if they come to it."""
    if run.batch(None if every else wanted, most, recorder):
        return
    if not run.advance(wanted[0], 1 if every else most) or run.is_at(wanted[0]):
        recorder.save(wanted.popleft())
    elif every:
        recorder.save(run.time)


def _warn(run: Run, said: list[str]) -> None:
    for text in (*run.cautions, run.warning):
        if text is not None and text not in said:
            said.append(text)
            warnings.warn(text, StabilityWarning, stacklevel=4)  # at the call of `solve`
