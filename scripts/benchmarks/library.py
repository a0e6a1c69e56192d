"""Ratios from the criterion benches in benches/."""

import json
import os
import statistics
import subprocess
import sys

from .harness import CORES, ROOT, TARGET, Bench


def seconds(name: str) -> float:
    estimates = json.loads((TARGET / "criterion" / name / "new" / "estimates.json").read_text())
    return float(estimates["median"]["point_estimate"]) / 1e9


def run_criterion(pattern: str, **variables: str) -> None:
    command = "cargo bench --locked --quiet --features benchmarks --bench search --bench convert"
    arguments = [*command.split(), "--", pattern, "--warm-up-time", "1", "--measurement-time", "4"]
    done = subprocess.run(arguments, cwd=ROOT, env={**os.environ, **variables}, capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(done.stderr)


def kernel_gain(system: str) -> float:
    run_criterion(f"refute/{system}")
    run_criterion(f"refute/{system}", PARADD_PORTABLE="1")
    return seconds(f"refute/{system}-portable") / seconds(f"refute/{system}-fastest")


def measure(bench: Bench) -> None:
    run_criterion("search|convert")

    automaton = seconds("search/eisenstein-automaton")
    bench.report("Eisenstein's base on its units: ms to a verified machine", 1000 * automaton)
    bench.report("  filling the table, over that", seconds("search/eisenstein-table") / automaton)
    bench.report("Penney's base in 2-blocks: ms to a verified machine", 1000 * seconds("search/penney-blocks"))
    bench.report("Penney's base on its units: ms to decide", 1000 * seconds("search/penney-decided"), at_most=30)
    bench.report("  ms to a minimal, verified machine", 1000 * seconds("search/penney-verified"), at_most=200)

    for system in ("penney", "eisenstein"):
        gain = statistics.median(kernel_gain(system) for _ in range(3))
        bench.report(f"arc consistency, {system}: portable, over the fastest", gain)

    one_thread = seconds("convert/one-thread")
    bench.report("an adder on 100 million digits: ms on one thread", 1000 * one_thread)
    bench.report("  the plain loop, over that", seconds("convert/plain") / one_thread, at_least=4)
    bench.report("  one thread, over a memory copy", one_thread / seconds("convert/copy"))
    bench.report(f"  one thread, over {CORES} threads", one_thread / seconds("convert/all-threads"))
