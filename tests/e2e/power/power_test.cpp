#include <cmath>

#include "tests/support/designs.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

class Power : public Sandbox {
 protected:
  /// Of a net in the last report.
  double netFigure(const std::string& name, const std::string& key) const {
    for (int i = 0; !figureText(concat("power.nets.", i, ".name")).empty(); ++i) {
      if (figureText(concat("power.nets.", i, ".name")) == '"' + name + '"')
        return figure(concat("power.nets.", i, '.', key));
    }
    ADD_FAILURE() << "no net " << name;
    return -1;
  }

  std::string design(const std::string& lines) const {
    return "design d { netlist = load(\"gate.blif\");\n" + lines + "\n}";
  }
  Result withActivity(const std::string& name, const std::string& text,
                      std::vector<std::string> options = {}) const {
    options.insert(options.end(),
                   {"--activity", write(name, text), "--passes", "map, power(cycles = 512)"});
    return build(gate, options);
  }

  const std::string gate =
      write("gate.blif",
            ".model top\n.inputs clk a b[0] b[1]\n.outputs y q\n.names a b[0] b[1] y\n111 1\n"
            ".latch a q re clk 0\n.end\n");
  const std::string header = R"($timescale 1 ns $end
$scope module tb $end $var wire 1 x a $end $scope module dut $end
$var wire 1 ! clk $end $var wire 1 " a $end $var wire 2 # b [1:0] $end
$upscope $end $upscope $end $enddefinitions $end
)";
};

TEST_F(Power, ThePartsAddUpAndScale) {
  const std::string input = write("in.blif", multiplierBlif(6));
  ASSERT_EQ(build(input).status, 0);
  EXPECT_EQ(figureText("power.wires"), "\"routed\"");
  EXPECT_NEAR(figure("power.frequency_mhz"), 1000 / figure("timing.critical_path_ns"), 0.01);
  double sum = 0;
  for (const char* kind : {"routing", "logic", "clock", "glitch", "leakage"}) {
    EXPECT_GT(figure(concat("power.", kind, "_mw")), 0) << kind;
    sum += figure(concat("power.", kind, "_mw"));
  }
  EXPECT_NEAR(sum, figure("power.total_mw"), 1e-4);
  EXPECT_NEAR(figure("power.instances.0.total_mw"), sum, 1e-4);
  const double energy = figure("power.dynamic_pj_per_cycle");
  const double leakage = figure("power.leakage_mw");
  ASSERT_EQ(build(input, {"--passes", "map, pack, place, route, power(frequency = 50 MHz)"}).status,
            0);
  EXPECT_NEAR(figure("power.dynamic_mw"), energy * 0.05, 1e-5);
  ASSERT_EQ(build(input, {"--fabric", "k6_n10(size = (8, 8))"}).status, 0);
  EXPECT_GT(figure("power.leakage_mw"), 6.2 * leakage);
  for (const auto& [passes, error] : {std::pair{"map, power", 0.8},
                                      {"map, pack, power", 0.3},
                                      {"map, pack, place, power", 0.23}}) {
    EXPECT_THAT(build(input, {"--passes", passes}).out, HasSubstr("with estimated wires"));
    EXPECT_NEAR(std::log2(figure("power.dynamic_pj_per_cycle") / energy), 0, error) << passes;
  }
}

TEST_F(Power, ANetTakesHalfCVSquaredForEachToggle) {
  ASSERT_EQ(build(gate, {"--after", "verify=power(frequency = 1 GHz)"}).status, 0);
  const double volts = figure("power.voltage_v");
  EXPECT_NEAR(
      netFigure("a", "dynamic_mw"),
      netFigure("a", "toggles") * netFigure("a", "capacitance_ff") * volts * volts / 2 / 1000,
      1e-5);
}

TEST_F(Power, EachNodeIsMoreFrugalThanTheLastAndUsersMayBringTheirOwn) {
  const std::string input = write("in.blif", multiplierBlif(5));
  double last = 1e9;
  for (const char* node : {"n90", "n65", "n45", "n32"}) {
    ASSERT_EQ(build(input, {"--fabric", concat("k6_n10(derived = true, tech = ", node, ')')}).err,
              "");
    EXPECT_LT(figure("power.dynamic_pj_per_cycle"),
              std::exchange(last, figure("power.dynamic_pj_per_cycle")))
        << node;
  }
  std::string text = readFile(sourcePath("stdlib/tech/n45.toml"));
  ASSERT_EQ(build(input).status, 0);
  const double usual = figure("power.dynamic_pj_per_cycle");
  write("mine.toml", text.replace(text.find("voltage_v = 0.9"), 15, "voltage_v = 1.8"));
  const std::string mine = write("d.fab",
                                 "import std.fabrics; design d { netlist = load(\"in.blif\"); "
                                 "fabric = k6_n10(tech = \"mine.toml\"); }");
  ASSERT_EQ(build(mine).err, "");
  EXPECT_NEAR(figure("power.dynamic_pj_per_cycle"), 4 * usual, 1e-4);
  write("mine.toml", text.replace(text.find("voltage_v"), 9, "voltag_v"));
  expectFailure(build(mine), 1, {"mine.toml:", "voltage_v"});
}

TEST_F(Power, WorksWithAnyNumberOfClocks) {
  Random random(3);
  for (const int clocks : {0, 1, 3}) {
    const std::string input = write(
        "in.blif",
        randomBlif(
            {.luts = 60, .flipFlops = 8 * clocks, .clocks = std::max(clocks, 1), .bothEdges = true},
            random));
    ASSERT_EQ(build(input).status, 0);
    EXPECT_EQ(figure("power.clock_mw") > 0, clocks > 0);
  }
}

TEST_F(Power, IsSplitByInstance) {
  const std::string source = write("d.fab", R"(import std.netlists;
netlist Top { clock clk; input a[6], run; output y[12], n[4];
  big: Multiplier(bits = 6, a = a, b = ~a, product = y);
  small: Counter(bits = 4, clk = clk, enable = run, clear = 0, count = n); }
design d { netlist = Top; })");
  ASSERT_EQ(build(source).err, "");
  EXPECT_EQ(figureText("power.instances.1.name"), "\"big\"");
  EXPECT_THAT(figureText("power.instances"), HasSubstr("\"small\""));
  EXPECT_LT(figure("power.instances.1.dynamic_mw"), figure("power.dynamic_mw"));
}

TEST_F(Power, TheDesignSetsItsInputs) {
  const std::vector<std::string> passes{"--passes", "map, power(cycles = 512)"};
  ASSERT_EQ(
      build(write("d.fab", design("toggle_rate \"*\" = 0.1; probability a = 80%; constant b = 3;")),
            passes)
          .err,
      "");
  EXPECT_NEAR(netFigure("a", "toggles"), 0.1, 0.01);
  EXPECT_EQ(netFigure("y", "toggles"), netFigure("a", "toggles"));
  EXPECT_EQ(netFigure("clk", "toggles"), 2);
  ASSERT_EQ(build(write("d.fab", design("constant b = 2; constant clk = 0;")), passes).err, "");
  EXPECT_EQ(netFigure("y", "toggles"), 0);
  EXPECT_EQ(figure("power.clock_mw"), 0);
  expectRefusal("d.fab", design("probability a = 1.5; // HERE"), "out-of-range");
  expectRefusal("d.fab", design("probability a = 0.1;\ntoggle_rate a = 0.5; // HERE"),
                "out-of-range", "at most 0.2");
  expectRefusal("d.fab", design("constant b = 4; // HERE"), "wrong-width");
  expectRefusal("d.fab",
                "netlist N { input m[2][2]; output y = ^m; }\ndesign d { netlist = N; constant m = "
                "1; } // HERE",
                "wrong-width", "each of its words");
  expectRefusal("d.fab", design("toggle_rate clk = 0.5; // HERE"), "cannot-obey", "is a clock");
  expectRefusal("d.fab", design("constant y = 1; // HERE"), "no-match");
  expectRefusal("d.fab", design("activity = \"x.vcd\"; // HERE"), "wrong-type");
}

TEST_F(Power, ReadsVcd) {
  std::string text = header + "#0 $dumpvars 0! 0\" b11 # 0x $end\n";
  for (int cycle = 0; cycle < 100; ++cycle)
    text += concat('#', 10 * cycle + 5, " 1! ",
                   cycle % 4 == 0 ? concat(cycle / 4 % 2 == 0 ? 1 : 0, '"') : "", " #",
                   10 * cycle + 10, " 0!\n");
  ASSERT_EQ(withActivity("run.vcd", text).err, "");
  EXPECT_EQ(netFigure("a", "toggles"), 0.25);
  EXPECT_NEAR(netFigure("y", "toggles"), 0.25, 0.02);
  EXPECT_NEAR(figure("power.share_from_file"), 4.0 / 6, 1e-6);
  expectFailure(withActivity("run.vcd", text, {"--activity-scope", "tb"}), 0, {"[assumed-cycles]"});
  EXPECT_EQ(netFigure("a", "toggles"), 0);
  ASSERT_EQ(build(write("d.fab", design("activity = load(\"run.vcd\", scope = \"tb.dut\");"))).err,
            "");
  EXPECT_EQ(netFigure("a", "toggles"), 0.25);
  expectFailure(withActivity("run.vcd", text, {"--activity-scope", "other"}), 1,
                {"[no-match]", "`tb.dut.clk`", "`b[0]`"});
}

// A look at each of their bits would take an hour.
TEST_F(Power, WideMemoriesInADumpCostNothing) {
  std::string text = "$var wire 1 ! clk $end $var wire 5 # b [-2:2] $end\n";
  for (int i = 0; i < 5000; ++i) text += concat("$var reg 16777216 m", i, " memory", i, " $end\n");
  text += "$enddefinitions $end #0 0! b0 # #1 1! b00010 # #2 0! b0 # #3 1! b00100 # #4 0!\n";
  ASSERT_EQ(withActivity("run.vcd", text).err, "");
  EXPECT_EQ(netFigure("b[0]", "toggles"), 0.5);
  EXPECT_EQ(netFigure("b[1]", "toggles"), 1);
}

TEST_F(Power, ReadsWhatIcarusDumps) {
  ASSERT_EQ(build(gate, {"--passes", "map", "--emit", "verilog"}).status, 0);
  write("tb.v", R"(module tb; reg clk = 0, a = 0; always #5 clk = ~clk; always #50 a = ~a;
    top dut(.clk(clk), .a(a), .\b[0] (1'b1), .\b[1] (1'b1));
    initial begin $dumpfile("run.vcd"); $dumpvars(0, tb); #10001 $finish; end endmodule)");
  ASSERT_EQ(run({"sh", "-c", "iverilog out/design.v tb.v && vvp a.out && gzip run.vcd"}).status, 0);
  ASSERT_EQ(build(gate, {"--activity", path("run.vcd.gz")}).err, "");
  EXPECT_EQ(figure("power.share_from_file"), 1);
  EXPECT_NEAR(netFigure("y", "toggles"), 0.2, 1e-3);
}

TEST_F(Power, ReadsSaifAndAce) {
  ASSERT_EQ(
      withActivity("run.saif",
                   R"((SAIFILE (DIRECTION "backward") (DIVIDER /) (TIMESCALE 1 ns) (DURATION 1000)
    (INSTANCE tb (INSTANCE dut (NET (clk (T0 500) (T1 500) (TC 200)) // the clock
      (b\[1\] (T0 250) (T1 750) (TX 0) (TC 30) (IG 0)))))))")
          .err,
      "");
  EXPECT_NEAR(netFigure("b[1]", "toggles"), 0.3, 1e-6);
  ASSERT_EQ(withActivity("run.act", "clk 0.5 2\r\nq 0.1 0.125\r\nunknown 0.5 0.5\r\n").err, "");
  EXPECT_EQ(netFigure("q", "toggles"), 0.125);
}

TEST_F(Power, MalformedActivityIsLocated) {
  EXPECT_THAT(withActivity("a.act", "a 0.5    zz\n").err, HasSubstr("a.act:1:10:"));
  EXPECT_THAT(withActivity("a.act", "a 0.5    zz\n", {"--diagnostics", "json"}).err,
              HasSubstr("\"column\": 10"));
  const auto expect = [&](const std::string& name, const std::string& text, int line,
                          const std::string& says) {
    expectFailure(withActivity(name, text), 1, {concat(name, ':', line, ':'), says});
  };
  expect("a.vcd", header.substr(0, 70), 2, "cut off");
  expect("a.vcd", header + "#0 0!\n#5 b1", 6, "cut off");
  expect("a.vcd", header + "#0 0!\n#5 1?", 6, "no `$var` declares");
  expect("a.vcd", header + "#10 0!\n#5 1!", 6, "time goes back");
  expect("a.vcd", header + "#0 b101 #", 5, "3 bits");
  expect("a.saif", "(SAIFILE (DURATION 10)\n(INSTANCE top (NET (a (T1 5) (TC", 2, "cut off");
  expect("a.saif", "(SAIFILE (DURATION 10)\n(INSTANCE top (NET (a (T1 50) (TC 1)))))", 2,
         "longer than");
  expect("a.act", "a 0.5 0.5\nq 0.5\ny 1 0", 2, "toggles");
  expect("a.act", "a 1.5 0.5", 1, "probability");
  expectFailure(withActivity("a.txt", ""), 1, {"[unknown-format]"});
}

TEST_F(Power, IcarusCountsTheSameGlitches) {
  const std::string input = write("in.blif", multiplierBlif(6));
  std::vector<double> glitches;
  for (const char* passes :
       {"map, pack, place, route, power", "map, pack, place, route, balance, power"}) {
    ASSERT_EQ(
        build(input, {"--fabric", "k6_n10_lp", "--passes", passes, "--emit", "timed_verilog"}).err,
        "");
    const Result simulated =
        run({"sh", "-c", "cd out && iverilog -g2012 timed.v timed_tb.v && vvp a.out"});
    EXPECT_THAT(simulated.out, ::testing::EndsWith("PASS\n")) << simulated.err;
    int timed = 0;
    int settled = 0;
    ASSERT_EQ(std::sscanf(simulated.out.c_str(), "toggles: %d simulated, %*d predicted, %d", &timed,
                          &settled),
              2);
    glitches.push_back(timed - settled);
    EXPECT_NEAR(glitches.back() / 128, figure("power.lut_glitches"), 0.05 * glitches[0] / 128);
  }
  EXPECT_LT(glitches[1], 0.4 * glitches[0]);
}

TEST_F(Power, SaysWhenGlitchesAreTooManyToFollow) {
  // Through a chain of parity gates, glitches grow with the square of its length.
  const std::string design = write("d.fab", R"(netlist Chain(n = 9000) {
    input a[6]; output y; wire w[n];
    w[5:0] = a;
    for i in 6..n { w[i] = table(0x6996966996696996, w[i - 1], w[i - 2], w[i - 3], w[i - 4], w[i - 5], w[i - 6]); }
    y = w[n - 1]; }
  design d { netlist = Chain; })");
  ASSERT_EQ(build(design, {"--passes", "map(mode = keep), power"}).err, "");
  EXPECT_THAT(figureText("power.assumptions"), HasSubstr("lower bound"));
  ASSERT_EQ(build(design, {"--passes", "map(mode = keep), power", "-D", "n=200"}).err, "");
  EXPECT_THAT(figureText("power.assumptions"), ::testing::Not(HasSubstr("lower bound")));
}

}  // namespace
}  // namespace fabc::test
