#include "compiler/logic/simulation.h"
#include "compiler/proof/rewrite_log.h"
#include "passes/map/resubstitute.h"
#include "tests/unit/mapping/mapping_support.h"

namespace fabc::test {
namespace {

constexpr RandomShape kSmallGates{
    .inputs = 8, .outputs = 12, .luts = 200, .flipFlops = 2, .widest = 3};

TEST(ThoroughMapping, TakesFewerLutsThanAQuickOne) {
  Random random(1);
  std::array<size_t, 2> luts{};
  for (int round = 0; round < 30; ++round) {
    const Netlist source = parseBlif(randomBlif(kSmallGates, random));
    const int lutSize = random.between(2, 10);
    const Netlist quick = mapAndProve(source, lutSize, map::Effort::Quick);
    const Netlist thorough = mapAndProve(source, lutSize);
    luts[0] += quick.count(CellKind::Lut);
    luts[1] += thorough.count(CellKind::Lut);
  }
  EXPECT_LT(luts[1], luts[0] * 95 / 100);
}

TEST(ThoroughMapping, CoversATreeOfMultiplexersFourWaysAtATime) {
  std::string ports = " s0 s1 s2 s3 s4 s5";
  std::string gates;
  for (int leaf = 64; leaf < 128; ++leaf) ports += concat(" n", leaf);
  for (int node = 1; node < 64; ++node) {
    gates += concat(".names s", std::bit_width(unsigned(node)) - 1, " n", 2 * node, " n",
                    2 * node + 1, " n", node, "\n01- 1\n1-1 1\n");
  }
  const Netlist mapped = mapAndProve(
      parseBlif(concat(".model m\n.inputs", ports, "\n.outputs n1\n", gates, ".end")), 6);
  EXPECT_EQ(mapped.count(CellKind::Lut), 16 + 4 + 1);
  EXPECT_EQ(mapped.depth(), 3);
}

TEST(ThoroughMapping, GivesALutTheLineThatMostOfItsGatesHave) {
  const auto lineOfResult = [](const std::map<std::string, uint32_t>& lines) {
    Netlist source = parseBlif(
        ".model m\n.inputs a b c d\n.outputs y\n.names a b p\n10 1\n01 1\n.names c d q\n11 1\n"
        ".names p q r\n00 0\n.names r y\n1 1\n.end\n");
    for (Cell& cell : source.cells) {
      if (!cell.isLut()) continue;
      cell.loc.line = lines.at(cell.name);
      cell.instance = InstanceId(cell.loc.line);
      if (cell.name != "y") cell.name.clear();
    }
    const Netlist mapped = mapAndProve(source, 6);
    const Cell& lut = mapped.cells[mapped.outputs[0].driver];
    EXPECT_EQ(lut.name, "y");
    EXPECT_EQ(lut.instance, InstanceId(lut.loc.line));
    return lut.loc.line;
  };
  EXPECT_EQ(lineOfResult({{"y", 1}, {"p", 7}, {"q", 7}, {"r", 9}}), 7);
  EXPECT_EQ(lineOfResult({{"y", 1}, {"p", 7}, {"q", 8}, {"r", 9}}), 9);
}

TEST(Resubstitution, LeavesEveryNetItsValues) {
  Random random(2);
  size_t saved = 0;
  for (int round = 0; round < 30; ++round) {
    const Netlist before = map::mapAfresh(parseBlif(randomBlif(kSmallGates, random)), 4);
    const Netlist after = map::resubstitute(before, 4);
    EXPECT_LE(after.depth(), before.depth() + 1);  // a slow net may give way to a further LUT
    saved += before.count(CellKind::Lut) - after.count(CellKind::Lut);
    const auto valuesOf = [](const Netlist& netlist) {
      IdVector<CellId, uint64_t> values;
      for (const Cell& cell : netlist.cells)
        values.add(Random(std::hash<std::string>()(cell.name)).next());
      simulate(netlist, values);
      std::map<std::string, uint64_t> named;
      for (const CellId id : values.ids()) named[netlist.cells[id].name] = values[id];
      named.erase("");
      return named;
    };
    EXPECT_THAT(valuesOf(after), ::testing::IsSubsetOf(valuesOf(before)));
  }
  EXPECT_GT(saved, 50);
}

TEST(Resubstitution, LeavesTheLogicOfAClockAlone) {
  const auto lutsWith = [](const std::string& latch) {
    const Netlist netlist = parseBlif(concat(".model m\n.inputs a b c d\n.outputs q\n",
                                             ".names a b p\n11 1\n.names p c g\n11 1\n", latch));
    return map::resubstitute(netlist, 4).count(CellKind::Lut);
  };
  EXPECT_EQ(lutsWith(".latch g q re d 0\n.end\n"), 1);
  EXPECT_EQ(lutsWith(".latch d q re g 0\n.end\n"), 2);
}

TEST(Resubstitution, NoDamageToItsLogYieldsAnotherFunction) {
  Random random(5);
  const Netlist before = map::mapAfresh(parseBlif(randomBlif(kSmallGates, random)), 4);
  const Netlist after = map::resubstitute(before, 4);
  const auto& log = after.hint<RewriteSteps>()->steps;
  int refused = 0;
  for (int round = 0; round < 300; ++round) {
    const size_t victim = random.below(log.items().size());
    const uint32_t flip = 1U << random.below(round % 2 == 0 ? 3 : 32);
    RewriteSteps damaged;
    for (size_t at = 0; const auto step : log.ids()) {
      for (const uint32_t number : log[step])
        damaged.steps.push(number ^ (at++ == victim ? flip : 0));
      damaged.steps.endList();
    }
    const std::optional<Netlist> replayed = replay(before, damaged, 1000).netlist;
    refused += replayed ? 0 : 1;
    ASSERT_TRUE(!replayed || exhaustivelyEqual(before, *replayed)) << round;
  }
  EXPECT_GT(refused, 150);
}

TEST(ThoroughMapping, ALutThatOnlyAnIgnoredPinReadsIsNoSubstitute) {
  // `unread` tells the value of `y`, but only because it reads `y`.
  Netlist netlist = parseBlif(
      ".model m\n.inputs a b c\n.outputs y z\n.names a b x\n11 1\n.names x c y\n11 1\n"
      ".names y unread\n0 1\n.names unread a z\n11 1\n.end\n");
  netlist.cells[netlist.outputs[1].driver].function = ~TruthTable::variable(2, 1);
  EXPECT_TRUE(exhaustivelyEqual(netlist, map::resubstitute(netlist, 2, {})));
}

TEST(MapPass, OptimisesRawLogicUnlessToldNotTo) {
  Random random(7);
  Netlist source = parseBlif(randomBlif(kSmallGates, random));
  source.sourceNames = std::make_shared<const SourceNames>();
  const auto wasOptimised = [&](bool isRaw, const std::string& call) {
    source.isRaw = isRaw;
    const Design design = runPasses(source, "k6_n10", call + ", verify");
    EXPECT_EQ(design.netlist->sourceNames, source.sourceNames);
    const Netlist* cover = design.netlist.get();
    while (cover->hint<MappingCuts>() == nullptr) cover = cover->derivation->from.get();
    return cover->derivation->from != nullptr;
  };
  EXPECT_TRUE(wasOptimised(true, "map"));
  EXPECT_FALSE(wasOptimised(true, "map(optimize = never)"));
  EXPECT_FALSE(wasOptimised(false, "map"));
  EXPECT_TRUE(wasOptimised(false, "map(optimize = always)"));
}

}  // namespace
}  // namespace fabc::test
