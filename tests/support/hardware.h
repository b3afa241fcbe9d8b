// Judging the Verilog that a build leaves in `out`.
#pragma once

#include "compiler/ir/design.h"
#include "tests/support/harness.h"

namespace fabc::test {

class Hardware : public Sandbox {
 protected:
  /// Runs a program in `out`, as a user does. One that hangs is stopped.
  Result runInOutput(const Words& command) const;
  /// Compiles with Icarus, which must have nothing to say.
  void compileSimulation(const Words& arguments) const;
  /// All that the compiled simulation prints.
  std::string simulate(const Words& plusArguments = {}) const;
  /// The last line that the simulation prints.
  std::string verdict(const Words& plusArguments = {}) const;
  /// What Verilator says with all of its warnings on.
  std::string lint(const Words& arguments) const;

  /// Replaces text that a file of `out` holds.
  void edit(const std::string& name, const std::string& from, const std::string& to) const;
  /// Writes a back end's files into `out`, for a design that a test has built by hand.
  void emit(const Design& design, const std::string& backend) const;
};

/// Inputs `clk`, `enable` and `d`, and a flip-flop `q` that loads `d` through a clock gate.
Netlist gatedRegister(Edge edge);

}  // namespace fabc::test
