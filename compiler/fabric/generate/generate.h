// From a fabric's description to a device. Passes call these, and never a particular generator.
#pragma once

#include "compiler/ir/device/device.h"

namespace fabc {

/// Logic tiles inside a ring of I/O tiles, with empty corners.
Floorplan makeFloorplan(const FabricSpec& spec, CoreSize size);

/// Fails if the device would be past the limits below.
void requireBuildable(const FabricSpec& spec, CoreSize size, int channelWidth);

Device makeDevice(const FabricSpec& spec, CoreSize size, int channelWidth);

/// The widest channel with which a device of this size stays within `kMaxSwitches`.
int widestChannel(const FabricSpec& spec, CoreSize size);

/// A small device on which to measure how delay grows with distance. It does not depend on the
/// size or the channel width asked for, so neither does a placement depend on the width.
Device makeSampleDevice(const FabricSpec& spec);

/// The tracks that a placement needs, against those of an island with as much wire to spare. It is
/// fitted to measured searches, and only tells the router where to start.
double tracksAgainstIsland(const FabricSpec& spec);

/// A tile that obstacles cut off from the pads.
std::optional<Point> findWalledInTile(const FabricSpec& spec, CoreSize size);

/// With fewer tracks, some output pin has no wire that starts beside it.
int narrowestLiveChannel(const FabricSpec& spec);

constexpr double kMaxSwitches = 200e6;
constexpr double kMaxLutBits = 2e9;

}  // namespace fabc
