#!/usr/bin/env python3
"""Routes each plane in a folder by every method, and two large grids, and prints CSV.

Trees are judged by fabc's own checker. Time and memory are the whole process's, on one thread.
"""

import argparse
import csv
import json
import random
import statistics
import sys
import tempfile
from pathlib import Path

from bench import ROOT, children_seconds, measure

METHODS = ["steiner", "cdctree", "cdctree(cleanup = false)"]
# A .fab file holds about 14,000 rectangles, so a large grid's are larger than a cell.
BLOCKS_EACH_WAY = [64, 256]


def route(fabc: Path, source: Path, method: str, best: int | None) -> float | None:
    """Prints a row. Returns the percentage above `best`, 0 without one, or None on failure."""
    with tempfile.TemporaryDirectory() as folder:
        before = children_seconds()
        command = [str(fabc), "build", str(source), "-j", "1", "--passes", method]
        run = measure(command, Path(folder))
        cost = f"{children_seconds() - before:.2f},{run.peak_mib:.0f}"
        if not run.succeeded:
            print(source.stem, method, "failed", "", "", cost, sep=",", flush=True)
            return None
        report = json.loads((Path(folder) / "out" / "report.json").read_text())
    length: int = report["layout"]["wirelength"]
    spanning = report.get(method.split("(")[0], {}).get("spanning_length", "")
    above = 100 * (length / best - 1) if best else 0
    shown = f"{above:.2f}" if best else ""
    print(source.stem, method, length, shown, spanning, cost, sep=",", flush=True)
    return above


def grid_text(side: int, count: int) -> str:
    """A fifth of the cells are blocked, in random squares, and a net joins opposite corners."""
    step = side // count
    # The ends are kept clear, or one of them might well be walled in.
    places = [(x, y) for x in range(count) for y in range(count) if 4 < x + y < 2 * count - 6]
    lines = [f"grid G {{ size = ({side}, {side}); net n = [(0, 0), ({side - 1}, {side - 1})];"]
    for i, (x, y) in enumerate(random.Random(1).sample(places, count * count // 5)):
        low, high = (x * step, y * step), (x * step + step - 1, y * step + step - 1)
        lines.append(f"obstacle o{i} = rect({low}, {high});")
    return "\n".join([*lines, "}", "design d { layout = G; }", ""])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="holds .stp files and best-known.csv")
    parser.add_argument("--fabc", type=Path, default=ROOT / "build" / "bin" / "fabc")
    parser.add_argument("--grid", type=int, default=4096, help="the side of the grid")
    args = parser.parse_args()
    fabc = args.fabc.resolve()
    with (args.data / "best-known.csv").open(newline="") as file:
        known = {row["instance"]: row for row in csv.DictReader(file)}
    print("instance,method,length,percent_above_best,spanning_length,cpu_seconds,peak_mib")
    succeeded = True
    for method in METHODS:
        above_optimum = []
        for source in sorted(args.data.resolve().glob("*.stp")):
            row = known.get(source.stem, {})
            above = route(fabc, source, method, int(row["length"]) if row else None)
            if above is not None and row.get("kind") == "optimum":
                above_optimum.append(above)
            # `cdctree` may refuse a plane that is too large for any optimum to be known.
            if above is None and (method == "steiner" or row.get("kind") == "optimum"):
                succeeded = False
        if above_optimum:
            print(f"MEAN OVER OPTIMA,{method},,{statistics.mean(above_optimum):.2f},,,")
    with tempfile.TemporaryDirectory() as folder:
        for count in (min(count, args.grid) for count in BLOCKS_EACH_WAY):
            grid = Path(folder) / f"grid{args.grid}_{count * count // 5}_squares.fab"
            grid.write_text(grid_text(args.grid, count))
            succeeded &= route(fabc, grid, "maze", None) is not None
    return 0 if succeeded else 1


if __name__ == "__main__":
    sys.exit(main())
