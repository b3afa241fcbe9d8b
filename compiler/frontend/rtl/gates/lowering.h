// Builds gates for the operations that the outputs need, each after those that it reads.
#pragma once

#include <llvm/ADT/DenseMap.h>

#include <set>

#include "compiler/frontend/inference/hard_arithmetic.h"
#include "compiler/frontend/rtl/decisions.h"
#include "compiler/frontend/rtl/gates/gate_graph.h"
#include "compiler/logic/words.h"

namespace fabc::rtl {

/// A decision's conditions as gates.
struct Conditions {
  /// For each arm, the default included: when it is the one taken.
  Literals taken;
  /// Where the arms fill much of the table, a tree over the selector's bits is the smaller logic.
  std::optional<DecisionTable> table;
};

/// What the builders of the several kinds of operation share.
class Lowering {
 public:
  /// `deadlines` says for each operation how many LUTs deep its result may lie, or has 0.
  Lowering(const FlatDesign& flat, const Options& chosen, Sources& files,
           std::vector<int> deadlines);

  /// Fills `graph`, and returns the warnings and the errors that it found.
  std::vector<Diagnostic> run();
  /// The literal of each net that was built.
  std::span<const std::optional<Literal>> values() const { return values_; }

  /// Builds whatever the nets need. It must not be called while an operation is being built.
  void demand(const Signal& signal);
  /// The net must have been built or demanded. Both x and z read as 0.
  Literal literalOf(Bit bit);
  Word wordOf(const Signal& signal, bool isSigned = false);
  const Conditions& conditionsOf(uint32_t decision);
  /// The operation whose result the signal is a stretch of, if nothing else reads or names it. Its
  /// reader may then take it in, and build the two as one.
  const Op* privateDriverOf(const Signal& signal) const;
  /// The next gates are made for this operation's line, and as its attributes ask.
  void workFor(const Op& op);
  /// Whether the two ask the same of the fabric, so that they may be built as one.
  bool areAlike(const Op& a, const Op& b) const { return wishesOf(a.wishes) == wishesOf(b.wishes); }
  /// Those that concern hardware which the fabric has.
  Wishes wishesOf(Wishes wishes) const;
  /// The net of a register that takes this one at each edge, if the fabric could load or reset it.
  std::optional<Bit> registerAfter(Bit data) const;
  bool isAlways(Literal literal) const;
  /// Reports a warning, unless the same was reported before.
  void warn(const Diagnostic& warning);

  const FlatDesign& design;
  const Options& options;
  Sources& sources;
  GateGraph graph;
  inference::HardArithmetic hardware;
  WordOps words;

 private:
  enum class State : uint8_t { New, Open, Built };
  struct Parts;

  Signal addPorts(Parts& parts);
  Literals addBlock(const Op& op);
  bool connectNextBlock();
  Signal needsOf(const Op& op, Parts& parts);
  Literals build(const Op& op, Parts& parts);
  void publish(const Op& op, Literals result);
  Literal keepAs(Keep keep, Literal literal);
  Literal undrivenValue(Bit bit);

  std::vector<int> deadlines_;
  std::vector<Diagnostic> findings_;
  Parts* parts_ = nullptr;
  std::vector<std::optional<Literal>> values_;
  std::vector<State> states_;
  std::map<Bit, Literal> forwards_;
  std::map<uint32_t, Conditions> conditions_;
  std::set<std::string> warned_;
  llvm::DenseMap<Bit, Bit> registersAfter_;
  std::vector<std::pair<const Op*, inference::HardCells::Instance*>> unconnectedBlocks_;
};

Netlist lower(const FlatDesign& design, const Options& options, Sources& sources,
              Diagnostics& diagnostics);

}  // namespace fabc::rtl
