// Builds flip-flops, and settles what becomes of each latch.
#pragma once

#include <deque>

#include "compiler/frontend/rtl/gates/lowering.h"

namespace fabc::rtl {

class Registers {
 public:
  using Values = llvm::function_ref<Literal(Bit)>;

  explicit Registers(Lowering& lowering) : lowering_(lowering), graph_(lowering.graph) {}

  Signal initialsOf(const Op& op) const;
  /// Their inputs are left for `connectNext`, since they may depend on the flip-flops themselves.
  Literals addFlipFlops(const Op& op);
  /// Returns false once no register is left.
  bool connectNext();

  /// Makes `flag`, a new flip-flop, tell whether a bit of a register holds anything but `z`.
  void connectDriveFlag(const Op& op, size_t bit, Literal flag, Values drivenWhen);

  /// A latch that is always open is a wire. Any other is a fault, unless it only gates a clock.
  Literals addLatches(const Op& op);
  /// A latch and an AND pass the edges before which the latch's data is 1. That is an enable.
  void takeInClockGates();

 private:
  struct Latch {
    Literal data;
    Literal open;
  };

  Literal initialOf(Bit bit, SourceLoc loc);
  void connect(const Op& op, size_t bit, Literal output, Literal initial, Values valueOf);
  /// Returns the clock before its gates, and adds their enables to `enable`.
  Literal ungated(Literal clock, Literal& enable);

  Lowering& lowering_;
  GateGraph& graph_;
  std::deque<std::pair<const Op*, Literals>> unconnected_;
  std::map<uint32_t, Latch> latches_;  // by their faults' nodes
  std::map<Literal, bool> alwaysOpen_;
};

}  // namespace fabc::rtl
