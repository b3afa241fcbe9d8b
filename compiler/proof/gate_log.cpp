#include "compiler/proof/gate_log.h"

#include "compiler/logic/factor.h"
#include "compiler/support/text.h"

namespace fabc {
namespace {

/// A step starts with its kind. A list starts with its length, and a literal is its code.
enum GateStepKind : uint8_t {
  /// The node, the list of leaves, the list of operands, the result, and two literals a gate.
  kReplaceStep,
  /// The list of sinks, the list of barriers, and two literals a gate.
  kSelectStep,
};

/// Reads the numbers of one step. Past the end it gives zeros, and remembers that it did.
class GateStepReader {
 public:
  explicit GateStepReader(std::span<const uint32_t> step) : rest_(step) {}

  bool atEnd() const { return rest_.empty(); }
  bool overran() const { return overran_; }
  uint32_t number() { return atEnd() ? (overran_ = true, 0) : take(1)[0]; }
  Literal literal() { return Literal::fromCode(number()); }
  std::span<const uint32_t> list() { return take(number()); }

 private:
  std::span<const uint32_t> take(size_t count) {
    overran_ |= count > rest_.size();
    const std::span<const uint32_t> taken = rest_.first(std::min(count, rest_.size()));
    rest_ = rest_.subspan(taken.size());
    return taken;
  }

  std::span<const uint32_t> rest_;
  bool overran_ = false;
};

Literal through(std::span<const Literal> literals, Literal literal) {
  return literals[literal.node()] ^ literal.inverted();
}

class GateChecker {
 public:
  explicit GateChecker(const Netlist& golden) : golden_(golden) {
    const IdVector<CellId, Literal> literals = buildNetlist(graph_, golden);
    for (const CellId sink : sinksOf(golden)) sinks_.push_back(literals[sink]);
    inputs_ = static_cast<uint32_t>(golden.cells.size() - golden.count(CellKind::Lut));
    startRound();
  }

  CheckedHint run(const GateSteps& log) {
    for (const GateSteps::StepId id : log.steps.ids()) {
      GateStepReader step(log.steps[id]);
      const uint32_t kind = step.number();
      const bool holds = kind == kReplaceStep ? replace(step) : kind == kSelectStep && select(step);
      if (!holds || step.overran())
        return {concat("step ", id.index() + 1, " of the optimiser's log does not hold")};
    }
    return {.netlist = asNetlist(), .satCalls = prover_.satCalls()};
  }

 private:
  void startRound() {
    copy_ = {};
    copy_.reserve(graph_.size());
    standIns_.clear();
    copies_.assign(1, Literal::constant(false));
    for (uint32_t input = 0; input < inputs_; ++input) copies_.push_back(copy_.addInput());
  }

  /// Only a node of the latest copy is ever replaced, so the chains are short.
  Literal resolved(Literal literal) const {
    while (literal.node() < standIns_.size() && standIns_[literal.node()])
      literal = *standIns_[literal.node()] ^ literal.inverted();
    return literal;
  }

  void copyUpTo(uint32_t last) {
    for (auto node = static_cast<uint32_t>(copies_.size()); node <= last; ++node) {
      firstNew_ = copy_.size();
      replacements_ = 0;
      const Literal left = through(copies_, graph_[node].left);
      copies_.push_back(graph_.isBarrier(node)
                            ? copy_.addBarrier(left)
                            : resolved(copy_.makeAnd(left, through(copies_, graph_[node].right))));
    }
  }

  bool replace(GateStepReader& step) {
    const uint32_t node = step.number();
    if (node <= inputs_ || node >= graph_.size() || node + 1 < copies_.size()) return false;
    copyUpTo(node);
    const Literal replaced = copies_[node];
    if (replaced.node() < firstNew_ || ++replacements_ > GateLog::kMostReplacements) return false;
    const std::span<const uint32_t> leaves = step.list();
    const std::span<const uint32_t> operands = step.list();
    recipe_.result = step.literal();
    recipe_.gates.clear();
    while (!step.atEnd()) recipe_.gates.push_back({step.literal(), step.literal()});
    if (!prover_.proves(copy_, leaves, {replaced.node(), false}, operands, recipe_)) return false;

    llvm::SmallVector<Literal, 64> known{Literal::constant(false)};
    for (const uint32_t operand : operands) known.push_back(resolved({operand, false}));
    for (const auto [left, right] : recipe_.gates)
      known.push_back(resolved(copy_.makeAnd(through(known, left), through(known, right))));
    const Literal result = through(known, recipe_.result);
    if (result.node() == replaced.node()) return false;
    standIns_.resize(copy_.size());
    standIns_[replaced.node()] = result;
    copies_[node] = result ^ replaced.inverted();
    return true;
  }

  /// Each selected gate must be in the copy, over what its operands are there.
  bool select(GateStepReader& step) {
    copyUpTo(graph_.size() - 1);
    const std::span<const uint32_t> sinks = step.list();
    GateStepReader barriers(step.list());
    Aig selected;
    std::vector<Literal> origins(copies_.begin(), copies_.begin() + inputs_ + 1);
    for (uint32_t input = 0; input < inputs_; ++input) selected.addInput();
    while (!step.atEnd()) {
      const Literal left = step.literal();
      const Literal right = step.literal();
      if (std::max(left.node(), right.node()) >= origins.size()) return false;
      const bool isBarrier = right == Literal::constant(true);
      const std::optional<Literal> origin =
          isBarrier ? barrierOver(through(origins, left), barriers.number())
                    : copy_.findAnd(through(origins, left), through(origins, right));
      const Literal made = isBarrier ? selected.addBarrier(left) : selected.makeAnd(left, right);
      if (!origin || made != Literal(static_cast<uint32_t>(origins.size()), false)) return false;
      origins.push_back(resolved(*origin));
    }
    if (sinks.size() != sinks_.size()) return false;
    for (size_t i = 0; i < sinks.size(); ++i) {
      const Literal sink = Literal::fromCode(sinks[i]);
      if (sink.node() >= origins.size() || through(origins, sink) != through(copies_, sinks_[i]))
        return false;
      sinks_[i] = sink;
    }
    graph_ = std::move(selected);
    startRound();
    return true;
  }

  std::optional<Literal> barrierOver(Literal input, uint32_t node) const {
    if (node >= copy_.size() || !copy_.isBarrier(node) || copy_[node].left != input)
      return std::nullopt;
    return Literal(node, false);
  }

  /// The cells are in the order of the graph's nodes, with an inverter for each sink that needs it.
  Netlist asNetlist() const {
    Netlist netlist{.outputs = golden_.outputs};
    netlist.cells.reserve(graph_.size() + sinks_.size());
    netlist.addLut({}, TruthTable());
    for (const Cell& cell : golden_.cells) {
      if (cell.isBoundary()) netlist.cells.add(cell);
    }
    for (uint32_t node = inputs_ + 1; node < graph_.size(); ++node) {
      const auto [left, right, level] = graph_[node];
      const int row = (left.inverted() ? 0 : 1) + (right.inverted() ? 0 : 2);
      netlist.addLut({CellId(left.node()), CellId(right.node())},
                     TruthTable::fromRows(2, 1U << row));
    }
    auto sink = sinks_.begin();
    const auto nextDriver = [&] {
      const CellId cell(sink->node());
      return (sink++)->inverted() ? netlist.addLut({cell}, ~TruthTable::variable(1, 0)) : cell;
    };
    for (OutputPort& port : netlist.outputs) port.driver = nextDriver();
    for (const CellId id : IdRange<CellId>(1, inputs_ + 1)) {
      for (size_t pin = 0; pin < netlist.cells[id].inputs.size(); ++pin) {
        const CellId driver = nextDriver();
        netlist.cells[id].inputs[pin] = driver;
      }
    }
    return netlist;
  }

  const Netlist& golden_;
  uint32_t inputs_ = 0;
  Aig graph_;
  std::vector<Literal> sinks_;  // in `graph_`
  Aig copy_;
  std::vector<Literal> copies_;                   // by node of `graph_`
  std::vector<std::optional<Literal>> standIns_;  // by node of `copy_`
  uint32_t firstNew_ = 0;                         // the size of `copy_` before the latest copy
  int replacements_ = 0;
  Recipe recipe_;
  CutProver prover_{kConflictsPerClaim};
};

}  // namespace

void GateLog::pushList(std::span<const uint32_t> nodes) {
  log_.steps.push(static_cast<uint32_t>(nodes.size()));
  for (const uint32_t node : nodes) log_.steps.push(node);
}

void GateLog::replace(uint32_t node, std::span<const uint32_t> leaves,
                      std::span<const uint32_t> operands, const Recipe& recipe) {
  log_.steps.push(kReplaceStep);
  log_.steps.push(node);
  pushList(leaves);
  pushList(operands);
  log_.steps.push(recipe.result.code());
  for (const auto [left, right] : recipe.gates) {
    log_.steps.push(left.code());
    log_.steps.push(right.code());
  }
  log_.steps.endList();
}

void GateLog::select(const Aig& selected, std::span<const uint32_t> barriers,
                     std::span<const Literal> sinks) {
  log_.steps.push(kSelectStep);
  log_.steps.push(static_cast<uint32_t>(sinks.size()));
  for (const Literal sink : sinks) log_.steps.push(sink.code());
  pushList(barriers);
  for (uint32_t node = 0; node < selected.size(); ++node) {
    if (!selected.isAnd(node)) continue;
    log_.steps.push(selected[node].left.code());
    log_.steps.push(selected[node].right.code());
  }
  log_.steps.endList();
}

std::vector<CellId> sinksOf(const Netlist& netlist) {
  std::vector<CellId> sinks;
  sinks.reserve(netlist.outputs.size());
  for (const OutputPort& port : netlist.outputs) sinks.push_back(port.driver);
  for (const Cell& cell : netlist.cells) {
    if (cell.isBoundary()) sinks.insert(sinks.end(), cell.inputs.begin(), cell.inputs.end());
  }
  return sinks;
}

CheckedHint checkGateSteps(const Netlist& golden, const GateSteps& log) {
  return GateChecker(golden).run(log);
}

}  // namespace fabc
