#!/usr/bin/env python3
"""Runs the ```sh blocks of the README and docs/, and checks their links: scripts/check_docs.py PARADD [PAGE...]

Each page runs in a scratch folder of its own that holds configs/, scripts/ and docs/. Lines that call cargo are left to
the build, except that `cargo run --release --` stands for the program under test.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def commands(text: str) -> str:
    script = "".join(re.findall(r"^```sh\n(.*?)^```", text, re.MULTILINE | re.DOTALL))
    script = re.sub(r"^cargo run( --\w+)* -- ", "paradd ", script, flags=re.MULTILINE)
    return re.sub(r"^cargo .*", "", script, flags=re.MULTILINE)


def broken_links(page: Path, text: str) -> list[str]:
    targets = re.findall(r"\]\(([^)#:\s]+)(?:#[^)]*)?\)", re.sub(r"```.*?```", "", text, flags=re.DOTALL))
    return [f"the link to {target} is broken" for target in targets if not (page.parent / target).exists()]


def failed_commands(script: str, paradd: Path) -> list[str]:
    with tempfile.TemporaryDirectory() as scratch:
        for folder in ("configs", "scripts", "docs"):
            shutil.copytree(ROOT / folder, Path(scratch, folder))
        environment = {**os.environ, "PATH": f"{paradd.parent}{os.pathsep}{os.environ['PATH']}"}
        done = subprocess.run(["sh", "-exc", script], cwd=scratch, env=environment, capture_output=True, text=True)
    return [f"status {done.returncode} after\n{done.stderr[-2000:]}"] if done.returncode else []


def main() -> int:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    pages = [Path(page) for page in sys.argv[2:]] or [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    failed = False
    for page in pages:
        text, start = page.read_text(encoding="utf-8"), time.perf_counter()
        faults = broken_links(page, text) + failed_commands(commands(text), Path(sys.argv[1]).resolve())
        print(f"{page.name}: {'; '.join(faults) or 'ok'} ({time.perf_counter() - start:.1f} s)", flush=True)
        failed |= bool(faults)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
