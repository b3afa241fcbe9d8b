// The time that signals spend in hard cells, for the passes that time logic before it is placed.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <algorithm>

#include "compiler/ir/netlist/netlist.h"

namespace fabc {

struct ClusterType;
struct FabricOutline;

/// The ps of one level of logic: a LUT's fastest pin, and an ordinary wire. It is 0 if the cluster
/// has no delays.
double levelDelay(const ClusterType& cluster);

/// The arcs through a netlist's hard cells, between the nodes of some graph of its logic. The node
/// of a hard cell itself gathers its inputs, so a path into a memory ends there.
class HardPaths {
 public:
  using Numbering = llvm::function_ref<uint32_t(uint32_t)>;
  struct Arc {
    uint32_t from = 0;
    uint32_t to = 0;
    int delay = 0;
    uint32_t rank = 0;
  };

  HardPaths() = default;
  /// Times are in such a part of a level, and with no fabric they are 0. Arcs lead from sinks, as
  /// `sinksOf` numbers them, to the cells that are no LUTs, counted from 1 as `buildNetlist` does.
  HardPaths(const Netlist& netlist, const FabricOutline* fabric, int partsOfLevel);

  /// The same paths between the netlist's cells, to be walked by rising rank. A LUT must rank above
  /// whatever reaches it through a hard cell, and nowhere below its own inputs.
  HardPaths overCells(const Netlist& netlist, Numbering rankOf) const;
  /// Likewise for a graph from `buildNetlist` or the optimiser, where a node is its own rank.
  HardPaths over(Numbering nodeOfSink) const;

  /// Keeps the times of hard cells up to date during a walk of the graph from its inputs.
  /// `timeOf(node)` must give a reference.
  template <class TimeOf>
  class Arrivals {
   public:
    Arrivals(const HardPaths& paths, TimeOf timeOf) : left_(paths.arcs_), timeOf_(timeOf) {
      for (const auto& [node, time] : paths.starts_) timeOf_(node) = time;
    }
    /// Call it before a node of this rank is timed, and with no rank after the last.
    void reach(uint32_t rank = UINT32_MAX) {
      for (; !left_.empty() && left_.front().rank < rank; left_ = left_.subspan(1)) {
        const Arc& arc = left_.front();
        timeOf_(arc.to) = std::max(timeOf_(arc.to), timeOf_(arc.from) + arc.delay);
      }
    }

   private:
    std::span<const Arc> left_;
    TimeOf timeOf_;
  };

  /// Does the same for deadlines, during a walk back from the sinks.
  template <class TimeOf>
  class Deadlines {
   public:
    Deadlines(const HardPaths& paths, TimeOf timeOf) : left_(paths.arcs_), timeOf_(timeOf) {}
    void reach(uint32_t rank) {
      for (; !left_.empty() && left_.back().rank >= rank; left_ = left_.first(left_.size() - 1)) {
        const Arc& arc = left_.back();
        timeOf_(arc.from) = std::min(timeOf_(arc.from), timeOf_(arc.to) - arc.delay);
      }
    }

   private:
    std::span<const Arc> left_;
    TimeOf timeOf_;
  };

 private:
  class Builder;

  HardPaths over(Numbering nodeOfSink, Numbering nodeOfLeaf, Numbering rankOf) const;

  std::vector<Arc> arcs_;  // each after those that lead to it
  std::vector<std::pair<uint32_t, int>> starts_;
};

/// As `levelsOf`, with the levels that hard cells take on the fabric, if there is one.
IdVector<CellId, int> timedLevelsOf(const Netlist& netlist, const FabricOutline* fabric);

}  // namespace fabc
