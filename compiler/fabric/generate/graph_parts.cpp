#include "compiler/fabric/generate/graph_parts.h"

namespace fabc {

std::vector<Lane> dealLanes(const RoutingSpec& routing, int count) {
  std::vector<Lane> lanes;
  std::vector<int> dealt(routing.segments.size(), 0);
  for (int lane = 1; lane <= count; ++lane) {
    const auto owed = [&](size_t kind) {
      return routing.segments[kind].share * lane - 100.0 * dealt[kind];
    };
    size_t best = 0;
    for (size_t kind = 1; kind < dealt.size(); ++kind) {
      if (owed(kind) > owed(best)) best = kind;
    }
    lanes.push_back({static_cast<int>(best), dealt[best]++});
  }
  return lanes;
}

}  // namespace fabc
