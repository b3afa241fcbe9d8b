#include "compiler/ir/device/fabric.h"

#include "compiler/support/diagnostics.h"

namespace fabc {

Device Fabric::frozenDevice() const {
  if (!size || widthChoice != WidthChoice::Given) {
    fail(Code::WrongFabric, loc,
         "a bitstream's fabric needs a fixed `size` and `channel_width`, as in the `fabric.fab` "
         "that `fabc build` writes");
  }
  return device(floorplan(*size), channelWidth);
}

}  // namespace fabc
