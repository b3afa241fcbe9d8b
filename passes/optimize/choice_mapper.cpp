// Priority cuts over choices (Chatterjee, Mishchenko, Brayton, Wang and Kam, 2006).
#include "passes/optimize/choice_mapper.h"

namespace fabc::optimize {
namespace {

constexpr int kCutsPerNode = 6;
constexpr int kTallestCut = 48;
/// Exact area looks this many LUTs deep, which keeps a long chain from costing quadratic time.
constexpr int kExactHorizon = 6;
constexpr int kNoDeadline = INT32_MAX;
/// What a pin costs in LUTs. It only breaks ties, towards cuts that leave room for their readers.
constexpr float kPinArea = 0.02F;
/// A path that is 1% shorter is worth this many percent more LUTs.
constexpr double kWorthOfDepth = 0.5;
constexpr int kDepthsTried = 8;

enum class Aim : uint8_t { Depth, AreaFlow, ExactArea };

struct PricedCut : MappedCut {
  int depth = 0;
  float area = 0;
  uint64_t signature = 0;

  bool isWithin(const PricedCut& other) const {
    return (signature & ~other.signature) == 0 &&
           std::includes(other.leaves().begin(), other.leaves().end(), leaves().begin(),
                         leaves().end());
  }
};

/// The best few cuts of a node, in order, and at last the node itself.
struct BestCuts {
  std::array<PricedCut, kCutsPerNode + 1> cuts;
  int size = 0;

  std::span<const PricedCut> all() const { return {cuts.data(), static_cast<size_t>(size)}; }
};

bool hasMoreBitsThan(uint64_t word, int limit) {
  word -= (word >> 1) & 0x5555555555555555;
  word = (word & 0x3333333333333333) + ((word >> 2) & 0x3333333333333333);
  word = (word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f;
  return static_cast<int>((word * 0x0101010101010101) >> 56) > limit;
}

class ChoiceMapper {
 public:
  explicit ChoiceMapper(const Round& round)
      : round_(round), graph_(round.graph()), nodes_(graph_.size()), best_(graph_.size()) {
    for (const Literal root : round.logic().roots) roots_.push_back(round.copyOf(root).node());
    hardPaths_ = round.logic().hardPaths.over([&](uint32_t sink) { return roots_[sink]; });
    for (const uint32_t root : roots_) nodes_[root].expectedReaders += 1;
    for (uint32_t node = graph_.size(); node-- > 0;) {
      if (!isMapped(node)) continue;
      if (round[node].fanout > 0)
        nodes_[node].expectedReaders = static_cast<float>(round[node].fanout);
      forEachOperand(node, [&](uint32_t operand) {
        nodes_[operand].expectedReaders += 1;
        nodes_[operand].lastReader = std::max(nodes_[operand].lastReader, node);
      });
    }
  }

  /// A cover that starts from the fastest cuts keeps most of their structures, even where it has
  /// time to spare. So this one starts from the smallest.
  std::vector<MappedCut> run() {
    mapAll(Aim::Depth);
    fastest_ = best_;
    for (State& state : nodes_) state.leastDepth = state.depth;
    mapAll(Aim::AreaFlow);
    countReaders();
    chooseDepth();
    for (const Aim aim : {Aim::AreaFlow, Aim::ExactArea}) {
      countReaders();
      mapAll(aim);
    }
    countReaders();
    std::vector<MappedCut> cover(graph_.size());
    for (uint32_t node = 0; node < graph_.size(); ++node) {
      if (nodes_[node].readers > 0) cover[node] = best_[node];
    }
    return cover;
  }

 private:
  struct State {
    int depth = 0;
    int leastDepth = 0;
    float area = 0;   // of its best cut, for each reader if the aim is flow
    int readers = 0;  // in the present cover
    int deadline = kNoDeadline;
    float expectedReaders = 0;
    uint32_t lastReader = 0;
    uint32_t cuts = 0;
  };

  bool isMapped(uint32_t node) const {
    return graph_.isAnd(node) && nodes_[node].expectedReaders > 0;
  }

  template <class Visit>
  void forEachOperand(uint32_t node, Visit visit) const {
    for (; node != 0; node = round_[node].choice.node()) {
      visit(graph_[node].left.node());
      visit(graph_[node].right.node());
    }
  }

  static PricedCut cutAt(uint32_t node) {
    return {{SmallCut::of(node)}, 0, 0, uint64_t{1} << (node % 64)};
  }

  bool isBetter(const PricedCut& a, const PricedCut& b) const {
    if (aim_ == Aim::Depth)
      return std::tie(a.depth, a.size, a.area) < std::tie(b.depth, b.size, b.area);
    return std::tie(a.area, a.depth) < std::tie(b.area, b.depth);
  }

  void price(PricedCut& cut) const {
    cut.depth = 0;
    cut.area = 1 + kPinArea * static_cast<float>(cut.size);
    for (const uint32_t leaf : cut.leaves()) {
      const State& state = nodes_[leaf];
      cut.depth = std::max(cut.depth, state.depth + 1);
      cut.area += aim_ == Aim::ExactArea && state.readers > 0 ? 0 : state.area;
    }
  }

  void offer(BestCuts& set, PricedCut& cut, int deadline) const {
    price(cut);
    if (cut.depth > deadline && set.size > 0) return;
    if (set.size == kCutsPerNode && !isBetter(cut, set.cuts[kCutsPerNode - 1])) return;
    if (llvm::any_of(set.all(), [&](const PricedCut& kept) { return kept.isWithin(cut); })) return;
    int place = 0;
    for (int i = 0; i < set.size; ++i) {
      if (!cut.isWithin(set.cuts[i])) set.cuts[place++] = set.cuts[i];
    }
    set.size = std::min(place + 1, kCutsPerNode);
    for (; place > 0 && isBetter(cut, set.cuts[place - 1]); --place)
      set.cuts[place] = set.cuts[place - 1];
    set.cuts[place] = cut;
  }

  void offerCutsOf(uint32_t gate, BestCuts& set, int deadline) const {
    const std::array operands{graph_[gate].left.node(), graph_[gate].right.node()};
    const std::array alone{cutAt(operands[0]), cutAt(operands[1])};
    const auto cutsOf = [&](int i) {
      return round_.isGate(operands[i]) ? sets_[nodes_[operands[i]].cuts].all()
                                        : std::span(&alone[i], 1);
    };
    const std::span<const PricedCut> rights = cutsOf(1);
    const int lutSize = round_.lutSize();
    PricedCut cut;
    for (const PricedCut& left : cutsOf(0)) {
      for (const PricedCut& right : rights) {
        cut.signature = left.signature | right.signature;
        if (hasMoreBitsThan(cut.signature, lutSize)) continue;
        cut.height = std::max(left.height, right.height) + 1;
        if (cut.height <= kTallestCut && cut.unite(left, right, lutSize)) offer(set, cut, deadline);
      }
    }
  }

  /// Adds the cut's LUT to the cover, or with a step of -1 takes it out. Returns the area that
  /// comes or goes with it.
  float reference(const SmallCut& cut, int step, int horizon = kExactHorizon) {
    float area = 1 + kPinArea * static_cast<float>(cut.size);
    for (const uint32_t leaf : cut.leaves()) {
      nodes_[leaf].readers += step;
      if (nodes_[leaf].readers == std::max(step, 0) && horizon > 0 && round_.isGate(leaf))
        area += reference(best_[leaf], step, horizon - 1);
    }
    return area;
  }

  /// The prices of the cuts count a shared LUT twice, so those that compete are measured.
  void takeSmallest(uint32_t node, std::span<const PricedCut> cuts) {
    const auto measured = [&](PricedCut cut) {
      cut.area = reference(cut, 1);
      reference(cut, -1);
      return cut;
    };
    PricedCut best = measured(best_[node]);
    for (const PricedCut& cut : cuts.first(std::min<size_t>(cuts.size(), 3))) {
      if (const PricedCut other = measured(cut); isBetter(other, best)) best = other;
    }
    best_[node] = best;
    reference(best, 1);
  }

  void mapAll(Aim aim) {
    aim_ = aim;
    HardPaths::Arrivals hard(hardPaths_, [&](uint32_t node) -> int& { return nodes_[node].depth; });
    for (uint32_t node = 0; node < graph_.size(); ++node) {
      if (!isMapped(node)) continue;
      hard.reach(node);
      mapNode(node);
    }
    hard.reach();
  }

  void mapNode(uint32_t node) {
    State& state = nodes_[node];
    if (freeSets_.empty()) {
      freeSets_.push_back(static_cast<uint32_t>(sets_.size()));
      sets_.emplace_back();
    }
    state.cuts = freeSets_.pop_back_val();
    if (graph_.isBarrier(node)) {
      best_[node] = cutAt(graph_[node].left.node());
      state.depth = nodes_[graph_[node].left.node()].depth;
    } else {
      mapGate(node, sets_[state.cuts]);
    }
    forEachOperand(node, [&](uint32_t operand) {
      State& read = nodes_[operand];
      if (graph_.isAnd(operand) && read.lastReader == node && read.cuts != UINT32_MAX)
        freeSets_.push_back(std::exchange(read.cuts, UINT32_MAX));
    });
    if (state.lastReader == 0) freeSets_.push_back(state.cuts);
  }

  void mapGate(uint32_t node, BestCuts& set) {
    State& state = nodes_[node];
    const bool inCover = aim_ == Aim::ExactArea && state.readers > 0;
    if (inCover) reference(best_[node], -1);
    set.size = 0;
    // The last pass's cut still meets the deadline, so the depth never grows.
    if (best_[node].size == 0) best_[node] = cutOfOperands(node);
    offer(set, best_[node], state.deadline);
    for (uint32_t gate = node; gate != 0; gate = round_[gate].choice.node())
      offerCutsOf(gate, set, state.deadline);
    if (inCover)
      takeSmallest(node, set.all());
    else
      best_[node] = set.cuts[0];
    set.cuts[set.size++] = cutAt(node);
    state.depth = best_[node].depth;
    state.area =
        best_[node].area / (aim_ == Aim::ExactArea ? 1 : std::max(state.expectedReaders, 1.0F));
  }

  PricedCut cutOfOperands(uint32_t node) const {
    PricedCut cut;
    cut.unite(SmallCut::of(graph_[node].left.node()), SmallCut::of(graph_[node].right.node()), 2);
    cut.height = 1;
    for (const uint32_t leaf : cut.leaves()) cut.signature |= cutAt(leaf).signature;
    return cut;
  }

  bool canMeet(const SmallCut& cut, int deadline) const {
    return llvm::all_of(cut.leaves(),
                        [&](uint32_t leaf) { return nodes_[leaf].leastDepth <= deadline; });
  }

  /// Walks a cover of this depth, which takes a node's fastest cut only where its smallest is late,
  /// and returns its LUTs.
  int coverWithin(int depth, bool adopt) {
    std::vector<int> deadlines(graph_.size(), kNoDeadline);
    for (const uint32_t root : roots_) deadlines[root] = depth;
    int luts = 0;
    HardPaths::Deadlines hard(hardPaths_, [&](uint32_t node) -> int& { return deadlines[node]; });
    for (uint32_t node = graph_.size(); node-- > 0;) {
      if (deadlines[node] == kNoDeadline || !graph_.isAnd(node)) continue;
      hard.reach(node);
      const int step = graph_.isBarrier(node) ? 0 : 1;
      const int deadline = deadlines[node] - step;
      const PricedCut& cut = canMeet(best_[node], deadline) ? best_[node] : fastest_[node];
      for (const uint32_t leaf : cut.leaves())
        deadlines[leaf] = std::min(deadlines[leaf], deadline);
      if (adopt) best_[node] = cut;
      luts += step;
    }
    return luts;
  }

  void chooseDepth() {
    int least = 0;
    for (const uint32_t root : roots_) least = std::max(least, nodes_[root].leastDepth);
    const int most = std::max(least, round_.longestPath());
    std::optional<double> lowest;
    for (int depth = least; depth <= most; depth += 1 + (most - least) / kDepthsTried) {
      const double cost = coverWithin(depth, false) * (least + kWorthOfDepth * (depth - least));
      if (lowest && cost >= *lowest) continue;
      lowest = cost;
      depth_ = depth;
    }
    coverWithin(depth_, true);
  }

  /// Counts readers and sets deadlines on the cover that the best cuts make.
  void countReaders() {
    for (State& state : nodes_) {
      state.readers = 0;
      state.deadline = kNoDeadline;
    }
    const auto read = [&](uint32_t node, int deadline) {
      ++nodes_[node].readers;
      nodes_[node].deadline = std::min(nodes_[node].deadline, deadline);
    };
    for (const uint32_t root : roots_) read(root, depth_);
    HardPaths::Deadlines hard(hardPaths_,
                              [&](uint32_t node) -> int& { return nodes_[node].deadline; });
    for (uint32_t node = graph_.size(); node-- > 0;) {
      State& state = nodes_[node];
      if (!isMapped(node)) continue;
      hard.reach(node);
      state.expectedReaders =
          (state.expectedReaders + 2 * static_cast<float>(std::max(state.readers, 1))) / 3;
      if (state.readers == 0) continue;
      for (const uint32_t leaf : best_[node].leaves())
        read(leaf, state.deadline - (graph_.isBarrier(node) ? 0 : 1));
    }
  }

  const Round& round_;
  const Aig& graph_;
  std::vector<uint32_t> roots_;
  HardPaths hardPaths_;
  Aim aim_ = Aim::Depth;
  int depth_ = 0;
  std::vector<State> nodes_;
  std::vector<PricedCut> best_;
  std::vector<PricedCut> fastest_;
  std::vector<BestCuts> sets_;
  llvm::SmallVector<uint32_t> freeSets_;
};

}  // namespace

std::vector<MappedCut> mapChoices(const Round& round) { return ChoiceMapper(round).run(); }

}  // namespace fabc::optimize
