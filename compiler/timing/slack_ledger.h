// Tracks the timing slack that is left while a pass spends it.
#pragma once

#include "compiler/timing/parasitics.h"

namespace fabc {

/// Lets a pass slow connections down, element by element in the graph's order, without making the
/// longest path of any clock longer. The pass makes its changes in `parasitics`.
class SlackLedger {
 public:
  explicit SlackLedger(const Parasitics& parasitics);

  /// The slack in ps of a connection into a LUT that is not yet settled, at its present delay.
  float slack(ConnectionId input) const;
  /// Takes note of an element's new delays.
  void settle(BlockId element);

 private:
  float delayOf(ConnectionId input) const;

  const Parasitics& parasitics_;
  std::vector<Timer::Schedule> schedules_;
};

}  // namespace fabc
