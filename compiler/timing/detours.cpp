#include "compiler/timing/detours.h"

#include <map>

namespace fabc {

Detours::Detours(const Floorplan& floorplan) {
  // Every estimate looks at each wall, and short ones are soon walked round.
  constexpr size_t kMostWalls = 16;
  for (const bool upright : {true, false}) findWalls(floorplan, upright);
  std::stable_sort(walls_.begin(), walls_.end(),
                   [](const Wall& a, const Wall& b) { return a.high - a.low > b.high - b.low; });
  walls_.resize(std::min(walls_.size(), kMostWalls));
}

void Detours::findWalls(const Floorplan& floorplan, bool upright) {
  const int lines = upright ? floorplan.width : floorplan.height;
  const int length = upright ? floorplan.height : floorplan.width;
  std::map<std::pair<int, int>, size_t> latest;
  for (int line = 1; line + 1 < lines; ++line) {
    const auto isHole = [&](int at) {
      return floorplan.isHole(upright ? Point::at(line, at) : Point::at(at, line));
    };
    for (int low = 1, end = 1; low + 1 < length; low = ++end) {
      while (isHole(end)) ++end;
      if (end - low < 3) continue;
      const auto [entry, isNew] = latest.try_emplace({low, end}, walls_.size());
      if (!isNew && walls_[entry->second].last == line - 1) {
        walls_[entry->second].last = line;
        continue;
      }
      entry->second = walls_.size();
      walls_.push_back({upright, line, line, low, end - 1});
    }
  }
}

}  // namespace fabc
