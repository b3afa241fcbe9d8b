// The design's ports, with their names in Verilog and their pads.
#pragma once

#include <optional>

#include "compiler/bitstream/symbols.h"
#include "compiler/ir/netlist/netlist.h"

namespace fabc {

/// A port of the design, as `design.v` has it, and the pad that it took.
struct DesignPort {
  std::string name;        // the user's; empty for the implicit clock
  std::string identifier;  // in Verilog
  std::optional<uint32_t> pad;
  /// A tri-state output is followed by its enable, which has the same pad and is no port.
  OutputPort::Role role = OutputPort::Role::Plain;
  /// An `inout` is among both the inputs and the outputs, and each gives the other's number.
  std::optional<size_t> otherWay;
};

struct DesignPorts {
  std::vector<DesignPort> inputs;
  std::vector<DesignPort> outputs;
};

DesignPorts designPorts(const Netlist& netlist, const Symbols& symbols, const Floorplan& plan);

}  // namespace fabc
