// A netlist whose LUTs can be rewritten in place. Cells keep their ids, and need not stay in order.
#pragma once

#include "compiler/ir/netlist/netlist.h"

namespace fabc {

/// New inputs and a new function for a LUT. The first id past the cells adds a new LUT.
struct Rewrite {
  CellId lut;
  CellList inputs;
  TruthTable function;
};

/// The cubes on which a function is 0, and those on which it is 1.
using Covers = std::array<llvm::SmallVector<Cube, 6>, 2>;

Covers coversOf(const TruthTable& function);

class LutNetwork {
 public:
  struct Node {
    bool isLut = false;
    /// A kept LUT observes its own net, which so keeps its value.
    bool isKept = false;
    /// Counts the output ports, and pins of cells other than LUTs, that need this net's value.
    int observers = 0;
    /// The level is above that of each input, and never below the node's depth.
    int level = 0;
    CellList inputs;  // none unless it is a LUT
    std::vector<CellId> readers;
    TruthTable function;
    /// It is filled when it is first asked for, since it costs more than all the rest.
    mutable Covers knownCovers;

    size_t fanout() const { return readers.size() + observers; }
    const Covers& covers() const;
  };

  /// The cells that are no LUTs have their levels from `starts`, or else 0.
  explicit LutNetwork(const Netlist& netlist, const IdVector<CellId, int>& starts = {});

  const Node& operator[](CellId cell) const { return nodes_[cell]; }
  size_t size() const { return nodes_.size(); }
  IdRange<CellId> ids() const { return nodes_.ids(); }

  /// LUTs that lose their last reader become constants. Returns false if the rewrite closed a loop
  /// of LUTs, which spoils the network. `ConeSources` keeps one from closing through a hard cell.
  bool apply(const Rewrite& rewrite);
  /// Brings levels down to the depths, and returns the LUTs that are in use, lowest first.
  std::vector<CellId> schedule();
  void sortByLevel(std::span<CellId> cells) const;
  /// Puts the LUTs into the netlist that they came from, and leaves it unordered.
  void writeTo(Netlist& netlist) const;

 private:
  void disconnect(CellId lut, const CellList& inputs);
  bool raiseLevels(CellId lut);

  IdVector<CellId, Node> nodes_;
};

/// The LUTs that nothing can observe while `select` has the value `idle`: each pin that they drive
/// is then ignored by its LUT, or belongs to another of them. Readers come first.
std::vector<CellId> hiddenWhile(const LutNetwork& network, CellId select, bool idle);

/// Orders the LUTs and drops the dead ones, but keeps every other cell.
Netlist withoutDeadLuts(Netlist netlist);

/// Whether `withoutDeadLuts` would meet a loop.
bool hasLoop(Netlist netlist);

}  // namespace fabc
