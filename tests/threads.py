#!/usr/bin/env python3
"""Drives every pass that uses threads, and checks that their number changes no byte.

`./dev tsan` runs this on a program built with ThreadSanitizer, which fails a run that has a race.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path

# The router gives nets to two lanes only when there are a few dozen.
LOGIC = """import std.fabrics; import std.netlists;
design d { netlist = Multiplier(bits = 6); fabric = k6_n10_lp; }"""
# Controls, clock gates and regions have code of their own in the placer.
REGISTERS = """import std.fabrics; import std.netlists;
design d {
  netlist = RegisterFile(words = 8, bits = 12); fabric = k6_n10_lp(size = (6, 6));
  keep_in "read_data" = rect((1, 1), (3, 3));
}"""
# Large enough to be coarsened.
CELLS = "import std.netlists; design d { netlist = Multiplier(bits = 16); }"
# The longer nets are beyond the exact solver.
PLANE = """plane P {
  obstacle o = rect((20, 10), (40, 60));
  net a = [(0, 30), (60, 10), (60, 60), (30, 80)];
  net b = [(10, 0), (50, 40), (10, 70)];
  net c = [%s];
  net d = [%s];
}
design d { layout = P; }""" % tuple(
    ", ".join(f"({41 + i * step % 53}, {i * 29 % 71})" for i in range(18)) for step in (7, 11)
)
RUNS = [
    (LOGIC, "map, pack, place, route, balance, timing, power, verify"),
    (LOGIC, "map, pack, place(start = min_cut, activity = 0.5), route(narrow = true), verify"),
    (REGISTERS, "map, clock_gate, pack(activity = 1), place(activity = 1), route, verify"),
    (CELLS, "map, partition(effort = high)"),
    (CELLS, "map, partition(parts = 3)"),
    (LOGIC, "map, kl(restarts = 7, trace = true)"),
    (PLANE, "steiner"),
]


def build(fabc: Path, design: Path, passes: str, threads: int) -> tuple[object, bytes]:
    out = design.parent / "out"
    command = [fabc, "build", design, "-o", out, "--no-config", "--emit", "ir", "--passes", passes]
    subprocess.run([*map(str, command), "-j", str(threads)], check=True, stdout=subprocess.DEVNULL)
    report = json.loads((out / "report.json").read_text())
    del report["runtime"]
    return report, (out / "design.fir").read_bytes()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fabc", type=Path)
    fabc = parser.parse_args().fabc.resolve()
    failed = 0
    with tempfile.TemporaryDirectory() as folder:
        design = Path(folder) / "design.fab"
        for text, passes in RUNS:
            design.write_text(text)
            try:
                same = build(fabc, design, passes, 1) == build(fabc, design, passes, 4)
                verdict = "ok" if same else "DIFFERS"
            except subprocess.CalledProcessError:
                verdict = "FAILED"
            print(f"{verdict}: {passes}", flush=True)
            failed += verdict != "ok"
    print(f"{len(RUNS) - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
