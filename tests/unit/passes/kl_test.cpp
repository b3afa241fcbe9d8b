#include "passes/kl/kl.h"

#include "tests/support/harness.h"
#include "tests/support/hypergraphs.h"

namespace fabc::test {
namespace {

using namespace fabc::kl;

using VertexId = Hypergraph::VertexId;

/// By counting the whole cut before and after.
int64_t gainOfMoving(const Hypergraph& graph, VertexParts partOf,
                     std::initializer_list<VertexId> vertices) {
  const int64_t before = countCut(graph, partOf);
  for (const VertexId vertex : vertices) partOf[vertex] ^= 1;
  return before - countCut(graph, partOf);
}

/// Tries every unlocked pair, and breaks ties as `kernighanLin` says it does.
std::optional<KlSwap> naiveSwap(const Hypergraph& graph, const VertexParts& partOf,
                                const IdVector<VertexId, bool>& locked) {
  const auto rank = [](const KlSwap& swap) {
    return std::tuple(-swap.gain, -swap.d[0], swap.pair[0].index(), -swap.d[1],
                      swap.pair[1].index());
  };
  std::optional<KlSwap> best;
  for (const VertexId a : partOf.ids()) {
    for (const VertexId b : partOf.ids()) {
      if (locked[a] || locked[b] || partOf[a] != 0 || partOf[b] != 1) continue;
      const KlSwap swap{{a, b},
                        {gainOfMoving(graph, partOf, {a}), gainOfMoving(graph, partOf, {b})},
                        gainOfMoving(graph, partOf, {a, b})};
      if (!best || rank(swap) < rank(*best)) best = swap;
    }
  }
  return best;
}

/// Replays the round naively from `partOf`, and returns the bisection that it should leave.
VertexParts expectNaiveRound(const Hypergraph& graph, VertexParts partOf, const KlRound& round) {
  EXPECT_TRUE(round.partOf == partOf);
  EXPECT_EQ(round.cut, countCut(graph, partOf));
  for (const VertexId vertex : partOf.ids())
    EXPECT_EQ(round.d[vertex], gainOfMoving(graph, partOf, {vertex}));
  IdVector<VertexId, bool> locked(partOf.size(), false);
  VertexParts best = partOf;
  size_t kept = 0;
  size_t step = 0;
  while (const std::optional<KlSwap> expected = naiveSwap(graph, partOf, locked)) {
    const KlSwap& swap = round.swaps.at(step++);
    EXPECT_TRUE(swap.pair == expected->pair) << "step " << step;
    EXPECT_EQ(swap.d, expected->d);
    EXPECT_EQ(swap.gain, expected->gain);
    for (const VertexId vertex : expected->pair) {
      partOf[vertex] ^= 1;
      locked[vertex] = true;
    }
    if (countCut(graph, partOf) < countCut(graph, best))
      std::tie(best, kept) = std::pair(partOf, step);
  }
  EXPECT_EQ(round.swaps.size(), step);
  EXPECT_EQ(round.kept, kept);
  EXPECT_EQ(round.gain, round.cut - countCut(graph, best));
  return best;
}

TEST(KernighanLin, AgreesWithANaiveVersionAndEndsWhereNoSwapGains) {
  Random random(1);
  for (int trial = 0; trial < 200 && !HasFailure(); ++trial) {
    const int size = random.between(2, 14);
    const Hypergraph graph = randomHypergraph({.vertices = size,
                                               .nets = random.between(0, 2 * size),
                                               .widest = trial % 3 == 0 ? 5 : 2,
                                               .heaviestNet = trial % 2 == 0 ? 9 : 1},
                                              random);
    SCOPED_TRACE(hgrText(graph));
    const int inFirst = random.between(1, size - 1);
    VertexParts start;
    for (int vertex = 0; vertex < size; ++vertex) start.add(vertex < inFirst ? 0 : 1);

    VertexParts expected = start;
    const KlResult result = kernighanLin(graph, start, [&](const KlRound& round) {
      expected = expectNaiveRound(graph, expected, round);
    });
    EXPECT_TRUE(result.partOf == expected);
    EXPECT_EQ(std::count(result.partOf.begin(), result.partOf.end(), 0), inFirst);
    EXPECT_EQ(result.firstCut, countCut(graph, start));
    EXPECT_EQ(result.cut, countCut(graph, result.partOf));
    EXPECT_LE(result.cut, result.firstCut);
    const IdVector<VertexId, bool> noneLocked(size, false);
    EXPECT_LE(naiveSwap(graph, result.partOf, noneLocked).value_or(KlSwap{.gain = 1}).gain, 0);
  }
}

}  // namespace
}  // namespace fabc::test
