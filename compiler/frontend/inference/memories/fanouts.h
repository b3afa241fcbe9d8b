// Follows the words that memories read forward through the gates, while the netlist changes.
#pragma once

#include <llvm/ADT/DenseSet.h>

#include "compiler/frontend/inference/memories/open_memory.h"

namespace fabc::inference {

class Fanouts {
 public:
  /// What a read reaches within a cycle.
  struct Reach {
    llvm::DenseSet<uint32_t> nodes;
    /// Those whose data it reaches, in order.
    std::vector<CellId> flipFlops;
  };

  Fanouts(const GateView& view, std::span<const OpenMemory> memories);

  /// Notes signals that something other than a cell will read.
  void pin(std::span<const Literal> signals);
  /// Returns nothing if the read reaches anything but the data of flip-flops, or very much logic.
  std::optional<Reach> reachOf(const OpenRead& read);

 private:
  struct Readers {
    llvm::SmallVector<uint32_t, 2> gates;
    llvm::SmallVector<std::pair<CellId, uint32_t>, 1> pins;
    bool isPinned = false;
  };

  void update();
  bool addFlipFlops(uint32_t node, std::vector<CellId>& flipFlops) const;

  const GateView& view_;
  /// It has just the nodes that depend on a read.
  llvm::DenseMap<uint32_t, Readers> readers_;
  std::set<CellId> stores_;
  uint32_t nodesSeen_ = 0;
  size_t cellsSeen_ = 0;
};

}  // namespace fabc::inference
