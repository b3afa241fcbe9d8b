// What every netlist reader shares: nets that may be read before they are driven, and the checks
// that make them a `Netlist`.
#pragma once

#include <llvm/ADT/StringSet.h>

#include "compiler/ir/netlist/netlist.h"
#include "compiler/logic/aig.h"
#include "compiler/support/diagnostics.h"

namespace fabc {

constexpr size_t kMaxNets = 20'000'000;

class NetlistBuilder {
 public:
  NetlistBuilder(std::string name, Diagnostics& diagnostics);

  /// Adds a net with no driver yet. `name` may be empty.
  CellId addNet(std::string name, SourceLoc loc = {});
  bool isDriven(CellId net) const { return driven_[net]; }
  const std::string& nameOf(CellId net) const { return netlist_.cells[net].name; }

  /// Input ports are in the order in which their nets were added.
  void driveByInput(CellId net, SourceLoc loc);
  void driveByLut(CellId net, CellList inputs, TruthTable function, SourceLoc loc);
  void driveByWire(CellId net, CellId source, SourceLoc loc);
  void driveByFlipFlop(CellId net, Cell flipFlop);
  void driveByHardOutput(CellId net, CellId hard, int bit);
  /// Copies the logic under `root`, whose graph has `inputs` as its first nodes after the constant.
  void driveByLogic(CellId net, const Aig& aig, Literal root, std::span<const CellId> inputs,
                    SourceLoc loc);

  /// Adds a LUT on a new net that has no name.
  CellId addLut(CellList inputs, TruthTable function, SourceLoc loc);
  CellId addHard(PrimitiveRef primitive, CellList inputs, std::string name, SourceLoc loc);
  CellId constant(bool value);
  CellId implicitClock();
  void addOutput(std::string name, CellId net, SourceLoc loc);
  void addTriStateOutput(const std::string& name, CellId value, CellId enable, SourceLoc loc);
  /// The net must have its driver.
  void describe(CellId net, InstanceId instance, Keep keep) {
    netlist_.cells[net].instance = instance;
    netlist_.cells[net].keep = keep;
  }
  void nameCell(CellId net, std::string cellName);
  /// Records the width of a LUT that the netlist's author wrote.
  void noteLutWidth(size_t inputs, SourceLoc loc);

  /// Reports what is wrong with the logic that reaches an output, and drops the rest.
  Netlist finish();

 private:
  void drive(CellId net, Cell driver);
  void reportUndriven(const IdVector<CellId, bool>& live);
  void reportLoop();
  void reportDeadLogic(const IdVector<CellId, bool>& live);

  Diagnostics& diagnostics_;
  Netlist netlist_;
  IdVector<CellId, bool> driven_;
  std::array<CellId, 2> constants_;
  CellId implicitClock_;
  llvm::StringSet<> outputNames_;
};

}  // namespace fabc
