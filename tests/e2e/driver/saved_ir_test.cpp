#include <filesystem>

#include "tests/support/designs.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

class SavedIr : public Sandbox {
 protected:
  /// Returns the path of a copy, away from `out`.
  std::string save(const std::string& input, std::vector<std::string> options) const {
    options.insert(options.end(), {"--emit", "ir"});
    const Result result = build(input, options);
    EXPECT_EQ(result.status, 0) << result.err;
    return write("saved/design.fir", readFile(path("out/design.fir")));
  }

  /// From the fabric on, and less the locations, whose files are numbered anew.
  static std::string body(const std::string& text) {
    std::string kept;
    bool skipping = false;
    for (const char character : text.substr(text.find("\n\n"))) {
      skipping = character != '\n' && (skipping || character == '@');
      if (!skipping) kept += character;
    }
    return kept;
  }

  const std::string constrained = write("source/d.fab", R"(import std.fabrics; import std.netlists;
design d {
  netlist = RegisterFile(words = 4, bits = 12);
  fabric = k6_n10_lp(size = (5, 5));
  pin clk = (0, 3, 1);
  keep_out "word*" = rect((1, 1), (1, 2));
  period clk = 9 ns;
  false_path from read_address;
  toggle_rate write = 0.1;
  require luts < 500;
})");
};

TEST_F(SavedIr, ResumingAtAnyStageGivesTheSameBitstream) {
  const std::vector<std::string> steps{"map",   "guard", "clock_gate", "pack",
                                       "place", "route", "balance",    "timing, verify"};
  ASSERT_EQ(build(constrained, {"--passes", join(steps, ","), "--seed", "5"}).err, "");
  EXPECT_GT(figure("clock_gate.gated_ffs"), 0);
  const std::string bits = readFile(path("out/design.bit"));
  std::string saved = save(constrained, {"--passes", "", "--seed", "5"});
  std::filesystem::remove_all(path("source"));
  for (const std::string& step : steps) {
    const std::string before = readFile(saved);
    EXPECT_EQ(body(readFile(save(saved, {"--passes", ""}))), body(before)) << step;
    saved = save(saved, {"--passes", step});
  }
  EXPECT_EQ(readFile(path("out/design.bit")), bits);
  EXPECT_EQ(figureText("verify.subject"), "\"bitstream\"");
  EXPECT_EQ(figureText("require.0.requirement"), "\"luts < 500\"");
}

TEST_F(SavedIr, RunsWhatIsLeftOfTheFlow) {
  const std::string input = write("in.blif", multiplierBlif(5));
  ASSERT_EQ(build(input, {"--fabric", "k4_n4"}).status, 0);
  const std::string bits = readFile(path("out/design.bit"));
  const std::string saved = save(input, {"--fabric", "k4_n4", "--stop-after", "place"});
  EXPECT_TRUE(abcFindsEqual(input, buildAndDecode(saved)));
  EXPECT_EQ(figureText("pipeline"), "\"route, timing, power, verify\"");
  EXPECT_EQ(readFile(path("out/design.bit")), bits);
  ASSERT_EQ(build(saved, {"--fabric", "k4_n4(tracks = 44)"}).err, "");
  EXPECT_EQ(figure("device.channel_width"), 44);
  EXPECT_THAT(build(saved, {"--fabric", "k4_n4(size = (30, 30))"}).err,
              HasSubstr("[wrong-fabric]"));
}

TEST_F(SavedIr, HoldsLayoutsAndPartitions) {
  for (const auto& [input, passes, key] :
       {std::tuple{sourcePath("examples/kl_example.hgr"), "kl", "partition.blocks"},
        std::tuple{sourcePath("examples/lfsr.blif"), "partition(imbalance = 10%)",
                   "partition.blocks"},
        std::tuple{
            write(
                "g.fab",
                "grid G { size = (9, 9); layers = 2; obstacle o = rect((4, 0), (4, 8), layer = 0);"
                " net a = [(0, 0), (8, 8)]; } design d { layout = G; }"),
            "maze", "trees"},
        std::tuple{write("p.stp", "DD 1 0 0\nDD 2 9 4\nDD 3 -5 7\nRR 2 -2 4 6\n"), "steiner",
                   "trees"}}) {
    const std::string done = readFile(save(input, {"--passes", passes}));
    const std::string result = figureText(key);
    ASSERT_EQ(build(write("done.fir", done), {"--passes", ""}).err, "") << passes;
    EXPECT_EQ(figureText(key), result);
    ASSERT_EQ(build(save(input, {"--passes", ""}), {"--passes", passes}).err, "") << passes;
    EXPECT_EQ(figureText(key), result);
  }
}

TEST_F(SavedIr, AnEditedNetlistFailsTheProof) {
  std::string text = readFile(
      save(write("in.blif", ".model m\n.inputs a b\n.outputs y\n.names a b y\n11 1\n.end\n"),
           {"--passes", "map"}));
  const size_t table = text.rfind("\"y\" - 8");
  ASSERT_NE(table, std::string::npos) << text;
  text[table + 6] = '6';
  expectFailure(build(write("edited.fir", text)), 4, {"[proof-failed]"});
}

TEST_F(SavedIr, DamageIsLocated) {
  const std::string text = readFile(save(constrained, {}));
  for (size_t length = 0; length + 2 < text.size(); length += text.size() / 60)
    expectFailure(fabc({"check", write("cut.fir", text.substr(0, length))}), 1, {"cut.fir:"});
  const auto replaced = [&](const std::string& from, const std::string& to) {
    std::string changed = text;
    return fabc({"check", write("bad.fir", changed.replace(changed.find(from), from.size(), to))});
  };
  expectFailure(replaced("fabc-ir 1", "fabc-ir 3"), 1, {"bad.fir:1:", "[newer-format]"});
  expectFailure(replaced("\ncluster ", "\ncluster 0 0 "), 1, {"[damaged-ir]", "not legal"});
  expectFailure(replaced("\nsite 1 ", "\nsite 1 99"), 1, {"[damaged-ir]"});
  expectFailure(replaced("\nroute ", "\nroute 0 7 0\nroute "), 1, {"[damaged-ir]"});
}

TEST_F(SavedIr, APolygonHasTheLanguagesLimit) {
  std::string stairs;
  for (int i = 0; i < 1000; ++i) stairs += concat(' ', i, ' ', i, ' ', i + 1, ' ', i);
  expectRefusal("p.fir",
                concat("fabc-ir 1\nseed 1\npasses\nlayout plane \"p\" 0 0 1 1\n",
                       "obstacle \"HERE\" -1", stairs, " 1000 1000 0 1000\nend\n"),
                "damaged-ir", "2000 corners");
}

// These files are never rewritten: they stand for what users keep.
TEST_F(SavedIr, FilesOfFormat1StillOpenAndProve) {
  for (const auto& [name, key, expected] : {std::tuple{"placed", "verify.subject", "\"bitstream\""},
                                            {"gated_routed", "verify.subject", "\"bitstream\""},
                                            {"grid", "layout.wirelength", "16"},
                                            {"partition", "partition.cut", "0"}}) {
    ASSERT_EQ(build(sourcePath(concat("tests/data/saved1/", name, ".fir"))).err, "") << name;
    EXPECT_EQ(figureText(key), expected) << name;
  }
}

TEST_F(SavedIr, APlaneThatClaimsAMazeHasNoWaves) {
  std::string text = readFile(save(sourcePath("tests/specs/plane.fab"), {"--passes", "steiner"}));
  text.replace(text.find("\"steiner\""), 9, "\"maze\"");
  ASSERT_EQ(build(write("maze.fir", text), {"--emit", "html"}).err, "");
  EXPECT_THAT(readFile(path("out/report.html")), Not(HasSubstr("\"wave\":")));
}

TEST_F(SavedIr, AnOutputThatIsThereTwiceIsRefused) {
  std::string text = readFile(save(sourcePath("examples/lfsr.blif"), {"--passes", "map"}));
  const size_t line = text.find("\noutput ");
  text.insert(line, text.substr(line, text.find('\n', line + 1) - line));
  expectFailure(build(write("twice.fir", text)), 1, {"no name of its own", "[damaged-ir]"});
}

}  // namespace
}  // namespace fabc::test
