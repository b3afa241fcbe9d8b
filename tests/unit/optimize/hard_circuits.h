// Random netlists with hard cells and load controls, and a simulator that shares no code with ours.
#pragma once

#include "tests/unit/optimize/circuits.h"

namespace fabc::test {

using Bits = std::vector<CellId>;

/// Returns the sums, and as a last bit the carry out, through an adder of its own.
Bits addChain(Circuit& circuit, const Bits& a, const Bits& b, bool carryIn = false);
/// Returns the cell's outputs.
Bits addHardCell(Circuit& circuit, const PrimitiveRef& primitive, const Bits& inputs);
Bits addInputs(Circuit& circuit, const std::string& name, int width);
/// The output `y` follows the input `a`, `q` is launched by the clock, and `mode` is a setting.
PrimitiveRef userPrimitive();

/// It has chains, products, memories, user's blocks, load controls and a tri-state port, among
/// gates of which many are constant or repeat others.
Netlist randomHardNetlist(Random& random);

/// One run of a netlist, a bit at a time, in which each step is a rising edge of every clock.
class OneRun {
 public:
  explicit OneRun(const Netlist& netlist);

  /// `inputOf` gives the value of each input.
  void settle(const std::function<bool(CellId)>& inputOf);
  void tick();
  bool operator[](CellId net) const { return values_[net]; }

 private:
  uint64_t numberOn(const Cell& hard, int port, bool isSigned = false) const;
  bool outputOf(const Cell& output) const;
  void tickMemory(CellId id);

  const Netlist& netlist_;
  IdVector<CellId, bool> values_;
  std::map<CellId, std::vector<bool>> contents_;
  std::map<std::pair<CellId, int>, uint64_t> latched_;  // by hard cell and output port
};

/// Runs both from the start, and compares the ports.
::testing::AssertionResult portsAgree(const Netlist& golden, const Netlist& revised);

}  // namespace fabc::test
