// Builds memories from flip-flops and multiplexers, or from constants if nothing writes them.
// Those that might be worth a RAM are left open for `inferHardware`.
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
  /// It has either its bits, or the number of an open memory.
  struct Built {
    Word contents;
    std::optional<size_t> open;
  };

  const Built& build(uint32_t number);
  std::vector<bool> initialContents(const Memory& memory);
  bool mayBeRam(const inference::SourceMemory& source, uint32_t number) const;
  Word addFlipFlops(const inference::SourceMemory& source);
  inference::MemoryWrite buildWrite(const Memory& memory, const Memory::Write& write);

  Lowering& lowering_;
  GateGraph& graph_;
  const BlockType* ram_;
  std::map<uint32_t, size_t> reads_;  // how many each memory has
  std::map<uint32_t, Built> built_;
  std::deque<uint32_t> unconnected_;
};

/// Says which arrays might have been RAM if Yosys had not made registers of them. Fails if an
/// attribute demands it.
std::vector<std::string> remarksOnSplitMemories(const FlatDesign& design, const Fabric* fabric);

}  // namespace fabc::rtl
