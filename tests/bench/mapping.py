#!/usr/bin/env python3
"""Maps each netlist under a folder with fabc and with ABC's `strash; if -K`, and prints CSV."""

import argparse
import json
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from bench import ROOT, abc_finds_equal


def timed(command: list[str], folder: Path) -> tuple[str, float]:
    start = time.perf_counter()
    said = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout
    return said, time.perf_counter() - start


def compare(fabc: Path, source: Path, size: int, folder: Path) -> dict[str, float]:
    name = "source" + source.suffix
    shutil.copy(source, folder / name)
    build = [str(fabc), "build", name, "--fabric", {4: "k4_n4", 6: "k6_n10"}[size], "--passes"]
    _, seconds = timed([*build, "map", "--emit", "blif"], folder)
    script = f"read {name}; strash; if -K {size}; print_stats; write_blif abc.blif"
    said, abc_seconds = timed(["berkeley-abc", "-q", script], folder)
    abc = {key: int(number) for key, number in re.findall(r"(\w+) *= *(\d+)", said)}
    equal = abc_finds_equal(name, "out/design.blif", folder)
    timed(build[:-1], folder)
    report = json.loads((folder / "out" / "report.json").read_text())
    took = {step["name"]: step["seconds"] for step in report["runtime"]["passes"]}
    return {
        "equal": equal,
        "luts": report["netlist"]["luts"],
        "depth": report["netlist"]["depth"],
        "abc_depth": abc["lev"],
        "luts_ratio": report["netlist"]["luts"] / abc["nd"],
        "seconds_ratio": seconds / abc_seconds,
        "verify_over_place_route": took["verify"] / (took["place"] + took["route"]),
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="searched for .aig and .bench files")
    parser.add_argument("--fabc", type=Path, default=ROOT / "build" / "bin" / "fabc")
    args = parser.parse_args()
    sources = sorted(path for path in args.data.rglob("*") if path.suffix in (".aig", ".bench"))
    rows: list[dict[str, float]] = []
    for size in (4, 6):
        for source in sources:
            with tempfile.TemporaryDirectory() as folder:
                rows.append(compare(args.fabc.resolve(), source, size, Path(folder)))
            if len(rows) == 1:
                print("circuit,k", *rows[0], sep=",")
            print(source.stem, size, *(f"{v:.5g}" for v in rows[-1].values()), sep=",", flush=True)
        last = rows[-len(sources) :]
        means = [statistics.geometric_mean(row[k] for row in last) for k in list(rows[0])[1:]]
        print("GEOMEAN", size, "", *(f"{mean:.5g}" for mean in means), sep=",")
    return 0 if rows and all(row["equal"] for row in rows) else 1


if __name__ == "__main__":
    sys.exit(main())
