#!/usr/bin/env python3
"""Builds Verilog designs on `k6_n10_soc` and on `k6_n10`, and prints CSV.

The list is that of verilog.py, and a folder in it is searched for memory files.
A ratio is the first fabric's figure over the second's. Its mean is
over the designs that use a RAM or a multiplier, and that `k6_n10` builds in time.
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

from bench import ROOT, children_seconds

COUNTS = ["luts", "ffs", "adders", "rams", "multipliers"]


def build(args: argparse.Namespace, words: list[str], fabric: str) -> Any:
    """Returns the report with the CPU seconds added, or None if the build fails or takes too long."""
    with tempfile.TemporaryDirectory() as folder:
        command = [str(args.fabc), "build", *words, "--fabric", fabric, "-o", folder]
        before = children_seconds()
        try:
            subprocess.run(command, capture_output=True, check=True, timeout=args.limit)
        except (subprocess.CalledProcessError, subprocess.TimeoutExpired):
            return None
        report = json.loads((Path(folder) / "report.json").read_text())
    return report | {"cpu": children_seconds() - before}


def figures(report: Any) -> dict[str, float]:
    passes = report["runtime"]["passes"]
    physical = sum(p["seconds"] for p in passes if p["name"] in ("pack", "place", "route"))
    return {
        "used_area_um2": report["pack"]["used_area_um2"],
        "critical_path_ns": report["timing"]["critical_path_ns"],
        "pj_per_cycle": report["power"]["dynamic_pj_per_cycle"],
        "us_per_element": 1e6 * physical / max(report["pack"]["elements"], 1),
    }


def compare(args: argparse.Namespace, name: str, top: str, *patterns: str) -> dict[str, Any]:
    folder = args.list.resolve().parent
    words = ["--top", top, *(["--latches", "logic"] if patterns[-1] == "vtr" else [])]
    for path in (p for pattern in patterns if pattern != "vtr" for p in sorted(folder.glob(pattern))):
        words += ["-I", str(path)] if path.is_dir() else [str(path)]
    soc = build(args, words, "k6_n10_soc")
    if soc is None:
        sys.exit(f"fabc failed on {name}")
    row = {"design": name} | {key: soc["netlist"][key] for key in COUNTS} | figures(soc)
    row |= {"seconds": soc["runtime"]["seconds"], "cpu": soc["cpu"]}
    row["peak_mib"] = soc["runtime"]["peak_mib"]
    plain = None if re.fullmatch(args.alone, name) else build(args, words, "k6_n10")
    for key, value in figures(soc).items():
        row[f"{key}_ratio"] = value / figures(plain)[key] if plain else None
    return row


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("list", type=Path, help="the designs")
    parser.add_argument("--only", default=".*", help="a pattern for the names to run")
    parser.add_argument("--alone", default="", help="a pattern for the names not to try on k6_n10")
    parser.add_argument("--limit", type=float, default=300, help="seconds for each build")
    parser.add_argument("--fabc", type=Path, default=ROOT / "build" / "bin" / "fabc")
    args = parser.parse_args()
    out = csv.writer(sys.stdout, lineterminator="\n")
    rows: list[dict[str, Any]] = []
    for words in map(str.split, args.list.read_text().splitlines()):
        if not words or not re.fullmatch(args.only, words[0]):
            continue
        rows.append(compare(args, *words))
        if len(rows) == 1:
            out.writerow(rows[0])
        out.writerow(round(v, 3) if isinstance(v, float) else v for v in rows[-1].values())
        sys.stdout.flush()
    hard = [r for r in rows if r["rams"] + r["multipliers"] > 0 and r["used_area_um2_ratio"]]
    means = (
        round(statistics.geometric_mean(r[key] for r in hard), 3) if hard and "_ratio" in key else ""
        for key in list(rows[0])[1:]
    )
    out.writerow(["geometric mean", *means])
    return 0


if __name__ == "__main__":
    sys.exit(main())
