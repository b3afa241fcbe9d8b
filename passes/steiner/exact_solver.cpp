#include "passes/steiner/exact_solver.h"

namespace fabc::steiner {
namespace {

/// What each deed counts for, in proportion to its time.
constexpr uint64_t kStepsPerLabel = 8;
constexpr uint64_t kStepsPerSeed = 2;
constexpr uint64_t kPairsPerStep = 8;

}  // namespace

std::optional<ExactSolver::Solution> ExactSolver::solve(const SteinerProblem& problem,
                                                        int64_t bound, uint64_t mostSteps) {
  const Subset all = (Subset{1} << (problem.terminals - 1)) - 1;
  for (const Label& label : labels_) settled_[label.node.index()].clear();
  labels_.clear();
  settled_.resize(std::max(settled_.size(), problem.arcs.size()));
  best_.assign(problem.arcs.size(), {});
  seeds_.resize(std::max<size_t>(seeds_.size(), all + 1));
  for (Subset subset = 1; subset <= all; ++subset) seeds_[subset].clear();
  ties_.assign(all + 1, {bound, all});
  for (size_t terminal = 1; terminal < problem.terminals; ++terminal)
    seeds_[Subset{1} << (terminal - 1)].push_back({0, ProblemNode(terminal)});
  steps_ = all;
  mostSteps_ = mostSteps;
  for (Subset subset = 1; subset <= all; ++subset) {
    tightenTie(subset);
    search(problem, subset);
    if (steps_ > mostSteps_) return std::nullopt;
  }
  if (settled_[0].empty() || settled_[0].back().subset != all) return std::nullopt;
  return retrace(problem, settled_[0].back().label);
}

/// Two ties make one, unless each hangs from the other.
void ExactSolver::tightenTie(Subset subset) {
  for (Subset left = subset; left != 0; left &= left - 1) {
    const Subset one = left & -left;
    const Subset rest = subset ^ one;
    const Tie a = ties_[one];
    const Tie b = ties_[rest];
    if (rest != 0 && ((a.anchors & rest) == 0 || (b.anchors & one) == 0) &&
        a.length + b.length < ties_[subset].length)
      ties_[subset] = {a.length + b.length, (a.anchors | b.anchors) & ~subset};
  }
}

inline void ExactSolver::offer(const Label& label) {
  Label& best = best_[label.node];
  if (label.length >= best.length) return;
  if (!best.node.valid()) touched_.push_back(label.node);
  best = label;
}

void ExactSolver::search(const SteinerProblem& problem, Subset subset) {
  Tie& tie = ties_[subset];
  for (const Label& seed : seeds_[subset]) {
    if (seed.length <= tie.length) offer(seed);
  }
  heap_.clear();
  for (const ProblemNode node : touched_) heap_.emplace_back(best_[node].length, node.index());
  std::ranges::make_heap(heap_, std::greater());
  while (!heap_.empty() && heap_[0].first <= tie.length && steps_ <= mostSteps_) {
    std::ranges::pop_heap(heap_, std::greater());
    const auto [length, index] = heap_.back();
    heap_.pop_back();
    const ProblemNode node(index);
    if (length != best_[node].length) continue;
    const uint32_t label = settle(best_[node], subset);
    const Subset own = index == 0 || index >= problem.terminals ? 0 : Subset{1} << (index - 1);
    if (index < problem.terminals && (own & subset) == 0) {
      tie = {length, own};
      continue;
    }
    uint32_t arc = problem.arcs.start(node);
    for (const ProblemArc& out : problem.arcs[node]) {
      const int64_t further = length + out.length;
      if (further <= tie.length && further < best_[out.head].length) {
        offer({further, out.head, label, kNone, arc});
        heap_.emplace_back(further, out.head.index());
        std::ranges::push_heap(heap_, std::greater());
      }
      ++arc;
    }
  }
  for (const ProblemNode node : touched_) best_[node] = {};
  touched_.clear();
}

uint32_t ExactSolver::settle(const Label& label, Subset subset) {
  const auto index = static_cast<uint32_t>(labels_.size());
  labels_.push_back(label);
  std::vector<Settled>& here = settled_[label.node.index()];
  steps_ += kStepsPerLabel + here.size() / kPairsPerStep;
  for (const Settled& other : here) {
    if ((other.subset & subset) != 0) continue;
    const int64_t length = label.length + other.length;
    if (length > ties_[subset | other.subset].length) continue;
    seeds_[subset | other.subset].push_back({length, label.node, index, other.label});
    steps_ += kStepsPerSeed;
  }
  here.push_back({label.length, subset, index});
  return index;
}

ExactSolver::Solution ExactSolver::retrace(const SteinerProblem& problem, uint32_t label) const {
  Solution solution{labels_[label].length};
  for (std::vector<uint32_t> open{label}; !open.empty();) {
    const Label& step = labels_[open.back()];
    open.pop_back();
    if (step.arc != kNone) {
      const auto [tail, head] = problem.arcs.items()[step.arc].wire;
      solution.wires.emplace_back(head, tail);
    }
    for (const uint32_t part : {step.first, step.second}) {
      if (part != kNone) open.push_back(part);
    }
  }
  return solution;
}

}  // namespace fabc::steiner
