#include "passes/map/map.h"

namespace fabc::map {
namespace {

class Cleaner {
 public:
  Cleaner(Netlist netlist, int lutSize) : netlist_(std::move(netlist)), lutSize_(lutSize) {
    for (const CellId id : netlist_.cells.ids()) standIn_.add(id);
  }

  Netlist run() {
    for (const CellId id : standIn_.ids()) {
      if (netlist_.cells[id].isLut()) simplify(id);
    }
    for (const CellId id : standIn_.ids()) {
      if (netlist_.cells[id].isBoundary()) {
        for (CellId& input : netlist_.cells[id].inputs) input = standIn_[input];
      }
      split(id);
    }
    for (OutputPort& port : netlist_.outputs) port.driver = standIn_[port.driver];
    return withoutDeadCells(std::move(netlist_));
  }

 private:
  void simplify(CellId id) {
    Cell& lut = netlist_.cells[id];
    for (int i = 0; i < lut.function.inputs(); ++i) {
      lut.inputs[i] = standIn_[lut.inputs[i]];
      const Cell& driver = netlist_.cells[lut.inputs[i]];
      if (driver.isLut() && driver.inputs.empty() && driver.keep == Keep::No)
        lut.function = lut.function.cofactor(i, driver.function.get(0));
    }
    dropRedundantInputs(lut.inputs, lut.function);
    if (!lut.isWire() || lut.keep == Keep::Always) return;
    standIn_[id] = lut.inputs[0];
    // The LUT that drives a boundary takes its place.
    Cell& driver = netlist_.cells[lut.inputs[0]];
    if (lut.keep == Keep::No || !driver.isLut()) return;
    driver.keep = std::max(driver.keep, lut.keep);
    if (driver.name.empty()) driver.name = lut.name;
  }

  CellId addPart(CellList inputs, TruthTable function, const Cell& whole) {
    dropRedundantInputs(inputs, function);
    if (function == TruthTable::variable(1, 0)) return inputs[0];
    const CellId part = netlist_.addLut(std::move(inputs), std::move(function), {}, whole.loc);
    netlist_.cells[part].constraintSet = whole.constraintSet;
    netlist_.cells[part].instance = whole.instance;
    split(part);
    return part;
  }

  /// Only the logic that a reader made itself, such as a flip-flop's enable, can be too wide here.
  /// It becomes the sum of its halves on the last input.
  void split(CellId id) {
    if (netlist_.cells[id].function.inputs() <= lutSize_) return;
    const Cell wide = netlist_.cells[id];
    const int last = wide.function.inputs() - 1;
    const TruthTable a = TruthTable::variable(2, 0);
    const TruthTable b = TruthTable::variable(2, 1);
    CellList halves;
    for (const bool value : {false, true}) {
      const CellId rest = addPart(wide.inputs, wide.function.cofactor(last, value), wide);
      halves.push_back(addPart({rest, wide.inputs.back()}, a & (value ? b : ~b), wide));
    }
    netlist_.cells[id].inputs = halves;
    netlist_.cells[id].function = a | b;
  }

  Netlist netlist_;
  int lutSize_;
  IdVector<CellId, CellId> standIn_;  // a buffer's is its driver
};

}  // namespace

Netlist keepStructure(Netlist netlist, int lutSize) {
  return Cleaner(std::move(netlist), lutSize).run();
}

}  // namespace fabc::map
