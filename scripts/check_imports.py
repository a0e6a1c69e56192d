#!/usr/bin/env python3
"""Checks that src/ imports in the order of docs/architecture.md, and that no files import each other in a circle.

Tests are left out. A re-exported item counts as an import of the file that defines it.
"""

from __future__ import annotations

import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SOURCE = ROOT / "src"

# The names on the way from the crate's root to a module or an item.
RustPath = tuple[str, ...]


def documented_order() -> list[str]:
    """The first column of the table of folders."""
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    section = page.split("## Folders")[1].split("\n## ")[0]
    return re.findall(r"^\| `(\w+)(?:\.rs)?` \|", section, re.MULTILINE)


def read_modules() -> dict[RustPath, str]:
    """The code of each module, without comments and tests."""
    modules = {}
    for file in sorted(SOURCE.rglob("*.rs")):
        path = file.relative_to(SOURCE).with_suffix("").parts
        if "tests" in path or path in (("lib",), ("main",)):
            continue
        code = file.read_text(encoding="utf-8").split("#[cfg(test)]\nmod tests {")[0]
        modules[path[:-1] if path[-1] == "mod" else path] = re.sub(r"^\s*//.*", "", code, flags=re.MULTILINE)
    return modules


def expand(tree: str) -> Iterator[RustPath]:
    """The paths in the text of a `use`, such as `a::{b, c::d}`."""
    innermost = re.compile(r"([\w:]*)\{([^{}]*)\}")
    tree = re.sub(r"\s+as\s+\w+|\s", "", tree)
    while group := innermost.search(tree):
        paths = ",".join(group[1] + name for name in group[2].split(",") if name)
        tree = tree[: group.start()] + paths + tree[group.end() :]
    for path in tree.split(","):
        yield tuple(name for name in path.split("::") if name != "self")


def absolute(path: RustPath, module: RustPath) -> RustPath:
    if path[0] == "crate":
        return path[1:]
    while path[0] == "super":
        path = path[1:]
        module = module[:-1]
    return module + path


def defining_module(path: RustPath, modules: dict[RustPath, str]) -> RustPath:
    length = max(length for length in range(len(path) + 1) if length == 0 or path[:length] in modules)
    module = path[:length]
    for tree in re.findall(r"pub(?:\(\w+\))? use ([^;]+);", modules.get(module, "")):
        for exported in expand(tree):
            target = absolute(exported, module)
            if exported[-1:] == path[length : length + 1] and target != path[: length + 1]:
                return defining_module(target, modules)
    return module


def imports(module: RustPath, modules: dict[RustPath, str]) -> set[RustPath]:
    code = modules[module]
    trees = re.findall(r"^\s*use ((?:crate|super|self)::[^;]+);", code, re.MULTILINE)
    trees += re.findall(r"\b((?:crate|super)(?:::\w+)+)", re.sub(r"\buse [^;]+;", "", code))
    found = {defining_module(absolute(path, module), modules) for tree in trees for path in expand(tree)}
    return found - {module, ()}


def faults() -> Iterator[str]:
    order = documented_order()
    modules = read_modules()
    if undocumented := {module[0] for module in modules} - set(order):
        yield f"docs/architecture.md does not list {', '.join(sorted(undocumented))}"
        return
    graph = {module: imports(module, modules) for module in modules}
    for module, imported in graph.items():
        for other in sorted(imported):
            if order.index(other[0]) > order.index(module[0]):
                yield f"{'::'.join(module)} imports {'::'.join(other)}, which comes later in the order"
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as circle:
        yield "a circle of imports: " + " <- ".join("::".join(module) for module in circle.args[1])


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)
