// Priority cuts (Mishchenko, Cho, Chatterjee and Brayton, 2007).
#include "passes/map/cut_mapper.h"

#include <algorithm>
#include <array>

#include "passes/map/map.h"

namespace fabc::map {
namespace {

constexpr int kCutsKept = 8;
constexpr int kCutsCollected = 12;
constexpr int kUnconstrained = INT32_MAX;
/// Exact area looks this many LUTs deep, which keeps a long chain from costing quadratic time.
constexpr int kAreaHorizon = 10;
constexpr float kTolerance = 0.005F;

struct Cut {
  uint64_t signature = 0;
  float area = 0;
  float edges = 0;
  int depth = 0;
  int size = 0;
  int luts = 1;  // 0 for a wire
  std::array<uint32_t, kMaxLutSize> nodes{};

  std::span<const uint32_t> leaves() const { return {nodes.data(), static_cast<size_t>(size)}; }
  bool within(const Cut& other) const {
    return size <= other.size && (signature & ~other.signature) == 0 &&
           std::includes(other.leaves().begin(), other.leaves().end(), leaves().begin(),
                         leaves().end());
  }
};

bool mergeCuts(const Cut& a, const Cut& b, int limit, Cut& merged) {
  merged.signature = a.signature | b.signature;
  merged.size = 0;
  for (int i = 0, j = 0; i < a.size || j < b.size;) {
    if (merged.size == limit) return false;
    const uint32_t left = i < a.size ? a.nodes[i] : UINT32_MAX;
    const uint32_t right = j < b.size ? b.nodes[j] : UINT32_MAX;
    merged.nodes[merged.size++] = std::min(left, right);
    i += left <= right ? 1 : 0;
    j += right <= left ? 1 : 0;
  }
  return true;
}

/// Without the processor's own instruction, which not every x86-64 has.
bool moreBitsThan(uint64_t word, int limit) {
  word -= (word >> 1) & 0x5555555555555555;
  word = (word & 0x3333333333333333) + ((word >> 2) & 0x3333333333333333);
  return static_cast<int>((((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101) >>
                          56) > limit;
}

enum class Goal : uint8_t { DepthThenSize, DepthThenArea, AreaFlow, ExactArea };

bool better(const Cut& a, const Cut& b, Goal goal) {
  if (goal <= Goal::DepthThenArea && a.depth != b.depth) return a.depth < b.depth;
  if (goal == Goal::DepthThenSize && a.size != b.size) return a.size < b.size;
  if (std::abs(a.area - b.area) > kTolerance) return a.area < b.area;
  if (std::abs(a.edges - b.edges) > kTolerance) return a.edges < b.edges;
  return std::pair(a.size, a.depth) < std::pair(b.size, b.depth);
}

/// The best few cuts of a node, in order, none within another.
struct CutSet {
  std::array<Cut, kCutsCollected + 1> cuts;
  int size = 0;

  std::span<const Cut> all() const { return {cuts.data(), static_cast<size_t>(size)}; }
  bool dominates(const Cut& cut) const {
    return llvm::any_of(all(), [&](const Cut& kept) { return kept.within(cut); });
  }
  void insert(const Cut& cut, Goal goal, int most) {
    if (size == most && !better(cut, cuts[size - 1], goal)) return;
    size = static_cast<int>(std::remove_if(cuts.begin(), cuts.begin() + size,
                                           [&](const Cut& kept) { return cut.within(kept); }) -
                            cuts.begin());
    int place = size;
    for (; place > 0 && better(cut, cuts[place - 1], goal); --place) cuts[place] = cuts[place - 1];
    cuts[place] = cut;
    size = std::min(size + 1, most);
  }
};

class CutMapper {
 public:
  explicit CutMapper(const CoverTask& task)
      : task_(task), aig_(task.aig), nodes_(aig_.size()), best_(aig_.size()) {
    for (const Literal root : task.roots) nodes_[root.node()].expectedReaders += 1;
    for (uint32_t node = aig_.size(); node-- > 0;) {
      if (!isLiveGate(node)) continue;
      for (const Literal operand : {aig_[node].left, aig_[node].right}) {
        nodes_[operand.node()].expectedReaders += 1;
        nodes_[operand.node()].lastReader = std::max(nodes_[operand.node()].lastReader, node);
      }
    }
  }

  NodeLeaves run() {
    using enum Goal;
    for (const Goal goal : {DepthThenSize, DepthThenArea, AreaFlow}) runRound(goal);
    // Load is recovered best from a cover that is already small.
    toggles_ = task_.toggles;
    if (!toggles_.empty()) runRound(AreaFlow);
    for (const Goal goal : {ExactArea, ExactArea}) runRound(goal);
    NodeLeaves cuts;
    for (const Cut& cut : best_) {
      for (const uint32_t leaf : cut.leaves()) cuts.push(leaf);
      cuts.endList();
    }
    return cuts;
  }

  CutChoices collect() {
    runRound(Goal::DepthThenSize);
    cutsKept_ = kCutsCollected;
    runRound(Goal::DepthThenArea);
    CutChoices choices;
    mapInOrder([&](uint32_t node) {
      if (isLiveGate(node)) collectAt(node, choices.cuts);
      choices.cuts.endList();
    });
    selectCover(Goal::AreaFlow);
    for (const NodeState& state : nodes_) choices.expectedReaders.push_back(state.expectedReaders);
    return choices;
  }

 private:
  struct NodeState {
    int depth = 0;
    float areaShare = 0;  // of its best cut, for each reader
    float edgeShare = 0;
    int readers = 0;  // in the present cover
    int required = kUnconstrained;
    float expectedReaders = 0;
    uint32_t lastReader = 0;
    uint32_t cutSet = 0;
  };

  template <class Map>
  void mapInOrder(Map map) {
    HardPaths::Arrivals hard(task_.hardLevels,
                             [&](uint32_t node) -> int& { return nodes_[node].depth; });
    for (uint32_t node = 0; node < aig_.size(); ++node) {
      hard.reach(node);
      map(node);
    }
    hard.reach();
  }

  void runRound(Goal goal) {
    mapInOrder([&](uint32_t node) { isLiveGate(node) ? mapNode(node, goal) : shareArea(node, 0); });
    selectCover(goal);
  }

  void collectAt(uint32_t node, NodeLeaves& cuts) {
    const Cut shallowest = best_[node];
    mapNode(node, Goal::AreaFlow);
    const std::span<const Cut> all = sets_[nodes_[node].cutSet].all();
    const std::span<const Cut> found = all.first(all.size() - 1);  // less the node itself
    const auto push = [&](const Cut& cut) {
      cuts.push(cut.size);
      for (const uint32_t leaf : cut.leaves()) cuts.push(leaf);
    };
    llvm::for_each(found, push);
    if (llvm::none_of(found, [&](const Cut& cut) { return cut.within(shallowest); }))
      push(shallowest);
  }

  /// Area counts LUTs, or else load, which is charged to the pins that read each net.
  float lutArea(const Cut& cut) const {
    return toggles_.empty() ? static_cast<float>(cut.luts) : 0;
  }
  float pinArea(uint32_t leaf, int otherReaders) const {
    constexpr float kScale = 2;  // keeps a typical LUT near 1, which the tolerance assumes
    if (toggles_.empty()) return 0;
    return kScale *
           (netCost(toggles_[leaf], otherReaders + 1) - netCost(toggles_[leaf], otherReaders));
  }

  /// Splits what the first reader of a net pays into the price of any pin, and a rest to share.
  void shareArea(uint32_t node, float coneArea) {
    NodeState& state = nodes_[node];
    const float first = pinArea(node, 0);
    const float pin = std::min(pinArea(node, static_cast<int>(state.expectedReaders)), first / 2);
    state.areaShare = pin + (coneArea + first - pin) / std::max(state.expectedReaders, 1.0F);
  }

  bool isLiveGate(uint32_t node) const {
    return aig_.isAnd(node) && nodes_[node].expectedReaders > 0;
  }

  /// Adds the cut's LUT to the cover, or with a step of -1 takes it out. Returns the area and the
  /// edges that come or go with it.
  std::pair<float, int> reference(const Cut& cut, int step, int horizon = kAreaHorizon) {
    std::pair<float, int> total{lutArea(cut), cut.size};
    for (const uint32_t leaf : cut.leaves()) {
      if (step > 0) total.first += pinArea(leaf, nodes_[leaf].readers);
      nodes_[leaf].readers += step;
      if (nodes_[leaf].readers != std::max(step, 0) || horizon == 0 || !aig_.isAnd(leaf)) continue;
      const auto [area, edges] = reference(best_[leaf], step, horizon - 1);
      total = {total.first + area, total.second + edges};
    }
    return total;
  }

  void measureFlow(Cut& cut) const {
    cut.depth = 0;
    cut.area = lutArea(cut);
    cut.edges = static_cast<float>(cut.size);
    for (const uint32_t leaf : cut.leaves()) {
      cut.depth = std::max(cut.depth, nodes_[leaf].depth + cut.luts);
      cut.area += nodes_[leaf].areaShare;
      cut.edges += nodes_[leaf].edgeShare;
    }
  }

  void offer(CutSet& set, Cut& cut, int required, Goal goal) {
    measureFlow(cut);
    // While depth comes first, a cut that is too deep for this node is not taken, and may still be
    // part of a good one for its reader.
    if (goal > Goal::DepthThenArea && cut.depth > required && set.size > 0) return;
    if (goal == Goal::ExactArea) {
      const auto [area, edges] = reference(cut, 1);
      reference(cut, -1);
      cut.area = area;
      cut.edges = static_cast<float>(edges);
    }
    set.insert(cut, goal, cutsKept_);
  }

  static Cut trivialCut(uint32_t node) {
    return {.signature = uint64_t{1} << (node % 64), .size = 1, .nodes = {node}};
  }

  uint32_t takeCutSet() {
    if (freeSets_.empty()) {
      sets_.emplace_back();
      return static_cast<uint32_t>(sets_.size() - 1);
    }
    const uint32_t index = freeSets_.pop_back_val();
    sets_[index].size = 0;
    return index;
  }

  void mapNode(uint32_t node, Goal goal) {
    NodeState& state = nodes_[node];
    state.cutSet = takeCutSet();
    CutSet& set = sets_[state.cutSet];
    const bool inCover = goal == Goal::ExactArea && state.readers > 0;
    if (inCover) reference(best_[node], -1);
    // The last round's cut still meets the required time, so depth never grows.
    Cut cut = best_[node];
    if (cut.size > 0) offer(set, cut, state.required, goal);

    const std::array operands{aig_[node].left.node(), aig_[node].right.node()};
    const std::array trivial{trivialCut(operands[0]),
                             aig_.isBarrier(node) ? Cut() : trivialCut(operands[1])};
    cut.luts = task_.isWire[node] ? 0 : 1;
    const auto cutsOf = [&](int i) {
      const bool stops = !aig_.isAnd(operands[i]) || aig_.isBarrier(operands[i]) || cut.luts == 0;
      return stops ? std::span(&trivial[i], 1) : sets_[nodes_[operands[i]].cutSet].all();
    };
    for (const Cut& left : cutsOf(0)) {
      for (const Cut& right : cutsOf(1)) {
        if (moreBitsThan(left.signature | right.signature, task_.lutSize)) continue;
        if (mergeCuts(left, right, task_.lutSize, cut) && !set.dominates(cut))
          offer(set, cut, state.required, goal);
      }
    }
    best_[node] = set.cuts[0];
    set.cuts[set.size++] = trivialCut(node);
    if (inCover) reference(best_[node], 1);
    state.depth = best_[node].depth;
    shareArea(node, best_[node].area);
    state.edgeShare = best_[node].edges / state.expectedReaders;

    for (const uint32_t operand : operands) {
      if (aig_.isAnd(operand) && nodes_[operand].lastReader == node)
        freeSets_.push_back(nodes_[operand].cutSet);
    }
    if (state.lastReader == 0) freeSets_.push_back(state.cutSet);
  }

  /// Counts readers and required times on the cover that the best cuts make.
  void selectCover(Goal goal) {
    int depth = 0;
    for (const Literal root : task_.roots) depth = std::max(depth, nodes_[root.node()].depth);
    if (goal <= Goal::DepthThenArea)
      allowedDepth_ = static_cast<int>(relaxedDepth(depth, task_.area));
    for (NodeState& state : nodes_) {
      state.readers = 0;
      state.required = kUnconstrained;
    }
    const auto read = [&](uint32_t node, int required) {
      ++nodes_[node].readers;
      nodes_[node].required = std::min(nodes_[node].required, required);
    };
    for (const Literal root : task_.roots)
      read(root.node(), goal == Goal::DepthThenSize ? depth : allowedDepth_);
    HardPaths::Deadlines hard(task_.hardLevels,
                              [&](uint32_t node) -> int& { return nodes_[node].required; });
    for (uint32_t node = aig_.size(); node-- > 0;) {
      NodeState& state = nodes_[node];
      if (!isLiveGate(node)) continue;
      hard.reach(node);
      state.expectedReaders =
          (state.expectedReaders + 2 * static_cast<float>(std::max(state.readers, 1))) / 3;
      if (state.readers == 0) continue;
      for (const uint32_t leaf : best_[node].leaves())
        read(leaf, state.required - best_[node].luts);
    }
  }

  const CoverTask& task_;
  const Aig& aig_;
  std::span<const float> toggles_;  // none while area counts LUTs
  int cutsKept_ = kCutsKept;
  int allowedDepth_ = 0;
  std::vector<NodeState> nodes_;
  std::vector<Cut> best_;
  std::vector<CutSet> sets_;
  llvm::SmallVector<uint32_t> freeSets_;
};

}  // namespace

NodeLeaves chooseCuts(const CoverTask& task) { return CutMapper(task).run(); }

CutChoices collectCuts(const CoverTask& task) { return CutMapper(task).collect(); }

}  // namespace fabc::map
