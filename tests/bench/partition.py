#!/usr/bin/env python3
"""Bisects each hypergraph of a baseline, recounts the cut and the balance, and prints CSV."""

import argparse
import csv
import random
import statistics
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from bench import ROOT, children_seconds, measure


@dataclass
class Outcome:
    cut: int
    seconds: float
    cpu_seconds: float
    peak_mib: float


def recount(source: Path, partition: Path) -> int:
    """Returns the cut of a bisection. Exits unless each block holds 48 to 52% of the weight."""
    lines = (line.split("%")[0].split() for line in source.read_text().splitlines())
    header, *rows = ([int(word) for word in words] for words in lines if words)
    nets, vertices, form = [*header, 0][:3]
    blocks = [int(word) for word in partition.read_text().split()]
    weights = [row[0] for row in rows[nets:]] if form >= 10 else [1] * vertices
    first = sum(weight for weight, block in zip(weights, blocks, strict=True) if block == 0)
    if set(blocks) != {0, 1} or not 48 * sum(weights) <= 100 * first <= 52 * sum(weights):
        sys.exit(f"{source}: the bisection is not balanced")
    weighted = (row if form % 10 == 1 else [1, *row] for row in rows[:nets])
    return sum(weight for weight, *pins in weighted if len({blocks[p - 1] for p in pins}) > 1)


def bisect(args: argparse.Namespace, source: Path, seed: int, folder: Path) -> Outcome:
    command = [str(args.fabc.resolve()), "build", str(source.resolve()), "--seed", str(seed)]
    command += ["-j", str(args.threads), "--passes", f"partition(effort = {args.effort})"]
    before = children_seconds()
    run = measure(command, folder)
    if not run.succeeded:
        sys.exit(f"{source}: fabc failed")
    cut = recount(source, folder / "out" / "design.part")
    return Outcome(cut, run.seconds, children_seconds() - before, run.peak_mib)


def write_synthetic(path: Path, vertices: int) -> None:
    """A net for each vertex, mostly short as Rent's rule has it. The numbering hides that."""
    rng = random.Random(1)
    numbers = rng.sample(range(1, vertices + 1), vertices)
    with path.open("w") as file:
        print(vertices, vertices, file=file)
        for driver in range(vertices):
            span = min(int(8 * rng.paretovariate(0.5)), vertices)
            readers = min(int(1.5 * rng.paretovariate(1.6)), 100)
            offsets = [0, *(rng.randint(-span, span) for _ in range(readers))]
            print(*(numbers[(driver + offset) % vertices] for offset in offsets), file=file)


def print_row(name: str, outcomes: list[Outcome], excess: str = "") -> None:
    costs = [
        statistics.mean(outcome.seconds for outcome in outcomes),
        statistics.mean(outcome.cpu_seconds for outcome in outcomes),
        max(outcome.peak_mib for outcome in outcomes),
    ]
    cuts = " ".join(str(outcome.cut) for outcome in outcomes)
    print(name, cuts, excess, *(f"{cost:.1f}" for cost in costs), sep=",", flush=True)


def compare(args: argparse.Namespace, folder: Path) -> None:
    excesses = []
    for row in csv.DictReader((args.data / "best-known.csv").read_text().splitlines()):
        if args.only and row["instance"] not in args.only:
            continue
        source = args.data / f"{row['instance']}.hgr"
        outcomes = [bisect(args, source, seed, folder) for seed in range(1, args.seeds + 1)]
        mean = statistics.mean(outcome.cut for outcome in outcomes)
        excesses.append(100 * (mean / int(row["best_2pct"]) - 1))
        print_row(row["instance"], outcomes, f"{excesses[-1]:.2f}")
    print(f"MEAN,,{statistics.mean(excesses):.2f},,,")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    what = parser.add_mutually_exclusive_group(required=True)
    what.add_argument("data", type=Path, nargs="?", help="holds best-known.csv and the .hgr files")
    what.add_argument("--synthetic", type=int, metavar="VERTICES", help="generate one instead")
    parser.add_argument("--effort", default="normal")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--only", nargs="+", metavar="INSTANCE")
    parser.add_argument("-j", "--threads", type=int, default=2)
    parser.add_argument("--fabc", type=Path, default=ROOT / "build" / "bin" / "fabc")
    args = parser.parse_args()
    print("instance,cuts,percent_above_best,seconds,cpu_seconds,peak_mib")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if args.data:
            compare(args, folder)
            return
        source = folder / "synthetic.hgr"
        write_synthetic(source, args.synthetic)
        print_row("synthetic", [bisect(args, source, s, folder) for s in range(1, args.seeds + 1)])


if __name__ == "__main__":
    main()
