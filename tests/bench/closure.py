#!/usr/bin/env python3
"""Measures what goals, seeds and spare room do to the critical path, and prints CSV.

The input is a folder of BLIF, or a list of Verilog designs as blocks.py takes it.
"""

import argparse
import csv
import json
import math
import re
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from bench import ROOT, children_seconds

ROOM = 40


def netlists(args: argparse.Namespace) -> dict[str, str]:
    """Gives the call of `load` for each design."""
    source: Path = args.input.resolve()
    if source.is_dir():
        return {path.stem: f"load({json.dumps(str(path))})" for path in sorted(source.glob("*.blif"))}
    calls = {}
    for name, top, *patterns in map(str.split, source.read_text().splitlines()):
        paths = [path for pattern in patterns for path in sorted(source.parent.glob(pattern))]
        files = ", ".join(json.dumps(str(path)) for path in paths if path.is_file())
        latches = ", latches = logic" if "vtr" in patterns else ""
        calls[name] = f'load({files}, top = "{top}"{latches})'
    return calls


def build(args: argparse.Namespace, members: str, *words: str) -> Any:
    """Returns the report with the status and the CPU seconds added."""
    with tempfile.TemporaryDirectory() as folder:
        design = Path(folder) / "design.fab"
        design.write_text(f"import std.fabrics; design d {{ {members} }}")
        before = children_seconds()
        command = [str(args.fabc), "build", str(design), "-o", folder, "-j", "1", *words]
        status = subprocess.run(command, capture_output=True).returncode
        report = json.loads((Path(folder) / "report.json").read_text())
    return report | {"status": status, "cpu": children_seconds() - before}


def path_of(report: Any) -> float:
    return float(report["timing"]["critical_path_ns"])


def measure(args: argparse.Namespace, netlist: str) -> dict[str, float]:
    members = f"netlist = {netlist}; fabric = {args.fabric};"
    seeds = [("--seed", str(seed + 1)) for seed in range(args.seeds)]
    plain = [build(args, members, *seed) for seed in seeds]
    paths = [path_of(report) for report in plain]
    # The report rounds its figures.
    required = (f"{members} require delay <= {path + 1e-5:.6f} ns;" for path in paths)
    met = sum(build(args, text, *seed)["status"] == 0 for text, seed in zip(required, seeds))
    fast = build(args, members, "--minimize", "delay")
    side = round((plain[0]["device"]["width"] - 2) * math.sqrt(ROOM))
    tracks = plain[0]["device"]["channel_width"]
    fabric = f"{args.fabric}(size = ({side}, {side}), tracks = {tracks})"
    roomy = build(args, f"netlist = {netlist}; fabric = {fabric};")
    return {
        "required_met": met / args.seeds,
        "worst_seed_over_best": max(paths) / min(paths),
        "delay_goal_path": path_of(fast) / paths[0],
        "delay_goal_wire": fast["route"]["wirelength"] / plain[0]["route"]["wirelength"],
        "delay_goal_cpu": fast["cpu"] / plain[0]["cpu"],
        "roomy_path": path_of(roomy) / paths[0],
        "roomy_wire": roomy["route"]["wirelength"] / plain[0]["route"]["wirelength"],
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("input", type=Path, help="the designs")
    parser.add_argument("fabric", help="a fabric of the library")
    parser.add_argument("--seeds", type=int, default=8)
    parser.add_argument("--only", default=".*", help="a pattern for the names to run")
    parser.add_argument("--fabc", type=Path, default=ROOT / "build" / "bin" / "fabc")
    args = parser.parse_args()
    out = csv.writer(sys.stdout, lineterminator="\n")
    rows: list[dict[str, float]] = []
    for name, netlist in netlists(args).items():
        if not re.fullmatch(args.only, name):
            continue
        rows.append(measure(args, netlist))
        if len(rows) == 1:
            out.writerow(["design", *rows[0]])
        out.writerow([name, *(round(value, 3) for value in rows[-1].values())])
        sys.stdout.flush()
    means = (round(statistics.geometric_mean(row[key] for row in rows), 3) for key in rows[0])
    out.writerow(["geometric mean", *means])
    return 0


if __name__ == "__main__":
    sys.exit(main())
