#include "compiler/proof/equivalence.h"

#include "passes/map/map.h"
#include "tests/support/designs.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

using namespace fabc::map;

Verdict compare(const std::string& golden, const std::string& revised, int conflicts = 100000) {
  return proveEquivalent(parseBlif(golden), parseBlif(revised), {conflicts}).verdict;
}

TEST(Equivalence, AgreesWithExhaustiveSearchOnMutatedNetlists) {
  Random random(4);
  std::array<int, 2> seen{};
  for (int round = 0; round < 150; ++round) {
    const Netlist golden =
        parseBlif(randomBlif({.inputs = 4, .luts = 15, .flipFlops = 2, .widest = 5}, random));
    Netlist revised = mapAfresh(golden, random.between(2, 6));
    ASSERT_EQ(proveEquivalent(golden, revised).verdict, Verdict::Equivalent);
    if (round % 2 == 0) revised.derivation = nullptr;
    Cell& victim =
        revised.cells[CellId(revised.cells.size() - 1 - random.below(revised.cells.size() / 2))];
    TruthTable row(victim.function.inputs());
    row.set(random.below(row.rows()));
    victim.function = (victim.function & ~row) | (~victim.function & row);
    const bool equal = exhaustivelyEqual(golden, revised);
    ASSERT_EQ(proveEquivalent(golden, revised).verdict,
              equal ? Verdict::Equivalent : Verdict::Different);
    ++seen[equal ? 1 : 0];
  }
  EXPECT_THAT(seen, ::testing::Each(::testing::Gt(10)));
}

TEST(Equivalence, FindsADifferenceThatSimulationWouldMiss) {
  std::string ports;
  for (int i = 0; i < 40; ++i) ports += concat(" a", i);
  const std::string head =
      concat(".model m\n.inputs", ports, "\n.outputs y\n.names", ports, " y\n");
  // The cuts of a wrong mapping do not get it proved either.
  Netlist wrong = mapAfresh(parseBlif(head + std::string(40, '1') + " 1\n.end"), 4);
  EXPECT_EQ(
      proveEquivalent(parseBlif(head + '0' + std::string(39, '1') + " 1\n.end"), wrong).verdict,
      Verdict::Different);
  EXPECT_EQ(compare(head + std::string(40, '1') + " 1\n.end", head + ".end"), Verdict::Different);
}

std::string parityChain(int inputs, int stride) {
  std::string text = ".model m\n.outputs y\n.names x0\n";
  for (int i = 0; i < inputs; ++i) {
    text += concat(".inputs a", i, "\n.names x", i, " a", i * stride % inputs, " x", i + 1,
                   "\n01 1\n10 1\n");
  }
  return concat(text, ".names x", inputs, " y\n1 1\n.end\n");
}

TEST(Equivalence, WhatItCannotDecideIsNotProved) {
  EXPECT_EQ(compare(parityChain(11, 1), parityChain(11, 4)), Verdict::Equivalent);
  EXPECT_EQ(compare(parityChain(101, 1), parityChain(101, 37), 10), Verdict::Undecided);
}

TEST(Equivalence, SeesClocksEdgesAndInitialValues) {
  const auto with = [](const std::string& control) {
    return ".model m\n.inputs c d e\n.outputs q\n.latch d q " + control + "\n.end\n";
  };
  EXPECT_EQ(compare(with("re c 1"), with("re c 1")), Verdict::Equivalent);
  EXPECT_EQ(compare(with("re c 2"), with("re c 1")), Verdict::Equivalent);
  for (const char* wrong : {"re c 0", "re c 2", "fe c 1", "re e 1", "1"}) {
    EXPECT_EQ(compare(with("re c 1"), with(wrong)), Verdict::Different) << wrong;
  }
}

TEST(Equivalence, SeesPorts) {
  const std::string golden = ".inputs a b\n.outputs y\n.names a y\n1 1\n.end";
  EXPECT_EQ(compare(golden, ".inputs a\n.outputs y\n.names a y\n1 1\n.end"), Verdict::Different);
  EXPECT_EQ(compare(golden, ".inputs a c\n.outputs y\n.names a y\n1 1\n.end"), Verdict::Different);
  EXPECT_EQ(compare(golden, ".inputs a b\n.outputs z\n.names a z\n1 1\n.end"), Verdict::Different);
}

TEST(Equivalence, ProvesAMappedMultiplierWithNoSearch) {
  const Netlist golden = parseBlif(multiplierBlif(24));
  const EquivalenceResult result = proveEquivalent(golden, mapAfresh(golden, 6));
  EXPECT_EQ(result.verdict, Verdict::Equivalent);
  EXPECT_EQ(result.satCalls, 0);
}

}  // namespace
}  // namespace fabc::test
