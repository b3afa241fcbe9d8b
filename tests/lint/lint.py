#!/usr/bin/env python3
"""Checks format, the layers of includes, clang-tidy, mypy, scripts and styles. `./dev lint` runs it."""

import subprocess
import sys
from pathlib import Path

from tidy import CACHE, ROOT, check_tidy, includes

# Each may include only those before it.
LAYERS = ["support", "ir", "fabric", "bitstream", "analysis", "frontend", "pipeline", "driver"]


def find(*suffixes: str) -> list[Path]:
    folders = ["compiler", "passes", "backends", "examples", "tests"]
    paths = (path for folder in folders for path in (ROOT / folder).rglob("*"))
    return sorted(path.relative_to(ROOT) for path in paths if path.suffix in suffixes)


def may_include(source: Path, header: Path) -> bool:
    (top, folder), (header_top, header_folder) = source.parts[:2], header.parts[:2]
    if top in ("tests", "examples") or folder == "driver" or source.parts[:2] == header.parts[:2]:
        return True
    if header_top == "compiler" and top == "compiler":
        return LAYERS.index(header_folder) < LAYERS.index(folder)
    if header_top == "compiler":
        return header_folder not in ("frontend", "driver")
    if header_top == "backends":
        return top == "backends" and header.stem == f"{header_folder}_writer"
    return top != "compiler" and header_top == "passes" and header.stem == header_folder


def check_layers(sources: list[Path]) -> bool:
    faults = [(s, h) for s in sources for h in includes(s) if not may_include(s, h)]
    for source, header in faults:
        print(f"{source}: error: this layer may not include {header}")
    return not faults


def succeeds(command: list[str], paths: list[Path]) -> bool:
    return subprocess.run([*command, *map(str, paths)], cwd=ROOT).returncode == 0


def main() -> int:
    code = find(".cpp", ".h")
    format_options = ["-i"] if "--fix" in sys.argv else ["--dry-run", "--Werror"]
    only = tuple(word for word in sys.argv[1:] if word != "--fix") or ""
    # Only Debian's own Node.js looks for Debian's modules unasked.
    node = ["env", "NODE_PATH=/usr/share/nodejs:/usr/lib/nodejs"]
    results = {
        "clang-format": succeeds(["clang-format", *format_options], code),
        "layers": check_layers(code),
        "mypy": succeeds(["mypy", "--strict", "--cache-dir", str(CACHE / "mypy")], find(".py")),
        "eslint": succeeds([*node, "eslint", "--format", "unix"], find(".js")),
        "styles": succeeds([*node, "node", "tests/lint/css.js"], find(".css")),
        "clang-tidy": check_tidy([path for path in find(".cpp") if str(path).startswith(only)]),
    }
    for name, passed in results.items():
        print(f"{name}: {'ok' if passed else 'FAILED'}")
    return 0 if all(results.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
