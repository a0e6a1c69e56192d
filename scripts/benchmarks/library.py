"""Ratios from the criterion benches in benches/."""

import json
import subprocess

from .harness import CORES, ROOT, TARGET, Bench


def seconds(name: str) -> float:
    estimates = json.loads((TARGET / "criterion" / name / "new" / "estimates.json").read_text())
    return float(estimates["median"]["point_estimate"]) / 1e9


def measure(bench: Bench) -> None:
    command = "cargo bench --locked --quiet --features benchmarks --bench search --bench convert"
    times = "--warm-up-time 1 --measurement-time 3"
    subprocess.run([*command.split(), "--", *times.split()], cwd=ROOT, check=True, stdout=subprocess.DEVNULL)

    for system in ("eisenstein", "penney-blocks"):
        automaton = seconds(f"search/{system}-automaton")
        bench.report(f"{system}: ms to a verified machine", 1000 * automaton)
        bench.report("  filling the table, over that", seconds(f"search/{system}-table") / automaton)
    bench.report("Penney's base on its units: ms to decide", 1000 * seconds("search/penney-decided"), at_most=30)
    bench.report("  ms to a minimal, verified machine", 1000 * seconds("search/penney-verified"), at_most=200)

    one_thread = seconds("convert/one-thread")
    bench.report("an adder on 100 million digits: ms on one thread", 1000 * one_thread)
    bench.report("  the plain loop, over that", seconds("convert/plain") / one_thread, at_least=4)
    bench.report("  one thread, over a memory copy", one_thread / seconds("convert/copy"))
    bench.report(f"  one thread, over {CORES} threads", one_thread / seconds("convert/all-threads"))
