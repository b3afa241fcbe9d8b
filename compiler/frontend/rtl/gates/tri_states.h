// Works out when a net is driven. Inside the design a floating net reads as 0, so a bus is the OR
// of its drivers. A port that can float takes a two-way pad, and is refused if the fabric has
// none.
#pragma once

#include "compiler/frontend/rtl/gates/registers.h"

namespace fabc::rtl {

class TriStates {
 public:
  TriStates(Lowering& lowering, Registers& registers);

  /// Whether nothing at all drives the net.
  bool isOpen(Bit bit) const { return isNet(bit) && design_.nets[bit].op == FlatDesign::kUndriven; }
  bool isFirm(Bit bit) const { return !isOpen(bit) && !mayFloat_[bit]; }

  Literal resolve(const Op& bus);
  Literal identical(const Op& comparison);
  /// For these two, the outputs must have been built.
  void addPads();
  std::vector<Diagnostic> floatingOutputs();

 private:
  /// The bits that pass a `z` on to this bit of the operation's result.
  Signal sourcesOf(const Op& op, size_t position) const;
  /// What a register that is given a `z` counts as. Its flip-flop stores 0, but an output that
  /// shows it was meant to float. For a two-way pad, another flip-flop flags whether it drives.
  enum class StoredZ : uint8_t { Zero, Floats, Flagged };
  Literal drivenWhen(Bit bit, StoredZ stored, size_t depth = 0);
  Literal drivenByRegister(const Op& op, Bit bit, size_t depth);
  SourceLoc placeOfZ(Bit bit, SourceLoc fallback) const;

  Lowering& lowering_;
  Registers& registers_;
  const FlatDesign& design_;
  std::vector<bool> mayFloat_;
  std::map<std::pair<Bit, StoredZ>, Literal> driven_;
};

}  // namespace fabc::rtl
