#!/usr/bin/env python3
"""Times each stage on designs joined from copies of real circuits, and on awkward ones, as CSV."""

import argparse
import csv
import itertools
import json
import math
import sys
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path

from bench import ROOT, measure

STAGES = ["map", "pack", "place", "route", "timing", "power", "verify"]
EARLY_ENDS = STAGES[:4]


@dataclass
class Netlist:
    inputs: list[str] = field(default_factory=list)
    outputs: list[str] = field(default_factory=list)
    body: list[str] = field(default_factory=list)

    def luts(self) -> int:
        return sum(line.startswith(".names") for line in self.body)

    def text(self) -> str:
        ports = [".inputs " + " ".join(self.inputs), ".outputs " + " ".join(self.outputs)]
        return "\n".join([".model top", *ports, *self.body, ".end", ""])


def read_circuit(path: Path) -> Netlist:
    """With all its flip-flops on `clk`, and less the inputs that nothing reads."""
    circuit, read = Netlist(), set()
    for line in path.read_text().replace("\\\n", " ").splitlines():
        keyword, *names = line.split("#")[0].split() or [""]
        if keyword in (".inputs", ".outputs"):
            (circuit.inputs if keyword == ".inputs" else circuit.outputs).extend(names)
        elif keyword == ".latch":
            circuit.body.append(f".latch {names[0]} {names[1]} re clk 0")
            read.add(names[0])
        elif keyword == ".names" or keyword[:1] in ("0", "1", "-"):
            circuit.body.append(" ".join([keyword, *names]))
            read.update(names[:-1])
    circuit.inputs = [name for name in circuit.inputs if name in read or name in circuit.outputs]
    return circuit


def join(circuits: Iterable[Netlist], luts: int) -> Netlist:
    """Each copy reads the registered outputs of those before it. The rest are ports."""
    whole, count = Netlist(inputs=["clk"]), 0
    for copy, circuit in enumerate(itertools.cycle(circuits)):
        if count >= luts:
            break
        names = {name: whole.outputs.pop() for name in circuit.inputs[: len(whole.outputs)]}
        whole.inputs += [f"c{copy}.{name}" for name in circuit.inputs if name not in names]
        for line in circuit.body:
            words = line.split()
            nets = {".names": len(words), ".latch": 3}.get(words[0], 1)
            words[1:nets] = [names.get(name, f"c{copy}.{name}") for name in words[1:nets]]
            whole.body.append(" ".join(words))
        for name in circuit.outputs:
            whole.outputs.append(f"q{copy}.{name}")
            data = names.get(name, f"c{copy}.{name}")
            whole.body.append(f".latch {data} {whole.outputs[-1]} re clk 0")
        count += circuit.luts()
    return whole


def wide_net(sinks: int) -> Netlist:
    netlist = Netlist(["clk", "load", "q0"], [f"q{sinks}"])
    for i in range(1, sinks + 1):
        netlist.body += [f".names load q{i - 1} q{i} d{i}", "11- 1", "0-1 1"]
        netlist.body.append(f".latch d{i} q{i} re clk 0")
    return netlist


def chain(depth: int) -> Netlist:
    """Each LUT is the parity of the six before it."""
    odd = [f"{row:06b} 1" for row in range(64) if row.bit_count() % 2]
    netlist = Netlist([f"n{i}" for i in range(6)], [f"n{depth + 5}"])
    for i in range(depth):
        netlist.body += [".names " + " ".join(f"n{i + j}" for j in range(7)), *odd]
    return netlist


def pad_bound(bits: int) -> Netlist:
    netlist = Netlist([f"a{i}" for i in range(bits)], [f"y{i}" for i in range(bits)])
    for i in range(bits):
        netlist.body += [f".names a{i} a{(i + 1) % bits} y{i}", "10 1", "01 1"]
    return netlist


def build(fabc: Path, folder: Path, *options: str) -> dict[str, dict[str, float]]:
    run = measure([str(fabc), "build", "in.blif", *options], folder)
    if not run.succeeded:
        sys.exit("the build failed")
    report = json.loads((folder / "out" / "report.json").read_text())
    report["stages"] = {step["name"]: step["seconds"] for step in report["runtime"]["passes"]}
    report["process"] = {"seconds": run.seconds, "peak_mib": run.peak_mib}
    return dict(report)


def nearly_full(fabc: Path, folder: Path) -> str:
    """The nearly square fabric whose elements are used by the least share above 98%."""
    report = build(fabc, folder, "--passes", "map, pack")
    tiles = report["pack"]["elements"] * report["device"]["clusters"] / report["device"]["elements"]
    side = math.isqrt(int(tiles))
    sizes = [(width, int(tiles / 0.98 / width)) for width in range(side - 4, side + 5)]
    return f"k6_n10(size = {max(sizes, key=math.prod)})"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="a folder of flat BLIF files, of 6-input LUTs")
    parser.add_argument("cases", nargs="*", help="default: all but 1m")
    parser.add_argument("--memory", action="store_true", help="also the peak up to each stage")
    parser.add_argument("--keep", type=Path, help="write the netlists here, and build nothing")
    parser.add_argument("--fabc", type=Path, default=ROOT / "build" / "bin" / "fabc")
    args = parser.parse_args()
    circuits = sorted(map(read_circuit, sorted(args.data.glob("*.blif"))), key=Netlist.luts)
    cases: dict[str, Callable[[], Netlist]] = {
        "2k": lambda: join(circuits, 2_000),
        "20k": lambda: join(circuits, 20_000),
        "200k": lambda: join(circuits, 200_000),
        "1m": lambda: join(circuits, 1_000_000),
        "wide_net": lambda: wide_net(10_000),
        "chain": lambda: chain(100_000),
        "pad_bound": lambda: pad_bound(2_000),
        "full": lambda: join(circuits, 20_000),
    }
    fabc = args.fabc.resolve()
    table = csv.writer(sys.stdout, lineterminator="\n")
    peaks = [f"{stage}_mib" for stage in EARLY_ENDS]
    table.writerow(["case", "luts", "full", "tracks", "seconds", "peak_mib", *STAGES, *peaks])
    for name in args.cases or [case for case in cases if case != "1m"]:
        if args.keep:
            (args.keep / f"{name}.blif").write_text(cases[name]().text())
            continue
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            (folder / "in.blif").write_text(cases[name]().text())
            fabric = nearly_full(fabc, folder) if name == "full" else "k6_n10"
            report = build(fabc, folder, "--fabric", fabric)
            ends = EARLY_ENDS if args.memory else []
            partial = [build(fabc, folder, "--fabric", fabric, "--stop-after", end) for end in ends]
        row = [report["pack"]["elements"] / report["device"]["elements"]]
        row += [report["device"]["channel_width"], *report["process"].values()]
        row += [report["stages"][stage] for stage in STAGES]
        row += [run["process"]["peak_mib"] for run in partial]
        table.writerow([name, report["netlist"]["luts"], *(f"{value:.4g}" for value in row)])
        sys.stdout.flush()
    return 0


if __name__ == "__main__":
    sys.exit(main())
