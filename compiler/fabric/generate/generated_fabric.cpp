#include "compiler/fabric/generate/generated_fabric.h"

#include <algorithm>

#include "compiler/fabric/generate/block_sites.h"
#include "compiler/fabric/generate/fabric_text.h"
#include "compiler/fabric/generate/generate.h"

namespace fabc {

CoreSize GeneratedFabric::smallestCore() const { return extentOfFixedParts(spec_); }

Floorplan GeneratedFabric::floorplan(CoreSize core) const { return makeFloorplan(spec_, core); }

bool GeneratedFabric::mayMeet(const Demand& demand, int side) const {
  const Demand sites = estimateSites(spec_, {side, side});
  for (const SiteTypeId type : demand.ids()) {
    if (demand[type] > sites[type]) return false;
  }
  return true;
}

int GeneratedFabric::sideFor(const Demand& demand) const {
  const CoreSize least = extentOfFixedParts(withoutObstacles(spec_));
  int side = std::max(least.width, least.height);
  while (side < kMaxCoreSide && !mayMeet(demand, side)) ++side;
  return side;
}

std::optional<Floorplan> GeneratedFabric::smallestFor(const Demand& demand) const {
  const CoreSize least = smallestCore();
  // A new column or row of blocks can take clusters away, so a larger side may fail again.
  for (int side = std::max(least.width, least.height); side <= kMaxCoreSide; ++side) {
    if (!mayMeet(demand, side)) continue;
    if (Floorplan plan = floorplan({side, side}); plan.meets(demand)) return plan;
  }
  return std::nullopt;
}

Floorplan GeneratedFabric::sketchFor(const Demand& demand) const {
  const int side = sideFor(demand);
  return makeFloorplan(withoutObstacles(spec_), size.value_or(CoreSize{side, side}));
}

WidthRange GeneratedFabric::widths(const Floorplan& plan) const {
  // Entries, loops and local connections take no track. The share is fitted to measured searches.
  constexpr double kTracksOfRoutingBlocks = 0.66;
  return {narrowestLiveChannel(spec_), std::max(2, widestChannel(spec_, plan.coreSize())),
          spec_.routing.style == RoutingStyle::RoutingBlocks ? kTracksOfRoutingBlocks : 1};
}

Device GeneratedFabric::device(const Floorplan& plan, int width) const {
  return makeDevice(spec_, plan.coreSize(), width);
}

const Device& GeneratedFabric::sample() const {
  std::call_once(sampled_, [&] { sample_ = makeSampleDevice(spec_); });
  return sample_;
}

std::string GeneratedFabric::text() const { return fabricText(spec_); }

std::string GeneratedFabric::frozenText(const Device& made) const {
  FabricSpec fixed = spec_;
  fixed.size = made.floorplan.coreSize();
  fixed.widthChoice = WidthChoice::Given;
  fixed.channelWidth = made.channelWidth;
  return "// Written by fabc: the fabric that design.bit configures, with every value fixed.\n" +
         fabricText(fixed);
}

}  // namespace fabc
