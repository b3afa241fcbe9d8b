#include "compiler/bitstream/encode.h"
#include "compiler/bitstream/features.h"
#include "compiler/timing/routed_delays.h"
#include "passes/pack/pack.h"
#include "passes/verify/verify.h"
#include "tests/unit/physical/workbench.h"

namespace fabc::test {
namespace {

constexpr const char* kBlockFabrics = R"(import std.fabrics;
fabric Small extends k6_n10_soc {
  ram ram32k { words = 16; width = 8; narrowest = 2; byte = 4; height = 2; column = 2; every = 4; area = 0.2; }
  multiplier mult36 { width = 8; narrowest = 4; height = 2; column = 4; every = 4; area = 0.2;
                      delay = [2 ns, 1 ns]; }
}
fabric Holed extends Small { size = (9, 7); obstacle hole = rect((5, 3), (7, 4)); }
fabric Tiny extends Small { size = (3, 3); }
fabric Low extends Small { size = (9, 2); }
fabric Frugal extends Small {
  cluster { clock_gate = true; delay_element { bits = 4; step = 100 ps; base = 15 ps; } }
}
)";

constexpr const char* kEverything = R"(
module t(input clk, rst, step, input [7:0] a, b, inout pad, output [7:0] word, output [23:0] sum,
         output reg [15:0] product, output seen);
  (* ram_style = "block" *) reg [7:0] store [0:31];
  reg [7:0] out, held;
  reg [23:0] total = 0;
  initial begin store[1] = 8'h5a; store[17] = 8'h81; end
  (* use_dsp = "yes" *) wire signed [15:0] next = $signed(held) * $signed(b);
  always @(posedge clk) begin
    if (step) store[a[4:0]] <= b;
    out <= store[b[4:0]];
    held <= a;
    product <= next;
    if (rst) total <= 1; else if (step) total <= total - {a, b, a};
  end
  assign word = out, sum = total, pad = step ? a[0] : 1'bz, seen = pad;
endmodule)";

class HardBlocks : public Workbench {
 protected:
  std::string declared(const std::string& verilog, const std::string& fabric,
                       const std::string& rules = "") const {
    write("t.v", verilog);
    return write("t.fab", concat(kBlockFabrics, "design d { netlist = load(\"t.v\"); fabric = ",
                                 fabric, "; ", rules, " }"));
  }
  Design routed(const std::string& verilog, const std::string& fabric,
                const std::string& rules = "") const {
    return compile(declared(verilog, fabric, rules), fabric, "map, pack, place, route, verify");
  }
};

std::string sumOf(int bits) {
  return concat("(* use_carry = \"yes\" *) module t(input [", bits - 1, ":0] a, b, output [",
                bits - 1, ":0] y); assign y = a + b; endmodule");
}

TEST_F(HardBlocks, EveryUsedBitOfABlockAChainAControlOrAPadIsCheckedByTheProof) {
  const Design design = routed(kEverything, "Small");
  const EncodedDesign encoded = encode(design);
  const auto derivation = std::make_shared<const Derivation>(Derivation());
  const auto verdictOf = [&](const EncodedDesign& files) {
    Netlist golden = *design.netlist;
    golden.derivation = nullptr;
    return verify::verifyBitstream(golden, *design.device, files, {}, derivation).verdict;
  };
  ASSERT_EQ(verdictOf(encoded), Verdict::Equivalent);
  const Features features(*design.device);
  std::map<std::string, int> flipped;
  for (const Site& site : design.floorplan->sites) {
    for (const Feature& feature : features.at(site.tile)) {
      const std::string kind = feature.name.substr(feature.name.rfind('.') + 1);
      if (!feature.name.starts_with("BLOCK.") && kind != "CARRY" && kind != "ENABLE" &&
          kind != "SYNC_RESET" && kind != "RESETS_HIGH" && kind != "USES_ENABLE")
        continue;
      for (uint64_t bit = feature.field.offset; bit < feature.field.offset + feature.field.width;
           ++bit) {
        if (!encoded.bitstream.bit(bit) || ++flipped[kind] > 4) continue;
        EncodedDesign damaged = encoded;
        damaged.bitstream.setBit(bit, false);
        EXPECT_EQ(verdictOf(damaged), Verdict::Different) << feature.name << " bit " << bit;
      }
    }
  }
  for (const char* kind : {"CARRY", "ENABLE", "SYNC_RESET", "RESETS_HIGH", "USES_ENABLE",
                           "contents", "mode", "clock0", "signed_a", "signed_b", "registered_out"})
    EXPECT_GT(flipped[kind], 0) << kind;
}

TEST_F(HardBlocks, AMultiplierTakesTheRegistersNextToItsPins) {
  const Design design = routed(
      "module t(input clk, input [7:0] a, b, output reg [15:0] y); reg [7:0] p, q;"
      "(* use_dsp = \"yes\" *) wire [15:0] m = p * q;"
      "always @(posedge clk) begin p <= a; q <= b; y <= m; end endmodule",
      "Small");
  EXPECT_EQ(design.netlist->count(CellKind::FlipFlop), 32);
  EXPECT_EQ(design.packing->graph.elements().size(), 0);
  const BlockType& type =
      design.floorplan->blocks[design.packing->graph.hardGroups()[HardGroupId(0)].type];
  EXPECT_NEAR(RoutedTiming(design).timer.criticalPath(), type.clockToQ + 2000 + type.setup, 0.01);
}

TEST_F(HardBlocks, APathAlongAChainTakesItsRipplesAndHops) {
  const Design design = routed(sumOf(25), "Holed");
  const BlockGraph& graph = design.packing->graph;
  ASSERT_EQ(graph.chains().items().size(), 25);
  Timer timer(*design.netlist, graph, *design.floorplan);
  const ConnectionDelays none(graph.connections().size(), 0);
  timer.analyze(none);
  const ClusterType& cluster = design.floorplan->cluster;
  const double expected = design.floorplan->io.inputDelay + 235 + 300 + 23 * 10 + 2 * 160 + 300 +
                          cluster.lutOutputDelay + design.floorplan->io.outputDelay;
  EXPECT_NEAR(timer.criticalPath(), expected, 0.01);
  const TimingPath path = timer.traceCriticalPath(none);
  ASSERT_EQ(path.stages.size(), 4);
  EXPECT_TRUE(path.stages[1].isCarry);
  EXPECT_EQ(path.stages[1].block, graph.chains().items().front());
  double total = 0;
  for (const TimingPath::Stage& stage : path.stages) total += stage.cellDelay;
  EXPECT_NEAR(total, expected, 0.01);
}

TEST_F(HardBlocks, AChainTallerThanTheFabricIsCut) {
  const Design design = routed(sumOf(50), "Low");
  const auto& chains = design.packing->graph.chains();
  EXPECT_EQ(chains.size(), 3);
  EXPECT_EQ(chains.items().size(), 54);
  for (const ChainId chain : chains.ids()) EXPECT_LE(chains[chain].size(), 20);
}

TEST_F(HardBlocks, BlocksAndChainsObeyRegions) {
  const Design design = routed(kEverything, "Holed", "keep_in \"*\" = rect((1, 1), (4, 7));");
  const BlockGraph& graph = design.packing->graph;
  ASSERT_GE(graph.hardGroups().size(), 3);
  for (const BlockId block : graph.blocks()) {
    EXPECT_TRUE(graph[block].isPad() || tileOfBlock(design, block).x <= 4);
  }
}

TEST_F(HardBlocks, ADesignThatDoesNotFitIsToldOfEachResource) {
  Design design = compile(declared(kEverything, "Small"), "Small", "map");
  design.fabric = compile(declared(sumOf(2), "Tiny"), "Tiny", "map").fabric;
  const std::string fault = faultOf([&] { pack::pack(design, {}, context); });
  EXPECT_THAT(fault, HasSubstr("does-not-fit"));
  EXPECT_THAT(fault, HasSubstr("it needs 2 of `ram32k`, and the fabric has 1"));
  EXPECT_THAT(fault, HasSubstr("it needs 1 of `mult36`, and the fabric has 0"));
}

TEST_F(HardBlocks, SavedIrResumesAtEachStageToTheSameBits) {
  const std::string input = declared(kEverything, "Holed");
  ASSERT_EQ(build(input).status, 0);
  const std::string bits = readFile(path("out/design.bit"));
  for (const char* stage : {"pack", "place", "route"}) {
    ASSERT_EQ(
        fabc({"build", input, "-o", path(stage), "--stop-after", stage, "--emit", "ir"}).status, 0);
    const Result resumed = build(path(concat(stage, "/design.fir")));
    ASSERT_EQ(resumed.status, 0) << resumed.err;
    EXPECT_EQ(readFile(path("out/design.bit")), bits) << stage;
  }
}

TEST_F(HardBlocks, OtherFlowsAndThePicturesWorkBesideBlocks) {
  const std::string input = declared(kEverything, "Frugal");
  for (const Words& flow :
       {Words{"--minimize", "power"},
        Words{"--passes", "map, pack, place(start = min_cut), route, balance, power, verify",
              "--emit", "html,svg"}}) {
    const Result result = build(input, flow);
    ASSERT_EQ(result.status, 0) << result.err;
    EXPECT_EQ(figureText("verify.subject"), "\"bitstream\"");
    EXPECT_EQ(figure("netlist.multipliers"), 1);
    EXPECT_GT(figure("power.blocks_pj_per_cycle"), 0);
  }
  EXPECT_THAT(readFile(path("out/layout.svg")), HasSubstr("class='blocks'"));
}

}  // namespace
}  // namespace fabc::test
