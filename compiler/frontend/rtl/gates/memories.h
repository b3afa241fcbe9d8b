// Builds memories from flip-flops and multiplexers, or from constants if nothing writes them.
#pragma once

#include <deque>

#include "compiler/frontend/rtl/gates/lowering.h"

namespace fabc::rtl {

class Memories {
 public:
  /// Fails at once for a memory that is too large to build.
  explicit Memories(Lowering& lowering);

  Signal needsOf(const Op& read) const;
  Literals read(const Op& op);
  /// Builds the write ports of one more memory. Returns false once none is left.
  bool connectNext();

 private:
  const Word& contentsOf(uint32_t number);
  Literals initialContents(const Memory& memory);
  /// The address as a word's number from 0.
  Word indexOf(const Memory& memory, const Signal& address);
  void addWrite(const Memory& memory, const Memory::Write& write, Literals& next);

  Lowering& lowering_;
  GateGraph& graph_;
  std::map<uint32_t, Word> contents_;
  std::deque<uint32_t> unconnected_;
};

}  // namespace fabc::rtl
