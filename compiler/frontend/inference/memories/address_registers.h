// Finds the register before a memory's read. A RAM that takes the register's next value as its
// address, and shows the writes of the same edge, gives the same word.
#pragma once

#include "compiler/frontend/inference/memories/open_memory.h"

namespace fabc::inference {

class AddressRegisters {
 public:
  /// Returns nothing unless the address is little logic on flip-flops, which have one asynchronous
  /// reset or none, and the clock of all the writes. The netlist stays as it is.
  static std::optional<AddressRegisters> find(GateView& view, const OpenMemory& memory,
                                              const OpenRead& read);

  Literal clock() const { return clock_; }
  const Literals& next() const { return next_; }
  /// The word that the source reads, given the RAM's output. That is out of date before the first
  /// edge, and from a reset until the edge after it.
  Literals wordFrom(GateView& view, const SourceMemory& memory, Literals output) const;

 private:
  Literal clock_;
  Literal reset_;
  /// The address after the next edge, at the start, and after a reset.
  Literals next_;
  Literals initial_;
  Literals afterReset_;
};

}  // namespace fabc::inference
