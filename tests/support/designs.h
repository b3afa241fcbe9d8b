// Netlists and designs for tests to work on.
#pragma once

#include "compiler/fabric/generate/fabric_spec.h"
#include "compiler/ir/design.h"
#include "compiler/support/random.h"

namespace fabc::test {

struct RandomShape {
  int inputs = 4;
  int outputs = 3;
  int luts = 20;
  int flipFlops = 0;
  int widest = 4;
  int clocks = 1;
  bool bothEdges = false;
};

/// The BLIF is written directly as text, so that it owes nothing to our own writer.
std::string randomBlif(const RandomShape& shape, Random& random);
/// An array multiplier of full adders, with registered outputs.
std::string multiplierBlif(int bits);

Netlist parseBlif(const std::string& text);
FabricSpec libraryFabric(const std::string& expression);
/// Runs `passes` on the file.
Design compile(const std::string& path, const std::string& fabric,
               const std::string& passes = "map, pack, place, route");

/// Tries every value of golden's inputs and flip-flops, one at a time. Slow, and plainly right.
bool exhaustivelyEqual(const Netlist& golden, const Netlist& revised);

}  // namespace fabc::test
