// Netlists of memories and products, fabrics for them, and a plain model of what they do.
#pragma once

#include "compiler/ir/device/fabric.h"
#include "compiler/ir/netlist/netlist.h"
#include "compiler/support/random.h"

namespace fabc::test {

using NetlistRef = std::shared_ptr<const Netlist>;

FabricOutline outlineWith(RamType ram, int multiplierWidth, int multiplierModes, bool hasChains);
FabricOutline randomOutline(Random& random);

/// Each pin is an input of its own, except that all clocks are one. Each output bit is a port.
NetlistRef loneCell(const PrimitiveRef& primitive);

/// The first two inputs are clocks. The cells read only inputs, constants and wires from inputs,
/// and all fit a RAM with so many ports.
NetlistRef randomHardCells(int ramPorts, Random& random);

/// Steps a netlist such as `randomHardCells` makes, straight from the words of primitive.h.
class HardReference {
 public:
  explicit HardReference(const Netlist& netlist);

  /// Sets the inputs, of which either one clock or no clock may change. Gives the outputs, the last
  /// first.
  std::string step(const std::vector<bool>& inputs);

 private:
  CellId driverOf(CellId net) const;
  uint64_t valueOn(const Cell& hard, int port) const;
  void clock(CellId hard, CellId changed);
  bool productBit(const Cell& hard, int bit) const;

  const Netlist& netlist_;
  IdVector<CellId, bool> values_;
  IdVector<CellId, std::vector<bool>> contents_;
  IdVector<CellId, std::vector<bool>> outputs_;
};

}  // namespace fabc::test
