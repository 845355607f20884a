"""Runs the benchmarks: `python benchmarks/run.py [TOPIC ...]`. Keep the machine otherwise idle."""

import importlib
import multiprocessing
import sys

import harness
import limits
import scaling
import start_up
import sweep

TOPICS = (
    "advection",
    "advection_2d",
    "explicit_kernels",
    "nonlinear_sweep",
    "lab_paths",
    "lab_routines",
    "heat_and_wave",
    "conducting",
    "varying_wave",
    "first_result",
    "shallow_water",
    "poisson",
    "typed_pde",
)
REPORTS = {"scaling": scaling.report, "start_up": start_up.report, "sweep": sweep.report}


def compare(topic: str) -> None:
    for case in importlib.import_module(topic).cases():
        harness.report(case)


def main(chosen: list[str]) -> None:
    if unknown := set(chosen) - {*TOPICS, *REPORTS}:
        sys.exit(f"unknown topic {unknown.pop()!r}. Choose from: {', '.join([*TOPICS, *REPORTS])}")
    limits.report()
    print("| Problem | fdlab, ms | Peer | Peer, ms | Ratio | Target |")
    print("| --- | --- | --- | --- | --- | --- |", flush=True)
    for topic in TOPICS:
        if topic in chosen:
            # A process each: peers change the floating-point mode, and leave threads behind.
            process = multiprocessing.get_context("spawn").Process(target=compare, args=(topic,))
            process.start()
            process.join()
            if process.exitcode:
                sys.exit(f"the benchmark {topic} failed")
    for name, report in REPORTS.items():
        if name in chosen:
            report()


if __name__ == "__main__":
    main(sys.argv[1:] or [*TOPICS, *REPORTS])
