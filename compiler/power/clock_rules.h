// What a rewrite of LUTs must leave alone. Equal logic is not enough near clocks: a glitch on a
// clock or a reset acts, and so does one that a net from another domain brings at the wrong moment.
#pragma once

#include "compiler/logic/cone_sources.h"

namespace fabc {

class ClockRules {
 public:
  explicit ClockRules(const Netlist& netlist);

  /// It is false for logic that makes a clock or a reset, and for logic that reads a clock.
  bool mayRewrite(CellId lut) const { return !cells_[lut].special; }
  /// Whether the LUT may gain that input. The input must be no such logic, and must bring no clock
  /// domain or start of a false path that is new to the LUT, nor a later stage.
  bool mayRead(CellId lut, CellId input) const;
  uint32_t stageOf(CellId cell) const { return cells_[cell].sources.stage; }
  /// Whether a fresh mapping could rearrange the logic of a clock or a reset.
  bool hasControlLogic() const { return hasControlLogic_; }
  /// Registers a LUT that was added after the netlist's cells.
  void addLut(const CellList& inputs);

 private:
  struct Rule {
    ConeSources sources;  // with no domains, unless the design has several
    bool special = false;
  };

  void markClocks(const Netlist& netlist);
  void markControlLogic(const Netlist& netlist);

  IdVector<CellId, Rule> cells_;
  bool hasControlLogic_ = false;
};

}  // namespace fabc
