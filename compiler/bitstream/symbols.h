// `design.sym`: the names of pads, flip-flops and hard blocks, and no logic. See
// docs/reference/formats.md.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/ir/device/floorplan.h"

namespace fabc {

struct Symbol {
  enum class Kind : uint8_t { Input, Output, ImplicitClock, FlipFlop, Block };
  struct Place {
    Point tile;
    int slot = 0;  // the pad, element, hard cell or multiplier's register within the tile
  };

  Kind kind = Kind::Input;
  std::string name;
  std::optional<Place> place;  // none for an input that nothing reads
  SourceLoc loc;
};

struct Symbols {
  struct Port {
    std::string name;
    SourceLoc loc;
  };

  uint64_t fabricHash = 0;
  std::string model;
  std::vector<Symbol> entries;  // ports in their order
  /// The whole ports as the source's header lists them, if it has one. They need format 2, as
  /// blocks do.
  std::vector<Port> portOrder;

  std::string serialise() const;
  static Symbols parse(const SourceFile& file);
};

}  // namespace fabc
