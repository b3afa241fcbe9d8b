// Which paths are timed, and against what. A clock and those derived from it form a family. Paths
// within a family and to or from pads are timed; those between families, and false ones, are not.
#pragma once

#include "compiler/ir/physical/block_graph.h"

namespace fabc {

/// The paths from some flip-flops and input pads to some flip-flops and output pads.
struct PathGroup {
  IdVector<BlockId, uint8_t> launches;
  IdVector<BlockId, uint8_t> captures;
  /// Whether the paths run from one edge of a clock to the other, and so have half a period.
  bool halfCycle = false;
  float period = 0;  // that the design asks for, or 0
  SourceLoc periodLoc;
  /// How much the paths matter, against those that must meet the shortest period.
  float urgency = 1;

  float periodsPerPath() const { return halfCycle ? 2 : 1; }
};

class ClockDomains {
 public:
  ClockDomains(const Netlist& netlist, const BlockGraph& graph);

  /// The groups together hold every timed path. Most designs need only one.
  const std::vector<PathGroup>& groups() const { return groups_; }
  /// Every path of the design, timed or not.
  const PathGroup& everything() const { return everything_; }
  bool timesEverything() const {
    return groups_.size() == 1 && groups_[0].launches == everything_.launches;
  }
  int familyCount() const { return familyCount_; }

 private:
  void addGroup(PathGroup group);
  void weighGroups();

  std::vector<PathGroup> groups_;
  PathGroup everything_;
  int familyCount_ = 0;
};

}  // namespace fabc
