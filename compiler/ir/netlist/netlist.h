// A flat netlist. Each cell drives one net, which goes by the cell's id and name.
#pragma once

#include <llvm/ADT/SmallVector.h>

#include <array>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "compiler/ir/netlist/constraints.h"
#include "compiler/ir/netlist/truth_table.h"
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
  ClockGate,  // passes the edges of its clock before which its enable is 1, to flip-flops only
};

enum class Edge : uint8_t { Rising, Falling };

/// In BLIF's numbering. The last two leave the value free.
enum class InitialValue : uint8_t { Zero, One, DontCare, Unknown };

/// The level at which an asynchronous input acts, if the flip-flop has it.
enum class Trigger : uint8_t { None, High, Low };

/// A flip-flop's inputs that come over global networks. A clear wins over a preset.
enum Control : uint8_t { kClock, kClear, kPreset };
inline constexpr std::array<Control, 3> kControls{kClock, kClear, kPreset};

struct Cell {
  CellKind kind = CellKind::Lut;
  Edge edge = Edge::Rising;
  InitialValue initial = InitialValue::Zero;
  Trigger clear = Trigger::None;
  Trigger preset = Trigger::None;
  ConstraintSetId constraintSet;
  SourceLoc loc;
  /// The user's name for the net. Empty for a LUT that the user did not write.
  std::string name;
  /// A LUT's inputs; a flip-flop's data and then the controls that it has; or a gate's enable and
  /// its clock.
  CellList inputs;
  TruthTable function;

  bool isLut() const { return kind == CellKind::Lut; }
  bool isFlipFlop() const { return kind == CellKind::FlipFlop; }
  bool isClockGate() const { return kind == CellKind::ClockGate; }
  bool isSource() const { return kind == CellKind::Input || kind == CellKind::ImplicitClock; }
  CellId data() const { return inputs[0]; }
  CellId enable() const { return inputs[0]; }
  CellId clock() const { return inputs[1]; }
  bool isAsynchronous() const { return clear != Trigger::None || preset != Trigger::None; }
  /// Invalid if the flip-flop lacks it.
  CellId control(Control which) const {
    if (which == kClock) return clock();
    if (which == kClear) return clear != Trigger::None ? inputs[2] : CellId();
    return preset != Trigger::None ? inputs.back() : CellId();
  }
  bool isWire() const { return isLut() && function == TruthTable::variable(1, 0); }
};

struct OutputPort {
  std::string name;
  SourceLoc loc;
  CellId driver;
  ConstraintSetId constraintSet;
};

class Aig;
struct Netlist;

/// Why a gate may change when flip-flops load, though that takes more than one cycle to see.
struct Invariant {
  enum class Kind : uint8_t {
    /// While `flag`, which is new, has `value`, they would load what they hold.
    Stable,
    /// While `flag` has `value`, nothing depends on what they hold.
    Unobserved,
  };

  Kind kind = Kind::Stable;
  std::string flag;  // a flip-flop
  bool value = false;
  std::vector<std::string> flipFlops;
};

/// How a netlist was made. It guides the proof, which checks it and does not trust it.
struct Derivation {
  /// Null for the netlist as it was read.
  std::shared_ptr<const Netlist> from;
  /// For each node of that netlist's and-inverter graph that became a LUT, the nodes that it reads.
  IdLists<Id<Aig>, uint32_t> cuts;
  /// Of a step that is proved by induction.
  std::optional<Invariant> invariant;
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
  Constraints constraints;
  std::shared_ptr<const Derivation> derivation;

  CellId addLut(CellList inputs, TruthTable function, std::string lutName = {}, SourceLoc loc = {});

  /// Invalid unless the cell is a gated flip-flop.
  CellId clockGateOf(const Cell& cell) const {
    return cell.isFlipFlop() && cells[cell.clock()].isClockGate() ? cell.clock() : CellId();
  }
  /// A flip-flop's clock, before any gate.
  CellId clockOf(const Cell& flipFlop) const {
    return clockGateOf(flipFlop).valid() ? cells[flipFlop.clock()].clock() : flipFlop.clock();
  }
  size_t count(CellKind kind) const;
  int widestLut() const;
  /// The most LUTs on any path. A constant counts for none.
  int depth() const;
  /// The cell's name, or for messages a description of one that has none.
  std::string displayName(CellId cell) const;
};

/// The pins and output ports on each net.
IdVector<CellId, int> countReaders(const Netlist& netlist);

/// The most LUTs on a path up to each net.
IdVector<CellId, int> levelsOf(const Netlist& netlist);

/// Renames a LUT whose values are no longer always those of the user's net.
void markAsGuarded(Netlist& netlist, CellId lut);

/// Which cells can affect an output.
IdVector<CellId, bool> liveCells(const Netlist& netlist);

/// Keeps the inputs and the live cells, and orders the LUTs. `netlist` may be in any order, but
/// its live LUTs must form no loop. `newIds` gets the id that each cell has afterwards.
Netlist withoutDeadCells(Netlist netlist, IdVector<CellId, CellId>* newIds = nullptr);

/// A loop of live LUTs in a netlist that is not yet ordered, each driving the next; or nothing.
std::vector<CellId> findLoop(const Netlist& netlist);

/// Rewrites a LUT to read each net once, and only those that matter.
void dropRedundantInputs(CellList& inputs, TruthTable& function);

}  // namespace fabc
