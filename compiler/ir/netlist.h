// A flat netlist. Each cell drives one net, which goes by the cell's id and name.
#pragma once

#include <llvm/ADT/SmallVector.h>

#include <map>
#include <string>
#include <vector>

#include "compiler/ir/truth_table.h"
#include "compiler/support/id.h"
#include "compiler/support/source.h"

namespace fabc {

using CellId = Id<struct CellTag>;
using CellList = llvm::SmallVector<CellId, 6>;

enum class CellKind : uint8_t {
  Input,
  ImplicitClock,  // clocks the flip-flops whose source names no clock; takes a pad, but is no port
  Lut,
  FlipFlop,
};

enum class Edge : uint8_t { Rising, Falling };

/// In BLIF's numbering. The last two leave the value free.
enum class InitialValue : uint8_t { Zero, One, DontCare, Unknown };

struct Cell {
  CellKind kind = CellKind::Lut;
  Edge edge = Edge::Rising;
  InitialValue initial = InitialValue::Zero;
  SourceLoc loc;
  /// The user's name for the net. Empty for a LUT that the user did not write.
  std::string name;
  /// A LUT's inputs, or a flip-flop's data and clock.
  CellList inputs;
  TruthTable function;

  bool isLut() const { return kind == CellKind::Lut; }
  bool isFlipFlop() const { return kind == CellKind::FlipFlop; }
  bool isSource() const { return kind == CellKind::Input || kind == CellKind::ImplicitClock; }
  CellId data() const { return inputs[0]; }
  CellId clock() const { return inputs[1]; }
};

struct OutputPort {
  std::string name;
  SourceLoc loc;
  CellId driver;
};

/// Every LUT comes after the LUTs that it reads, so the cells in order are a schedule.
/// Input ports are the `Input` cells, in order.
struct Netlist {
  std::string name;
  IdVector<CellId, Cell> cells;
  std::vector<OutputPort> outputs;
  /// The widest LUT that the netlist's author wrote, which tells what it was mapped for.
  int mappedWidth = 0;
  SourceLoc widestLoc;
  /// The user's name for a cell, by the name of its net, where the source gave one.
  std::map<std::string, std::string> cellNames;

  CellId addLut(CellList inputs, TruthTable function, std::string lutName = {}, SourceLoc loc = {});

  size_t count(CellKind kind) const;
  int widestLut() const;
  /// The most LUTs on any path. A constant counts for none.
  int depth() const;
  /// The cell's name, or for messages a description of one that has none.
  std::string displayName(CellId cell) const;
};

/// Which cells can affect an output.
IdVector<CellId, bool> liveCells(const Netlist& netlist);

/// Keeps the inputs and the live cells, and orders the LUTs. `netlist` may be in any order, but
/// its live LUTs must form no loop.
Netlist withoutDeadCells(Netlist netlist);

/// A loop of live LUTs in a netlist that is not yet ordered, each driving the next; or nothing.
std::vector<CellId> findLoop(const Netlist& netlist);

/// Rewrites a LUT to read each net once, and only those that matter.
void dropRedundantInputs(CellList& inputs, TruthTable& function);

}  // namespace fabc
