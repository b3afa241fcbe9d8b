// A flat netlist. Each cell drives one net, which goes by the cell's id and name.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "compiler/ir/netlist/cell.h"
#include "compiler/ir/netlist/derivation.h"

namespace fabc {

struct OutputPort {
  /// A port that can let go of its pad is two entries in a row: its value, and then its enable,
  /// which is named by `enableName`. An `inout` also has an `Input` cell of the port's name.
  enum class Role : uint8_t { Plain, TriState, Enable };

  std::string name;
  SourceLoc loc;
  CellId driver;
  ConstraintSetId constraintSet;
  Role role = Role::Plain;
};

inline std::string enableName(const std::string& port) { return port + "$enable"; }

/// The names of the source that are no cell's own.
struct SourceNames {
  /// For each further name of a net, the name that its cell has in the netlist as it was read.
  std::map<std::string, std::string> aliases;
  /// The path of each instance with a closing dot, such as `cpu.alu.`.
  IdVector<InstanceId, std::string> instances;
  /// The top's ports as its header lists them, with a bus as one name.
  std::vector<std::string> portOrder;
};

/// A cell comes after the LUTs and hard cells among its combinational inputs, so the cells in order
/// are a schedule. Input ports are the `Input` cells, in order.
struct Netlist {
  std::string name;
  IdVector<CellId, Cell> cells;
  std::vector<OutputPort> outputs;
  /// The widest LUT that the netlist's author wrote, which tells what it was mapped for.
  int mappedWidth = 0;
  SourceLoc widestLoc;
  /// The user's name for a cell, by the name of its net, where the source gave one.
  std::map<std::string, std::string> cellNames;
  /// It is null if the reader found none. Passes hand it on unchanged.
  std::shared_ptr<const SourceNames> sourceNames;
  /// Whether the logic is as a reader built it from RTL, so that `map` should optimise it first.
  bool isRaw = false;
  /// What the reader chose that the user should know, such as what spilled into logic.
  std::vector<std::string> remarks;
  Constraints constraints;
  std::shared_ptr<const Derivation> derivation;

  CellId addLut(CellList inputs, TruthTable function, std::string lutName = {}, SourceLoc loc = {});
  /// Adds a hard cell and all its outputs. Output bit `i` has the id `i + 1` after the one
  /// returned.
  CellId addHard(PrimitiveRef primitive, CellList inputs, std::string hardName, SourceLoc loc = {});

  /// The clock gate that drives a flip-flop. The id is invalid for any other cell.
  CellId clockGateOf(const Cell& cell) const {
    return cell.isFlipFlop() && cells[cell.clock()].isClockGate() ? cell.clock() : CellId();
  }
  /// A flip-flop's clock, before any clock gate.
  CellId clockOf(const Cell& flipFlop) const {
    return clockGateOf(flipFlop).valid() ? cells[flipFlop.clock()].clock() : flipFlop.clock();
  }
  /// Returns null unless the derivation has a hint of this type.
  template <class Hint>
  const Hint* hint() const {
    return derivation ? std::get_if<Hint>(&derivation->hint) : nullptr;
  }
  size_t count(CellKind kind) const;
  /// Whether it has anything but LUTs, plain flip-flops, clock gates and one-way ports.
  bool usesHardware() const;
  int widestLut() const;
  /// The most LUTs on any path. A constant counts for none.
  int depth() const;
  /// The cell's name, or for messages a description of one that has none.
  std::string displayName(CellId cell) const;
};

/// Counts the pins and output ports that read each net.
IdVector<CellId, int> countReaders(const Netlist& netlist);

/// Lists the outputs of each hard cell that are still there, by rising id.
IdLists<CellId, CellId> hardOutputsOf(const Netlist& netlist);

/// The most LUTs on a path up to each net.
IdVector<CellId, int> levelsOf(const Netlist& netlist);

/// Renames a LUT whose values are no longer always those of the user's net.
void markAsGuarded(Netlist& netlist, CellId lut);

/// Which cells can affect an output, or a cell that must always be kept.
IdVector<CellId, bool> liveCells(const Netlist& netlist);

/// Keeps the inputs and the live cells, and orders the LUTs. `netlist` may be in any order, but
/// its live LUTs must form no loop. `newIds` gets the id that each cell has afterwards.
Netlist withoutDeadCells(Netlist netlist, IdVector<CellId, CellId>* newIds = nullptr);

/// A loop of live LUTs in a netlist that is not yet ordered, each driving the next; or nothing.
std::vector<CellId> findLoop(const Netlist& netlist);

/// Rewrites a LUT to read each net once, and only those that matter.
void dropRedundantInputs(CellList& inputs, TruthTable& function);

}  // namespace fabc
