#include "compiler/support/graph/graph.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "compiler/support/random.h"

namespace fabc::graph {
namespace {

constexpr int64_t kApart = 1'000'000;
using Table = std::vector<std::vector<int64_t>>;

/// Small, with loops, parallel arcs, ties and parts out of reach.
struct Sample {
  explicit Sample(uint64_t seed) : random(seed), size(random.between(2, 9)) {
    for (int i = random.between(0, 14); i > 0; --i) {
      const Node from = random.below(size);
      arcs.emplace_back(from, random.below(size));
      weights.push_back(random.below(4));
    }
    for (int i = random.between(0, 3); i > 0; --i) sources.push_back(random.below(size));
  }

  /// Floyd and Warshall's distances, over at least one arc.
  Table distances(bool weighted) const {
    Table table(size, std::vector(size, kApart));
    for (size_t i = 0; i < arcs.size(); ++i) {
      int64_t& entry = table[arcs[i].first][arcs[i].second];
      entry = std::min(entry, weighted ? weights[i] : 1);
    }
    for (Node via = 0; via < size; ++via) {
      for (auto& row : table) {
        for (Node to = 0; to < size; ++to) row[to] = std::min(row[to], row[via] + table[via][to]);
      }
    }
    return table;
  }
  int64_t fromSources(const Table& table, Node node) const {
    int64_t least = kApart;
    for (const Node source : sources)
      least = std::min(least, source == node ? 0 : table[source][node]);
    return least;
  }
  bool has(Node from, Node to) const { return std::ranges::count(arcs, Arc(from, to)) > 0; }

  Random random;
  size_t size;
  std::vector<Arc> arcs;
  std::vector<int64_t> weights;
  std::vector<Node> sources;
};

void forSamples(void (*check)(Sample&)) {
  for (uint64_t seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Sample sample(seed);
    check(sample);
  }
}

TEST(Graph, BreadthFirstReachesEachNodeInTheFewestSteps) {
  forSamples([](Sample& s) {
    const Table steps = s.distances(false);
    const auto depth = [&](Node node) { return s.fromSources(steps, node); };
    const Forest forest = breadthFirst({s.size, s.arcs}, s.sources);
    EXPECT_TRUE(std::ranges::is_sorted(forest.reached, {}, depth));
    for (Node node = 0; node < s.size; ++node) {
      const Node parent = forest.parents[node];
      EXPECT_EQ(std::ranges::count(forest.reached, node), depth(node) < kApart ? 1 : 0);
      if (depth(node) == 0 || depth(node) == kApart)
        EXPECT_EQ(parent, depth(node) == 0 ? node : kNoNode);
      else
        EXPECT_TRUE(s.has(parent, node) && depth(parent) + 1 == depth(node));
    }
  });
}

TEST(Graph, MarksSpreadToAllInReach) {
  forSamples([](Sample& s) {
    using Item = Id<struct ItemTag>;
    std::vector<std::vector<Item>> lists(s.size);
    for (const auto& [from, to] : s.arcs) lists[from].emplace_back(to);
    IdVector<Item, bool> marks(s.size, false);
    for (const Node source : s.sources) marks[Item(source)] = true;
    spreadMarks(marks, lists, std::identity());
    const Table steps = s.distances(false);
    for (const Item item : marks.ids())
      EXPECT_EQ(marks[item], s.fromSources(steps, item.index()) < kApart);
  });
}

TEST(Graph, WaysAreShortestAndLeadToTheirSources) {
  forSamples([](Sample& s) {
    const auto lengthOf = [](Arc arc) { return int64_t{(arc.first * 5 + arc.second * 3 + 1) % 4}; };
    std::ranges::transform(s.arcs, s.weights.begin(), lengthOf);
    const Table table = s.distances(true);
    const std::vector<Way> ways = shortestWays({s.size, s.arcs}, lengthOf, s.sources);
    for (Node node = 0; node < s.size; ++node) {
      const Way way = ways[node];
      EXPECT_EQ(std::min(way.distance, kApart), s.fromSources(table, node));
      if (way.previous != kNoNode) {
        EXPECT_TRUE(s.has(way.previous, node));
        EXPECT_EQ(way.distance, ways[way.previous].distance + table[way.previous][node]);
        EXPECT_EQ(way.source, ways[way.previous].source);
      } else if (way.distance < kApart) {
        EXPECT_EQ(way.source, std::ranges::find(s.sources, node) - s.sources.begin());
      }
    }
  });
}

TEST(Graph, TheLightestForestBreaksTiesById) {
  forSamples([](Sample& s) {
    std::vector<Node> trees(s.size);
    std::iota(trees.begin(), trees.end(), 0);
    std::vector<ArcId> expected;
    for (int64_t weight = 0; weight < 4; ++weight) {
      for (size_t i = 0; i < s.arcs.size(); ++i) {
        const Node from = trees[s.arcs[i].first];
        const Node to = trees[s.arcs[i].second];
        if (s.weights[i] != weight || from == to) continue;
        std::ranges::replace(trees, from, to);
        expected.emplace_back(i);
      }
    }
    EXPECT_EQ(lightestForest({s.size, s.arcs}, s.weights), expected);
  });
}

TEST(Graph, EachStrongComponentGivesOneShortestCycle) {
  forSamples([](Sample& s) {
    const Table steps = s.distances(false);
    std::vector<std::pair<Node, int64_t>> expected;
    for (Node node = 0; node < s.size; ++node) {
      Node lowest = 0;
      while (lowest <= node && steps[node][lowest] + steps[lowest][node] >= kApart) ++lowest;
      if (lowest == node) expected.emplace_back(node, steps[node][node]);
    }
    std::vector<std::pair<Node, int64_t>> found;
    for (const std::vector<Node>& cycle : cyclesOf({s.size, s.arcs})) {
      found.emplace_back(cycle[0], cycle.size());
      for (size_t i = 0; i < cycle.size(); ++i)
        EXPECT_TRUE(s.has(cycle[(i + 1) % cycle.size()], cycle[i]));
    }
    EXPECT_EQ(found, expected);
  });
}

TEST(Graph, ACycleMayBeLongerThanTheStackIsDeep) {
  constexpr Node kSize = 500'000;
  std::vector<Arc> arcs;
  for (Node node = 0; node < kSize; ++node) arcs.emplace_back(node, (node + 1) % kSize);
  EXPECT_EQ(cyclesOf({kSize, arcs}).at(0).size(), kSize);
}

/// What goes from node 0 to node 1, negated, and its cost. A flow that leaks ranks last.
std::pair<int64_t, int64_t> rankOf(const std::vector<Pipe>& pipes,
                                   const std::vector<int64_t>& flows) {
  std::array<int64_t, 4> gains{};
  int64_t cost = 0;
  for (size_t i = 0; i < pipes.size(); ++i) {
    gains[pipes[i].arc.first] -= flows[i];
    gains[pipes[i].arc.second] += flows[i];
    cost += flows[i] * pipes[i].cost;
  }
  return gains[2] == 0 && gains[3] == 0 ? std::pair(gains[0], cost) : std::pair(kApart, kApart);
}

TEST(Graph, NoFlowIsGreaterOrAsGreatAndCheaper) {
  forSamples([](Sample& s) {
    std::vector<Pipe> pipes(9);
    for (Pipe& pipe : pipes)
      pipe = {{s.random.below(4), s.random.below(4)}, s.random.below(3), s.random.below(5)};
    std::vector<int64_t> flows(pipes.size());
    auto best = rankOf(pipes, flows);
    for (size_t i = 0; i < flows.size();) {
      for (i = 0; i < flows.size() && ++flows[i] > pipes[i].capacity; ++i) flows[i] = 0;
      best = std::min(best, rankOf(pipes, flows));
    }
    flows = cheapestFlow(4, pipes, 0, 1);
    for (size_t i = 0; i < flows.size(); ++i)
      EXPECT_TRUE(flows[i] >= 0 && flows[i] <= pipes[i].capacity);
    EXPECT_EQ(rankOf(pipes, flows), best);
  });
}

}  // namespace
}  // namespace fabc::graph
