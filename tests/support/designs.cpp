#include "tests/support/designs.h"

#include <map>

#include "compiler/driver/builtins.h"
#include "compiler/fabric/generate/generated_fabric.h"
#include "compiler/frontend/load_design.h"
#include "compiler/frontend/netlists/read_netlist.h"
#include "compiler/pipeline/pipeline.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

std::string randomCover(size_t width, Random& random) {
  const char* value = random.below(4) == 0 ? " 0\n" : " 1\n";
  std::string rows;
  // Sparse covers soon make everything constant, so most narrow ones get half of all rows.
  if (width <= 6 && random.below(4) != 0) {
    for (uint32_t pair = 0; pair < 1U << (width - 1); ++pair) {
      for (size_t i = 1; i < width; ++i) rows += "01"[(pair >> (i - 1)) & 1];
      rows += concat("01"[random.below(2)], value);
    }
    return rows;
  }
  for (int row = random.between(1, 4); row > 0; --row) {
    const size_t fixed = random.below(width);
    for (size_t i = 0; i < width; ++i) rows += "01-"[random.below(i == fixed ? 2 : 3)];
    rows += value;
  }
  return rows;
}

/// The value of each output, next state and clock, by name.
std::map<std::string, bool> evaluate(const Netlist& netlist,
                                     const std::map<std::string, bool>& leaves) {
  IdVector<CellId, bool> values(netlist.cells.size(), false);
  for (const CellId id : netlist.cells.ids()) {
    if (!netlist.cells[id].isLut()) values[id] = leaves.at(netlist.cells[id].name);
  }
  for (const CellId id : netlist.cells.ids()) {
    const Cell& cell = netlist.cells[id];
    if (!cell.isLut()) continue;
    uint32_t row = 0;
    for (size_t i = 0; i < cell.inputs.size(); ++i) row |= (values[cell.inputs[i]] ? 1U : 0U) << i;
    values[id] = cell.function.get(row);
  }
  std::map<std::string, bool> seen;
  for (const OutputPort& port : netlist.outputs) seen["output " + port.name] = values[port.driver];
  for (const Cell& cell : netlist.cells) {
    if (!cell.isFlipFlop()) continue;
    seen["next " + cell.name] = values[cell.data()];
    seen["clock " + cell.name] = values[cell.clock()];
    for (const auto& [which, trigger] : {std::pair{kClear, cell.clear}, {kPreset, cell.preset}}) {
      const std::string control = concat("control ", static_cast<int>(which), ' ', cell.name);
      seen["has " + control] = trigger != Trigger::None;
      seen[control] =
          trigger != Trigger::None && values[cell.control(which)] == (trigger == Trigger::High);
    }
    seen["edge " + cell.name] = cell.edge == Edge::Falling;
    seen["initial " + cell.name] = cell.initial == InitialValue::One;
  }
  return seen;
}

}  // namespace

std::string randomBlif(const RandomShape& shape, Random& random) {
  std::vector<std::string> nets;
  for (int i = 0; i < shape.inputs; ++i) nets.push_back(concat('i', i));
  std::string text = ".model random\n.inputs " + join(nets, " ");
  for (int i = 0; shape.flipFlops > 0 && i < shape.clocks; ++i) text += concat(" clk", i);
  text += "\n.outputs";
  for (int i = 0; i < shape.outputs; ++i) text += concat(" o", i);
  text += '\n';
  for (int i = 0; i < shape.flipFlops; ++i) nets.push_back(concat('q', i));
  // Recent nets are the likelier, which makes the logic deep and keeps most of it alive.
  const auto pick = [&] {
    return nets[nets.size() - 1 - random.below(1 + random.below(nets.size()))];
  };
  for (int i = 0; i < shape.luts; ++i) {
    std::vector<std::string> inputs;
    for (int pin = random.between(1, shape.widest); pin > 0; --pin) {
      const std::string net = pick();
      if (std::find(inputs.begin(), inputs.end(), net) == inputs.end()) inputs.push_back(net);
    }
    nets.push_back(concat('n', i));
    text += concat(".names ", join(inputs, " "), ' ', nets.back(), '\n',
                   randomCover(inputs.size(), random));
  }
  for (int i = 0; i < shape.flipFlops; ++i) {
    const std::string data = pick();
    const char* edge = shape.bothEdges && random.below(2) == 0 ? " fe" : " re";
    const uint32_t clock = random.below(shape.clocks);
    text += concat(".latch ", data, " q", i, edge, " clk", clock, ' ', random.below(2), '\n');
  }
  for (int i = 0; i < shape.outputs; ++i) text += concat(".names ", pick(), " o", i, "\n1 1\n");
  return text + ".end\n";
}

std::string multiplierBlif(int bits) {
  std::string ports = ".model multiplier\n.inputs clk";
  std::string logic = ".names zero\n";
  for (int i = 0; i < bits; ++i) ports += concat(" a", i, " b", i);
  std::vector<std::string> sum(2 * static_cast<size_t>(bits), "zero");
  for (int row = 0; row < bits; ++row) {
    std::string carry = "zero";
    for (int column = 0; column < bits; ++column) {
      const std::string at = concat(row, '_', column);
      const std::string terms = concat(".names t", at, ' ', sum[row + column], ' ', carry);
      logic += concat(".names a", column, " b", row, " t", at, "\n11 1\n", terms, " s", at,
                      "\n100 1\n010 1\n001 1\n111 1\n", terms, " c", at, "\n11- 1\n1-1 1\n-11 1\n");
      sum[row + column] = "s" + at;
      carry = "c" + at;
    }
    sum[row + bits] = carry;
  }
  ports += "\n.outputs";
  for (size_t i = 0; i < sum.size(); ++i) {
    ports += concat(" p", i);
    logic += concat(".latch ", sum[i], " p", i, " re clk 0\n");
  }
  return ports + '\n' + logic + ".end\n";
}

Netlist parseBlif(const std::string& text) {
  Sources sources;
  Diagnostics diagnostics;
  return readBlif(sources.add("test.blif", text), sources, diagnostics);
}

Design compile(const std::string& path, const std::string& fabric, const std::string& passes) {
  Sources sources;
  Diagnostics diagnostics;
  LoadedDesign loaded =
      loadDesign({.inputs = {path}, .fabric = fabric, .passes = passes}, sources, diagnostics);
  ThreadPool pool(1);
  const Registry registry = builtinRegistry();
  Pipeline(registry, *loaded.pipeline, loaded.design)
      .run(loaded.design, {.pool = pool, .readFabric = readFrozenFabric});
  return std::move(loaded.design);
}

FabricSpec libraryFabric(const std::string& expression) {
  const Design design = compile(sourcePath("tests/data/netlists/feedthrough.blif"), expression, "");
  return dynamic_cast<const GeneratedFabric&>(*design.fabric).spec();
}

bool exhaustivelyEqual(const Netlist& golden, const Netlist& revised) {
  std::map<std::string, bool> leaves;
  for (const Cell& cell : golden.cells) {
    if (!cell.isLut()) leaves[cell.name] = false;
  }
  for (uint32_t pattern = 0; pattern < 1U << leaves.size(); ++pattern) {
    for (int bit = 0; auto& [name, value] : leaves) value = ((pattern >> bit++) & 1) != 0;
    const std::map<std::string, bool> expected = evaluate(golden, leaves);
    for (const auto& [point, value] : evaluate(revised, leaves)) {
      if (expected.at(point) != value) return false;
    }
  }
  return true;
}

}  // namespace fabc::test
