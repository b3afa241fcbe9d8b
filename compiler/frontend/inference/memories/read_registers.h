// Finds the register after a memory's read, and moves it into the read.
#pragma once

#include "compiler/frontend/inference/memories/fanouts.h"

namespace fabc::inference {

/// The flip-flops that a read's word goes to, through nothing but multiplexers.
class ReadRegisters {
 public:
  /// Returns nothing if the word goes anywhere else, or to two clocks. The netlist stays as it is.
  static std::optional<ReadRegisters> find(GateView& view, Fanouts& fanouts, const OpenRead& read);

  /// There are none if nothing needs the word.
  bool empty() const { return registers_.empty(); }
  Literal clock() const { return registers_[0].pins.clock; }
  Literal enable() const { return enable_; }
  /// Takes the read's outputs to be clocked from now on, and makes the flip-flops' nets of them.
  /// Small flip-flops beside the RAM remember when they took another value, and which.
  void absorb(GateView& view) const;

 private:
  /// A bit of the word, in either phase, and when a flip-flop takes it.
  struct Take {
    Literal bit;
    Literal when;
  };
  struct Sources {
    llvm::SmallVector<Take, 1> takes;
    /// What it takes otherwise, if that can happen.
    std::optional<Literal> other;
  };
  struct Register {
    CellId cell;
    FlipFlop pins;
    Sources sources;
  };
  class Splitter;
  class Glue;

  void findLoad(GateView& view, Fanouts& fanouts, const OpenRead& read);

  std::vector<Register> registers_;
  Literal load_ = kTrue;  // while it is 0, all of them hold
  Literal enable_;
};

}  // namespace fabc::inference
