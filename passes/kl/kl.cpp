#include "passes/kl/kl.h"

#include <algorithm>
#include <set>

namespace fabc::kl {
namespace {

using VertexId = Hypergraph::VertexId;
using NetId = Hypergraph::NetId;

/// Plays one round: swaps until a part has no unlocked vertex left.
class RoundPlayer {
 public:
  RoundPlayer(const Hypergraph& graph, const IdLists<VertexId, NetId>& nets, VertexParts partOf)
      : graph_(graph),
        nets_(nets),
        partOf_(std::move(partOf)),
        counts_(graph.pins.size()),
        d_(graph.vertexCount(), 0),
        locked_(graph.vertexCount(), false) {}

  KlRound run() {
    KlRound round{.partOf = partOf_};
    for (const NetId net : graph_.pins.ids()) {
      for (const VertexId pin : graph_.pins[net]) ++counts_[net][partOf_[pin]];
      for (const VertexId pin : graph_.pins[net]) d_[pin] += shareOfD(net, counts_[net], pin);
      if (counts_[net][0] > 0 && counts_[net][1] > 0) round.cut += graph_.netWeights[net];
    }
    round.d = d_;
    for (const VertexId vertex : d_.ids()) unlocked_[partOf_[vertex]].insert(rank(vertex));
    for (int64_t total = 0; !unlocked_[0].empty() && !unlocked_[1].empty();) {
      const KlSwap& swap = round.swaps.emplace_back(bestSwap());
      for (const VertexId vertex : swap.pair) moveAndLock(vertex);
      total += swap.gain;
      if (total <= round.gain) continue;
      round.gain = total;
      round.kept = round.swaps.size();
    }
    return round;
  }

 private:
  using Counts = std::array<uint32_t, 2>;
  using Rank = std::pair<int64_t, VertexId>;

  Rank rank(VertexId vertex) const { return {-d_[vertex], vertex}; }

  /// What the net gains if the pin alone changes part. For an edge: external minus internal.
  int64_t shareOfD(NetId net, Counts counts, VertexId pin) const {
    const int32_t own = partOf_[pin];
    return graph_.netWeights[net] * ((counts[own] == 1 ? 1 : 0) - (counts[1 - own] == 0 ? 1 : 0));
  }

  /// What the two D values promise and a swap does not bring, since a net on both vertices stays
  /// cut. For edges it is 2 c(a, b).
  int64_t overlap(VertexId a, VertexId b) const {
    // A hub is paired with many others, so its nets are searched and not walked.
    if (nets_[a].size() > nets_[b].size()) std::swap(a, b);
    int64_t total = 0;
    for (const NetId net : nets_[a]) {
      if (std::binary_search(nets_[b].begin(), nets_[b].end(), net))
        total += shareOfD(net, counts_[net], a) + shareOfD(net, counts_[net], b);
    }
    return total;
  }

  /// A gain is at most the sum of the two D values, so the sorted lists are left early.
  KlSwap bestSwap() {
    KlSwap best{.gain = INT64_MIN};
    const int64_t topOfSecond = d_[unlocked_[1].begin()->second];
    for (const auto& [rankOfA, a] : unlocked_[0]) {
      if (d_[a] + topOfSecond <= best.gain) break;
      for (const auto& [rankOfB, b] : unlocked_[1]) {
        if (d_[a] + d_[b] <= best.gain) break;
        const int64_t gain = d_[a] + d_[b] - overlap(a, b);
        if (gain > best.gain) best = {{a, b}, {d_[a], d_[b]}, gain};
      }
    }
    return best;
  }

  void moveAndLock(VertexId vertex) {
    const int32_t from = partOf_[vertex];
    unlocked_[from].erase(rank(vertex));
    locked_[vertex] = true;
    partOf_[vertex] = 1 - from;
    for (const NetId net : nets_[vertex]) {
      const Counts before = counts_[net];
      --counts_[net][from];
      ++counts_[net][1 - from];
      // With two pins or more on each side, before and after, no single move matters to the net.
      if (before[from] > 2 && before[1 - from] > 1) continue;
      for (const VertexId pin : graph_.pins[net]) {
        if (!locked_[pin])
          adjust(pin, shareOfD(net, counts_[net], pin) - shareOfD(net, before, pin));
      }
    }
  }

  void adjust(VertexId vertex, int64_t change) {
    if (change == 0) return;
    std::set<Rank>& list = unlocked_[partOf_[vertex]];
    auto entry = list.extract(rank(vertex));
    d_[vertex] += change;
    entry.value() = rank(vertex);
    list.insert(std::move(entry));
  }

  const Hypergraph& graph_;
  const IdLists<VertexId, NetId>& nets_;
  VertexParts partOf_;
  IdVector<NetId, Counts> counts_;
  IdVector<VertexId, int64_t> d_;
  IdVector<VertexId, bool> locked_;
  std::array<std::set<Rank>, 2> unlocked_;
};

}  // namespace

KlResult kernighanLin(const Hypergraph& graph, VertexParts start,
                      const std::function<void(const KlRound&)>& observe) {
  const IdLists<VertexId, NetId> nets = netsOfVertices(graph.pins, graph.vertexCount());
  KlResult result{std::move(start)};
  while (true) {
    const KlRound round = RoundPlayer(graph, nets, result.partOf).run();
    if (observe) observe(round);
    if (result.rounds++ == 0) result.firstCut = round.cut;
    result.cut = round.cut;
    if (round.kept == 0) return result;
    for (const KlSwap& swap : std::span(round.swaps).first(round.kept))
      std::swap(result.partOf[swap.pair[0]], result.partOf[swap.pair[1]]);
  }
}

}  // namespace fabc::kl
