#!/usr/bin/env python3
"""Guards each BLIF netlist of a folder, counts LUT toggles before and after, and prints CSV.

The toggles come from the simulator in this file, which shares neither code nor vectors with fabc.
They, the LUTs and the depth are given over those of the input. Dynamic energy and the critical path
are fabc's own figures after routing, over those of the same build with `map` alone.
"""

import argparse
import graphlib
import json
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from bench import ROOT, abc_finds_equal, children_seconds

FLOWS = ["map, guard", "map, guard(keep_depth = false)"]
# Rare bursts of glitches need more transitions than a default build samples.
REST = "pack, place, route, timing, power(transitions = 2048), verify"
RATES = (0.5, 0.2)
SAMPLES = 1 << 16
CYCLES = 256


@dataclass
class Lut:
    inputs: list[str]
    cubes: list[str] = field(default_factory=list)
    inverted: bool = False


@dataclass
class Netlist:
    inputs: list[str] = field(default_factory=list)
    latches: dict[str, tuple[str, bool]] = field(default_factory=dict)  # data and initial value
    luts: dict[str, Lut] = field(default_factory=dict)  # each after those that it reads

    def depth(self) -> int:
        levels: dict[str, int] = {}
        for name, lut in self.luts.items():
            levels[name] = max((levels.get(net, 0) + 1 for net in lut.inputs), default=0)
        return max(levels.values(), default=0)


def read_blif(path: Path) -> Netlist:
    """For a flat netlist whose flip-flops share one clock."""
    netlist = Netlist()
    luts: dict[str, Lut] = {}
    for line in path.read_text().replace("\\\n", " ").splitlines():
        match line.partition("#")[0].split():
            case [".inputs", *names]:
                netlist.inputs += names
            case [".latch", data, name, *rest]:
                netlist.latches[name] = (data, rest[-1:] == ["1"])
            case [".names", *inputs, name]:
                lut = luts[name] = Lut(inputs)
            case [*cube, "0" | "1" as value] if not line.startswith("."):
                lut.cubes.append("".join(cube))
                lut.inverted = value == "0"
            case [] | [".model" | ".outputs" | ".end", *_]:
                pass
            case _:
                raise ValueError(f"{path}: cannot read `{line}`")
    order = graphlib.TopologicalSorter({name: lut.inputs for name, lut in luts.items()})
    netlist.luts = {name: luts[name] for name in order.static_order() if name in luts}
    return netlist


def compile_logic(netlist: Netlist, nets: dict[str, int]) -> Callable[[list[int], int], list[int]]:
    """A function from the words of the inputs and flip-flops to those of all nets."""
    leaves = range(len(nets) - len(netlist.luts))
    lines = ["def settle(leaves, ones):", f" [{','.join(f'p{i}' for i in leaves)}] = leaves"]
    lines += [f" n{i} = p{i} ^ ones" for i in leaves]
    for name, lut in netlist.luts.items():
        products = [
            "&".join(f"{'np'[int(c)]}{nets[net]}" for c, net in zip(cube, lut.inputs) if c != "-")
            or "ones"
            for cube in lut.cubes
        ]
        given, other = (f"{phase}{nets[name]}" for phase in ("np" if lut.inverted else "pn"))
        lines.append(f" {given} = {'|'.join(products) or 0}; {other} = {given} ^ ones")
    lines.append(f" return [{','.join(f'p{i}' for i in nets.values())}]")
    scope: dict[str, Callable[[list[int], int], list[int]]] = {}
    exec("\n".join(lines), scope)
    return scope["settle"]


def biased_word(generator: random.Random, bits: int, chance: float) -> int:
    word = 0
    for digit in reversed(f"{round(chance * 1024):010b}".rstrip("0")):
        draw = generator.getrandbits(bits)
        word = word | draw if digit == "1" else word & draw
    return word


def count_toggles(netlist: Netlist) -> list[float]:
    """Of LUT outputs in a cycle, with no delays, from reset, at each of the inputs' rates."""
    nets = {name: i for i, name in enumerate([*netlist.inputs, *netlist.latches, *netlist.luts])}
    first_lut = len(nets) - len(netlist.luts)
    settle = compile_logic(netlist, nets)
    cycles = CYCLES if netlist.latches else 1
    runs = SAMPLES // cycles
    ones = (1 << runs) - 1
    counts = []
    for rate in RATES:
        generators = [random.Random(name) for name in netlist.inputs]
        inputs = [generator.getrandbits(runs) for generator in generators]
        words = settle(inputs + [ones * initial for _, initial in netlist.latches.values()], ones)
        toggles = 0
        for _ in range(cycles):
            inputs = [word ^ biased_word(g, runs, rate) for word, g in zip(inputs, generators)]
            state = [words[nets[data]] for data, _ in netlist.latches.values()]
            before, words = words[first_lut:], settle(inputs + state, ones)
            toggles += sum((a ^ b).bit_count() for a, b in zip(before, words[first_lut:]))
        counts.append(toggles / SAMPLES)
    return counts


class Circuit:
    def __init__(self, path: Path, fabc: Path, fabric: str, folder: Path) -> None:
        self.fabc, self.fabric, self.folder = fabc, fabric, folder
        shutil.copy(path, folder / "source.blif")
        self.source = read_blif(path)
        self.toggles = count_toggles(self.source)
        self.plain = self.build("map")

    def run(self, *arguments: str) -> None:
        command = [str(self.fabc), *arguments]
        subprocess.run(command, cwd=self.folder, stdout=subprocess.DEVNULL, check=True)

    def build(self, flow: str) -> Any:
        options = ["-j", "1", "--emit", "blif", "--fabric", self.fabric]
        self.run("build", "source.blif", *options, "--passes", f"{flow}, {REST}")
        return json.loads((self.folder / "out" / "report.json").read_text())

    def measure(self, flow: str) -> dict[str, float]:
        start = children_seconds()
        report = self.build(flow)
        seconds = children_seconds() - start
        result = read_blif(self.folder / "out" / "design.blif")
        toggles = zip(RATES, count_toggles(result), self.toggles)

        def ratio(section: str, key: str) -> float:
            return float(report[section][key] / self.plain[section][key])

        def share(*passes: str) -> float:
            took = sum(p["seconds"] for p in report["runtime"]["passes"] if p["name"] in passes)
            return float(took / report["runtime"]["seconds"])

        return {
            **{f"toggles_{rate}": after / before for rate, after, before in toggles},
            "luts": len(result.luts) / len(self.source.luts),
            "depth": result.depth() / self.source.depth(),
            "energy": ratio("power", "dynamic_pj_per_cycle"),
            "critical_path": ratio("timing", "critical_path_ns"),
            "cpu_seconds": seconds,
            "map_guard_share": share("map", "guard"),
            "verify_share": share("verify"),
        }

    def last_build_is_equal(self) -> bool:
        self.run("decode", "out", "-o", "decoded.blif")
        files = ["source.blif", "out/design.blif", "decoded.blif"]
        return all(abc_finds_equal(a, b, self.folder) for a, b in zip(files, files[1:]))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="a folder of mapped .blif files")
    parser.add_argument("--fabc", type=Path, default=ROOT / "build" / "bin" / "fabc")
    parser.add_argument("--fabric", default="k6_n10")
    parser.add_argument("--passes", action="append", help="those before `pack`; may be repeated")
    args = parser.parse_args()
    rows: dict[str, list[dict[str, float]]] = {flow: [] for flow in args.passes or FLOWS}
    verdicts: list[bool] = []
    for path in sorted(args.data.glob("*.blif")):
        with tempfile.TemporaryDirectory() as folder:
            circuit = Circuit(path, args.fabc.resolve(), args.fabric, Path(folder))
            for flow, table in rows.items():
                table.append(circuit.measure(flow))
                if not verdicts:
                    print("circuit,passes,equal", *table[-1], sep=",")
                verdicts.append(circuit.last_build_is_equal())
                figures = (f"{value:.4g}" for value in table[-1].values())
                print(path.stem, f'"{flow}"', verdicts[-1], *figures, sep=",", flush=True)
    if not verdicts:
        parser.error(f"no .blif file in {args.data}")
    for flow, table in rows.items():
        means = (statistics.geometric_mean(row[key] for row in table) for key in table[0])
        print("GEOMEAN", f'"{flow}"', "", *(f"{mean:.4g}" for mean in means), sep=",")
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
