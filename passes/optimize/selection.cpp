#include "passes/optimize/selection.h"

#include "passes/optimize/choice_mapper.h"

namespace fabc::optimize {
namespace {

class Selector {
 public:
  explicit Selector(const Round& round)
      : round_(round), graph_(round.graph()), selected_(graph_.size()) {
    next_.aig.reserve(round.logic().aig.size());
    for (uint32_t node = 0; node < graph_.size() && !graph_.isAnd(node); ++node) {
      selected_[node] = node == 0 ? Literal() : next_.aig.addInput();
      next_.makers.push_back(round[node].maker);
    }
  }

  /// Adds the node as it stands, over what its operands became.
  void addNode(uint32_t node) {
    if (graph_.isBarrier(node)) {
      selected_[node] = next_.aig.addBarrier(*selectedFor(graph_[node].left));
      next_.makers.push_back(round_[node].maker);
      barriers_.push_back(node);
    } else {
      selected_[node] =
          addGate(node, *selectedFor(graph_[node].left), *selectedFor(graph_[node].right));
    }
  }

  /// Adds choices for the node and those under it that reach down to the cut.
  void addCone(uint32_t node, const MappedCut& cut) {
    visits_.clear();
    for (const uint32_t leaf : cut.leaves())
      visits_[leaf] = {.reaches = true, .built = selected_[leaf]};
    reachesCut(node, cut.height);
    selected_[node] = build({node, false});
  }

  Logic finish(GateLog& log) {
    const Logic& before = round_.logic();
    next_.sinks = before.sinks;
    next_.controls = before.controls;
    next_.hardPaths = before.hardPaths;
    for (const Literal root : before.roots)
      next_.roots.push_back(*selectedFor(round_.copyOf(root)));
    for (const auto& [cell, literal] : before.namedNets) {
      if (const std::optional<Literal> net = selectedFor(round_.copyOf(literal)))
        next_.namedNets.emplace_back(cell, *net);
    }
    log.select(next_.aig, barriers_, std::span(next_.roots).first(next_.sinks));
    return std::move(next_);
  }

 private:
  struct Visit {
    bool reaches = false;
    int failedHeight = 0;
    Literal choice;
    std::optional<Literal> built;
  };

  std::optional<Literal> selectedFor(Literal literal) const {
    const std::optional<Literal> plain = selected_[literal.node()];
    return plain ? *plain ^ literal.inverted() : plain;
  }

  Literal addGate(uint32_t origin, Literal left, Literal right) {
    const Literal gate = next_.aig.makeAnd(left, right);
    next_.makers.resize(next_.aig.size(), round_[origin].maker);
    return gate;
  }

  bool reachesCut(uint32_t node, int height) {
    const Visit known = visits_.lookup(node);
    if (known.reaches || height <= known.failedHeight || !round_.isGate(node)) return known.reaches;
    const std::optional<Literal> choice = firstThatReaches({node, false}, height);
    visits_[node] = {choice.has_value(), height, choice.value_or(Literal())};
    return choice.has_value();
  }

  /// The oldest structure comes first, since it has the user's nets.
  std::optional<Literal> firstThatReaches(Literal choice, int height) {
    if (const Literal older = round_[choice.node()].choice; older.node() != 0) {
      if (const auto found = firstThatReaches(older ^ choice.inverted(), height)) return found;
    }
    const Aig::Node& gate = graph_[choice.node()];
    if (reachesCut(gate.left.node(), height - 1) && reachesCut(gate.right.node(), height - 1))
      return choice;
    return std::nullopt;
  }

  Literal build(Literal literal) {
    const uint32_t node = literal.node();
    if (!visits_[node].built) {
      const Literal choice = visits_[node].choice;
      const Literal left = build(graph_[choice.node()].left);
      const Literal right = build(graph_[choice.node()].right);
      const Literal built = addGate(choice.node(), left, right) ^ choice.inverted();
      visits_[node].built = built;
      if (!selected_[node]) selected_[node] = built;
    }
    return *visits_[node].built ^ literal.inverted();
  }

  const Round& round_;
  const Aig& graph_;
  Logic next_;
  std::vector<std::optional<Literal>> selected_;  // by node of `graph_`
  std::vector<uint32_t> barriers_;
  llvm::SmallDenseMap<uint32_t, Visit, 64> visits_;
};

}  // namespace

Logic selectReplacements(const Round& round, GateLog& log) {
  Selector selector(round);
  for (uint32_t node = 0; node < round.graph().size(); ++node) {
    if (round.graph().isAnd(node) && round[node].readers > 0) selector.addNode(node);
  }
  return selector.finish(log);
}

Logic selectByMapping(const Round& round, GateLog& log) {
  const std::vector<MappedCut> cover = mapChoices(round);
  Selector selector(round);
  for (uint32_t node = 0; node < cover.size(); ++node) {
    if (cover[node].size == 0) continue;
    if (round.isGate(node))
      selector.addCone(node, cover[node]);
    else
      selector.addNode(node);
  }
  return selector.finish(log);
}

}  // namespace fabc::optimize
