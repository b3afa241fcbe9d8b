#include "passes/partition/fm.h"

#include <algorithm>

namespace fabc::partition {
namespace {

constexpr int kMostPasses = 12;
/// A pass that gains no more than one part in so many is the last.
constexpr Weight kLeastProgress = 2000;

/// How many moves in a row may bring nothing before a pass ends.
size_t patienceFor(size_t vertices) { return std::clamp<size_t>(vertices / 8, 30, 400); }

}  // namespace

FmRefiner::FmRefiner(const Graph& graph, WeightRange window, Random& random)
    : graph_(graph),
      window_(window),
      random_(random),
      nets_(graph.pins.size()),
      marks_(graph.size()),
      queues_{GainQueue(graph.size()), GainQueue(graph.size())} {
  const Weight typical = graph.totalWeight / std::max<Weight>(std::ssize(graph.weights), 1) + 1;
  leeway_ = std::max<Weight>(2 * typical - (window.most - window.least), 0);
}

Bisection FmRefiner::refine(Sides sides) {
  sides_ = std::move(sides);
  load();
  for (int pass = 0; pass < kMostPasses && runPass(); ++pass) {
  }
  return {std::move(sides_), quality()};
}

void FmRefiner::load() {
  firstWeight_ = cut_ = 0;
  gains_.assign(graph_.size(), 0);
  for (const VertexId vertex : graph_.vertices())
    firstWeight_ += sides_[vertex] == 0 ? graph_.weights[vertex] : 0;
  for (const NetId net : nets_.ids()) {
    const std::span<const VertexId> pins = graph_.pins[net];
    const Weight weight = graph_.netWeights[net];
    uint32_t second = 0;
    uint32_t allBits = 0;
    uint32_t secondBits = 0;
    for (const VertexId pin : pins) {
      second += sides_[pin];
      allBits ^= pin.index();
      secondBits ^= pin.index() * sides_[pin];
      gains_[pin] -= weight;
    }
    const NetState& state = nets_[net] = {{static_cast<uint32_t>(pins.size()) - second, second},
                                          {allBits ^ secondBits, secondBits}};
    if (second == 0 || second == pins.size()) continue;
    cut_ += weight;
    for (const VertexId pin : pins)
      gains_[pin] += (state.counts[sides_[pin]] == 1 ? 2 : 1) * weight;
  }
}

Weight FmRefiner::firstWeightAfter(VertexId vertex) const {
  return firstWeight_ + (sides_[vertex] == 0 ? -graph_.weights[vertex] : graph_.weights[vertex]);
}

void FmRefiner::touch(VertexId vertex) {
  if (marks_[vertex] >= Mark::Touched) return;
  marks_[vertex] = Mark::Touched;
  touched_.push_back(vertex);
}

void FmRefiner::queueTouched() {
  for (const VertexId vertex : touched_) {
    marks_[vertex] = Mark::Queued;
    queues_[sides_[vertex]].set(vertex, gains_[vertex]);
  }
  touched_.clear();
}

/// The vertices on the cut and those that move for free; out of balance, all of the heavy side.
void FmRefiner::fillQueues() {
  Side heavy = kEitherSide;
  if (quality().excess > 0) heavy = firstWeight_ > window_.most ? 0 : 1;
  for (const VertexId vertex : graph_.vertices()) {
    marks_[vertex] = graph_.isFree(vertex) ? Mark::Idle : Mark::Locked;
    if (gains_[vertex] == 0 || sides_[vertex] == heavy) touch(vertex);
  }
  for (const NetId net : nets_.ids()) {
    if (std::min(nets_[net].counts[0], nets_[net].counts[1]) == 0) continue;
    for (const VertexId pin : graph_.pins[net]) touch(pin);
  }
  random_.shuffle(touched_);
  for (GainQueue& queue : queues_) queue.clear();
  queueTouched();
}

/// Locks the vertex that it returns. Invalid when none is left.
VertexId FmRefiner::takeBestMove() {
  const Weight allowed = std::max(leeway_, quality().excess);
  const Weight middle = window_.least + (window_.most - window_.least) / 2;
  const Side heavy = firstWeight_ > middle ? 0 : 1;
  const auto take = [&](Side side) {
    const VertexId vertex = queues_[side].top();
    queues_[side].pop();
    marks_[vertex] = Mark::Locked;
    return vertex;
  };
  const auto fits = [&](Side side) {
    return !queues_[side].empty() &&
           window_.excess(firstWeightAfter(queues_[side].top())) <= allowed;
  };
  // What cannot leave the heavy side is too large to be worth waiting for.
  while (!queues_[heavy].empty() && !fits(heavy)) take(heavy);
  const Side light = 1 - heavy;
  if (queues_[heavy].empty()) return fits(light) ? take(light) : VertexId();
  const bool lightWins = fits(light) && gains_[queues_[light].top()] > gains_[queues_[heavy].top()];
  return take(lightWins ? light : heavy);
}

template <bool Searching>
void FmRefiner::move(VertexId vertex) {
  const Side from = sides_[vertex];
  const Side to = 1 - from;
  const Weight gain = gains_[vertex];
  const auto change = [&](VertexId pin, Weight amount) {
    gains_[pin] += amount;
    if constexpr (Searching) touch(pin);
  };
  for (const NetId net : graph_.nets[vertex]) {
    NetState& state = nets_[net];
    const Weight weight = graph_.netWeights[net];
    const uint32_t there = state.counts[to]++;
    const uint32_t left = --state.counts[from];
    state.pinBits[from] ^= vertex.index();
    if (there == 1) change(VertexId(state.pinBits[to]), -weight);
    if (left == 1) change(VertexId(state.pinBits[from]), weight);
    state.pinBits[to] ^= vertex.index();
    if (there > 0 && left > 0) continue;
    for (const VertexId pin : graph_.pins[net]) change(pin, there == 0 ? weight : -weight);
  }
  firstWeight_ = firstWeightAfter(vertex);
  cut_ -= gain;
  gains_[vertex] = -gain;
  sides_[vertex] = to;
}

bool FmRefiner::runPass() {
  fillQueues();
  const Quality start = quality();
  // Of equal cuts, the one further from the window's edges leaves the next moves more room.
  const auto offCentre = [&] { return std::abs(2 * firstWeight_ - window_.least - window_.most); };
  Quality best = start;
  Weight bestOffCentre = offCentre();
  size_t kept = 0;
  moves_.clear();
  for (const size_t patience = patienceFor(graph_.size()); moves_.size() < kept + patience;) {
    const VertexId vertex = takeBestMove();
    if (!vertex.valid()) break;
    move<true>(vertex);
    queueTouched();
    moves_.push_back(vertex);
    if (best < quality() || (best == quality() && offCentre() > bestOffCentre)) continue;
    best = quality();
    bestOffCentre = offCentre();
    kept = moves_.size();
  }
  for (; moves_.size() > kept; moves_.pop_back()) move<false>(moves_.back());
  return best.excess < start.excess || (start.cut - best.cut) > start.cut / kLeastProgress;
}

}  // namespace fabc::partition
