// How a hard cell lies in the settings of its site: its mode, its contents, its signs, its
// constants.
#pragma once

#include "compiler/bitstream/configuration.h"
#include "compiler/ir/netlist/netlist.h"

namespace fabc {

/// Names the settings of one hard site.
struct HardSettings {
  SiteId site;
  const BlockType& type;

  Setting bit(int port, int index) const {
    return Setting::ofSite(Setting::Kind::HardBit, site, type.ports[port].first + index);
  }
  Setting clock(int port) const {
    return Setting::ofSite(Setting::Kind::HardClock, site, type.ports[port].first);
  }
  /// A multiplier's registers are numbered by its input pins, and then by its output pins.
  int registerOfOutput(int pin) const { return type.bitsOf(HardPort::Role::Input) + pin; }
  Setting registered(int number) const { return bit(MultiplierType::kRegistersA, number); }
  /// How many registers the site has.
  int registers() const;
};

/// Sets all but the clocks and the registers.
void writeHardCell(const HardSettings& settings, int mode, int slot, const Netlist& netlist,
                   const Cell& hard, Configuration& configuration);

/// Gives nothing if the bits name a mode that the block lacks.
std::optional<int> readMode(const HardSettings& settings, const Configuration& configuration);
PrimitiveRef readPrimitive(const HardSettings& settings, int mode, int slot,
                           const Configuration& configuration);

}  // namespace fabc
