#include <cmath>

#include "compiler/ir/netlist/truth_table.h"
#include "compiler/support/diagnostics.h"
#include "compiler/support/min_heap.h"
#include "compiler/support/random.h"
#include "compiler/support/simd.h"
#include "compiler/support/thread_pool.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

TruthTable randomTable(int inputs, Random& random) {
  TruthTable table(inputs);
  for (uint32_t row = 0; row < table.rows(); ++row) {
    if (random.below(2) == 0) table.set(row);
  }
  return table;
}

TEST(TruthTable, OperationsAgreeWithTheirDefinitionsRowByRow) {
  Random random(1);
  for (int inputs = 1; inputs <= kMaxLutSize; ++inputs) {
    const TruthTable table = randomTable(inputs, random);
    const int input = random.between(0, inputs - 1);
    std::vector<int> source;
    for (int i = 0; i < inputs; ++i) source.push_back(random.between(-1, inputs - 1));
    const TruthTable high = table.cofactor(input, true);
    const TruthTable inverted = table.withInputInverted(input);
    const TruthTable rewired = table.rewired(inputs, source);
    const auto cover = coverOf(table);
    EXPECT_FALSE(high.dependsOn(input));
    for (uint32_t row = 0; row < table.rows(); ++row) {
      uint32_t oldRow = 0;
      for (int i = 0; i < inputs; ++i) oldRow |= source[i] < 0 ? 0 : ((row >> source[i]) & 1) << i;
      ASSERT_EQ(high.get(row), table.get(row | 1U << input));
      ASSERT_EQ(inverted.get(row), table.get(row ^ 1U << input));
      ASSERT_EQ(rewired.get(row), table.get(oldRow));
      ASSERT_EQ(std::any_of(cover.begin(), cover.end(),
                            [&](Cube c) { return (row & c.care) == c.value; }),
                table.get(row));
    }
  }
}

TEST(MinHeap, PopsInOrderOfCostAndThenIndex) {
  Random random(2);
  MinHeap heap;
  std::set<std::pair<float, uint32_t>> expected;
  for (uint32_t i = 0; i < 5000; ++i) {
    const auto cost = static_cast<float>(random.below(100));
    heap.push(cost, i);
    expected.emplace(cost, i);
    while (!expected.empty() && random.below(5) < 2)
      ASSERT_EQ(heap.pop(), expected.extract(expected.begin()).value().second);
  }
  heap.clear();
  EXPECT_TRUE(heap.empty());
}

TEST(Exponential, IsAsAccurateAsItSays) {
  for (int step = -800; step <= 800; ++step) {
    const float x = static_cast<float>(step) / 10.01F;
    ASSERT_NEAR(exponential(x) / std::exp(static_cast<double>(x)), 1, 2e-5) << x;
  }
}

TEST(ThreadPool, RunsEachTaskOnceEvenWhenNested) {
  ThreadPool pool(3);
  std::vector<int> runs(12, 0);
  for (int round = 0; round < 500; ++round) {
    pool.forEach(4, [&](size_t outer) {
      pool.forEach(3, [&](size_t inner) { ++runs[3 * outer + inner]; });
    });
  }
  EXPECT_THAT(runs, ::testing::Each(500));
}

TEST(ThreadPool, RethrowsTheFirstTasksException) {
  ThreadPool pool(2);
  const auto failing = [&] {
    pool.forEach(4, [](size_t task) {
      if (task > 0) fail(Code::Internal, {}, task);
    });
  };
  EXPECT_THAT(failing, ::testing::ThrowsMessage<Diagnostic>(::testing::StrEq("1")));
}

TEST(Diagnostics, ShowTheLineWithACaretAndNoControlCharacters) {
  Sources sources;
  const SourceFile& file = sources.add("a.fab", "one\n\xc3\xa9\t\x1b[1m bad\n");
  const Diagnostic error(Code::Syntax, file.at(2, 9, 3), "no \x1b");
  EXPECT_EQ(render(error, sources),
            "a.fab:2:8: error: no ? [syntax]\n  \xc3\xa9 ?[1m bad\n         ^~~\n");
}

TEST(Text, SuggestsOnlyNearMisses) {
  const std::vector<std::string> known{"place", "pack", "route"};
  EXPECT_EQ(didYouMean("plase", known), "; did you mean `place`?");
  EXPECT_EQ(didYouMean("verify", known), "");
}

}  // namespace
}  // namespace fabc::test
