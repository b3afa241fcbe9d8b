// What a rewrite of LUTs must leave alone. Equal logic is not enough near clocks: a glitch on a
// clock or a reset acts, and so does one that a net from another domain brings at the wrong moment.
#pragma once

#include "compiler/ir/netlist/netlist.h"

namespace fabc {

class ClockRules {
 public:
  explicit ClockRules(const Netlist& netlist);

  /// It is false for logic that makes a clock or a reset, and for logic that reads a clock.
  bool mayRewrite(CellId lut) const { return !cells_[lut].special; }
  /// Whether the LUT may gain that input. The input must be no such logic, and must bring no clock
  /// domain or start of a false path that is new to the LUT.
  bool mayRead(CellId lut, CellId input) const;
  /// Whether a fresh mapping could rearrange the logic of a clock or a reset.
  bool hasControlLogic() const { return hasControlLogic_; }
  /// Registers a LUT that was added after the netlist's cells.
  void addLut(const CellList& inputs);

 private:
  /// Stands for all domains past the first 63, which cannot be told apart.
  static constexpr uint64_t kOtherDomains = uint64_t{1} << 63;

  struct Rule {
    uint64_t domains = 0;  // of the flip-flops that reach it, if the design has several
    uint64_t falseStarts = 0;
    bool special = false;
  };

  void inherit(Rule& rule, const CellList& inputs) const;
  void markDomains(const Netlist& netlist);
  void markClocks(const Netlist& netlist);
  void markControlLogic(const Netlist& netlist);

  IdVector<CellId, Rule> cells_;
  bool hasControlLogic_ = false;
};

}  // namespace fabc
