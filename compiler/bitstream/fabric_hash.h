// The hash by which a bitstream names the device that it is for.
#pragma once

#include "compiler/ir/device/device.h"

namespace fabc {

/// It covers everything that gives configuration bits their meaning. Delays are no part of it.
uint64_t fabricHash(const Device& device);

}  // namespace fabc
