#!/usr/bin/env python3
"""Compiles each circuit of a baseline, has ABC judge the decoded bitstream, and prints CSV.

Quality is compared with the baseline's figures. Time and memory are compared only with a peer that
runs in turn with fabc, since they do not carry over between machines.
"""

import argparse
import csv
import json
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

Row = dict[str, str | float]
ROOT = Path(__file__).resolve().parents[2]


@dataclass
class Run:
    succeeded: bool
    seconds: float
    peak_mib: float


def measure(command: list[str], folder: Path) -> Run:
    # A child of this script would start with the interpreter's peak memory; one of `time` does not.
    usage = folder / "usage.txt"
    start = time.perf_counter()
    done = subprocess.run(
        ["time", "-f", "%M", "-o", str(usage), *command], cwd=folder, capture_output=True, text=True
    )
    seconds = time.perf_counter() - start
    if done.returncode != 0:
        print(done.stderr, file=sys.stderr)
    return Run(done.returncode == 0, seconds, int(usage.read_text().split()[-1]) / 1024)


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def abc_finds_equal(first: str, second: str, folder: Path) -> bool:
    # `cec` pairs flip-flops by name. `dsec` also copes with dead ones gone, but its retiming can
    # stall for minutes, so that is turned off.
    for check in ("cec -T 300", "dsec -r -m -T 60"):
        command = ["berkeley-abc", "-q", f"{check} {first} {second}"]
        said = subprocess.run(command, cwd=folder, capture_output=True, text=True).stdout
        # ABC's exit status is 0 whatever it found.
        if "Networks are equivalent" in said:
            return True
    return False


def abc_verdict(fabc: Path, source: Path, folder: Path) -> str:
    decode = [str(fabc), "decode", "out", "-o", "decoded.blif"]
    if subprocess.run(decode, cwd=folder, capture_output=True).returncode != 0:
        return "not decoded"
    shutil.copy(source, folder / "source.blif")
    return "equal" if abc_finds_equal("source.blif", "decoded.blif", folder) else "NOT PROVED"


def run_peer(args: argparse.Namespace, baseline: dict[str, str]) -> Run:
    source = args.data / f"{baseline['circuit']}.blif"
    width = [] if args.min_width else ["--route_chan_width", baseline["w_fixed"]]
    with tempfile.TemporaryDirectory() as folder:
        peer = measure([str(args.peer), str(args.peer_arch), str(source), *width], Path(folder))
    if not peer.succeeded:
        sys.exit(f"the peer failed on {source}")
    return peer


def run_circuit(
    args: argparse.Namespace, baseline: dict[str, str], seed: int, peer: Run | None, folder: Path
) -> Row:
    source = args.data / f"{baseline['circuit']}.blif"
    side = int(baseline["grid_side_incl_io"]) - 2
    tracks = "min" if args.min_width else baseline["w_fixed"]
    fabric = f"{args.fabric}(tracks = {tracks}, size = ({side}, {side}))"
    command = [str(args.fabc), "build", str(source), "--fabric", fabric, "--seed", str(seed)]
    ours = measure([*command, "-j", "2", *args.extra], folder)
    row: Row = {"circuit": baseline["circuit"], "seed": str(seed), "abc": "not routed"}
    if not ours.succeeded:
        return row

    report = json.loads((folder / "out" / "report.json").read_text())
    row["abc"] = "not asked" if args.no_abc else abc_verdict(args.fabc, source, folder)
    row["tracks"] = report["device"]["channel_width"]
    row["wirelength"] = report["route"]["wirelength"]
    row["cpd_ns"] = report["timing"]["critical_path_ns"]
    row["seconds"] = ours.seconds
    row["peak_mib"] = ours.peak_mib
    for step in report["runtime"]["passes"]:
        row[f"{step['name']}_share"] = step["seconds"] / ours.seconds
    for ours_key, theirs in (
        [("tracks", "w_min")] if args.min_width else [("wirelength",) * 2, ("cpd_ns",) * 2]
    ):
        row[f"{ours_key}_ratio"] = float(row[ours_key]) / float(baseline[theirs])

    if peer:
        alone = measure([*command, "-j", "1", "-o", "alone", *args.extra], folder)
        bitstreams = {(folder / name / "design.bit").read_bytes() for name in ("out", "alone")}
        if len(bitstreams) > 1:
            sys.exit(f"one thread and two give different bitstreams for {source}")
        row["peer_seconds"] = peer.seconds
        row["peer_mib"] = peer.peak_mib
        row["speedup"] = peer.seconds / ours.seconds
        row["one_core_speedup"] = peer.seconds / alone.seconds
        row["memory_ratio"] = ours.peak_mib / peer.peak_mib
    return row


def summary(rows: list[Row], columns: list[str]) -> Row:
    equal = sum(row["abc"] == "equal" for row in rows)
    last: Row = {"circuit": "GEOMEAN", "abc": f"{equal} of {len(rows)}"}
    for column in columns:
        values = [value for row in rows if not isinstance(value := row.get(column, ""), str)]
        if values:
            last[column] = statistics.geometric_mean(values)
    return last


def parse_arguments() -> argparse.Namespace:
    def path(text: str) -> Path:
        return Path(text).resolve()

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=path, help="the folder of CIRCUIT.blif files")
    parser.add_argument("baseline", type=path, help="a CSV file; docs/results/benchmarks.md has its columns")
    parser.add_argument("--fabric", help="default: the baseline's name, without .csv")
    parser.add_argument("--peer", type=path, help="a VPR binary, to run in turn with fabc")
    parser.add_argument("--peer-arch", type=path, help="the peer's description of the fabric")
    parser.add_argument("--min-width", action="store_true", help="search for the narrowest channel")
    parser.add_argument("--seeds", type=int, default=1, help="run seeds 1 to this")
    parser.add_argument("--effort", help="as for `fabc build`")
    parser.add_argument("--no-abc", action="store_true", help="rely on fabc's own proof")
    parser.add_argument("--passes", help="run these instead of the default pipeline")
    parser.add_argument("--fabc", type=path, default=ROOT / "build" / "bin" / "fabc")
    args = parser.parse_args()
    if bool(args.peer) != bool(args.peer_arch):
        parser.error("--peer and --peer-arch go together")
    args.fabric = args.fabric or args.baseline.stem
    args.extra = ["--passes", args.passes] if args.passes else []
    args.extra += ["--effort", args.effort] if args.effort else []
    return args


def main() -> int:
    args = parse_arguments()
    columns = ["circuit", "seed", "abc", "tracks", "wirelength", "cpd_ns", "seconds", "peak_mib"]
    columns += ["tracks_ratio"] if args.min_width else ["wirelength_ratio", "cpd_ns_ratio"]
    if args.peer:
        columns += ["peer_seconds", "peer_mib", "speedup", "one_core_speedup", "memory_ratio"]
    columns += [f"{name}_share" for name in ("pack", "place", "route", "power", "verify")]
    writer = csv.DictWriter(sys.stdout, columns, extrasaction="ignore", lineterminator="\n")
    writer.writeheader()

    def write(row: Row) -> None:
        writer.writerow({k: f"{v:.5g}" if isinstance(v, float) else v for k, v in row.items()})
        sys.stdout.flush()

    with args.baseline.open(newline="", encoding="utf-8-sig") as file:
        baselines = [row for row in csv.DictReader(file) if row["circuit"] != "GEOMEAN"]
    rows: list[Row] = []
    for baseline in baselines:
        peer = run_peer(args, baseline) if args.peer else None
        for seed in range(1, args.seeds + 1):
            with tempfile.TemporaryDirectory() as folder:
                rows.append(run_circuit(args, baseline, seed, peer, Path(folder)))
            write(rows[-1])
    write(summary(rows, columns))
    return 0 if rows and all(row["abc"] in ("equal", "not asked") for row in rows) else 1


if __name__ == "__main__":
    sys.exit(main())
