// Writes and checks the log of what the optimiser does to an and-inverter graph.
#pragma once

#include "compiler/proof/checked_hint.h"
#include "compiler/proof/cut_prover.h"

namespace fabc {

/// The log starts from the graph of `buildNetlist`, and goes in rounds. A round copies the graph
/// gate by gate, and may replace a copy by an equal structure, which hashing then finds in its
/// place. It ends by selecting the next graph from the copies and their replacements.
class GateLog {
 public:
  static constexpr int kMostReplacements = 8;  // of one node in one round

  /// Replaces the new node that is the copy of `node`. The leaves and operands are nodes of the
  /// copy.
  void replace(uint32_t node, std::span<const uint32_t> leaves, std::span<const uint32_t> operands,
               const Recipe& recipe);
  /// `barriers` has the copy of each barrier of `selected`, and `sinks` is as `sinksOf` lists them.
  void select(const Aig& selected, std::span<const uint32_t> barriers,
              std::span<const Literal> sinks);

  GateSteps take() { return std::move(log_); }

 private:
  void pushList(std::span<const uint32_t> nodes);

  GateSteps log_;
};

/// The drivers of the outputs, and then of each pin of each cell that is no LUT.
std::vector<CellId> sinksOf(const Netlist& netlist);

/// Replays the log and proves each step, in time that is linear in the netlist and the log.
CheckedHint checkGateSteps(const Netlist& golden, const GateSteps& log);

}  // namespace fabc
