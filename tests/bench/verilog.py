#!/usr/bin/env python3
"""Builds Verilog designs with fabc, and from Yosys's `synth; abc -lut 6`, and prints CSV.

Each line of the list is `NAME TOP FILE...`, with paths and patterns relative to the list. A line
that ends in `vtr` is read as VTR's flow reads it. Yosys's netlist goes through fabc's own placer and
router. Its synthesis is slow, so netlists and times are kept in a folder, and reused.
"""

import argparse
import csv
import json
import re
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from bench import ROOT, children_seconds, measure

# A line that only declares something is not where a LUT's logic was written.
DECLARATION = re.compile(r"\s*(module|input|output|wire|reg|integer)\b[^=]*$")


def synthesise(top: str, files: list[str], vtr: bool, netlist: Path) -> float:
    """Returns the CPU seconds that it took."""
    times = netlist.with_suffix(".time")
    if not netlist.exists():
        rams = [str(path) for path in (ROOT / "stdlib" / "verilog").glob("*_ram.v")]
        sources = " ".join(["-nolatches", *files, *rams] if vtr else files)
        script = f"read_verilog -defer {sources}; synth -flatten -top {top}; dffunmap; abc -lut 6"
        command = ["yosys", "-q", "-p", f"{script}; opt_clean; write_json {netlist}"]
        subprocess.run(["time", "-f", "%U %S", "-o", str(times), *command], check=True)
    return sum(map(float, times.read_text().split()[:2]))


def build(fabc: Path, words: list[str]) -> tuple[Any, float, float]:
    """Returns the report, and the seconds by the clock and of CPU."""
    with tempfile.TemporaryDirectory() as folder:
        before = children_seconds()
        run = measure([str(fabc), "build", *words, "--fabric", "k6_n10"], Path(folder))
        if not run.succeeded:
            sys.exit(f"fabc failed on {words[0]}")
        report = json.loads((Path(folder) / "out" / "report.json").read_text())
    return report, run.seconds, children_seconds() - before


def is_on_logic(step: Any) -> bool:
    if not Path(step.get("file", "")).is_file():
        return False
    line = Path(step["file"]).read_text(errors="replace").split("\n")[step["line"] - 1]
    return DECLARATION.match(line.split("//")[0]) is None


def compare(args: argparse.Namespace, name: str, top: str, *patterns: str) -> dict[str, float]:
    vtr = patterns[-1] == "vtr"
    folder = args.list.resolve().parent
    files = [str(p) for pattern in patterns if pattern != "vtr" for p in sorted(folder.glob(pattern))]
    netlist = args.cache.resolve() / f"{name}.json"
    synthesis = synthesise(top, files, vtr, netlist)
    theirs, _, _ = build(args.fabc.resolve(), [str(netlist)])
    latches = ["--latches", "logic"] if vtr else []
    ours, seconds, cpu = build(args.fabc.resolve(), [*files, "--top", top, *latches])
    luts = [step for step in ours["timing"]["path"] if step["kind"] == "LUT"]
    row = {"synthesis_seconds": synthesis, "seconds": seconds}
    row |= {"time_ratio": seconds / synthesis, "cpu_ratio": cpu / synthesis}
    for section, key in [("netlist", "luts"), ("netlist", "depth"), ("timing", "critical_path_ns")]:
        row[key] = ours[section][key]
        row[f"{key}_ratio"] = ours[section][key] / theirs[section][key]
    return row | {"path_luts": len(luts), "on_logic_lines": sum(map(is_on_logic, luts))}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("list", type=Path, help="the designs")
    parser.add_argument("cache", type=Path, help="a folder for Yosys's netlists")
    parser.add_argument("--only", default=".*", help="a pattern for the names to run")
    parser.add_argument("--fabc", type=Path, default=ROOT / "build" / "bin" / "fabc")
    args = parser.parse_args()
    args.cache.mkdir(parents=True, exist_ok=True)
    out = csv.writer(sys.stdout, lineterminator="\n")
    rows: list[dict[str, float]] = []
    for words in map(str.split, args.list.read_text().splitlines()):
        if not words or not re.fullmatch(args.only, words[0]):
            continue
        rows.append(compare(args, *words))
        if len(rows) == 1:
            out.writerow(["design", *rows[0]])
        out.writerow([words[0], *(round(value, 3) for value in rows[-1].values())])
        sys.stdout.flush()
    means = (
        round(statistics.geometric_mean(r[key] for r in rows), 3) if key.endswith("_ratio") else ""
        for key in rows[0]
    )
    out.writerow(["geometric mean", *means])
    return 0


if __name__ == "__main__":
    sys.exit(main())
