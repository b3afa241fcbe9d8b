#include "compiler/fabric/generate.h"

#include <algorithm>

#include "compiler/fabric/island.h"
#include "compiler/support/diagnostics.h"

namespace fabc {

Floorplan makeFloorplan(const FabricSpec& spec, CoreSize size) {
  const double lutBits =
      1.0 * size.width * size.height * spec.cluster.luts * (1 << spec.cluster.lutSize);
  if (lutBits > kMaxLutBits) {
    fail(Code::LimitExceeded, spec.sizeLoc, "a fabric of ", size.width, " x ", size.height,
         " tiles would have ", lutBits, " LUT bits; the limit is ", kMaxLutBits);
  }
  Floorplan plan{.width = size.width + 2,
                 .height = size.height + 2,
                 .cluster = spec.cluster,
                 .io = spec.io,
                 .globalNetworks = spec.globalNetworks};
  for (int y = 0; y < plan.height; ++y) {
    for (int x = 0; x < plan.width; ++x) {
      plan.firstSite.push_back(static_cast<uint32_t>(plan.sites.size()));
      const bool ringColumn = x == 0 || x == plan.width - 1;
      const bool ringRow = y == 0 || y == plan.height - 1;
      if (!ringColumn && !ringRow) plan.sites.add({SiteKind::Cluster, Point::at(x, y)});
      if (ringColumn == ringRow) continue;
      for (int pad = 0; pad < spec.io.pads; ++pad) plan.sites.add({SiteKind::Pad, Point::at(x, y)});
    }
  }
  plan.firstSite.push_back(static_cast<uint32_t>(plan.sites.size()));
  return plan;
}

int widestChannel(const FabricSpec& spec, CoreSize size) {
  const double widest = kMaxSwitches / islandSwitchesPerTrack(spec, size);
  return static_cast<int>(std::min<double>(widest, kMaxChannelWidth)) & ~1;
}

Device makeDevice(const FabricSpec& spec, CoreSize size, int channelWidth) {
  if (channelWidth > widestChannel(spec, size)) {
    fail(Code::LimitExceeded, spec.widthLoc, "a fabric of ", size.width, " x ", size.height,
         " tiles with ", channelWidth, " tracks would have more than ", kMaxSwitches,
         " switches; this size allows ", widestChannel(spec, size), " tracks");
  }
  return generateIsland(spec.routing, makeFloorplan(spec, size), channelWidth);
}

Device makeSampleDevice(const FabricSpec& spec) {
  int longest = 1;
  for (const SegmentSpec& segment : spec.routing.segments)
    longest = std::max(longest, segment.length);
  const int side = std::clamp(2 * longest + 3, 9, 35);
  const int channelWidth = std::clamp(12 * longest, 32, 96);
  return makeDevice(spec, {side, side}, channelWidth);
}

}  // namespace fabc
