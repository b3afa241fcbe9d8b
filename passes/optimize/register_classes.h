// Splits classes of flip-flops until each is equal by induction (van Eijk, 2000).
#pragma once

#include "compiler/logic/aig.h"

namespace fabc::optimize {

/// A flip-flop, taken in the phase in which it starts at 0.
struct Register {
  Literal state;
  Literal next;
  /// What sets it asynchronously to 0 and to 1.
  Literal clear;
  Literal preset;
  /// Only registers of one kind may be merged: it stands for the clock, resets and constraints.
  uint32_t kind = 0;
  bool mayBeConstant = true;
};

struct RegisterClasses {
  static constexpr uint32_t kConstant = 0;
  /// The class of each register. There are none if the search ran out of work.
  std::vector<uint32_t> classOf;
  /// Whether some next states were equal by more than their structure.
  bool neededProof = false;
};

/// Without `mayProve`, only structural hashing makes two next states equal.
RegisterClasses classifyRegisters(const Aig& aig, std::span<const Register> registers,
                                  bool mayProve);

}  // namespace fabc::optimize
