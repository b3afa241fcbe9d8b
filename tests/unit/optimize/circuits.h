// Small netlists for the optimiser's tests, and a simulator that shares nothing with it.
#pragma once

#include "compiler/ir/netlist/netlist.h"
#include "compiler/support/random.h"
#include "tests/support/harness.h"

namespace fabc::test {

/// Builds a netlist gate by gate. Its first cell is a clock.
struct Circuit {
  Netlist netlist{.name = "circuit"};
  CellId clock = input("clk");

  CellId input(const std::string& name);
  /// Its data is its own output until it is set.
  CellId flipFlop(const std::string& name, InitialValue initial = InitialValue::Zero);
  CellId delayed(const std::string& name, CellId data, InitialValue initial = InitialValue::Zero);
  CellId gate(const CellList& inputs, uint64_t rows);
  CellId invert(CellId a) { return gate({a}, 0b01); }
  CellId both(CellId a, CellId b) { return gate({a, b}, 0b1000); }
  CellId either(CellId a, CellId b) { return gate({a, b}, 0b1110); }
  CellId differ(CellId a, CellId b) { return gate({a, b}, 0b0110); }
  CellId choose(CellId select, CellId high, CellId low) { return gate({select, high, low}, 0xd8); }
  void output(CellId driver);
  Cell& operator[](CellId cell) { return netlist.cells[cell]; }
};

/// Two copies of one random machine, with a few changes to the second. `plain` leaves out what ABC
/// cannot judge: further clocks, edges and asynchronous resets.
Netlist randomTwins(Random& random, bool plain);

Netlist optimizedForTest(const Netlist& netlist, int lutSize = 6);

/// Runs both from the start, and compares the outputs and every two nets that have one name.
::testing::AssertionResult behaveAlike(const Netlist& golden, const Netlist& revised);

}  // namespace fabc::test
