#include "tests/unit/mapping/mapping_support.h"

namespace fabc::test {
namespace {

using map::Effort;

class KeptNets : public ::testing::TestWithParam<Effort> {
 protected:
  static Netlist mapKeeping(const std::string& body, Keep keep, const Words& names) {
    const Netlist source = parseBlif(".model m\n.inputs a b c\n.outputs y z\n" + body + ".end\n");
    return mapAndProve(withKept(source, keep, names), 6, GetParam());
  }
};

TEST_P(KeptNets, TwoInvertersAreTwoLuts) {
  const Netlist mapped =
      mapKeeping(".names a n\n0 1\n.names n y\n0 1\n.names b z\n1 1\n", Keep::Always, {"n", "y"});
  EXPECT_EQ(mapped.count(CellKind::Lut), 2);
  ASSERT_NE(cellNamed(mapped, "y"), nullptr);
  EXPECT_EQ(mapped.cells[cellNamed(mapped, "y")->inputs[0]].name, "n");
}

TEST_P(KeptNets, TwoOfOneFunctionAreTwoLuts) {
  for (const Keep keep : {Keep::Boundary, Keep::Always}) {
    const Netlist mapped = mapKeeping(".names a b y\n11 1\n.names a b z\n11 1\n", keep, {"y", "z"});
    EXPECT_EQ(mapped.count(CellKind::Lut), 2);
    EXPECT_EQ(mapped.depth(), 1);
  }
}

TEST_P(KeptNets, AWireBecomesTheLutOfItsCone) {
  for (const Keep keep : {Keep::Boundary, Keep::Always}) {
    const Netlist mapped = mapKeeping(
        ".names a b g\n11 0\n.names g k\n1 1\n.names k c y\n11 1\n.names b z\n1 1\n", keep, {"k"});
    EXPECT_EQ(mapped.count(CellKind::Lut), 2);
    const Cell& y = mapped.cells[mapped.outputs[0].driver];
    EXPECT_TRUE(llvm::any_of(y.inputs, [&](CellId in) { return mapped.cells[in].keep == keep; }));
    EXPECT_NE(cellNamed(mapped, keep == Keep::Always ? "k" : "g"), nullptr);
  }
}

TEST_P(KeptNets, BoundariesVanishAndWhatIsBehindThemIsNotShared) {
  const Netlist mapped = mapKeeping(
      ".names a a1\n1 1\n.names b b1\n1 1\n.names a1 b1 g1\n11 1\n.names g1 y\n1 1\n"
      ".names a a2\n1 1\n.names b b2\n1 1\n.names a2 b2 g2\n11 1\n.names g2 z\n1 1\n",
      Keep::Boundary, {"a1", "b1", "y", "a2", "b2", "z"});
  EXPECT_EQ(mapped.count(CellKind::Lut), 2);
  EXPECT_EQ(mapped.depth(), 1);
}

TEST_P(KeptNets, AConstantIsNotFoldedIntoItsReaders) {
  const Netlist mapped =
      mapKeeping(".names one\n1\n.names one a y\n11 1\n.names b z\n1 1\n", Keep::Always, {"one"});
  EXPECT_EQ(mapped.cells[mapped.outputs[0].driver].inputs.size(), 2);
}

Netlist randomWithKeptCells(Random& random) {
  Netlist source = parseBlif(
      randomBlif({.inputs = 8, .outputs = 8, .luts = 120, .flipFlops = 6, .widest = 3}, random));
  for (Cell& cell : source.cells) {
    if (!cell.isSource() && random.below(6) == 0)
      cell.keep = random.below(2) == 0 ? Keep::Always : Keep::Boundary;
  }
  source.outputs.resize(2);  // which leaves much that only a kept cell needs
  return withoutDeadCells(std::move(source));
}

void expectAllKept(const Netlist& source, const Netlist& result) {
  for (const Cell& cell : source.cells) {
    if (cell.keep != Keep::Always) continue;
    ASSERT_NE(cellNamed(result, cell.name), nullptr) << cell.name;
    EXPECT_EQ(cellNamed(result, cell.name)->keep, Keep::Always);
    EXPECT_EQ(cellNamed(result, cell.name)->kind, cell.kind);
  }
}

TEST_P(KeptNets, SurviveInRandomLogic) {
  Random random(3);
  for (int round = 0; round < 60; ++round) {
    const Netlist source = randomWithKeptCells(random);
    expectAllKept(source, mapAndProve(source, random.between(2, 8), GetParam()));
    expectAllKept(source, map::keepStructure(source, 4));
  }
}

INSTANTIATE_TEST_SUITE_P(Efforts, KeptNets, ::testing::Values(Effort::Quick, Effort::Thorough));

TEST(KeptCells, ThatNothingReadsGoThroughTheWholeFlow) {
  Random random(4);
  for (int round = 0; round < 6; ++round) {
    Netlist source = randomWithKeptCells(random);
    source.isRaw = round % 2 == 0;
    const Design design =
        runPasses(source, "k6_n10_lp", "map, guard, clock_gate, pack, place, route, power, verify");
    expectAllKept(source, *design.netlist);
    EXPECT_FALSE(design.netlist->isRaw);
  }
}

}  // namespace
}  // namespace fabc::test
