"""Runs the benchmarks: `python benchmarks/run.py [TOPIC ...]`. Keep the machine otherwise idle."""

import importlib
import multiprocessing
import sys

import harness
import limits
import scaling

TOPICS = ("advection", "heat_and_wave", "first_result", "shallow_water", "poisson")


def compare(topic: str) -> None:
    for case in importlib.import_module(topic).cases():
        harness.report(case)


def main(chosen: list[str]) -> None:
    if unknown := set(chosen) - {*TOPICS, "scaling"}:
        sys.exit(f"unknown topic {unknown.pop()!r}. Choose from: {', '.join(TOPICS)}, scaling")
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
    if "scaling" in chosen:
        scaling.report()


if __name__ == "__main__":
    main(sys.argv[1:] or [*TOPICS, "scaling"])
