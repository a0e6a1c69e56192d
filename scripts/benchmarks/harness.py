"""Runs paradd, and prints each figure beside its target."""

from __future__ import annotations

import json
import math
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent.parent
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()
CORES = len(os.sched_getaffinity(0))
System = dict[str, Any]


@dataclass
class Run:
    seconds: float
    megabytes: float


class Bench:
    def __init__(self, scratch: Path) -> None:
        self.programs = TARGET / "release"
        self.scratch = scratch
        self.missed = False

    def start(
        self, *arguments: object, out: int = subprocess.DEVNULL, errors: int | None = None
    ) -> subprocess.Popen[str]:
        command = [str(self.programs / "paradd"), *map(str, arguments)]
        return subprocess.Popen(command, cwd=self.scratch, stdout=out, stderr=errors, text=True)

    def run(self, *arguments: object) -> Run:
        start = time.perf_counter()
        return finish(self.start(*arguments), start)

    def best_of(self, runs: int, *arguments: object) -> Run:
        """The quickest run is the one that other work on the machine disturbed least."""
        return min((self.run(*arguments) for _ in range(runs)), key=lambda run: run.seconds)

    def ratio(self, first: Iterable[object], second: Iterable[object]) -> float:
        """The median over five pairs of runs, since a shared machine's speed drifts."""
        return statistics.median(self.run(*first).seconds / self.run(*second).seconds for _ in range(5))

    def solve(self, *arguments: object) -> tuple[list[System], Run]:
        """The results of `paradd solve`, whatever their outcomes."""
        with tempfile.TemporaryFile() as out:
            start = time.perf_counter()
            process = self.start("solve", "--json", *arguments, out=out.fileno())
            run = finish(process, start, statuses=(0, 1))
            out.seek(0)
            return [json.loads(line) for line in out], run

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


def finish(process: subprocess.Popen[str], start: float, statuses: tuple[int, ...] = (0,)) -> Run:
    """Waits for a process, and watches its own peak memory, which leaves out its workers."""
    kilobytes = 0
    while process.poll() is None:
        peak = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())
        kilobytes = int(peak[1]) if peak else kilobytes
        time.sleep(min(0.02, 0.001 + (time.perf_counter() - start) / 100))
    if process.returncode not in statuses:
        sys.exit(f"{process.args!r} ended with status {process.returncode}")
    return Run(time.perf_counter() - start, kilobytes / 1024)
