// Yosys's single-bit cells, which netlists use with no definition.
#pragma once

#include <optional>

#include "compiler/frontend/netlists/netlist_builder.h"

namespace fabc {

class YosysCell {
 public:
  /// Returns nothing for a name that is not Yosys's. Fails for a cell that no fabric can hold.
  static std::optional<YosysCell> find(std::string_view type, SourceLoc loc);

  /// One letter for each pin, and the output last.
  const std::string& pins() const { return pins_; }
  /// `nets` has a net for each of `pins()`, in the same order.
  void build(NetlistBuilder& builder, std::span<const CellId> nets, InitialValue initial,
             SourceLoc loc) const;

 private:
  static std::optional<YosysCell> findFlipFlop(std::string_view family, std::string_view flags);
  CellId nextState(NetlistBuilder& builder, std::span<const CellId> nets, SourceLoc loc) const;

  std::string pins_;
  TruthTable gate_;
  Edge edge_ = Edge::Rising;
  bool enableLevel_ = true;
  bool resetLevel_ = true;
  bool setLevel_ = true;
  bool asynchronous_ = false;
  bool resetValue_ = false;
  bool enableGatesReset_ = false;
};

}  // namespace fabc
