#include "compiler/driver/terminal.h"
#include "tests/support/designs.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

using ::testing::ElementsAre;

class CommandLine : public Sandbox {
 protected:
  std::string snapshot() const {
    std::string all;
    for (const std::string& name : filesIn(path("out")))
      all += name + readFile(path("out/" + name));
    return all;
  }

  const std::string lfsr = sourcePath("examples/lfsr.blif");
};

TEST_F(CommandLine, TheProgramBuildsIntoOutAndSummarises) {
  const Result result = run({programPath(), "build", lfsr});
  EXPECT_EQ(result.status, 0);
  EXPECT_EQ(result.err, "");
  for (const char* says : {"of 10 elements", "critical path", "wirelength", "bitstream is proved",
                           "time", "design.bit"}) {
    EXPECT_THAT(result.out, HasSubstr(says));
  }
  EXPECT_THAT(filesIn(path("out")),
              ElementsAre("design.bit", "design.sym", "fabric.fab", "report.json"));
}

TEST_F(CommandLine, TheReportHasItsKeys) {
  ASSERT_EQ(build(lfsr).status, 0);
  EXPECT_EQ(figure("format"), 1);
  for (const char* key :
       {"netlist.luts", "netlist.ffs", "netlist.inputs", "netlist.outputs", "netlist.depth",
        "device.width", "device.height", "device.channel_width", "device.wires", "device.switches",
        "device.config_bits", "pack.clusters", "route.wirelength", "route.iterations",
        "timing.critical_path_ns", "timing.mean_net_delay_ns", "runtime.seconds",
        "runtime.peak_mib", "runtime.passes.0.seconds"}) {
    EXPECT_GT(figure(key), 0) << key;
  }
}

TEST_F(CommandLine, MistakesExit2) {
  const std::vector<std::vector<std::string>> mistakes{
      {},
      {"biuld"},
      {"build"},
      {"build", lfsr, lfsr},
      {"build", lfsr, "--fabrik", "x"},
      {"build", lfsr, "-j"},
      {"build", lfsr, "-j", "0"},
      {"build", lfsr, "--seed=x"},
      {"build", lfsr, "--emit", "pdf"},
      {"build", lfsr, "--fabric", "k6_n11"},
      {"build", lfsr, "--fabric", "k6_n10(tracks = 7)"},
      {"build", lfsr, "--fabric", ""},
      {"build", lfsr, "-D", "trakcs=8"},
      {"build", lfsr, "--minimize", "dealy"},
      {"build", lfsr, "--passes", "map", "--emit", "bitstream"},
      {"check", lfsr, "-o", "x"},
      {"build", lfsr, "-o", ""},
      {"decode", "out"},
      {"decode", "out", "-o", path("new/")},
      {"help", "nothing"}};
  for (const auto& arguments : mistakes) {
    const Result result = fabc(arguments);
    EXPECT_EQ(result.status, 2) << join(arguments, " ");
    EXPECT_THAT(result.err, HasSubstr("error: "));
  }
  EXPECT_THAT(fabc({"biuld"}).err, HasSubstr("did you mean `build`? [usage]"));
}

TEST_F(CommandLine, AFullStandardOutputIsAnError) {
  expectFailure(run({"sh", "-c", "\"$0\" help --as man >/dev/full", programPath()}), 1,
                {"[cannot-write]"});
}

TEST_F(CommandLine, UnreadableInputExits1) {
  EXPECT_THAT(build(path("none.blif")).err, HasSubstr("[cannot-read]"));
  EXPECT_THAT(build(write("a.txt", "x")).err, HasSubstr("[unknown-format]"));
  EXPECT_EQ(build(path("")).status, 1);
}

TEST_F(CommandLine, HelpComesFromTheDeclarations) {
  EXPECT_THAT(fabc({"--help"}).out, ::testing::ContainsRegex("route +connect the placed blocks"));
  EXPECT_THAT(fabc({"help", "map"}).out, ::testing::ContainsRegex("mode .*auto, keep, fresh"));
  EXPECT_THAT(fabc({"help", "bitstream"}).out, HasSubstr("design.bit"));
  EXPECT_THAT(fabc({"--version"}).out, ::testing::MatchesRegex("fabc [0-9.]+\n"));
}

TEST_F(CommandLine, AFailedRunLeavesEarlierResultsIntact) {
  ASSERT_EQ(build(lfsr).status, 0);
  const std::string before = snapshot();
  const std::string larger = write("large.blif", multiplierBlif(8));
  EXPECT_EQ(build(write("bad.blif", ".outputs y\n.end\n")).status, 1);
  EXPECT_EQ(build(larger, {"--fabric", "k4_n4(tracks = 2)"}).status, 3);
  const Result full =
      run({"sh", "-c", "ulimit -f 2; exec \"$@\"", "sh", programPath(), "build", larger});
  EXPECT_EQ(full.status, 1);
  EXPECT_THAT(full.err, HasSubstr("[cannot-write]"));
  EXPECT_TRUE(snapshot() == before);
}

TEST_F(CommandLine, AnOldBitstreamNeverStaysBesideANewReport) {
  ASSERT_EQ(build(lfsr, {"--emit", "blif"}).status, 0);
  write("out/notes.txt", "mine");
  ASSERT_EQ(build(lfsr, {"--passes", "map"}).status, 0);
  EXPECT_THAT(filesIn(path("out")), ElementsAre("notes.txt", "report.json"));
}

TEST_F(CommandLine, AnInputIsNeverOverwrittenOrRemoved) {
  ASSERT_EQ(build(lfsr, {"--emit", "blif"}).status, 0);
  const std::string before = snapshot();
  run({"ln", "-s", "out", "link"});
  EXPECT_THAT(build(path("link/design.blif"), {"--emit", "blif"}).err,
              HasSubstr("[overwrites-input]"));
  EXPECT_THAT(build(lfsr, {"--fabric", path("out/fabric.fab")}).err,
              HasSubstr("[overwrites-input]"));
  EXPECT_THAT(fabc({"decode", path("out"), "-o", path("link/design.bit")}).err,
              HasSubstr("[overwrites-input]"));
  EXPECT_TRUE(snapshot() == before);
  EXPECT_EQ(build(path("out/design.blif")).status, 0);
  EXPECT_TRUE(exists(path("out/design.blif")));
}

TEST_F(CommandLine, TheBenchmarkJudgesAndCompares) {
  write("data/m.blif", multiplierBlif(4));
  const std::string header = "circuit,grid_side_incl_io,w_fixed,wirelength,cpd_ns\n";
  const auto bench = [&](const std::string& row) {
    return run({"python3", sourcePath("tests/bench/bench.py"), "data",
                write("k4_n4.csv", header + row), "--fabc", programPath()});
  };
  const Result result = bench("m,7,20,100,5\n");
  EXPECT_EQ(result.status, 0) << result.err;
  EXPECT_THAT(result.out, HasSubstr("\nGEOMEAN,,1 of 1,20,"));
  EXPECT_EQ(bench("m,3,20,100,5\n").status, 1);
}

TEST(Terminal, ShowsProgressOnlyToAPersonAndClearsIt) {
  std::array<std::string, 2> shown;
  const auto into = [](std::string& text) {
    return [&text](std::string_view more) { text += more; };
  };
  Terminal piped(into(shown[0]), into(shown[0]), false);
  Terminal watched(into(shown[1]), into(shown[1]), true);
  while (shown[1].empty()) {
    piped.showProgress("route");
    watched.showProgress("route");
  }
  watched.print("done\n");
  EXPECT_EQ(shown[0], "");
  EXPECT_THAT(shown[1], ::testing::EndsWith("] route\r\x1b[Kdone\n"));
}

}  // namespace
}  // namespace fabc::test
