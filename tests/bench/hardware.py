#!/usr/bin/env python3
"""Measures the figures of docs/results/hardware.md: both routers, and the fabric with a large design."""

import argparse
import json
import re
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bench import ROOT, children_seconds

ARCHITECTURES = ("array", "compact")
Cell = tuple[int, int]


@dataclass
class Net:
    """What `+trace` prints of a net: its grid, row by row, and the router's result."""

    rows: list[str]
    unjoined: int
    length: int
    bends: int
    cycles: int

    def cells(self, mark: str) -> list[Cell]:
        return [(x, y) for y, row in enumerate(self.rows) for x, c in enumerate(row) if c == mark]

    def is_one_to_one(self) -> bool:
        return len(self.cells("o")) == len(self.cells("t")) == 1

    def spec(self, origin: Cell, target: Cell) -> str:
        text = f"grid G {{ size = ({len(self.rows[0])}, {len(self.rows)});\n"
        for y, row in enumerate(self.rows):
            for run in re.finditer("#+", row):
                left, right = run.start(), run.end() - 1
                text += f"obstacle o{left}_{y} = rect(({left}, {y}), ({right}, {y}));\n"
        return text + f"net a = [{origin}, {target}]; }} design d {{ layout = G; }}\n"

    def trivial_spec(self) -> str:
        """The same obstacles with a net of one step, which costs all but the search."""
        x, y = self.cells("o")[0]
        free = self.cells(".") + self.cells("t")
        return self.spec((x, y), next(c for c in free if abs(c[0] - x) + abs(c[1] - y) == 1))


@dataclass
class Bench:
    fabc: Path
    folder: Path
    faults: int = 0

    def run(self, *command: str) -> str:
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        if done.returncode != 0:
            sys.exit(f"{command[0]} failed:\n{done.stdout}{done.stderr}")
        return done.stdout

    def check(self, holds: bool, claim: str) -> None:
        print(f"  {claim}: {'yes' if holds else 'NO'}", flush=True)
        self.faults += not holds

    def build(self, source: str, *options: str, into: str = ".") -> Any:
        """The report, or None if the design cannot be routed."""
        command = [str(self.fabc), "build", source, "-j", "1", "-o", into, *options]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        if done.returncode not in (0, 3):
            sys.exit(done.stderr)
        report = self.folder / into / "report.json"
        return json.loads(report.read_text()) if done.returncode == 0 else None

    def simulate(self, sources: list[str], *arguments: str) -> str:
        start = children_seconds()
        self.run("iverilog", "-g2012", *sources)
        said = self.run("vvp", "a.out", *arguments)
        summary = " ".join(said.splitlines()[-2:])
        self.check(said.endswith("\nPASS\n"), f"{summary}, in {children_seconds() - start:.0f} CPU s")
        return said

    def emit_router(self, architecture: str, side: int) -> None:
        source = ROOT / "examples" / "hardware" / "maze_router.fab"
        text = source.read_text().replace("size = (16, 16)", f"size = ({side}, {side})")
        (self.folder / "grid.fab").write_text(text)
        self.build("grid.fab", "--emit", f"router_verilog(architecture = {architecture})")

    def one_to_one_nets(self, mazes: int) -> list[Net]:
        said = self.simulate(["router.v", "router_tb.v"], f"+mazes={mazes}", "+trace")
        pattern = r"grid (\S+)\n.*: unjoined (\d+), length (\d+), bends (\d+), cycles (\d+)"
        found = re.findall(pattern, said)
        nets = [Net(grid.split("/"), *map(int, figures)) for grid, *figures in found]
        return [net for net in nets if net.is_one_to_one()]

    def software(self, spec: str, repeats: int = 1) -> Any:
        (self.folder / "net.fab").write_text(spec)
        return self.build("net.fab", "--passes", ", ".join(["maze"] * repeats), into="software")

    def software_ns(self, spec: str) -> float:
        """With warm caches: the mean of the middle half of many runs in one process."""
        steps = self.software(spec, 400)["runtime"]["passes"]
        times: list[float] = sorted(step["seconds"] for step in steps)
        return 1e9 * statistics.mean(times[100:300])

    def cell_counts(self, script: str) -> dict[str, int]:
        self.run("yosys", "-q", "-p", f"read_verilog router.v; {script}; tee -o stat.txt stat")
        lines = re.findall(r"^ +(\S+) +(\d+)$", (self.folder / "stat.txt").read_text(), re.M)
        return {name: int(count) for name, count in lines}


def bench_mazes(bench: Bench, mazes: int) -> None:
    for architecture in ARCHITECTURES:
        print(f"{architecture}, 16 x 16")
        bench.emit_router(architecture, 16)
        nets = bench.one_to_one_nets(mazes)
        reports = [bench.software(net.spec(*net.cells("o"), *net.cells("t"))) for net in nets]
        trees = [report and report["trees"][0] for report in reports]
        lengths = [None if net.unjoined else net.length for net in nets]
        agrees = lengths == [tree and tree["length"] for tree in trees]
        bench.check(agrees, f"{len(nets)} one-to-one nets agree with `maze`")
        routed = [net for net in nets if not net.unjoined]
        print(
            f"  {len(routed)} have a path; mean length",
            f"{statistics.mean(net.length for net in routed):.1f},",
            f"cycles {statistics.mean(net.cycles for net in routed):.0f},",
            f"bends {statistics.mean(net.bends for net in routed):.2f}",
            f"against {statistics.mean(tree['bends'] for tree in trees if tree):.2f} for `maze`",
        )
        if architecture == "array":
            bench.check(all(net.cycles == 2 * net.length + 6 for net in routed), "2 L + 6 cycles")


def bench_area(bench: Bench) -> None:
    for architecture in ARCHITECTURES:
        bench.emit_router(architecture, 16)
        # With no carry chains, wide multiplexers or block RAM, all logic and memory is in LUTs.
        only_luts = "-noiopad -nocarry -nowidelut -nobram"
        cells = bench.cell_counts(f"synth_xilinx -flatten -top router {only_luts}")
        luts = sum(count for name, count in cells.items() if re.fullmatch(r"LUT\d|INV", name))
        print(f"{architecture}, 16 x 16, by Yosys: {luts} LUTs, {luts / 256:.1f} a cell; {cells}")
        if architecture == "compact":
            # A RAM64M is four LUTs.
            total = luts + 4 * sum(count for name, count in cells.items() if "RAM" in name)
            bench.check(total <= 265, f"{total} with the RAM is at most 265")


def bench_speed(bench: Bench) -> None:
    for architecture, side in (("compact", 16), ("array", 16), ("array", 32)):
        print(f"{architecture}, {side} x {side}, on k6_n10")
        bench.emit_router(architecture, side)
        passes = "map, pack, place, route, timing, power, verify"
        report = bench.build("router.v", "--top", "router", "--passes", passes, into="chip")
        verify, netlist, power = report["verify"], report["netlist"], report["power"]
        bench.check(verify["equivalent"] and verify["subject"] == "bitstream", "proved bitstream")
        period = report["timing"]["critical_path_ns"]
        print(
            f"  {netlist['luts']} LUTs, {netlist['ffs']} flip-flops, {1000 / period:.0f} MHz,",
            f"{power['total_mw']:.1f} mW, of which {power['leakage_mw']:.1f} leakage",
        )
        nets = [net for net in bench.one_to_one_nets(60) if not net.unjoined]
        search = period * statistics.mean(net.cycles for net in nets)
        whole = statistics.mean(
            bench.software_ns(net.spec(*net.cells("o"), *net.cells("t"))) for net in nets
        )
        fixed = statistics.mean(bench.software_ns(net.trivial_spec()) for net in nets)
        print(
            f"  {len(nets)} nets: {search:.0f} ns each; `maze` takes {whole:.0f} ns, of which",
            f"{whole - fixed:.0f} search: {(whole - fixed) / search:.1f} times as long",
        )
        if architecture == "array":
            # CLEAR takes two cycles, and then each obstacle, each terminal and ROUTE one.
            loaded = search + period * statistics.mean(len(net.cells("#")) + 5 for net in nets)
            print(f"  with loading, {loaded:.0f} ns: the pass takes {whole / loaded:.1f} times that")


def bench_fabric(bench: Bench, circuit: Path) -> None:
    for fabric in ("k6_n10", "k6_n10_blocks"):
        report = bench.build(str(circuit), "--fabric", fabric, "--emit", "fasm, fabric_verilog")
        text = (bench.folder / "fabric.v").read_text()
        tiles = len(re.findall(r"^module fabric_\w+_tile", text, re.M))
        device = report["device"]
        print(
            f"{circuit.stem} on {fabric}: {device['width']} x {device['height']} tiles in {tiles}",
            f"modules, {device['config_bits']} bits, {len(text) / 1e6:.1f} MB",
        )
        bench.simulate(["-DPRELOADED", "fabric.v", "fabric_preloaded.v", "fabric_tb.v"])
        bench.simulate(["fabric.v", "fabric_tb.v"])
        bench.run(str(bench.fabc), "assemble", "design.fasm", "-o", "again")
        bits = [(bench.folder / name / "design.bit").read_bytes() for name in (".", "again")]
        bench.check(bits[0] == bits[1], "the FASM assembles into the same bitstream")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="holds the circuit, mapped to 6-input LUTs")
    parser.add_argument("--circuit", default="tseng")
    parser.add_argument("--mazes", type=int, default=1000)
    parser.add_argument("--only", choices=("mazes", "area", "speed", "fabric"))
    parser.add_argument("--fabc", type=Path, default=ROOT / "build" / "bin" / "fabc")
    args = parser.parse_args()
    circuit = (args.data / f"{args.circuit}.blif").resolve()
    if not circuit.exists():
        parser.error(f"there is no {circuit}")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(args.fabc.resolve(), Path(folder))
        if args.only in (None, "mazes"):
            bench_mazes(bench, args.mazes)
        if args.only in (None, "area"):
            bench_area(bench)
        if args.only in (None, "speed"):
            bench_speed(bench)
        if args.only in (None, "fabric"):
            bench_fabric(bench, circuit)
    return 1 if bench.faults else 0


if __name__ == "__main__":
    sys.exit(main())
