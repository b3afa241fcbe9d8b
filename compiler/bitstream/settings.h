// Everything that can be set on a device, by what it means and not by where its bits lie.
#pragma once

#include "compiler/ir/device/device.h"

namespace fabc {

/// Whether an element adds, and what it takes as its carry.
enum class CarryIn : uint8_t { Off, Zero, One, Chained };

/// A setting that chooses holds 0 for "off", which gives a constant 0, or `i + 1` for choice `i`.
struct Setting {
  enum class Kind : uint8_t {
    GlobalSource,  // chooses among the device's output pins
    Multiplexer,   // chooses among the node's fan-in
    PadIsOutput,
    PadUsesEnable,  // an output is driven only while the enable pin is 1
    HardClock,      // chooses the global network for the hard block's clock that `which` names
    HardBit,        // the bit of the hard block's settings that `which` names
    // A cluster has these.
    ControlNetwork,  // chooses the global network for the `Control` that `which` names
    GateEnable,      // chooses as a LUT pin does; off lets the clock run
    GateFalling,
    LoadSource,  // chooses as a LUT pin does, as the next does
    ResetSource,
    // Each element of a cluster has these.
    LutTable,
    Registered,
    FallingEdge,
    StartsHigh,
    Clear,  // holds a `Trigger`, as the next does
    Preset,
    Load,  // holds a `Trigger`, as the next does
    SyncReset,
    ResetsHigh,
    Carry,  // holds a `CarryIn`
    // Each pin of a LUT has these, and `which` is the pin.
    LutPin,  // chooses among the cluster's inputs, and then its elements
    DelayTap,
  };

  Kind kind;
  uint32_t owner;  // the global network, the node or the site
  int slot = 0;
  int which = 0;

  static Setting ofNetwork(int network) {
    return {Kind::GlobalSource, static_cast<uint32_t>(network)};
  }
  static Setting ofNode(NodeId node) { return {Kind::Multiplexer, node.index()}; }
  static Setting ofSite(Kind kind, SiteId site, int which = 0) {
    return {kind, site.index(), 0, which};
  }
};

/// Names the settings of one logic element.
struct ElementSettings {
  SiteId site;
  int slot = 0;

  Setting operator()(Setting::Kind kind, int pin = 0) const {
    return {kind, site.index(), slot, pin};
  }
};

}  // namespace fabc
