// Works out when a net is driven. Inside the design a floating net reads as 0, so a bus is the OR
// of its drivers. An output that can float is refused, since a pad always drives.
#pragma once

#include "compiler/frontend/rtl/gates/lowering.h"

namespace fabc::rtl {

class TriStates {
 public:
  explicit TriStates(Lowering& lowering);

  Literal resolve(const Op& bus);
  Literal identical(const Op& comparison);
  /// The outputs must have been built.
  std::vector<Diagnostic> floatingOutputs();

 private:
  /// The bits that pass a `z` on to this bit of the operation's result.
  Signal sourcesOf(const Op& op, size_t position) const;
  /// What a register that is given a `z` counts as. Its flip-flop stores 0, but an output that
  /// shows it was meant to float.
  enum class StoredZ : uint8_t { Zero, Floats };
  Literal drivenWhen(Bit bit, StoredZ stored, size_t depth = 0);
  SourceLoc placeOfZ(Bit bit, SourceLoc fallback) const;

  Lowering& lowering_;
  const FlatDesign& design_;
  std::vector<bool> mayFloat_;
  std::map<std::pair<Bit, StoredZ>, Literal> driven_;
};

}  // namespace fabc::rtl
