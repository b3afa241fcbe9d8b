"""Runs clang-tidy on the sources that have changed since they last passed.

Nearly all of its time goes to the headers of the standard library, so it reads a folder as one.
"""

import hashlib
import json
import os
import re
import shlex
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "fabc-lint"

Flags = tuple[str, ...]


@cache
def includes(path: Path) -> list[Path]:
    names = re.findall(r'^#include "(.+)"', (ROOT / path).read_text(), re.MULTILINE)
    return [Path(name) for name in names if (ROOT / name).exists()]


def content_key(source: Path, settings: str) -> str:
    reached, pending = set(), [source, *(ROOT / "compiler" / "include").rglob("*.h")]
    while pending:
        if (path := pending.pop()) not in reached:
            reached.add(path)
            pending += includes(path)
    digest = hashlib.sha256(settings.replace(str(ROOT), "").encode())
    for path in sorted(reached):
        digest.update((ROOT / path).read_bytes())
    return digest.hexdigest()


def read_flags() -> dict[Path, Flags]:
    flags = {}
    for entry in json.loads((ROOT / "build" / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        unit = Path(entry["file"]).resolve()
        joined = includes(unit) if "joined" in unit.parts else []
        for source in [unit, *joined]:
            flags[ROOT / source] = tuple(words[1 : words.index("-o")])
    return flags


def run_joined(sources: list[Path], flags: Flags) -> str | None:
    """Returns the findings, if there are any, each at its place in its own source."""
    texts = [(ROOT / source).read_text() for source in sources]
    places = [
        f"{source}:{line}"
        for source, text in zip(sources, texts)
        for line in range(1, text.count("\n") + 1)
    ]
    with tempfile.NamedTemporaryFile("w", suffix=".cpp", dir=ROOT / "build") as joined:
        joined.write("".join(texts))
        joined.flush()
        command = ["clang-tidy", "--quiet", "--config-file=.clang-tidy", joined.name]
        done = subprocess.run(
            [*command, "--", *flags, "-w"], cwd=ROOT, capture_output=True, text=True
        )
        if done.returncode == 0:
            return None
        place = re.escape(joined.name) + r":(\d+)"
        return re.sub(place, lambda found: places[int(found[1]) - 1], done.stdout or done.stderr)


def passing(sources: list[Path], flags: Flags) -> list[Path]:
    findings = run_joined(sources, flags)
    if findings is None:
        return sources
    print(findings, flush=True)
    blamed = set(map(Path, re.findall(r"^(.+?):\d+:\d+: error: ", findings, re.MULTILINE)))
    return [s for s in sources if s not in blamed] if blamed and blamed <= set(sources) else []


def check_tidy(sources: list[Path]) -> bool:
    flags = read_flags()
    version = subprocess.check_output(["clang-tidy", "--version"], text=True).splitlines()[0]
    shared = version + (ROOT / ".clang-tidy").read_text()
    grammar = (ROOT / "grammar" / "Fab.g4").read_text()
    CACHE.mkdir(parents=True, exist_ok=True)

    @cache
    def record(source: Path) -> Path:
        settings = shared + " ".join(flags[ROOT / source]) + grammar * ("language" in source.parts)
        return CACHE / content_key(source, settings)

    def check(batch: list[Path]) -> bool:
        passed = passing(batch, flags[ROOT / batch[0]])
        for source in passed:
            record(source).touch()
        return len(passed) == len(batch)

    due: dict[tuple[Path, Flags], list[Path]] = {}
    for source in sources:
        if not record(source).exists():
            due.setdefault((source.parent, flags[ROOT / source]), []).append(source)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return all(list(pool.map(check, sorted(due.values(), key=len, reverse=True))))
