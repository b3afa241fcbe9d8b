// `kl` and `partition` on hypergraph files.
#include "tests/support/harness.h"
#include "tests/support/hypergraphs.h"

namespace fabc::test {
namespace {

class Hgr : public Sandbox {
 protected:
  Result split(const std::string& text, const std::string& passes = "partition") const {
    return build(write("in.hgr", text), {"--passes", passes});
  }
  double cutOf(const std::string& text, const std::string& passes = "partition") const {
    const Result result = split(text, passes);
    EXPECT_EQ(result.status, 0) << result.err;
    return figure("partition.cut");
  }
  void expectError(const std::string& text, const std::string& passes, int status,
                   const std::string& mentions) const {
    const Result result = split(text, passes);
    expectFailure(result, status, {mentions});
    EXPECT_THAT(result.err, ::testing::ContainsRegex("^[^ ]+:[0-9]+:[0-9]+: error: "));
  }
  std::string blocks() const { return readFile(path("out/design.part")); }

  const std::string example = readFile(sourcePath("examples/kl_example.hgr"));
  const std::string path4 = "3 4\n1 2\n2 3\n3 4\n";
};

TEST_F(Hgr, KlTracesTheWorkedExample) {
  const Result result = split(example, "kl(start = [1, 2, 5, 8], trace = true)");
  EXPECT_THAT(result.out, ::testing::StartsWith(R"(round 1: cut 3
  block 0: D(1) = 0, D(2) = -1, D(5) = 2, D(8) = 0
  block 1: D(3) = 1, D(4) = 0, D(6) = -2, D(7) = 0
  swap (5, 3): gain 2 + 1 - 0 = 3, total 3
)"));
  EXPECT_THAT(result.out, HasSubstr("  keep 1 swap: gain 3, cut 0\nround 2: cut 0\n"));
  EXPECT_THAT(readFile(sourcePath("docs/guide/partitioning.md")),
              HasSubstr(result.out.substr(0, result.out.find("round 2"))));
  EXPECT_EQ(figure("kl.start_cut"), 3);
  EXPECT_EQ(figure("kl.cut_edges"), 0);
  EXPECT_EQ(blocks(), "0\n0\n0\n1\n1\n1\n1\n0\n");
}

TEST_F(Hgr, KlTakesUnequalHalvesAStartFileAndRestarts) {
  EXPECT_EQ(cutOf(example, "kl(sizes = (3, 5), restarts = 5)"), 0);
  EXPECT_EQ(blocks(), "0\n0\n0\n1\n1\n1\n1\n1\n");
  const std::string start = write("start.part", "0\n0\n1\n1\n0\n1\n1\n0\n");
  EXPECT_EQ(cutOf(example, "kl(start = \"" + start + "\")"), 0);
  EXPECT_EQ(figure("kl.start_cut"), 3);

  Random random(1);
  const std::string graph = hgrText(randomHypergraph({200, 400, 2, 9}, random));
  const double once = cutOf(graph, "kl");
  EXPECT_LT(cutOf(graph, "kl(restarts = 40)"), 0.88 * once);
}

TEST_F(Hgr, KlWarnsThatItIgnoresVertexWeights) {
  EXPECT_THAT(split("1 2 10\n1 2\n5\n1\n", "kl").err, HasSubstr("warning: `kl` balances"));
}

TEST_F(Hgr, ABareFileIsBisectedAndGivesThePartitionFile) {
  ASSERT_EQ(build(write("in.hgr", path4)).err, "");
  EXPECT_THAT(blocks(), ::testing::AnyOf("0\n0\n1\n1\n", "1\n1\n0\n0\n"));
  EXPECT_THAT(figureText("partition.blocks"), ::testing::AnyOf("[0, 0, 1, 1]", "[1, 1, 0, 0]"));
  EXPECT_EQ(figure("hypergraph.pins"), 6);
}

TEST_F(Hgr, ReadsAllFourWeightForms) {
  EXPECT_EQ(cutOf("3 4 0\n1 2\n2 3\n3 4\n"), 1);
  EXPECT_EQ(cutOf("3 4 1\n2 1 2\n9 2 3\n3 3 4\n"), 5);
  EXPECT_EQ(cutOf("3 4 10\n1 2\n2 3\n3 4\n1\n3\n1\n1\n"), 2);
  EXPECT_EQ(cutOf("3 4 11\n2 1 2\n9 2 3\n3 3 4\n1\n3\n1\n1\n"), 11);
}

TEST_F(Hgr, OrdinaryOdditiesAreAccepted) {
  const std::string text =
      "\xEF\xBB\xBF% isolated 5 and 6\r\n\r\n 5\t6 \r\n1 2 2 1\r\n% a lone pin\r\n3\r\n"
      "2 3 % the middle\r\n3 4\r\n1 2";
  for (const char* pass : {"partition", "kl(restarts = 5)"}) EXPECT_EQ(cutOf(text, pass), 1);
  EXPECT_EQ(figure("hypergraph.pins"), 9);
  EXPECT_EQ(cutOf("0 4\n"), 0);
  EXPECT_EQ(cutOf("2 4 11\n0 1 2\n4 3 4\n1\n1\n0\n0\n"), 0);
}

TEST_F(Hgr, BadFilesAreRefusedWhereTheyAreWrong) {
  expectRefusal("a.hgr", "2 3\n1 2\n2 4 % HERE\n", "out-of-range", "from 1 to 3");
  expectRefusal("a.hgr", "1 3\n0 1 % HERE\n", "out-of-range", "from 1 to 3");
  expectRefusal("a.hgr", "3 3 % HERE\n1 2\n2 3\n", "missing", "3 nets");
  expectRefusal("a.hgr", "1 3\n1 2\n2 3 % HERE\n", "syntax", "goes on");
  expectRefusal("a.hgr", "1 3 10 % HERE\n1 2\n1\n1\n", "missing", "3 vertex weights");
  expectRefusal("a.hgr", "1 2 10\n1 2\n1 2 % HERE\n1\n", "syntax", "weight of vertex 1");
  expectRefusal("a.hgr", "1 2 2 % HERE\n1 2\n", "out-of-range", "format");
  expectRefusal("a.hgr", "1 2 1\n-1 1 2 % HERE\n", "out-of-range", "weight");
  expectRefusal("a.hgr", "1 2 1\n1.5 1 2 % HERE\n", "syntax", "whole number");
  expectRefusal("a.hgr", "1 2 1\n7 % HERE\n", "syntax", "a vertex");
  expectRefusal("a.hgr", "1 99999999999999999999 % HERE\n1\n", "out-of-range", "vertices");
  expectRefusal("a.hgr", "% HERE\n", "missing", "no hypergraph");
}

TEST_F(Hgr, ImpossibleRequestsSayWhy) {
  EXPECT_THAT(split("1 2 10\n1 2\n1\n0\n").err, HasSubstr("within 2%; ask for fewer `parts`"));
  expectError(path4, "partition(parts = 5)", 3, "more parts than vertices");
  expectError("0 1\n", "kl", 3, "more parts than vertices");
  expectError("0 7\n", "partition", 3, "`imbalance = 7.15%`");
  EXPECT_EQ(cutOf("0 7\n", "partition(imbalance = 7.15%)"), 0);
  expectError("0 3 10\n1\n8\n1\n", "partition", 3, "vertex 2 weighs 8 of 10");
  expectError("0 3 10\n4\n4\n4\n", "partition", 3, "no choice of vertices");
  expectError(path4, "partition(fixed = [(1, 0), (2, 0), (3, 0)])", 3, "fixed in block 0");
  expectError("0 2 10\n0\n0\n", "partition", 1, "nothing to balance");
}

TEST_F(Hgr, BadOptionsAreRefused) {
  for (const auto& [passes, mentions] : std::vector<std::pair<std::string, std::string>>{
           {"partition(parts = 1)", "parts"},
           {"partition(imbalance = 50%)", "imbalance"},
           {"partition(fixed = [(5, 0)])", "vertex"},
           {"partition(fixed = [(1, 2)])", "block"},
           {"partition(fixed = [(1, 0), (1, 1)])", "listed twice"},
           {"partition(weights = activity)", "needs a netlist"},
           {"kl(sizes = (1, 1))", "add up to the 4 vertices"},
           {"kl(start = [1, 2, 3, 4])", "empty"},
           {"kl(start = [1], sizes = (2, 2))", "asks for 2"}}) {
    const Result result = split(path4, passes);
    EXPECT_THAT(result.status, ::testing::AnyOf(1, 2)) << passes;
    EXPECT_THAT(result.err, HasSubstr(mentions));
  }
  EXPECT_THAT(build(path("in.hgr"), {"--emit", "parts"}).err, HasSubstr("needs a netlist"));
}

TEST_F(Hgr, ADesignLoadsAHypergraphFixesVerticesAndRequiresACut) {
  write("in.hgr", path4);
  const std::string design = write("d.fab", R"(design d {
  netlist = load("in.hgr");
  pipeline = [partition(fixed = "in.fix")];
  require partition.cut <= 2;
})");
  write("in.fix", "1\n-1\n-1\n1\n");
  ASSERT_EQ(build(design).err, "");
  EXPECT_EQ(blocks(), "1\n0\n0\n1\n");
  write("in.fix", "1\n0\n1\n-1\n");
  EXPECT_THAT(build(design).err, HasSubstr("[requirement-missed]"));
  write("in.fix", "1\n0\n");
  EXPECT_THAT(build(design).err, HasSubstr("in.fix:2:2: error: expected 4 blocks"));
}

TEST_F(Hgr, TheSeedAloneDecidesTheResult) {
  Random random(2);
  const std::string input = write("in.hgr", hgrText(randomHypergraph({600, 900, 4}, random)));
  for (const char* passes : {"partition(parts = 3)", "kl(restarts = 20)"}) {
    const auto blocksWith = [&](const char* seed, const char* threads) {
      EXPECT_EQ(build(input, {"--passes", passes, "--seed", seed, "-j", threads}).err, "");
      return blocks();
    };
    const std::string first = blocksWith("1", "1");
    EXPECT_EQ(blocksWith("1", "4"), first);
    EXPECT_NE(blocksWith("2", "1"), first);
  }
}

}  // namespace
}  // namespace fabc::test
