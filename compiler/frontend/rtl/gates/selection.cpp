#include "compiler/frontend/rtl/gates/selection.h"

#include "compiler/frontend/inference/load_controls.h"
#include "compiler/frontend/rtl/gates/operators.h"

namespace fabc::rtl {
namespace {

constexpr size_t kDeepestBranch = 200;
/// Below this width, encoding the selects takes more logic than it saves.
constexpr size_t kNarrowestEncoded = 4;
/// About the gates that one LUT spans.
constexpr int kLevelsOfLut = 4;

int latestOf(const Aig& aig, const Literals& bits) {
  int latest = 0;
  for (const Literal bit : bits) latest = std::max(latest, aig[bit.node()].level);
  return latest;
}

bool varies(const Literals& bits) {
  return llvm::any_of(bits, [](Literal bit) { return bit.node() != 0; });
}

bool isAdder(const Op& op) { return op.kind == OpKind::Add || op.kind == OpKind::Subtract; }

bool isCostly(const Op& op) {
  const auto hasNet = [](const Signal& operand) { return llvm::any_of(operand, isNet); };
  return op.kind >= OpKind::Multiply && op.kind <= OpKind::ShiftRight && op.kind != OpKind::Power &&
         llvm::all_of(op.in, hasNet);
}

}  // namespace

Selection::Selection(const Op& op, Lowering& lowering)
    : lowering_(lowering), width_(op.out.size()) {
  root_ = addBranch(op, 0, 0);
  findSharedOperators();
}

uint32_t Selection::addBranch(const Op& select, size_t low, size_t depth) {
  Branch branch{&select};
  for (const Signal& arm : select.in)
    branch.arms.push_back(addArm(slice(arm, low, width_), select, depth));
  branches_.push_back(std::move(branch));
  return static_cast<uint32_t>(branches_.size() - 1);
}

uint32_t Selection::addArm(const Signal& signal, const Op& select, size_t depth) {
  const Op* inner = lowering_.privateDriverOf(signal);
  if (inner != nullptr && inner->kind == OpKind::Select && depth < kDeepestBranch)
    return addBranch(*inner, lowering_.design.nets[signal[0]].position, depth + 1);
  Branch leaf;
  if (!isAll(signal, kAny)) {
    const auto [entry, isNew] = numbers_.try_emplace(signal, values_.size());
    if (isNew) values_.push_back(signal);
    if (isNew) homes_.push_back(&select);
    leaf.value = entry->second;
  }
  branches_.push_back(std::move(leaf));
  return static_cast<uint32_t>(branches_.size() - 1);
}

/// Adders are worth sharing only if they have an operand in common, since a multiplexer costs
/// about half of one.
void Selection::findSharedOperators() {
  std::map<std::tuple<OpKind, std::array<bool, 2>, Signal>, std::vector<int>> alike;
  for (int value = 0; value < std::ssize(values_); ++value) {
    const Op* op = lowering_.privateDriverOf(values_[value]);
    if (op == nullptr || op->out[0] != values_[value][0] || width_ < kNarrowestEncoded ||
        llvm::any_of(llvm::drop_begin(op->out, width_),
                     [&](Bit bit) { return lowering_.design.nets[bit].readers > 0; }))
      continue;
    if (isAdder(*op) && llvm::any_of(op->in[0], isNet))
      alike[{OpKind::Add, {}, resized(op->in[0], width_, op->isSigned[0])}].push_back(value);
    if (isCostly(*op)) alike[{op->kind, op->isSigned, {}}].push_back(value);
  }
  isShared_.assign(values_.size(), false);
  for (auto& [kind, values] : alike) {
    const Op& first = *lowering_.design.driverOf(values_[values[0]][0]);
    std::erase_if(values, [&](int value) {
      return !lowering_.areAlike(first, *lowering_.design.driverOf(values_[value][0]));
    });
    if (values.size() < 2) continue;
    for (const int value : values) isShared_[value] = true;
    shared_.push_back(std::move(values));
  }
}

Signal Selection::needs() const {
  Signal needs;
  for (const Branch& branch : branches_) {
    if (branch.select == nullptr) continue;
    const Decision& decision = lowering_.design.body.decisions[branch.select->detail];
    llvm::append_range(needs, decision.selector);
    for (const std::vector<Signal>& patterns : decision.arms) {
      for (const Signal& pattern : patterns)
        llvm::copy_if(pattern, std::back_inserter(needs), isNet);
    }
  }
  for (size_t value = 0; value < values_.size(); ++value) {
    if (!isShared_[value]) {
      llvm::append_range(needs, values_[value]);
      continue;
    }
    for (const Signal& operand : lowering_.design.driverOf(values_[value][0])->in)
      llvm::append_range(needs, operand);
  }
  return needs;
}

/// The outcome of the last arm that matters needs no condition of its own, unless others are 0.
Literal Selection::decideByConditions(const Conditions& conditions, const Outcomes& arms) {
  Aig& aig = lowering_.graph.aig;
  std::vector<std::pair<Literal, LiteralList>> groups;
  llvm::SmallDenseMap<uint32_t, size_t> groupOf;
  size_t last = 0;
  for (size_t arm = 0; arm < arms.size(); ++arm) {
    if (!arms[arm]) continue;
    const auto [entry, isNew] = groupOf.try_emplace(arms[arm]->code(), groups.size());
    if (isNew) groups.push_back({*arms[arm], {}});
    groups[last = entry->second].second.push_back(!conditions.taken[arm]);
  }
  const Literal fallback = groups[last].first;
  groups.erase(groups.begin() + static_cast<ptrdiff_t>(last));
  if (groups.size() == 1)
    return lowering_.graph.mux(allOf(aig, groups[0].second), fallback, groups[0].first);
  // A sum of products is 0 while no condition holds, and its complement is 1.
  const bool inverted = fallback == Literal::constant(true);
  LiteralList terms;
  LiteralList others;
  for (const auto& [outcome, untaken] : groups) {
    others.push_back(allOf(aig, untaken));
    terms.push_back(aig.makeAnd(!others.back(), outcome ^ inverted));
  }
  if (fallback.node() != 0) terms.push_back(aig.makeAnd(allOf(aig, others), fallback));
  return aig.makeOrOf(std::move(terms)) ^ inverted;
}

std::optional<Literal> Selection::decide(uint32_t number, const Outcomes& outcomes) {
  const Branch& branch = branches_[number];
  if (branch.select == nullptr) return branch.value < 0 ? std::nullopt : outcomes[branch.value];
  const Conditions& conditions = lowering_.conditionsOf(branch.select->detail);
  Outcomes arms;
  std::optional<Literal> only;
  bool differ = false;
  for (const uint32_t arm : branch.arms) {
    const bool isDead = conditions.taken[arms.size()] == Literal::constant(false);
    arms.push_back(isDead ? std::nullopt : decide(arm, outcomes));
    differ = differ || (only && arms.back() && only != arms.back());
    if (arms.back()) only = arms.back();
  }
  if (!differ) return only;
  if (!conditions.table) return decideByConditions(conditions, arms);
  Outcomes rows;
  for (const uint32_t arm : conditions.table->armOfRow) rows.push_back(arms[arm]);
  for (const Bit net : conditions.table->nets) {
    const Literal select = lowering_.literalOf(net);
    for (size_t row = 0; row < rows.size(); row += 2) {
      const std::optional<Literal> low = rows[row];
      const std::optional<Literal> high = rows[row + 1];
      rows[row / 2] = low && high ? lowering_.graph.mux(select, *high, *low) : (low ? low : high);
    }
    rows.resize(rows.size() / 2);
  }
  return rows[0];
}

Literal Selection::chooses(std::span<const Input> yes, std::span<const Input> no) {
  Outcomes outcomes(values_.size());
  for (const bool outcome : {true, false}) {
    for (const Input& input : outcome ? yes : no) {
      for (const int value : input.values) outcomes[value] = Literal::constant(outcome);
    }
  }
  return decide(outcomes);
}

Selection::Input Selection::merge(std::span<const Input> inputs) {
  Input merged{.home = branches_[root_].select};
  int latest = -1;
  for (const Input& input : inputs) {
    llvm::append_range(merged.values, input.values);
    const int level = varies(input.bits) ? latestOf(lowering_.graph.aig, input.bits) : -1;
    if (level > latest) merged.home = input.home != nullptr ? input.home : homes_[input.values[0]];
    latest = std::max(latest, level);
  }
  lowering_.graph.workFor(merged.home->loc, merged.home->instance);
  return merged;
}

Selection::Input Selection::bitByBit(std::span<const Input> inputs, size_t width) {
  Input merged = merge(inputs);
  Outcomes outcomes(values_.size());
  for (size_t bit = 0; bit < width; ++bit) {
    for (const Input& input : inputs) {
      for (const int value : input.values) outcomes[value] = input.bits[bit];
    }
    merged.bits.push_back(decide(outcomes));
  }
  return merged;
}

Selection::Input Selection::fourWay(std::span<const Input> inputs, size_t width) {
  Input merged = merge(inputs);
  std::array<std::vector<Input>, 2> sides;
  for (size_t i = 0; i < inputs.size(); ++i) sides[i % 2].push_back({inputs[i].values});
  if (inputs.size() == 3) sides[0].pop_back();
  const Literal odd = chooses(sides[1], sides[0]);
  const Literal upper = inputs.size() > 2 ? chooses(inputs.subspan(2), inputs.first(2)) : Literal();
  GateGraph& graph = lowering_.graph;
  for (size_t bit = 0; bit < width; ++bit) {
    Literal chosen = graph.mux(odd, inputs[1].bits[bit], inputs[0].bits[bit]);
    if (inputs.size() > 2)
      chosen =
          graph.mux(upper, graph.mux(odd, inputs.back().bits[bit], inputs[2].bits[bit]), chosen);
    merged.bits.push_back(chosen);
  }
  return merged;
}

Selection::Input Selection::choose(std::vector<Input> inputs, size_t width) {
  if (width < kNarrowestEncoded || inputs.empty()) return bitByBit(inputs, width);
  const auto constants = std::stable_partition(
      inputs.begin(), inputs.end(), [](const Input& input) { return varies(input.bits); });
  if (constants != inputs.end()) {
    Input table = bitByBit({constants, inputs.end()}, width);
    inputs.erase(constants, inputs.end());
    inputs.push_back(std::move(table));
  }
  // The early words are merged first, in their order, which keeps the selects simple.
  for (int ready = kLevelsOfLut; inputs.size() > 4; ready += kLevelsOfLut) {
    std::vector<Input> next;
    std::vector<Input> group;
    for (size_t i = 0; i < inputs.size(); ++i) {
      const bool waits = latestOf(lowering_.graph.aig, inputs[i].bits) >= ready ||
                         next.size() + group.size() + inputs.size() - i <= 4;
      (waits ? next : group).push_back(std::move(inputs[i]));
      if (group.size() == 4) next.push_back(fourWay(std::exchange(group, {}), width));
    }
    std::move(group.begin(), group.end(), std::back_inserter(next));
    llvm::sort(next, [](const Input& a, const Input& b) { return a.values[0] < b.values[0]; });
    inputs = std::move(next);
  }
  return inputs.size() == 1 ? inputs[0] : fourWay(inputs, width);
}

Selection::Input Selection::shareOperator(const std::vector<int>& values) {
  const auto opOf = [&](int value) { return lowering_.design.driverOf(values_[value][0]); };
  const Op& first = *opOf(values[0]);
  std::array<Word, 2> operands;
  std::vector<Input> carries;
  for (size_t side = 0; side < 2; ++side) {
    size_t width = isAdder(first) ? width_ : 1;
    for (const int value : values)
      width = isAdder(first) ? width : std::max(width, opOf(value)->in[side].size());
    std::vector<Input> inputs;
    for (const int value : values) {
      const Op& op = *opOf(value);
      const bool subtracts = side == 1 && op.kind == OpKind::Subtract;
      Literals bits = lowering_.wordOf(op.in[side], op.isSigned[side]).resized(width).bits;
      for (Literal& bit : bits) bit = bit ^ subtracts;
      if (side == 1) carries.push_back({{value}, {Literal::constant(subtracts)}});
      const auto same =
          llvm::find_if(inputs, [&](const Input& input) { return input.bits == bits; });
      (same != inputs.end() ? *same : inputs.emplace_back(Input{{}, bits})).values.push_back(value);
    }
    operands[side] = Word::ofBits(choose(std::move(inputs), width).bits,
                                  first.isSigned[side] && !isAdder(first));
  }
  lowering_.workFor(first);
  if (!isAdder(first))
    return {values, buildCostly(first.kind, operands[0], operands[1], width_, lowering_)};
  const std::array terms{Term{operands[0]}, Term{operands[1]},
                         Term{Word::ofBits(bitByBit(carries, 1).bits)}};
  return {values, lowering_.words.sumOf(terms, width_).resized(width_).bits};
}

std::vector<Selection::Input> Selection::takeLoadControls(std::vector<Input>& inputs) const {
  Signal held;
  for (const Bit bit : branches_[root_].select->out) {
    if (const std::optional<Bit> stored = lowering_.registerAfter(bit)) held.push_back(*stored);
  }
  std::vector<Input> taken;
  const auto take = [&](auto isWanted) {
    const auto found = llvm::find_if(inputs, isWanted);
    if (found == inputs.end() || inputs.size() == 1) return;
    taken.push_back(std::move(*found));
    inputs.erase(found);
  };
  if (held.size() < inference::kFewestSharers) return taken;
  take([&](const Input& input) { return values_[input.values[0]] == held; });
  take([](const Input& input) { return !varies(input.bits); });
  return taken;
}

Literals Selection::build() {
  // Each condition belongs to the line of its own statement.
  for (const Branch& branch : branches_) {
    if (branch.select == nullptr) continue;
    lowering_.graph.workFor(branch.select->loc, branch.select->instance);
    lowering_.conditionsOf(branch.select->detail);
  }
  std::vector<Input> inputs;
  for (int value = 0; value < std::ssize(values_); ++value) {
    if (!isShared_[value]) inputs.push_back({{value}, lowering_.wordOf(values_[value]).bits});
  }
  for (const std::vector<int>& values : shared_) inputs.push_back(shareOperator(values));
  const std::vector<Input> controlled = takeLoadControls(inputs);
  Input chosen = choose(std::move(inputs), width_);
  for (const Input& outer : controlled) chosen = fourWay(std::array{chosen, outer}, width_);
  return chosen.bits;
}

}  // namespace fabc::rtl
