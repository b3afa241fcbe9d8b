// Verilog, BLIF and saved IR of netlists with hard cells, load controls and tri-state ports.
#include "backends/blif/blif_writer.h"
#include "backends/ir/ir_writer.h"
#include "backends/verilog/verilog_model.h"
#include "backends/verilog/verilog_writer.h"
#include "compiler/frontend/load_design.h"
#include "compiler/frontend/saved/saved_ir.h"
#include "compiler/ir/check/legality.h"
#include "compiler/ir/netlist/hardware.h"
#include "compiler/ir/netlist/ports.h"
#include "compiler/proof/equivalence.h"
#include "passes/map/tiling/tiling.h"
#include "tests/support/designs.h"
#include "tests/support/harness.h"
#include "tests/unit/tiling/hard_designs.h"

namespace fabc::test {
namespace {

using HardWriters = Sandbox;
using OutputRole = OutputPort::Role;

void addTriState(Netlist& netlist, const std::string& name, CellId value, CellId enable) {
  netlist.outputs.push_back({.name = name, .driver = value, .role = OutputRole::TriState});
  netlist.outputs.push_back(
      {.name = enableName(name), .driver = enable, .role = OutputRole::Enable});
}

/// One of each new thing. `pad[1]` is two-way, and `pad[0]` is only read.
Netlist sampler() {
  Netlist netlist{.name = "sampler", .remarks = {"a \"remark\"\non two lines"}};
  const auto input = [&](const std::string& name) {
    return netlist.cells.add({.kind = CellKind::Input, .name = name});
  };
  const auto after = [](CellId hard, int bit) { return CellId(hard.index() + 1 + bit); };
  const CellId clock = input("clk");
  const CellId a = input("a");
  const CellId b = input("b");
  const CellId low = input("pad[0]");
  const CellId high = input("pad[1]");
  const CellId one = netlist.addLut({}, TruthTable(0, true));
  const CellId held = netlist.cells.add({.kind = CellKind::FlipFlop,
                                         .load = Trigger::Low,
                                         .syncReset = Trigger::High,
                                         .resetsHigh = true,
                                         .name = "held",
                                         .inputs = {high, clock, a, low}});
  const CellId first = netlist.addHard(adderPrimitive(), {a, b, one}, "first");
  const CellId second =
      netlist.addHard(adderPrimitive(), {low, high, after(first, Adder::kCarryOut)}, "second");
  const CellId block = netlist.addHard(
      makePrimitive(
          UserBlock{
              "turn",
              "module turn(input c, input [1:0] d, input how, output reg [1:0] q);\n"
              "  initial q = 0;\n  always @(posedge c) q <= how ? {d[0], d[1]} : d;\nendmodule"},
          {{"c", HardPort::Role::Clock},
           {"d", HardPort::Role::Input, 2, 0},
           {"how", HardPort::Role::Setting},
           {"q", HardPort::Role::Output, 2, 0}}),
      {clock, a, b, one}, "turner");
  netlist.outputs = {{.name = "q", .driver = held},
                     {.name = "s", .driver = after(second, Adder::kSum)},
                     {.name = "t", .driver = after(block, 1)}};
  addTriState(netlist, "pad[1]", a, b);
  addTriState(netlist, "z", held, a);
  netlist = withoutDeadCells(std::move(netlist));
  checkNetlist(netlist);
  return netlist;
}

std::string samplerBench(const std::string& pads) {
  return R"(module tb;
  reg clk = 0, a = 0, b = 0, low = 0, outside = 0, held = 0, turned = 0;
  wire [1:0] pad = {b ? 1'bz : outside, low};
  wire q, s, t, z;
  integer faults = 0;
  sampler dut(.clk(clk), .a(a), .b(b), .q(q), .s(s), .t(t), .z(z), )" +
         pads + R"();
  initial begin
    repeat (200) begin
      #1 {a, b, low, outside} = $random;
      #1 clk = 1;
      held = low ? 1 : a ? held : pad[1];
      turned = a;
      #1 clk = 0;
      if (pad[1] !== (b ? a : outside) || q !== held || z !== (a ? held : 1'bz) || t !== turned ||
          s !== (low ^ pad[1] ^ (a | b)))
        faults = faults + 1;
    end
    $display("%0d", faults);
  end
endmodule
)";
}

TEST_F(HardWriters, BothKindsOfVerilogRunInIcarus) {
  for (const bool isModel : {false, true}) {
    write("sampler.v", (isModel ? verilogModel : verilogText)(sampler()));
    write("tb.v", samplerBench(isModel ? ".pad(pad)" : R"(.\pad[0] (pad[0]), .\pad[1] (pad[1]))"));
    EXPECT_EQ(run({"iverilog", "-g2001", "sampler.v", "tb.v"}).err, "");
    EXPECT_EQ(run({"vvp", "a.out"}).out, "0\n");
  }
}

TEST_F(HardWriters, YosysAndVerilatorReadTheModels) {
  Random random(3);
  write("cells.v", verilogText(*randomHardCells(2, random)));
  yosys("read_verilog cells.v; hierarchy -check -top cells; proc; check -assert");
  EXPECT_EQ(run({"verilator", "--lint-only", "-Wall", "cells.v"}).err, "");
}

TEST_F(HardWriters, ABusIsTwoWayIfABitIsOrIfItsBitsDiffer) {
  const std::vector<WholePort> ports = wholePorts(sampler());
  EXPECT_EQ(findNamed(ports, "pad")->direction, WholePort::Direction::TwoWay);
  Netlist netlist;
  const CellId three = netlist.cells.add({.kind = CellKind::Input, .name = "p[3]"});
  netlist.cells.add({.kind = CellKind::Input, .name = "p[1]"});
  netlist.outputs.push_back({.name = "p[2]", .driver = three});
  EXPECT_EQ(wholePorts(netlist).size(), 3);
  netlist.sourceNames = std::make_shared<const SourceNames>(SourceNames{.portOrder = {"p"}});
  const WholePort bus = wholePorts(netlist).at(0);
  EXPECT_EQ(bus.direction, WholePort::Direction::TwoWay);
  EXPECT_EQ(bus.range.value_or(WholePort::Range()).left, 1);
  EXPECT_EQ(bus.bits.at(1).driver, three);
}

std::string messageOf(const std::function<void()>& work) {
  try {
    work();
  } catch (const Diagnostic& fault) {
    return fault.message;
  }
  return {};
}

TEST_F(HardWriters, BlifHasBlackBoxesAndRefusesWhatItWouldLose) {
  Netlist netlist = sampler();
  EXPECT_THAT(messageOf([&] { blifText(netlist); }),
              HasSubstr("no tri-state port, such as `pad[1]`"));
  netlist.outputs.resize(3);
  write("sampler.blif", blifText(netlist));
  write("memory.blif", blifText(*loneCell(makePrimitive(Memory{4, 2, 2, 1, {{}}}))));
  yosys(
      "read_blif sampler.blif memory.blif; hierarchy -check; select -assert-count 1 t:turn; "
      "select -assert-count 1 t:$dff; select -assert-count 1 t:memory_4x2_a2_l1_rw");
  EXPECT_THAT(messageOf([] {
                blifText(*loneCell(makePrimitive(Memory{4, 2, 2, 1, {{}}, {true}})));
              }),
              HasSubstr("cannot hold the contents of the memory `cell`"));
}

TEST_F(HardWriters, WhatKnowsOnlyLogicNamesWhatItRefuses) {
  EXPECT_THAT(messageOf([] { refuseHardware(sampler(), "this"); }),
              HasSubstr("this cannot handle `held`, which is a flip-flop with an enable"));
  Design design = compile(sourcePath("tests/data/netlists/feedthrough.blif"), "k6_n10", "");
  design.source = design.netlist = loneCell(makePrimitive(Product{2, 2}));
  expectFailure(build(write("product.fir", savedIrText(design)), {"--passes", "partition"}), 1,
                {"partitioning cannot handle `cell`, which is a product of 2 x 2 bits"});
}

class SavedHardware : public ::testing::Test {
 protected:
  std::string save(const NetlistRef& source, const NetlistRef& netlist) {
    design_.source = source;
    design_.netlist = netlist;
    return savedIrText(design_);
  }
  Design load(const std::string& text) const {
    Sources sources;
    Design design = readSavedIr(sources.add("design.fir", text), design_.fabric, sources, nullptr);
    design.fileNames = design_.fileNames;
    return design;
  }

 private:
  Design design_ = compile(sourcePath("tests/data/netlists/feedthrough.blif"), "k6_n10", "");
};

TEST_F(SavedHardware, ComesBackTheSame) {
  const auto netlist = std::make_shared<const Netlist>(sampler());
  const std::string text = save(netlist, netlist);
  EXPECT_TRUE(text.starts_with("fabc-ir 2\n"));
  const Design design = load(text);
  EXPECT_EQ(design.source->remarks, netlist->remarks);
  EXPECT_EQ(verilogText(*design.source), verilogText(*netlist));
  EXPECT_EQ(savedIrText(design), text);
}

TEST_F(SavedHardware, KeepsTheProofOfItsTilings) {
  for (uint64_t seed = 1; seed <= 5; ++seed) {
    Random random(seed);
    const FabricOutline fabric = randomOutline(random);
    const NetlistRef source = randomHardCells(1, random);
    const std::string text = save(source, map::tiled(source, true, fabric));
    const Design design = load(text);
    EXPECT_EQ(savedIrText(design), text);
    EXPECT_EQ(proveEquivalent(*source, *design.netlist).verdict, Verdict::Equivalent);
  }
}

TEST_F(SavedHardware, DamageIsRefused) {
  const auto netlist = std::make_shared<const Netlist>(sampler());
  const NetlistRef memory = loneCell(makePrimitive(Memory{3, 2, 2, 1, {{}}, {true}}));
  const std::string blocks = save(netlist, netlist);
  const std::string tiles = save(memory, map::tiled(memory, true, outlineWith({2, 2}, 4, 1, true)));
  const auto refusal = [&](std::string text, const std::string& old, const std::string& with) {
    return messageOf([&] { load(text.replace(text.find(old), old.size(), with)); });
  };
  EXPECT_THAT(refusal(blocks, "fabc-ir 2", "fabc-ir 1"), HasSubstr("has no `remark`"));
  EXPECT_THAT(refusal(blocks, "role enable", "role plain"), HasSubstr("are apart"));
  EXPECT_THAT(refusal(blocks, "loads low", "loads none"), HasSubstr("wrong number of inputs"));
  EXPECT_THAT(refusal(blocks, "input 2 0", "input 2 1"), HasSubstr("is no clock"));
  EXPECT_THAT(refusal(blocks, "output 2 0", "output 2 0 3"), HasSubstr("only inputs"));
  EXPECT_THAT(refusal(blocks, "pins \"how\"", "pins \"d\""), HasSubstr("a name of its own"));
  EXPECT_THAT(refusal(tiles, "contents 0 01", "contents 0 41"), HasSubstr("has only 6 bits"));
  EXPECT_THAT(refusal(tiles, "memory 3 2 2 1", "memory 3 2 2 0"), HasSubstr("a lane needs a bit"));
  EXPECT_THAT(refusal(tiles, "memory 3 2", "memory 4000000000 2"), HasSubstr("bits in all"));
  EXPECT_THAT(refusal(tiles, "hard_output \"\" - 0 1", "hard_output \"\" - 0 2"),
              HasSubstr("from 0 to 1"));
  EXPECT_THAT(refusal(tiles, "tiling \"cell\" 0", "tiling \"cell\" 1"), HasSubstr("from 0 to 0"));
}

/// Whatever one number is changed to, the file is refused or the proof comes to a verdict.
TEST_F(SavedHardware, NoChangedNumberBreaksTheReaderOrTheProof) {
  Random random(1);
  size_t refused = 0;
  size_t disproved = 0;
  for (const PrimitiveRef& primitive :
       {makePrimitive(Memory{3, 2, 3, 1, {{.showsNew = true}}, {true}}),
        makePrimitive(Product{3, 4, true})}) {
    const NetlistRef source = loneCell(primitive);
    const std::string text =
        save(source, map::tiled(source, true, outlineWith({2, 2}, 2, 1, false)));
    for (int trial = 0; trial < 500; ++trial) {
      const size_t start = text.find("\nnetlist");
      const size_t at = text.find_first_of("0123456789", start + random.below(text.size() - start));
      if (at == std::string::npos) continue;
      const std::string message = messageOf([&] {
        const Design design = load(std::string(text).replace(at, 1, concat(random.below(10))));
        disproved +=
            proveEquivalent(*design.source, *design.netlist).verdict != Verdict::Equivalent ? 1 : 0;
      });
      refused += message.empty() ? 0 : 1;
    }
  }
  EXPECT_GT(refused, 100);
  EXPECT_GT(disproved, 100);
}

}  // namespace
}  // namespace fabc::test
