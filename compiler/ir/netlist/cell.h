// The kinds of cell in a netlist, and what each kind means for the code that walks one.
#pragma once

#include <llvm/ADT/SmallVector.h>

#include <array>
#include <span>
#include <string>

#include "compiler/ir/netlist/constraints.h"
#include "compiler/ir/netlist/truth_table.h"
#include "compiler/support/id.h"
#include "compiler/support/source.h"

namespace fabc {

using CellId = Id<struct CellTag>;
using CellList = llvm::SmallVector<CellId, 6>;

/// Code that must handle every kind switches over them with no default, so that a new kind does not
/// compile until each such place has an answer. Saved IR needs new kinds to go at the end.
enum class CellKind : uint8_t {
  Input,
  ImplicitClock,  // clocks the flip-flops whose source names no clock; takes a pad, but is no port
  Lut,
  FlipFlop,
  ClockGate,  // passes the edges of its clock before which its enable is 1, to flip-flops only
};

enum class Edge : uint8_t { Rising, Falling };

/// The values have BLIF's numbering. The last two leave the value free.
enum class InitialValue : uint8_t { Zero, One, DontCare, Unknown };

/// The level at which an asynchronous input acts, if the flip-flop has it.
enum class Trigger : uint8_t { None, High, Low };

/// A flip-flop's inputs that come over global networks. A clear wins over a preset.
enum Control : uint8_t { kClock, kClear, kPreset };
inline constexpr std::array<Control, 3> kControls{kClock, kClear, kPreset};

/// What the user's `keep` and `keep_hierarchy` attributes forbid.
enum class Keep : uint8_t {
  No,
  /// No logic is optimised or mapped across this net, and a flip-flop is merged with no other. The
  /// cell may still go if it is a mere wire or nothing reads it.
  Boundary,
  /// The same, and the cell stays in any case.
  Always,
};

/// An instance of the source's hierarchy, in `SourceNames::instances`.
using InstanceId = Id<struct InstanceTag>;

struct Cell {
  CellKind kind = CellKind::Lut;
  Edge edge = Edge::Rising;
  InitialValue initial = InitialValue::Zero;
  Trigger clear = Trigger::None;
  Trigger preset = Trigger::None;
  Keep keep = Keep::No;
  ConstraintSetId constraintSet;
  InstanceId instance;  // invalid in the top, and where the reader does not tell
  SourceLoc loc;
  /// The user's name for the net. It is empty for a LUT that the user did not write.
  std::string name;
  /// A LUT's inputs; a flip-flop's data and then the controls that it has; or a clock gate's enable
  /// and its clock. The functions below name them.
  CellList inputs;
  TruthTable function;

  bool isLut() const { return kind == CellKind::Lut; }
  bool isFlipFlop() const { return kind == CellKind::FlipFlop; }
  bool isClockGate() const { return kind == CellKind::ClockGate; }
  bool isWire() const { return isLut() && function == TruthTable::variable(1, 0); }

  /// Whether its value comes from outside the chip.
  bool isSource() const {
    switch (kind) {
      case CellKind::Input:
      case CellKind::ImplicitClock: return true;
      case CellKind::Lut:
      case CellKind::FlipFlop:
      case CellKind::ClockGate: return false;
    }
    __builtin_unreachable();
  }
  /// Whether the mapper and the proof stop here. They take its net as a free variable, and keep the
  /// value of each of its inputs.
  bool isBoundary() const {
    switch (kind) {
      case CellKind::Input:
      case CellKind::ImplicitClock:
      case CellKind::FlipFlop:
      case CellKind::ClockGate: return true;
      case CellKind::Lut: return false;
    }
    __builtin_unreachable();
  }
  /// The inputs that reach its net within a cycle, which ordering and loop finding follow.
  std::span<const CellId> combinationalInputs() const {
    switch (kind) {
      case CellKind::Input:
      case CellKind::ImplicitClock:
      case CellKind::FlipFlop:
      case CellKind::ClockGate: return {};
      case CellKind::Lut: return {inputs.data(), inputs.size()};
    }
    __builtin_unreachable();
  }

  // These are the pins of a flip-flop, and the enable and the clock of a clock gate.
  CellId data() const { return inputs[0]; }
  CellId enable() const { return inputs[0]; }
  CellId clock() const { return inputs[1]; }
  void setData(CellId net) { inputs[0] = net; }
  void setClock(CellId net) { inputs[1] = net; }
  bool isAsynchronous() const { return clear != Trigger::None || preset != Trigger::None; }
  /// The id is invalid if the flip-flop lacks that control.
  CellId control(Control which) const {
    switch (which) {
      case kClock: return clock();
      case kClear: return clear != Trigger::None ? inputs[2] : CellId();
      case kPreset: return preset != Trigger::None ? inputs.back() : CellId();
    }
    __builtin_unreachable();
  }
};

}  // namespace fabc
