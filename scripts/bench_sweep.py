#!/usr/bin/env python3
"""Measures sweeps against their targets. Linux only; the exit status is 1 if a target is missed.

    cargo build --release --bins --examples
    scripts/bench_sweep.py [scale] [workers] [overhead] [--list FILE]

scale     100,000 and 1,000,000 cheap jobs: time a job, memory, store size, one base's query, resuming
workers   results a second with 200 simulated workers
overhead  a sweep against `solve` on the jobs of --list, repeated under new seeds to last ten seconds
"""

import argparse
import itertools
import json
import math
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

RELEASE = Path(__file__).resolve().parent.parent / "target" / "release"
CORES = len(os.sched_getaffinity(0))
System = dict[str, object]


@dataclass
class Run:
    seconds: float
    megabytes: float


class Bench:
    def __init__(self, programs: Path, scratch: Path) -> None:
        self.programs = programs
        self.scratch = scratch
        self.missed = False

    def start(self, *arguments: object, errors: int | None = None) -> subprocess.Popen[str]:
        command = [str(self.programs / "paradd"), *map(str, arguments)]
        return subprocess.Popen(command, cwd=self.scratch, stdout=subprocess.DEVNULL, stderr=errors, text=True)

    def run(self, *arguments: object) -> Run:
        start = time.perf_counter()
        return finish(self.start(*arguments), start)

    def write(self, name: str, systems: Iterable[System]) -> str:
        with open(self.scratch / name, "w") as file:
            file.writelines(json.dumps(system) + "\n" for system in systems)
        return name

    def expect_results(self, store: str, count: int) -> None:
        status = subprocess.check_output(
            [self.programs / "paradd", "status", "--json", "--store", self.scratch / store]
        )
        if json.loads(status)["results"] != count:
            sys.exit(f"the store {store} should hold {count} results: {status!r}")

    def report(self, what: str, value: float, *, at_most: float = math.inf, at_least: float = 0) -> None:
        met = at_least <= value <= at_most
        self.missed |= not met
        target = f"at most {at_most:g}" if at_most < math.inf else f"at least {at_least:g}" if at_least else ""
        print(f"{what:58} {value:10.{0 if value >= 100 else 3}f}  {target}{'' if met else '  MISSED'}", flush=True)


def finish(process: subprocess.Popen[str], start: float) -> Run:
    """Waits for a process, and watches its own peak memory, which leaves out its workers."""
    kilobytes = 0
    while process.poll() is None:
        peak = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())
        kilobytes = int(peak[1]) if peak else kilobytes
        time.sleep(min(0.02, 0.001 + (time.perf_counter() - start) / 100))
    if process.returncode != 0:
        sys.exit(f"{process.args!r} ended with status {process.returncode}")
    return Run(time.perf_counter() - start, kilobytes / 1024)


def cheap_systems(count: int) -> Iterator[System]:
    """Distinct jobs of even cost, 100 a base: each alphabet lacks a residue class, which Phase 1 soon finds."""
    for number in range(count):
        base, digit = 1000 + number // 100, 2 + number % 100
        yield {"name": f"j{number}", "base": str(base), "alphabet": f"0, 1, {digit}", "phase1": "1d"}


def quadratic_systems() -> Iterator[System]:
    """Complex quadratic bases, on intervals just above the lower bound."""
    for linear, constant, extra in itertools.product(range(-3, 4), range(5, 25), range(3)):
        size = max(constant, 1 + linear + constant) + extra
        for low in range(0, size, 3):
            ring = f"x^2 {linear:+}*x + {constant}"
            yield {"ring": ring, "base": "omega", "alphabet": f"{-low}..{size - 1 - low}", "phase1": "1d"}


def scale(bench: Bench) -> None:
    seconds_each = []
    for count in (100_000, 1_000_000):
        store = f"store-{count}"
        sweep = ("sweep", bench.write(f"{count}.jsonl", cheap_systems(count)), "--store", store)
        first = bench.run(*sweep)
        bench.expect_results(store, count)
        seconds_each.append(first.seconds / count)
        files = [file for file in (bench.scratch / store).rglob("*") if file.name != "certificates"]
        query = statistics.median(bench.run("query", "--store", store, "--base", 1500).seconds for _ in range(5))
        bench.report(f"{count:,} jobs: microseconds a job", 1e6 * seconds_each[-1])
        bench.report("  coordinator's peak memory, MB", first.megabytes, at_most=300)
        bench.report(
            "  store without certificates, bytes a job", sum(f.stat().st_size for f in files) / count, at_most=1000
        )
        bench.report("  query for one base, ms", 1000 * query, at_most=100)
        bench.report("  resuming, over the first run", bench.run(*sweep).seconds / first.seconds, at_most=0.1)
    bench.report("time a job at 1,000,000, over that at 100,000", seconds_each[1] / seconds_each[0], at_most=1.3)


def workers(bench: Bench) -> None:
    count = 400_000
    jobs = bench.write("simulated.jsonl", cheap_systems(count))
    start = time.perf_counter()
    sweep = bench.start("sweep", jobs, "--store", "simulated", "--workers", 0, errors=subprocess.PIPE)
    address = re.search(r"listening on (\S+);", sweep.stderr.readline() if sweep.stderr else "")
    if address is None:
        sweep.kill()
        sys.exit("the sweep did not say where it listens")
    with subprocess.Popen([bench.programs / "examples" / "simulated_workers", address[1], "200"]):
        run = finish(sweep, start)
    bench.expect_results("simulated", count)
    bench.report("200 simulated workers: results a second", count / run.seconds, at_least=20_000)
    bench.report("  coordinator's peak memory, MB", run.megabytes, at_most=300)


def overhead(bench: Bench, systems: list[System]) -> None:
    once = bench.write("once.jsonl", systems)
    solve_once = bench.run("solve", once, "--json", "--threads", CORES)
    sweep_once = bench.run("sweep", once, "--store", "once", "--workers", CORES)
    bench.report(f"{len(systems):,} jobs: seconds for a sweep", sweep_once.seconds)
    bench.report("  coordinator's peak memory, MB", sweep_once.megabytes)
    # A named method ignores the seed, but a sweep takes each seed for another job.
    seeds = range(math.ceil(11 / solve_once.seconds))
    jobs = bench.write("repeated.jsonl", ({**system, "seed": seed} for seed in seeds for system in systems))
    solve = bench.run("solve", jobs, "--json", "--threads", CORES)
    sweep = bench.run("sweep", jobs, "--store", "repeated", "--workers", CORES)
    bench.report(f"{len(seeds) * len(systems):,} jobs on {CORES} cores: seconds for solve", solve.seconds)
    bench.report("  a sweep, over solve", sweep.seconds / solve.seconds, at_most=1.25)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", default=["scale", "workers", "overhead"])
    parser.add_argument("--list", type=Path, help="JSON Lines for `overhead` [default: quadratic bases on intervals]")
    parser.add_argument("--programs", type=Path, default=RELEASE, help="the folder that holds paradd and examples/")
    arguments = parser.parse_args()
    lines = arguments.list.read_text().splitlines() if arguments.list else None
    systems = [json.loads(line) for line in lines] if lines else list(quadratic_systems())
    parts: dict[str, Callable[[Bench], None]] = {
        "scale": scale,
        "workers": workers,
        "overhead": lambda bench: overhead(bench, systems),
    }
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments.programs.resolve(), Path(scratch))
        for part in arguments.parts:
            parts[part](bench)
    return int(bench.missed)


if __name__ == "__main__":
    sys.exit(main())
