"""Today's build against the released one, side by side."""

from __future__ import annotations

import json
import os
import shutil
import statistics
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from . import sweeps
from .harness import ROOT, TARGET, Bench, System
from .searches import HARD, PENNEY

RELEASED = "036029c"
# No part may take more than this many times as long as it did.
MOST_SLOWDOWN = 1.05
PAIRS = 9
CHEAP_JOBS = 100_000
CRITERION_BENCHES = {
    "search": [
        "search/eisenstein-automaton",
        "search/penney-blocks",
        "search/penney-decided",
        "search/penney-verified",
        "refute/penney",
        "refute/eisenstein",
    ],
    "convert": ["convert/one-thread", "convert/all-threads"],
}

# Runs one part with one build, and gives its seconds.
Part = Callable[[Bench], float]


def build(source: Path, folder: Path) -> Bench:
    """Builds the program, the example and the benches, and copies them out of the shared target folder."""
    command = "cargo build --release --locked --features benchmarks --bin paradd --examples --bench search"
    command += " --bench convert --message-format json-render-diagnostics --quiet"
    environment = {**os.environ, "CARGO_TARGET_DIR": str(TARGET)}
    messages = subprocess.check_output(command.split(), cwd=source, env=environment, text=True)
    (folder / "examples").mkdir(parents=True)
    for message in map(json.loads, messages.splitlines()):
        if message.get("executable"):
            subfolder = "examples" if message["target"]["kind"] == ["example"] else ""
            shutil.copy(message["executable"], folder / subfolder / message["target"]["name"])
    bench = Bench(folder)
    bench.programs = folder
    return bench


def released_source() -> Path:
    source = TARGET / f"source-{RELEASED}"
    if not source.exists():
        archive = subprocess.check_output(["git", "archive", f"--prefix={source.name}/", RELEASED], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", TARGET], input=archive, check=True)
    return source


def command(*arguments: object) -> Part:
    return lambda bench: bench.run(*arguments).seconds


def fresh_sweep(jobs: str) -> Part:
    def run(bench: Bench) -> float:
        shutil.rmtree(bench.scratch / "store", ignore_errors=True)
        return bench.run("sweep", jobs, "--store", "store").seconds

    return run


def simulated_workers(jobs: str) -> Part:
    def run(bench: Bench) -> float:
        shutil.rmtree(bench.scratch / "simulated", ignore_errors=True)
        return sweeps.run_simulated_workers(bench, jobs).seconds

    return run


def criterion(program: str, name: str) -> Part:
    def run(bench: Bench) -> float:
        home = bench.scratch / "criterion"
        shutil.rmtree(home, ignore_errors=True)
        arguments = [str(bench.programs / program), "--bench", name, "--warm-up-time=0.2", "--measurement-time=0.5"]
        subprocess.run(arguments, env={**os.environ, "CRITERION_HOME": str(home)}, capture_output=True, check=True)
        [estimates] = home.rglob("new/estimates.json")
        return float(json.loads(estimates.read_text())["median"]["point_estimate"]) / 1e9

    return run


def parts(bench: Bench, released: Bench, named: list[System], unnamed: list[System]) -> dict[str, Part]:
    def saved(name: str, systems: list[System]) -> str:
        return str(bench.scratch / bench.write(name, systems))

    named_list = saved("named.jsonl", named)
    cheap_list = saved("cheap.jsonl", list(sweeps.cheap_systems(CHEAP_JOBS)))
    # A system that runs to its time limit would take equally long with any build.
    results, _ = released.solve(saved("unnamed.jsonl", unnamed), "--time-limit", 0.05)
    settled_list = saved("settled.jsonl", [result for result in results if result["seconds"] < 0.04])
    released.run("solve", *PENNEY, "--phase1", "1d", "--name", "penney", "--out", bench.scratch)
    penney = bench.scratch / "penney.json"

    table: dict[str, Part] = {
        "the list under 1d+2b": command("solve", named_list, "--json", "--threads", 1),
        "the portfolio on the list's quick systems": command("solve", settled_list, "--json", "--threads", 1),
        "one hard system": command("solve", *HARD, "--threads", 1),
        "the seventh root of 2": command("solve", "--base", "2^(1/7)", "--alphabet", "0..2", "--phase1", "1d"),
        "checking the list": command("check", named_list, "--json"),
        "verifying a large machine": command("verify", penney),
        "exporting its table": command("export", penney, "--format", "csv"),
        "a sweep of the list": fresh_sweep(named_list),
        f"a sweep of {CHEAP_JOBS:,} cheap jobs": fresh_sweep(cheap_list),
        "  querying all of it": command("query", "--store", "store", "--format", "jsonl"),
        "  querying the best": command("query", "--store", "store", "--best"),
        "200 simulated workers": simulated_workers(cheap_list),
    }
    for program, names in CRITERION_BENCHES.items():
        table.update({name: criterion(program, name) for name in names})
    return table


def measure(bench: Bench, named: list[System], unnamed: list[System]) -> None:
    released = build(released_source(), bench.scratch / "released")
    today = build(ROOT, bench.scratch / "today")
    if (released.programs / "paradd").read_bytes() == (today.programs / "paradd").read_bytes():
        sys.exit("the two builds are the same program")
    print(f"today's time, over that of {RELEASED}:")
    for name, part in parts(bench, released, named, unnamed).items():
        ratios = []
        for pair in range(PAIRS):
            # The order alternates, so that a drift in the machine's speed favours neither.
            order = (today, released) if pair % 2 else (released, today)
            seconds = {side: part(side) for side in order}
            ratios.append(seconds[today] / seconds[released])
        bench.report(f"  {name}", statistics.median(ratios), at_most=MOST_SLOWDOWN)
