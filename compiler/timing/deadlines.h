// The deadline of the paths between two classes, from their clocks' edges and the user's rules.
#pragma once

#include "compiler/timing/point_classes.h"

namespace fabc {

class DeadlineFinder {
 public:
  /// Finds those of the paths that leave `start`.
  DeadlineFinder(const TimingRules& rules, const PointClass& start);

  /// It has no value where there is nothing to check, and nothing to tell the user either.
  std::optional<Deadline> to(const PointClass& end, TimingCheck check) const;

 private:
  /// The rule that counts most among those of some kinds, or null.
  const PathRule* ruleFor(const PointClass& end, TimingCheck check, PathRule::Kind first,
                          PathRule::Kind last) const;
  float marginFor(const PointClass& end, TimingCheck check) const;
  Untimed reasonAgainst(const PointClass& end, TimingCheck check) const;
  void setBudget(const PointClass& end, Deadline& deadline) const;

  const TimingRules& rules_;
  const PointClass& start_;
  /// Each rule that takes the start, and how closely it names it.
  std::vector<std::pair<uint32_t, int>> candidates_;
};

}  // namespace fabc
