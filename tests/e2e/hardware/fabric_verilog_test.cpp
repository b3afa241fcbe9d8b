#include <regex>
#include <sstream>

#include "backends/blif/blif_writer.h"
#include "compiler/bitstream/decode.h"
#include "compiler/bitstream/encode.h"
#include "compiler/driver/builtins.h"
#include "compiler/support/diagnostics.h"
#include "tests/support/designs.h"
#include "tests/support/hardware.h"

namespace fabc::test {
namespace {

using ::testing::StartsWith;

// Small enough to synthesise, and with every part that a fabric can have.
constexpr std::string_view kTinyFabric = R"(
fabric Tiny {
  size = (3, 3);
  global_networks = 3;
  cluster {
    luts = 2; lut_size = 3; inputs = 5; async_reset = true; clock_gate = true;
    delay_element { bits = 3; step = 60 ps; base = 15 ps; }
  }
  io { pads = 1; }
  routing island { channel_width = 8; fc_in = 50%; fc_out = 50%; segment s { length = 2; } }
  obstacle macro = rect((2, 2), (3, 2));
})";

constexpr std::string_view kTinyBlocks = R"(
fabric TinyBlocks {
  size = (3, 2);
  global_networks = 1;
  cluster {
    luts = 3; lut_size = 3; inputs = 6; clock_gate = true;
    delay_element { bits = 2; step = 60 ps; base = 15 ps; }
  }
  io { pads = 1; }
  routing blocks { channel_width = 8; fc_in = 50%; fc_out = 50%; segment s { length = 1; } }
  obstacle macro = rect((3, 2), (3, 2));
})";

class FabricVerilog : public Hardware {
 protected:
  void emitFabric(const std::string& source, const std::string& fabric,
                  const std::string& configuration = "frames") const {
    const Result result =
        build(source, {"--fabric", fabric, "--emit",
                       concat("fasm, fabric_verilog(configuration = ", configuration, ')')});
    ASSERT_EQ(result.status, 0) << result.err;
  }
  std::string loadedVerdict(const Words& plusArguments = {"+vectors=210"}) const {
    compileSimulation({"fabric.v", "fabric_tb.v"});
    return verdict(plusArguments);
  }
  std::string preloadedVerdict() const {
    compileSimulation({"-DPRELOADED", "fabric.v", "fabric_preloaded.v", "fabric_tb.v"});
    return verdict({"+vectors=100"});
  }
  void expectCleanLint() const {
    EXPECT_EQ(lint({"fabric.v", "fabric_preloaded.v"}), "");
    EXPECT_EQ(lint({"--timing", "fabric.v", "fabric_tb.v"}), "");
  }
  void emitByHand(const Design& design) const {
    emit(design, "bitstream");
    emit(design, "fabric_verilog");
  }

  const std::string lfsr = sourcePath("examples/lfsr.blif");
  const std::string tiny = write("tiny.fab", kTinyFabric);
  const std::string tinyBlocks = write("blocks.fab", kTinyBlocks);
};

TEST_F(FabricVerilog, RunsADesignOnEitherStyleThroughEitherPortAndPreloaded) {
  for (const bool frames : {true, false}) {
    SCOPED_TRACE(frames ? "frames" : "scan");
    emitFabric(lfsr, frames ? tiny : tinyBlocks, frames ? "frames" : "scan");
    EXPECT_EQ(loadedVerdict(), "PASS");
    EXPECT_EQ(preloadedVerdict(), "PASS");
    expectCleanLint();
  }
}

TEST_F(FabricVerilog, TheScanChainEntersEachTileOnceFromItsNeighbour) {
  emitFabric(lfsr, "k6_n10_blocks(size = (3, 2))", "scan");
  std::istringstream map(readFile(path("out/fabric.map")));
  std::vector<std::pair<int, int>> tiles;
  std::string rest;
  for (int x = 0, y = 0; std::getline(map, rest) && map >> x >> y;) tiles.emplace_back(x, y);
  ASSERT_EQ(tiles.size(), 5 * 4 + 1);
  for (size_t i = 1; i < tiles.size(); ++i) {
    EXPECT_EQ(std::abs(tiles[i].first - tiles[i - 1].first) +
                  std::abs(tiles[i].second - tiles[i - 1].second),
              1)
        << i;
  }
}

TEST_F(FabricVerilog, KeepsClocksEdgesAndInitialValues) {
  for (const char* name : {"two_clocks", "derived_clock", "clock_as_data", "latch_fe", "latch_init",
                           "latch_no_clock", "constants", "feedthrough", "unused_inputs"}) {
    SCOPED_TRACE(name);
    emitFabric(sourcePath(concat("tests/data/netlists/", name, ".blif")), "k4_n4");
    EXPECT_EQ(loadedVerdict(), "PASS");
    EXPECT_EQ(preloadedVerdict(), "PASS");
  }
}

TEST_F(FabricVerilog, KeepsAsynchronousResets) {
  emitFabric(write("in.blif", R"(.model resets
.inputs clk clear preset d
.outputs a b c
.subckt $_DFF_PN0_ C=clk R=clear D=d Q=a
.attr init 1
.subckt $_DFF_NP1_ C=clk R=preset D=a Q=b
.subckt $_DFFSR_PPP_ C=clk S=preset R=clear D=b Q=c
.end
)"),
             "k4_n4");
  EXPECT_EQ(loadedVerdict(), "PASS");
  EXPECT_EQ(preloadedVerdict(), "PASS");
}

TEST_F(FabricVerilog, NamesStayText) {
  emitFabric(write("in.blif",
                   ".model end//\n.inputs wire `a \"b /*c fabric_in\n"
                   ".outputs wire */%s\\n\" verilator\n"
                   ".names wire `a \"b /*c verilator\n1111 1\n"
                   ".latch fabric_in */%s\\n\" 0\n.end\n"),
             "k4_n4");
  EXPECT_EQ(loadedVerdict(), "PASS");
  EXPECT_EQ(preloadedVerdict(), "PASS");
  expectCleanLint();
}

TEST_F(FabricVerilog, AGateStopsTheClockOfEitherEdge) {
  for (const Edge edge : {Edge::Rising, Edge::Falling}) {
    const Netlist gated = gatedRegister(edge);
    Design design = compile(write("in.blif", blifText(gated)), tiny, "map");
    design.netlist = std::make_shared<const Netlist>(gated);
    ThreadPool pool(1);
    Context context{pool};
    ReportNode figures;
    const Registry registry = builtinRegistry();
    for (const char* pass : {"pack", "place", "route"})
      registry.pass({pass}).configure({})(design, context, figures);
    emitByHand(design);
    EXPECT_EQ(loadedVerdict(), "PASS");
    EXPECT_EQ(preloadedVerdict(), "PASS");
    edit("fabric.v", "(passing || !used)", "1'b1");
    EXPECT_THAT(loadedVerdict(), StartsWith("FAIL"));
  }
}

TEST_F(FabricVerilog, ADelayElementTakesTheTimeOfItsTap) {
  Design design =
      compile(write("in.blif", ".model m\n.inputs a\n.outputs y\n.names a y\n0 1\n.end\n"), tiny);
  write("out/tb.v", R"(`timescale 1ps / 1ps
      module tb; reg a = 0; wire y; m_preloaded dut (.a(a), .y(y));
        initial begin #10000 a = 1; @(y) $display("%0d", $time - 10000); end
      endmodule)");
  for (const uint8_t tap : {0, 3, 6}) {
    design.routing->delayTaps =
        IdVector<ConnectionId, uint8_t>(design.routing->lutPins.size(), tap);
    emitByHand(design);
    compileSimulation({"-DFABRIC_DELAY_LINES", "fabric.v", "fabric_preloaded.v", "tb.v"});
    EXPECT_EQ(verdict(), concat(15 + 60 * tap));
  }
  compileSimulation({"-DFABRIC_DELAY_LINES", "fabric.v", "fabric_tb.v"});
  EXPECT_EQ(verdict({"+vectors=20"}), "PASS");
}

// The decoder says which bits are in use, so this also holds the Verilog to the format.
TEST_F(FabricVerilog, AFlippedBitFailsExactlyIfItIsInUse) {
  const std::string fabric = write("one.fab", R"(fabric One { size = (1, 1); global_networks = 1;
      cluster { luts = 1; lut_size = 2; inputs = 2; } io { pads = 1; }
      routing island { channel_width = 4; fc_in = 100%; fc_out = 100%; segment s { length = 1; } } })");
  const Design design = compile(write("in.blif",
                                      ".model m\n.inputs c a b\n.outputs q\n"
                                      ".names a b d\n10 1\n.latch d q re c 1\n.end\n"),
                                fabric);
  emitByHand(design);
  ASSERT_EQ(loadedVerdict(), "PASS");
  const EncodedDesign encoded = encode(design);
  const std::string original = blifText(decode(*design.device, encoded.bitstream, encoded.symbols));
  int inUse = 0;
  for (uint64_t bit = 0; bit < encoded.bitstream.bitCount(); ++bit) {
    Bitstream flipped = encoded.bitstream;
    flipped.setBit(bit, !flipped.bit(bit));
    write("out/design.bit", flipped.serialise());
    std::string decoded;
    Diagnostics().attempt(
        [&] { decoded = blifText(decode(*design.device, flipped, encoded.symbols)); });
    inUse += decoded != original ? 1 : 0;
    EXPECT_THAT(verdict({"+vectors=40"}), StartsWith(decoded == original ? "PASS" : "FAIL"))
        << "bit " << bit;
  }
  EXPECT_GT(inUse, 20);
}

TEST_F(FabricVerilog, ABrokenFabricFails) {
  struct Fault {
    std::string configuration, from, to, verdict;
  };
  for (const Fault& fault : std::vector<Fault>{
           {"frames", "out = choices[select];", "out = choices[select ^ 1];", "FAIL"},
           {"frames", "out = choices[select];", "out = select == 2 ? 1'bx : choices[select];",
            "is x"},
           {"frames", "is_output && !hold", "is_output", "driven too early"},
           {"frames", "q = differs ^ starts_high", "q = differs", "after vector"},
           {"scan", "config_enable ? 0 : stored", "stored", "quiet"},
           {"scan", "scan_out = stored[0]", "scan_out = stored[BITS > 1]", "chain is broken"}}) {
    emitFabric(lfsr, "k4_n4", fault.configuration);
    edit("fabric.v", fault.from, fault.to);
    EXPECT_THAT(loadedVerdict(), AllOf(StartsWith("FAIL"), HasSubstr(fault.verdict))) << fault.to;
  }
}

TEST_F(FabricVerilog, TheTestbenchRefusesABadBitstreamAndEndsALoop) {
  emitFabric(lfsr, "k4_n4(size = (2, 2))");
  const std::string foreign = write("foreign.bit", readFile(path("out/design.bit")));
  emitFabric(lfsr, "k4_n4");
  std::string bytes = readFile(path("out/design.bit"));
  EXPECT_THAT(loadedVerdict({"+bitstream=missing"}), HasSubstr("FAIL: cannot open"));
  EXPECT_THAT(verdict({"+bitstream=" + foreign}), HasSubstr("for another fabric"));
  EXPECT_THAT(verdict({"+bitstream=" + write("long.bit", bytes + 'x')}), HasSubstr("length"));
  const std::string map = readFile(path("out/fabric.map"));
  write("out/fabric.map", map.substr(0, map.rfind('\n', map.size() - 2)));
  EXPECT_THAT(verdict(), HasSubstr("fabric.map is for another fabric"));
  write("out/fabric.map", map);
  bytes[40] ^= 1;
  EXPECT_THAT(verdict({"+bitstream=" + write("bad.bit", bytes)}), HasSubstr("is damaged"));

  const std::string ring = write("out/ring.fasm", "X1Y1.LE0.LUT[0]\nX1Y1.LE0.PIN0.LE0\n");
  ASSERT_EQ(fabc({"assemble", ring, "-o", path("out")}).status, 0);
  EXPECT_EQ(verdict(), "FAIL: a loop oscillates");
}

TEST_F(FabricVerilog, SynthesisesWithOnlyItsOwnLatches) {
  for (const bool frames : {true, false}) {
    emitFabric(lfsr, frames ? tiny : tinyBlocks, frames ? "frames" : "scan");
    const double latches = figure("device.clusters") + (frames ? figure("device.config_bits") : 0);
    yosys(concat("read_verilog out/fabric.v; synth -top fabric -noabc; flatten; ",
                 "select -assert-count ", latches, " t:$_DLATCH*"));
  }
}

TEST_F(FabricVerilog, OutsideToolsProveThePreloadedForm) {
  emitFabric(lfsr, tiny);
  yosys(
      "read_verilog out/fabric.v out/fabric_preloaded.v; synth -flatten -top lfsr_preloaded; "
      "dffunmap; write_blif preloaded.blif");
  yosys(concat("read_blif ", write("lfsr.blif", readFile(lfsr)),
               "; techmap; dffunmap; write_blif source.blif"));
  EXPECT_TRUE(abcFindsEqual(path("source.blif"), path("preloaded.blif")));
}

TEST_F(FabricVerilog, TheConstraintsCutEveryLoop) {
  for (const std::string& fabric : {tiny, tinyBlocks}) {
    emitFabric(lfsr, fabric);
    const std::string constraints = readFile(path("out/fabric.sdc"));
    const std::regex cut(R"(set_disable_timing \[get_pins \$\{fabric_instance\}(\S+)/out\])");
    std::string cuts;
    for (auto at = std::sregex_iterator(constraints.begin(), constraints.end(), cut);
         at != std::sregex_iterator(); ++at) {
      const std::string cells = "fabric/c:" + std::regex_replace(at->str(1), std::regex("/"), ".");
      cuts += concat("select -assert-min 1 ", cells, "; delete ", cells, "; ");
    }
    const auto loopsAfter = [&](const std::string& script) {
      return run(
          {"yosys", "-q", "-p",
           concat("read_verilog out/fabric.v; hierarchy -top fabric; proc; ",
                  "setattr -mod -set keep_hierarchy 1 *fabric_mux* *fabric_element*; flatten; ",
                  script, "setattr -mod -unset keep_hierarchy *; flatten; scc -expect 0")});
    };
    EXPECT_THAT(loopsAfter("").err, HasSubstr("SCCs but expected 0"));
    const Result afterCuts = loopsAfter(cuts);
    EXPECT_EQ(afterCuts.status, 0) << afterCuts.err;
  }
}

TEST_F(FabricVerilog, EqualTilesShareAModuleAndNoDesignShows) {
  const auto modulesAt = [&](const std::string& size) {
    emitFabric(lfsr, concat("k4_n4(tracks = 12, size = ", size, ')'));
    const std::string text = readFile(path("out/fabric.v"));
    int count = 0;
    for (size_t at = 0; (at = text.find("\nmodule ", at + 1)) != std::string::npos;) ++count;
    return count;
  };
  const int ofLarge = modulesAt("(9, 8)");
  EXPECT_EQ(modulesAt("(4, 4)"), ofLarge);
  const std::string forLfsr = readFile(path("out/fabric.v"));
  emitFabric(write("in.blif", multiplierBlif(2)), "k4_n4(tracks = 12, size = (4, 4))");
  EXPECT_TRUE(readFile(path("out/fabric.v")) == forLfsr);
}

}  // namespace
}  // namespace fabc::test
