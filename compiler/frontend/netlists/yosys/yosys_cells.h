// Yosys's single-bit cells, which netlists use with no definition.
#pragma once

#include <optional>

#include "compiler/frontend/netlists/netlist_builder.h"

namespace fabc {

struct YosysCell {
  /// Returns nothing for a name that is not Yosys's. Fails for a cell that no fabric can hold.
  static std::optional<YosysCell> find(std::string_view type, SourceLoc loc);

  /// `nets` has the net on each of `pins`.
  void build(NetlistBuilder& builder, std::span<const CellId> nets, InitialValue initial,
             SourceLoc loc) const;

  /// There is one letter for each pin, and the output is last.
  std::string pins;
  TruthTable gate;
  Edge edge = Edge::Rising;
  bool enableLevel = true;
  bool resetLevel = true;
  bool setLevel = true;
  bool asynchronous = false;
  bool resetValue = false;
  bool enableGatesReset = false;

 private:
  static std::optional<YosysCell> findFlipFlop(std::string_view family, std::string_view flags);
  CellId nextState(NetlistBuilder& builder, std::span<const CellId> nets, SourceLoc loc) const;
};

}  // namespace fabc
