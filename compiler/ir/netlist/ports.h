// A netlist's ports as its source declared them, with the bits of each bus together.
#pragma once

#include <optional>

#include "compiler/ir/netlist/netlist.h"

namespace fabc {

struct BusBit {
  std::string_view bus;
  int index = 0;
};

/// Splits `y[3]` or `y[-1]`. Gives nothing for any other name, such as `y[03]`.
std::optional<BusBit> asBusBit(std::string_view name);

struct WholePort {
  /// The indices of the most and the least significant bit, as in Verilog's `[left:right]`.
  struct Range {
    int left = 0;
    int right = 0;
  };

  enum class Direction : uint8_t { Input, Output, TwoWay };
  /// What a bit does not have is invalid.
  struct Bit {
    CellId input;
    CellId driver;
    CellId enable;
  };

  std::string name;
  Direction direction = Direction::Input;
  std::optional<Range> range;  // none for a scalar
  std::vector<Bit> bits;       // the least significant first
};

/// The ports in the order of `SourceNames::portOrder`, then other inputs, then other outputs. Bits
/// make a bus if they have no gap, and no scalar port has the bus's name. They must also have one
/// direction, unless one is two-way or the source declared the bus. The first is the least
/// significant. The implicit clock is no port.
std::vector<WholePort> wholePorts(const Netlist& netlist);

}  // namespace fabc
