// What can be told of a decision whose patterns are constants.
#pragma once

#include <optional>

#include "compiler/frontend/rtl/body.h"

namespace fabc::rtl {

/// A decision as a table over the nets of its selector.
struct DecisionTable {
  static constexpr size_t kMostNets = 12;

  /// The first is the low bit of a row's number.
  Signal nets;
  std::vector<uint32_t> armOfRow;
  /// Whether some row matches two arms.
  bool overlaps = false;
};

/// There is none if a pattern has a net, or the selector has too many.
std::optional<DecisionTable> tableOf(const Decision& decision);

}  // namespace fabc::rtl
