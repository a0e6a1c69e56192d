"""The coordinator and the store."""

import math
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator

from .harness import CORES, Bench, Run, System, finish

# Of the cheap systems, 100 have one base, and one in 100 has one alphabet.
READINGS = {
    "status": ("status",),
    "query for one base": ("query", "--base", "1500"),
    "query for one alphabet": ("query", "--alphabet", "{50, 1, 0}"),
    "query for one name": ("query", "--name", "j54321"),
}


def cheap_systems(count: int) -> Iterator[System]:
    """Distinct jobs of even cost, 100 a base: each alphabet lacks a residue class, which Phase 1 soon finds."""
    for number in range(count):
        base, digit = 1000 + number // 100, 2 + number % 100
        yield {"name": f"j{number}", "base": str(base), "alphabet": f"0, 1, {digit}", "phase1": "1d"}


def scale(bench: Bench) -> None:
    seconds_each = []
    for count in (100_000, 1_000_000):
        store = f"store-{count}"
        sweep = ("sweep", bench.write(f"{count}.jsonl", cheap_systems(count)), "--store", store)
        first = bench.run(*sweep)
        bench.expect_results(store, count)
        seconds_each.append(first.seconds / count)
        files = [file for file in (bench.scratch / store).rglob("*") if file.name != "certificates"]
        bench.report(f"{count:,} jobs: microseconds a job", 1e6 * seconds_each[-1])
        bench.report("  coordinator's peak memory, MB", first.megabytes, at_most=300)
        bench.report(
            "  store without certificates, bytes a job", sum(f.stat().st_size for f in files) / count, at_most=1000
        )
        for what, command in READINGS.items():
            seconds = statistics.median(bench.run(*command, "--store", store).seconds for _ in range(5))
            bench.report(f"  {what}, ms", 1000 * seconds, at_most=100)
        bench.report("  resuming, over the first run", bench.run(*sweep).seconds / first.seconds, at_most=0.1)
    bench.report("time a job at 1,000,000, over that at 100,000", seconds_each[1] / seconds_each[0], at_most=1.3)


def run_simulated_workers(bench: Bench, jobs: str) -> Run:
    """Sweeps the jobs into the store `simulated`, with 200 workers that answer at once."""
    start = time.perf_counter()
    sweep = bench.start("sweep", jobs, "--store", "simulated", "--workers", 0, errors=subprocess.PIPE)
    address = re.search(r"listening on (\S+);", sweep.stderr.readline() if sweep.stderr else "")
    if address is None:
        sweep.kill()
        sys.exit("the sweep did not say where it listens")
    with subprocess.Popen([bench.programs / "examples" / "simulated_workers", address[1], "200"]):
        return finish(sweep, start)


def workers(bench: Bench) -> None:
    count = 1_000_000
    run = run_simulated_workers(bench, bench.write("simulated.jsonl", cheap_systems(count)))
    bench.expect_results("simulated", count)
    bench.report("200 simulated workers: results a second", count / run.seconds, at_least=50_000)
    bench.report("  coordinator's peak memory, MB", run.megabytes, at_most=300)


def overhead(bench: Bench, named: list[System], unnamed: list[System]) -> None:
    named_overhead(bench, named)
    portfolio_overhead(bench, unnamed)


def named_overhead(bench: Bench, systems: list[System]) -> None:
    once = bench.write("once.jsonl", systems)
    solve_once = bench.run("solve", once, "--json", "--threads", CORES)
    sweep_once = bench.run("sweep", once, "--store", "once", "--workers", CORES)
    bench.report(f"{len(systems):,} jobs: seconds for a sweep", sweep_once.seconds)
    bench.report("  coordinator's peak memory, MB", sweep_once.megabytes)
    # A named method ignores the seed, but a sweep takes each seed for another job.
    seeds = range(math.ceil(11 / solve_once.seconds))
    jobs = bench.write("repeated.jsonl", ({**system, "seed": seed} for seed in seeds for system in systems))
    solves, ratios = [], []
    for attempt in range(3):
        solves.append(bench.run("solve", jobs, "--json", "--threads", CORES).seconds)
        ratios.append(
            bench.run("sweep", jobs, "--store", f"repeated-{attempt}", "--workers", CORES).seconds / solves[-1]
        )
    bench.report(f"{len(seeds) * len(systems):,} jobs on {CORES} cores: seconds for solve", statistics.median(solves))
    bench.report("  a sweep, over solve", statistics.median(ratios), at_most=1.25)


def portfolio_overhead(bench: Bench, systems: list[System]) -> None:
    jobs = bench.write("unnamed.jsonl", systems)
    solve = bench.run("solve", jobs, "--json", "--threads", CORES, "--time-limit", 0.1)
    sweep = bench.run("sweep", jobs, "--store", "unnamed", "--workers", CORES, "--time-limit", 0.1)
    bench.report("the portfolio at 0.1 s a system: seconds for solve", solve.seconds)
    bench.report("  a sweep, over solve", sweep.seconds / solve.seconds, at_most=1.25)
