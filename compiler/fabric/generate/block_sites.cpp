#include "compiler/fabric/generate/block_sites.h"

namespace fabc {

std::vector<SiteTypeId> placeBlocks(const FabricSpec& spec, const Floorplan& plan,
                                    std::vector<bool>& taken) {
  std::vector<SiteTypeId> middles(plan.tileCount());
  const auto put = [&](size_t type, int x, int lowest) {
    const int height = spec.blocks[type].height;
    for (int y = lowest; y < lowest + height; ++y) taken[plan.tileIndex(Point::at(x, y))] = true;
    middles[plan.tileIndex(Point::at(x, lowest + (height - 1) / 2))] = hardSites(type);
  };
  for (size_t type = 0; type < spec.blocks.size(); ++type) {
    for (const BlockPlaces::Spot& spot : spec.blockPlaces[type].spots)
      put(type, spot.tile.x, spot.tile.y);
  }
  for (size_t type = 0; type < spec.blocks.size(); ++type) {
    for (int x = 1; x + 1 < plan.width; ++x) {
      if (!spec.blockPlaces[type].hasColumn(x)) continue;
      for (int y = 1, free = 0; y + 1 < plan.height; ++y) {
        free = taken[plan.tileIndex(Point::at(x, y))] ? 0 : free + 1;
        if (free < spec.blocks[type].height) continue;
        put(type, x, y + 1 - free);
        free = 0;
      }
    }
  }
  return middles;
}

Demand estimateSites(const FabricSpec& spec, CoreSize size) {
  Demand sites = demandFor(static_cast<size_t>(size.width) * size.height,
                           size_t{2} * (size.width + size.height) * spec.io.pads);
  for (size_t type = 0; type < spec.blocks.size(); ++type) {
    const size_t height = spec.blocks[type].height;
    size_t count = 0;
    for (int x = 1; x <= size.width; ++x)
      count += spec.blockPlaces[type].hasColumn(x) ? size.height / height : 0;
    sites[kClusterSites] -= count * height;
    sites.add(count + spec.blockPlaces[type].spots.size());
  }
  return sites;
}

SiteType hardSiteType(const BlockType& block) {
  return {SiteKind::Hard, IdVector<PinClassId, PinClass>(block.bitsOf(HardPort::Role::Input), {1}),
          block.bitsOf(HardPort::Role::Output), block.height};
}

}  // namespace fabc
