// From a fabric's description to a floorplan and a device, by the generator that it names.
#pragma once

#include "compiler/fabric/generate/fabric_spec.h"

namespace fabc {

/// Lays out logic tiles and blocks inside a ring of I/O tiles, with empty corners.
Floorplan makeFloorplan(const FabricSpec& spec, CoreSize size);

/// Fails if the device would be past the limits below.
void requireBuildable(const FabricSpec& spec, CoreSize size, int channelWidth);

Device makeDevice(const FabricSpec& spec, CoreSize size, int channelWidth);

/// The widest channel with which a device of this size stays within `kMaxSwitches`.
int widestChannel(const FabricSpec& spec, CoreSize size);

Device makeSampleDevice(const FabricSpec& spec);

FabricSpec withoutObstacles(FabricSpec spec);
/// The smallest core that takes in every obstacle, and every block at a given tile.
CoreSize extentOfFixedParts(const FabricSpec& spec);

/// Finds a tile that obstacles cut off from the pads, if there is one.
std::optional<Point> findWalledInTile(const FabricSpec& spec, CoreSize size);

/// With fewer tracks, some output pin has no wire that starts beside it.
int narrowestLiveChannel(const FabricSpec& spec);

constexpr double kMaxSwitches = 200e6;
constexpr double kMaxLutBits = 2e9;

}  // namespace fabc
