#include "passes/kl/kl.h"

#include "tests/support/harness.h"
#include "tests/support/hypergraphs.h"

namespace fabc::test {
namespace {

using namespace fabc::kl;

using VertexId = Hypergraph::VertexId;

/// By counting the whole cut before and after.
int64_t gainOfMoving(const Hypergraph& graph, VertexBlocks blocks,
                     std::initializer_list<VertexId> vertices) {
  const int64_t before = countCut(graph, blocks);
  for (const VertexId vertex : vertices) blocks[vertex] ^= 1;
  return before - countCut(graph, blocks);
}

/// Tries every unlocked pair, and breaks ties as `kernighanLin` says it does.
std::optional<KlSwap> naiveSwap(const Hypergraph& graph, const VertexBlocks& blocks,
                                const IdVector<VertexId, bool>& locked) {
  const auto rank = [](const KlSwap& swap) {
    return std::tuple(-swap.gain, -swap.d[0], swap.pair[0].index(), -swap.d[1],
                      swap.pair[1].index());
  };
  std::optional<KlSwap> best;
  for (const VertexId a : blocks.ids()) {
    for (const VertexId b : blocks.ids()) {
      if (locked[a] || locked[b] || blocks[a] != 0 || blocks[b] != 1) continue;
      const KlSwap swap{{a, b},
                        {gainOfMoving(graph, blocks, {a}), gainOfMoving(graph, blocks, {b})},
                        gainOfMoving(graph, blocks, {a, b})};
      if (!best || rank(swap) < rank(*best)) best = swap;
    }
  }
  return best;
}

/// Replays the round naively from `blocks`, and returns the bisection that it should leave.
VertexBlocks expectNaiveRound(const Hypergraph& graph, VertexBlocks blocks, const KlRound& round) {
  EXPECT_TRUE(round.blocks == blocks);
  EXPECT_EQ(round.cut, countCut(graph, blocks));
  for (const VertexId vertex : blocks.ids())
    EXPECT_EQ(round.d[vertex], gainOfMoving(graph, blocks, {vertex}));
  IdVector<VertexId, bool> locked(blocks.size(), false);
  VertexBlocks best = blocks;
  size_t kept = 0;
  size_t step = 0;
  while (const std::optional<KlSwap> expected = naiveSwap(graph, blocks, locked)) {
    const KlSwap& swap = round.swaps.at(step++);
    EXPECT_TRUE(swap.pair == expected->pair) << "step " << step;
    EXPECT_EQ(swap.d, expected->d);
    EXPECT_EQ(swap.gain, expected->gain);
    for (const VertexId vertex : expected->pair) {
      blocks[vertex] ^= 1;
      locked[vertex] = true;
    }
    if (countCut(graph, blocks) < countCut(graph, best))
      std::tie(best, kept) = std::pair(blocks, step);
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
    VertexBlocks start;
    for (int vertex = 0; vertex < size; ++vertex) start.add(vertex < inFirst ? 0 : 1);

    VertexBlocks expected = start;
    const KlResult result = kernighanLin(graph, start, [&](const KlRound& round) {
      expected = expectNaiveRound(graph, expected, round);
    });
    EXPECT_TRUE(result.blocks == expected);
    EXPECT_EQ(std::count(result.blocks.begin(), result.blocks.end(), 0), inFirst);
    EXPECT_EQ(result.firstCut, countCut(graph, start));
    EXPECT_EQ(result.cut, countCut(graph, result.blocks));
    EXPECT_LE(result.cut, result.firstCut);
    const IdVector<VertexId, bool> noneLocked(size, false);
    EXPECT_LE(naiveSwap(graph, result.blocks, noneLocked).value_or(KlSwap{.gain = 1}).gain, 0);
  }
}

}  // namespace
}  // namespace fabc::test
