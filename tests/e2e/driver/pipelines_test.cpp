#include "tests/support/designs.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

class Pipelines : public Sandbox {
 protected:
  std::string printed(Words options) const {
    options.emplace_back("--print-pipeline");
    const Result result = build(input, options);
    EXPECT_EQ(result.err, "");
    return result.out;
  }

  const std::string input = write("in.blif", multiplierBlif(3));
};

TEST_F(Pipelines, ArePrintedAndEdited) {
  EXPECT_EQ(printed({}), "map, pack, place, route, timing, power, verify\n");
  EXPECT_FALSE(exists(path("out")));
  EXPECT_EQ(printed({"--before", "pack=guard(keep_depth = false), verify", "--after",
                     "route=balance", "--stop-after", "balance"}),
            "map, guard(keep_depth = false), verify, pack, place, route, balance\n");
  EXPECT_EQ(printed({"--passes", "map, verify, map", "--after", "map[2]=power"}),
            "map, verify, map, power\n");
  EXPECT_THAT(printed({"--effort", "4"}), HasSubstr("place(effort = 4"));
  expectFailure(build(input, {"--passes", "map, map", "--after", "map=power"}), 2,
                {"say which", "`map[2]`"});
  expectFailure(build(input, {"--stop-after", "plaec"}), 2, {"did you mean `place`"});
  expectFailure(build(input, {"--before", "pack"}), 2, {"STEP=PASSES"});
  expectFailure(build(input, {"--before", "route=balance"}), 2,
                {"`balance` needs a routing; add `route`"});
  expectFailure(build(input, {"--print-pipeline=yes"}), 2, {"takes no value"});
}

TEST_F(Pipelines, WhatIsPrintedGivesTheSameBitstream) {
  for (const char* goal : {"delay", "power"}) {
    EXPECT_EQ(build(input, {"--passes", printed({"--minimize", goal})}).err, "");
    const std::string printedBits = readFile(path("out/design.bit"));
    ASSERT_EQ(build(input, {"--minimize", goal}).status, 0);
    const std::string bits = readFile(path("out/design.bit"));
    // For power, the first flow that is printed need not be the one that wins.
    EXPECT_TRUE(bits == printedBits || goal == std::string("power"));
    const std::string ran = figureText("pipeline");
    ASSERT_EQ(build(input, {"--passes", ran.substr(1, ran.size() - 2)}).status, 0);
    EXPECT_EQ(readFile(path("out/design.bit")), bits);
  }
}

TEST_F(Pipelines, StoppingEarlyOnlyWarnsOfARequirement) {
  const std::string design =
      write("d.fab", "design d { netlist = load(\"in.blif\"); require delay < 1 ps; }");
  expectFailure(build(design, {"--stop-after", "place"}), 0, {"[no-effect]", "not checked"});
  EXPECT_FALSE(exists(path("out/design.bit")));
  expectFailure(build(design), 3, {"[requirement-missed]"});
}

TEST_F(Pipelines, TheTraceIsJsonWithEachPass) {
  ASSERT_EQ(build(input, {"--emit", "trace"}).status, 0);
  EXPECT_EQ(run({"python3", "-c",
                 "import json; print(*(e['name'] for e in "
                 "json.load(open('out/trace.json'))['traceEvents']))"})
                .out,
            "read map pack place route timing power verify emit bitstream\n");
}

TEST_F(Pipelines, AProjectGivesDefaultsAndFlagsWin) {
  write("lib/mine.fab", "import std.fabrics; fabric Mine(tracks = 10) extends k4_n4 {}");
  write("fabc.toml", R"toml(input = "sub/d.fab"
output = "results"
include = ["lib"]
fabric = "Mine"
passes = "front, back"
emit = "blif"
seed = 7
[define]
tracks = 24
unrelated = "1 ns"
[pipelines]
front = "map(mode = fresh)"
back = ["pack, place", "route"]
)toml");
  const std::string design =
      write("sub/d.fab", "import mine; design d { netlist = load(\"../in.blif\"); }");
  ASSERT_EQ(build(design).err, "");
  EXPECT_EQ(figureText("pipeline"), "\"map(mode = fresh), pack, place, route\"");
  EXPECT_EQ(figure("seed"), 7);
  EXPECT_EQ(figure("device.channel_width"), 24);
  EXPECT_TRUE(exists(path("out/design.blif")));

  ASSERT_EQ(build(design, {"--seed", "2", "-D", "tracks=30", "--passes", "front, pack", "--emit",
                           "verilog"})
                .err,
            "");
  EXPECT_EQ(figure("seed"), 2);
  EXPECT_EQ(figure("device.channel_width"), 30);
  EXPECT_FALSE(exists(path("out/design.blif")));

  EXPECT_EQ(run({programPath(), "build"}).err, "");
  EXPECT_TRUE(exists(path("results/design.bit")));
  ASSERT_EQ(build(input, {"--no-config"}).status, 0);
  EXPECT_EQ(figureText("device.fabric"), "\"k6_n10\"");

  const std::string own = write("own.fab",
                                "import std.fabrics; design d { netlist = load(\"in.blif\"); "
                                "fabric = k6_n10; pipeline = [front, pack]; }");
  ASSERT_EQ(build(own).err, "");
  EXPECT_EQ(figureText("device.fabric"), "\"k6_n10\"");
  EXPECT_EQ(figureText("pipeline"), "\"map(mode = fresh), pack\"");
}

TEST_F(Pipelines, AProjectsFaultsAreLocated) {
  const auto expect = [&](const std::string& text, const std::string& place,
                          const std::string& says) {
    write("fabc.toml", "# settings\n" + text);
    expectFailure(build(input), 1, {"fabc.toml:" + place, says});
  };
  expect("sead = 1", "2:1:", "did you mean `seed`");
  expect("[build]\nseed = 1", "3:1:", "no key `build.seed`");
  expect("seed = \"one\"", "2:", "[wrong-type]");
  expect("seed = = 1", "2:", "[syntax]");
  expect("passes = \"map, pack, route\"", "2:22:", "`route` needs a placement; add `place`");
  expect("fabric = \"k6_n11\"", "2:11:", "did you mean `k6_n10`");
  expect("fabric = \"\"", "2:11:", "expected one value");
  expect("[pipelines]\nunused = \"place(efort = 2)\"", "3:17:", "did you mean `effort`");
  expect("[pipelines]\na = \"b\"\nb = \"map, a\"", "4:", "contains itself");
  expect("[pipelines]\nmap = \"pack\"", "3:", "[duplicate]");
  expect("activity_scope = \"tb\"", "2:", "needs `activity`");
}

TEST_F(Pipelines, TheReferencePageIsInStep) {
  EXPECT_EQ(readFile(sourcePath("docs/reference/commands.md")),
            fabc({"help", "--no-config", "--as", "markdown"}).out)
      << "run: build/bin/fabc help --as markdown > docs/reference/commands.md";
}

TEST_F(Pipelines, CompletionOffersCommandsFlagsAndLists) {
  write("complete.sh",
        fabc({"help", "--as", "bash"}).out +
            R"(COMP_WORDS=(fabc "$@"); COMP_CWORD=$#; _fabc; echo "${COMPREPLY[*]}")");
  EXPECT_EQ(run({"bash", "complete.sh", "bu"}).out, "build\n");
  EXPECT_EQ(run({"bash", "complete.sh", "build", "--sto"}).out, "--stop-after\n");
  EXPECT_EQ(run({"bash", "complete.sh", "build", "--emit", "blif,tim"}).out,
            "blif,timed_verilog\n");
}

TEST_F(Pipelines, OnlyABoundOnTheCriticalPathFreesTheLowPowerFlow) {
  const auto flowWith = [&](const std::string& line) {
    const std::string text =
        "design d { netlist = load(\"in.blif\"); minimize power; " + line + " }";
    return build(write("d.fab", text), {"--print-pipeline"}).out;
  };
  EXPECT_EQ(flowWith("require mean_net_delay_ns < 100 ns;"), flowWith(""));
  EXPECT_NE(flowWith("require timing.critical_path_ns < 100 ns;"), flowWith(""));
}

TEST_F(Pipelines, CheckKnowsTheBackEndsOfAProject) {
  write("fabc.toml", "emit = \"htlm\"\n");
  expectFailure(run({programPath(), "check", "in.blif"}), 1, {"did you mean `html`"});
}

}  // namespace
}  // namespace fabc::test
