#pragma once

#include <string>

#include "compiler/ir/device/device.h"

namespace fabc {

/// A declaration that needs no other file. A size or a width that is open stays so.
std::string fabricText(const FabricSpec& spec);

/// The text of `fabric.fab`: a fabric that stands alone, with every value fixed as in `device`.
std::string frozenFabricText(const FabricSpec& spec, const Device& device);

/// Fails unless the size and the channel width are fixed.
Device makeFrozenDevice(const FabricSpec& spec);

/// Names everything that gives configuration bits their meaning. Delays are no part of it.
uint64_t fabricHash(const Device& device);

/// By `SwitchBox`.
const std::vector<std::string>& switchBoxNames();

}  // namespace fabc
