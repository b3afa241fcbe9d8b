// `design.sym`: the names of pads and flip-flops, and no logic. See docs/reference/formats.md.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/ir/device/floorplan.h"

namespace fabc {

struct Symbol {
  enum class Kind : uint8_t { Input, Output, ImplicitClock, FlipFlop };
  struct Place {
    Point tile;
    int slot = 0;  // the pad or element within the tile
  };

  Kind kind = Kind::Input;
  std::string name;
  std::optional<Place> place;  // none for an input that nothing reads
  SourceLoc loc;
};

struct Symbols {
  uint64_t fabricHash = 0;
  std::string model;
  std::vector<Symbol> entries;  // ports in their order

  std::string serialise() const;
  static Symbols parse(const SourceFile& file);
};

}  // namespace fabc
