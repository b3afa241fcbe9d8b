// The design's gates while they are built: an and-inverter graph, with what a netlist needs
// besides.
#pragma once

#include <map>

#include "compiler/frontend/inference/flip_flop.h"
#include "compiler/frontend/inference/hard_cells.h"
#include "compiler/frontend/rtl/flat_design.h"

namespace fabc::rtl {

using inference::allOf;
using inference::FlipFlop;
using inference::Literals;

struct GateGraph {
  /// What an input of the graph stands for, unless it is an output of a hard cell.
  struct Leaf {
    enum class Kind : uint8_t {
      Port,
      FlipFlop,
      /// A net that was read before it was built, in what may be a loop. `flipFlop.data` is the
      /// net.
      Forward,
      /// Something that cannot be built, which is an error only if an output needs it.
      Fault,
    };
    Kind kind = Kind::Port;
    FlipFlop flipFlop;
    std::string name;  // if no wire gives it one
    uint32_t fault = 0;
  };
  /// The nodes from `first` up to the next origin's were made for one operation.
  struct Origin {
    uint32_t first = 0;
    SourceLoc loc;
    InstanceId instance;
  };

  /// A port that can let go of its pad. `input` is a constant unless it is an `inout`.
  struct Pad {
    Literal input;
    Literal value;
    Literal enable;
  };

  Aig aig;
  inference::HardCells hard{aig};
  std::map<Bit, Pad> pads;
  std::map<uint32_t, Leaf> leaves;
  std::map<uint32_t, Keep> kept;  // barriers and flip-flops
  std::vector<Origin> origins;
  /// An inversion makes no node, so this has the first operation that gave each leaf's complement.
  std::map<uint32_t, Origin> inversions;
  std::vector<Diagnostic> faults;

  void workFor(SourceLoc loc, InstanceId instance) {
    origins.push_back({aig.size(), loc, instance});
    hard.workFor(loc, instance);
  }
  Literal addLeaf(Leaf leaf) {
    const Literal literal = aig.addInput();
    leaves.emplace_hint(leaves.end(), literal.node(), std::move(leaf));
    return literal;
  }
  Literal addFault(Diagnostic error) {
    faults.push_back(std::move(error));
    return addLeaf({.kind = Leaf::Kind::Fault, .fault = static_cast<uint32_t>(faults.size() - 1)});
  }
  Literal mux(Literal condition, Literal yes, Literal no) {
    return inference::mux(aig, condition, yes, no);
  }
};

/// Makes a cell of each node that an output or a kept net needs, and names them after the wires.
/// `values` has the literal of each net of the design that was built.
Netlist netlistOf(const GateGraph& graph, const FlatDesign& design,
                  std::span<const std::optional<Literal>> values, Diagnostics& diagnostics);

}  // namespace fabc::rtl
