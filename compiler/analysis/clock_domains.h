// Which paths are timed. A clock and those derived from it form a family; a domain is one edge of
// one family. Paths within a family and to or from pads are timed, and those between families not.
#pragma once

#include "compiler/ir/block_graph.h"

namespace fabc {

struct PathGroup {
  static constexpr int kAny = -1;
  static constexpr int kPads = 0;

  int launch = kAny;
  int capture = kAny;
  bool halfCycle = false;

  bool launches(int domain) const { return launch == kAny || launch == domain; }
  bool captures(int domain) const {
    return capture == kAny || capture == domain || (domain == kPads && !halfCycle);
  }
};

class ClockDomains {
 public:
  ClockDomains(const Netlist& netlist, const BlockGraph& graph);

  /// Of a flip-flop or a pad.
  int domainOf(BlockId block) const { return domains_[block]; }
  /// Between them they hold every timed path. With one domain there is one group.
  const std::vector<PathGroup>& groups() const { return groups_; }
  int familyCount() const { return familyCount_; }

 private:
  IdVector<BlockId, int> domains_;
  std::vector<PathGroup> groups_;
  int familyCount_ = 0;
};

}  // namespace fabc
