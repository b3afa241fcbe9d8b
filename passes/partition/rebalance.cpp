#include "passes/partition/rebalance.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_set>

#include "compiler/support/diagnostics.h"
#include "compiler/support/random.h"
#include "passes/partition/graph.h"

namespace fabc::partition {
namespace {

template <class... Parts>
[[noreturn]] void cannotBalance(SourceLoc loc, const Parts&... reason) {
  fail(Code::DoesNotFit, loc, "the balance cannot be met: ", reason...);
}

bool isFixed(const PartitionProblem& problem, VertexId vertex) {
  return !problem.fixed.empty() && problem.fixed[vertex] != kAnyPart;
}

std::vector<Weight> fixedWeights(const PartitionProblem& problem) {
  std::vector<Weight> weights(problem.bounds.size(), 0);
  for (const VertexId vertex : problem.fixed.ids()) {
    if (isFixed(problem, vertex))
      weights[problem.fixed[vertex]] += problem.hypergraph->vertexWeights[vertex];
  }
  return weights;
}

/// Bin packing by depth-first search, heaviest vertex first. It remembers the loads that led
/// nowhere, which for two parts makes it the dynamic programme for subset sums.
class Packer {
 public:
  enum class Verdict : uint8_t { Packed, Impossible, GaveUp };

  explicit Packer(const PartitionProblem& problem)
      : weights_(problem.hypergraph->vertexWeights),
        bounds_(problem.bounds),
        loads_(fixedWeights(problem)) {
    for (const VertexId vertex : weights_.ids()) {
      if (isFixed(problem, vertex) || weights_[vertex] == 0) continue;
      order_.push_back(vertex);
      left_ += weights_[vertex];
    }
    std::stable_sort(order_.begin(), order_.end(),
                     [&](VertexId a, VertexId b) { return weights_[a] > weights_[b]; });
    for (size_t part = 0; part < loads_.size(); ++part) account(part, 1);
  }

  /// The `settled` heaviest vertices try their present part first; all others the emptiest.
  Verdict run(VertexParts& partOf, size_t settled) {
    struct Choice {
      size_t first;
      size_t tried = 0;
    };
    const auto findPart = [&](Choice choice) {
      return (choice.first + choice.tried) % loads_.size();
    };
    std::vector<Choice> choices;
    for (size_t steps = 0; choices.size() < order_.size();) {
      const VertexId next = order_[choices.size()];
      Choice choice{choices.size() < settled ? partOf[next] : emptiest()};
      while (!tryPlacing(order_[choices.size()], findPart(choice))) {
        if (++steps > kMostSteps + order_.size() * loads_.size()) return Verdict::GaveUp;
        while (++choice.tried == loads_.size()) {
          if (choices.empty()) return Verdict::Impossible;
          deadEnds_.insert(state_);
          choice = choices.back();
          choices.pop_back();
          shift(findPart(choice), -weights_[order_[choices.size()]]);
        }
      }
      choices.push_back(choice);
    }
    for (size_t i = 0; i < order_.size(); ++i)
      partOf[order_[i]] = static_cast<int32_t>(findPart(choices[i]));
    return Verdict::Packed;
  }

 private:
  static constexpr size_t kMostSteps = 4'000'000;

  size_t emptiest() const {
    size_t best = 0;
    for (size_t part = 1; part < loads_.size(); ++part) {
      if (bounds_[part].most - loads_[part] > bounds_[best].most - loads_[best]) best = part;
    }
    return best;
  }

  /// The state is a sum of hashes, so that parts which are alike can trade places in it.
  void account(size_t part, int sign) {
    const auto [least, most] = bounds_[part];
    wanting_ += sign * std::max<Weight>(least - loads_[part], 0);
    state_ += sign * Random(Random(most - loads_[part]).next() + least - loads_[part]).next();
  }

  void shift(size_t part, Weight weight) {
    account(part, -1);
    loads_[part] += weight;
    left_ -= weight;
    account(part, 1);
  }

  bool tryPlacing(VertexId vertex, size_t part) {
    if (loads_[part] + weights_[vertex] > bounds_[part].most) return false;
    shift(part, weights_[vertex]);
    if (wanting_ <= left_ && !deadEnds_.contains(state_)) return true;
    shift(part, -weights_[vertex]);
    return false;
  }

  const IdVector<VertexId, Weight>& weights_;
  std::span<const WeightRange> bounds_;
  std::vector<Weight> loads_;
  std::vector<VertexId> order_;
  Weight left_ = 0;     // to place
  Weight wanting_ = 0;  // to bring every part up to its least
  uint64_t state_ = 0;
  std::unordered_set<uint64_t> deadEnds_;
};

}  // namespace

WeightRange evenBounds(int64_t total, int parts, double percent, SourceLoc loc) {
  // In whole millionths of a percent, so that 48% of 100 is 48 and not a hair more.
  using Wide = __int128;
  constexpr Wide kWhole = 100'000'000;
  const Wide imbalance = std::llround(percent * 1e6);
  const auto within = [&](Wide spread) {
    const Wide divisor = kWhole * parts;
    return WeightRange{static_cast<Weight>((total * (kWhole - spread) + divisor - 1) / divisor),
                       static_cast<Weight>(total * (kWhole + spread) / divisor)};
  };
  const WeightRange nearest{total / parts, (total + parts - 1) / parts};
  const WeightRange widest = within(parts * imbalance);
  if (widest.excess(nearest.least) > 0 || widest.excess(nearest.most) > 0) {
    const Weight gap = std::max(total - parts * nearest.least, parts * nearest.most - total);
    const double needed = std::ceil(1e4 * static_cast<double>(gap) / parts / total) / 100;
    cannotBalance(loc, "a weight of ", total, " cannot be split into ", parts, " blocks within ",
                  percent, "%; ",
                  needed <= kMostImbalance
                      ? concat("that takes `imbalance = ", needed, "%` or more")
                      : "ask for fewer `parts`");
  }
  const WeightRange range = within(2 * imbalance);
  return {std::min(range.least, nearest.least), std::max(range.most, nearest.most)};
}

std::vector<WeightRange> workingBounds(const PartitionProblem& problem) {
  const Hypergraph& graph = *problem.hypergraph;
  std::vector<WeightRange> bounds = problem.bounds;
  const std::vector<Weight> fixed = fixedWeights(problem);
  Weight needed = 0;
  Weight roomiest = 0;
  for (size_t part = 0; part < bounds.size(); ++part) {
    if (fixed[part] > bounds[part].most) {
      cannotBalance(problem.loc, "the vertices fixed in block ", part, " weigh ", fixed[part],
                    ", and it may hold ", bounds[part].most);
    }
    bounds[part].least = std::max(bounds[part].least, fixed[part]);
    needed += bounds[part].least;
    roomiest = std::max(roomiest, bounds[part].most);
  }
  for (const VertexId vertex : graph.vertexWeights.ids()) {
    if (graph.vertexWeights[vertex] <= roomiest) continue;
    cannotBalance(problem.loc, "vertex ", graph.nameOf(vertex), " weighs ",
                  graph.vertexWeights[vertex], " of ", graph.totalWeight(),
                  ", and a block may hold ", roomiest);
  }
  if (needed > graph.totalWeight())
    cannotBalance(problem.loc, "the fixed vertices leave too little weight for the other blocks");
  return bounds;
}

void meetBounds(const PartitionProblem& problem, VertexParts& partOf) {
  const std::string range = concat(problem.bounds[0].least, " to ", problem.bounds[0].most);
  // The more light vertices are set free, the more evenly they fill the gaps.
  for (size_t loose = 0;; loose = 4 * loose + partOf.size() / 16 + 1) {
    const size_t settled = partOf.size() - std::min(loose, partOf.size());
    const Packer::Verdict verdict = Packer(problem).run(partOf, settled);
    if (verdict == Packer::Verdict::Packed) return;
    if (verdict == Packer::Verdict::Impossible) {
      cannotBalance(problem.loc, "no choice of vertices gives every block a weight of ", range,
                    "; try more `imbalance`, or fewer `parts`");
    }
    if (settled == 0) break;
  }
  fail(Code::DoesNotFit, problem.loc,
       "the balance was not met: a long search found no way to give ", "every block a weight of ",
       range, ", though there may be one; try more `imbalance`, or fewer `parts`");
}

}  // namespace fabc::partition
