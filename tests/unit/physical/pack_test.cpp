#include "passes/pack/pack.h"

#include <set>

#include "passes/pack/clusterer.h"
#include "tests/unit/physical/workbench.h"

namespace fabc::test {
namespace {

/// Each LUT drives an output, and reads four inputs, which it shares with `sharers - 1` others.
std::string lutsSharingInputs(int luts, int sharers) {
  std::string ports;
  std::string logic;
  for (int i = 0; i < luts; ++i) {
    const int group = i / sharers;
    const std::string inputs = concat(" a", group, " b", group, " c", group, " d", group);
    if (i % sharers == 0) ports += concat(".inputs", inputs, '\n');
    ports += concat(".outputs y", i, '\n');
    logic += concat(".names", inputs, " y", i, "\n1111 1\n");
  }
  return ports + logic + ".end\n";
}

/// Separate shift registers, written stage by stage, which take the clocks in turn.
std::string shiftRegisters(int count, int stages, int clocks) {
  std::string text;
  for (int i = 0; i < clocks; ++i) text += concat(".inputs clk", i, '\n');
  for (int i = 0; i < count; ++i)
    text += concat(".inputs r", i, "_0\n.outputs r", i, '_', stages, '\n');
  for (int stage = 0; stage < stages; ++stage) {
    for (int i = 0; i < count; ++i)
      text +=
          concat(".latch r", i, '_', stage, " r", i, '_', stage + 1, " re clk", i % clocks, " 0\n");
  }
  return text + ".end\n";
}

/// The connections between elements of different clusters.
int cutConnections(const Packing& packing) {
  IdVector<BlockId, ClusterId> home(packing.graph.size());
  for (const ClusterId cluster : packing.clusters.ids()) {
    for (const BlockId member : packing.clusters[cluster]) home[member] = cluster;
  }
  int cut = 0;
  for (const ConnectionId connection : packing.graph.connections()) {
    const auto [driver, sink] = packing.graph[connection];
    cut += home[driver].valid() && home[sink].valid() && home[driver] != home[sink] ? 1 : 0;
  }
  return cut;
}

class Clusterer : public Workbench {
 protected:
  static Floorplan planOf(const Design& design) { return design.fabric->floorplan({12, 12}); }

  /// The result has passed the checker.
  static Packing clusterAt(const Design& design, const FlatPlacement& positions, int reach = 1) {
    Packing packing{BlockGraph(*design.netlist)};
    const Floorplan plan = planOf(design);
    Timer timer(*design.netlist, packing.graph, plan);
    timer.analyze(ConnectionDelays(packing.graph.connections().size(), 100));
    packing.clusters = pack::formClusters({packing.graph, plan, positions, timer, {}}, reach);
    EXPECT_EQ(faultOf([&] { checkPacking(packing, plan); }), "");
    return packing;
  }
  static Packing clusterInOneHeap(const Design& design) {
    return clusterAt(design, FlatPlacement(BlockGraph(*design.netlist).size(), {6, 6}));
  }
  Packing clusterScattered(const Design& design, int reach) {
    return clusterAt(design, scatter(BlockGraph(*design.netlist), planOf(design)), reach);
  }
};

TEST_F(Clusterer, IsLegalAnywhereAndNeedsFewerClustersAsItReachesFurther) {
  for (const char* fabric : {"k4_n4", "k6_n10", "Starved"}) {
    SCOPED_TRACE(fabric);
    size_t loose = 0;
    size_t tight = 0;
    for (int round = 0; round < 3; ++round) {
      const Design design = tangle(fabric, 160);
      loose += clusterScattered(design, 1).clusters.size();
      tight += clusterScattered(design, 40).clusters.size();
    }
    EXPECT_LT(tight, loose);
  }
}

TEST_F(Clusterer, CountsASharedInputOnce) {
  // A cluster has ten inputs, so it holds two sets of four.
  EXPECT_EQ(clusterInOneHeap(load(lutsSharingInputs(12, 1), "k4_n4", "")).clusters.size(), 6);
  EXPECT_EQ(clusterInOneHeap(load(lutsSharingInputs(12, 2), "k4_n4", "")).clusters.size(), 3);
}

TEST_F(Clusterer, ANetThatStaysInsideTakesNoInput) {
  // Eight stages read eight nets, and the cluster has seven inputs.
  EXPECT_EQ(clusterInOneHeap(load(shiftRegisters(1, 8, 1), "Starved", "")).clusters.size(), 1);
}

TEST_F(Clusterer, GivesEachClockItsOwnClusters) {
  EXPECT_EQ(clusterInOneHeap(load(shiftRegisters(3, 3, 1), "k6_n10", "")).clusters.size(), 1);
  EXPECT_EQ(clusterInOneHeap(load(shiftRegisters(3, 3, 3), "k6_n10", "")).clusters.size(), 3);
}

TEST_F(Clusterer, KeepsClockGatesApart) {
  const Design design =
      declare("netlist = RegisterFile(words = 4, bits = 16); toggle_rate write_data = 0.01;",
              "k6_n10_lp", "map, clock_gate");
  ASSERT_EQ(design.netlist->count(CellKind::ClockGate), 4);
  const Packing packing = clusterScattered(design, 10);
  for (const ClusterId cluster : packing.clusters.ids()) {
    std::set<CellId> gates;
    for (const BlockId member : packing.clusters[cluster]) {
      if (packing.graph[member].isRegistered())
        gates.insert(packing.graph[member].controls.clockGate);
    }
    EXPECT_LE(gates.size(), 1);
  }
}

TEST_F(Clusterer, FindsGroupsThatFitExactly) {
  const Packing packing = clusterInOneHeap(load(shiftRegisters(5, 4, 1), "k4_n4", ""));
  EXPECT_EQ(packing.clusters.size(), 5);
  EXPECT_EQ(cutConnections(packing), 0);
}

TEST_F(Clusterer, JoinsNeighboursWhenNetsDoNotDecide) {
  const Design design = load(shiftRegisters(16, 1, 1), "k4_n4", "");
  const BlockGraph graph(*design.netlist);
  const std::array<Position, 4> spots{{{5, 5}, {6, 5}, {5, 6}, {6, 6}}};
  const auto spotOf = [](BlockId block) { return block.index() % 4; };
  FlatPlacement positions;
  for (const BlockId block : graph.blocks()) positions.add(spots[spotOf(block)]);
  const Packing packing = clusterAt(design, positions);
  EXPECT_EQ(packing.clusters.size(), 4);
  for (const ClusterId cluster : packing.clusters.ids()) {
    for (const BlockId member : packing.clusters[cluster])
      EXPECT_EQ(spotOf(member), spotOf(packing.clusters[cluster][0]));
  }
}

TEST_F(Clusterer, DoesNotJoinElementsWhoseRegionsAreApart) {
  const Packing packing = clusterInOneHeap(
      load(shiftRegisters(2, 5, 1), "k6_n10(size = (12, 12))", "",
           R"(keep_in "r0_*" = rect((1, 1), (2, 2)); keep_in "r1_*" = rect((8, 8), (9, 9));)"));
  EXPECT_EQ(packing.clusters.size(), 2);
  EXPECT_EQ(cutConnections(packing), 0);
}

using Pack = Workbench;

TEST_F(Pack, TakesTheSmallestSquareThatHoldsTheClustersAndThePads) {
  std::vector designs{tangle("k4_n4", 200), tangle("Starved", 200),
                      load(lutsSharingInputs(20, 1), "k4_n4", "")};
  for (Design& design : designs) {
    pack::pack(design, {}, context);
    EXPECT_EQ(faultOf([&] { checkPacking(*design.packing, *design.floorplan); }), "");
    const size_t padsOnATile = design.fabric->io.pads;
    size_t side = 1;
    while (side * side < design.packing->clusters.size() ||
           4 * side * padsOnATile < design.packing->graph.pads().size())
      ++side;
    EXPECT_EQ(design.floorplan->coreSize().width, side);
    EXPECT_EQ(design.floorplan->coreSize().height, side);
  }
}

TEST_F(Pack, FillsAFabricToItsLastElementAndRefusesOneMore) {
  Design full = load(shiftRegisters(1, 64, 1), "k4_n4(size = (4, 4))", "");
  pack::pack(full, {}, context);
  EXPECT_EQ(full.packing->clusters.size(), 16);
  Design over = load(shiftRegisters(1, 65, 1), "k4_n4(size = (4, 4))", "");
  EXPECT_THAT(faultOf([&] { pack::pack(over, {}, context); }), HasSubstr("does-not-fit"));
}

TEST_F(Pack, CutsALongChainLittleMoreThanItMust) {
  Design design = load(shiftRegisters(1, 250, 1), "k6_n10", "");
  pack::pack(design, {}, context);
  constexpr int kFewestCuts = 24;
  EXPECT_LE(cutConnections(*design.packing), 1.5 * kFewestCuts);
}

TEST_F(Pack, GivesTheSameClustersOnFourThreads) {
  const Design mapped = tangle("k4_n4", 400);
  const auto packOn = [&](unsigned threads) {
    ThreadPool workers(threads);
    Design design = mapped;
    pack::pack(design, {}, {workers});
    std::vector<float> coordinates;
    for (const Position at : *design.flatPlacement)
      coordinates.insert(coordinates.end(), {at.x, at.y});
    std::vector<std::vector<BlockId>> clusters;
    for (const ClusterId cluster : design.packing->clusters.ids()) {
      const std::span<const BlockId> members = design.packing->clusters[cluster];
      clusters.emplace_back(members.begin(), members.end());
    }
    return std::pair(coordinates, clusters);
  };
  EXPECT_EQ(packOn(1), packOn(4));
}

}  // namespace
}  // namespace fabc::test
