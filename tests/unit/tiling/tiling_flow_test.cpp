// Random memories and products in Icarus: whole, tiled, and decoded from a bitstream.
#include <regex>

#include "backends/ir/ir_writer.h"
#include "backends/verilog/verilog_model.h"
#include "backends/verilog/verilog_writer.h"
#include "passes/map/tiling/tiling.h"
#include "tests/support/designs.h"
#include "tests/support/harness.h"
#include "tests/unit/tiling/hard_designs.h"

namespace fabc::test {
namespace {

/// Steps for a testbench, and the outputs after each.
struct Vectors {
  std::string steps;
  std::string expected;
};

Vectors vectorsFor(const Netlist& source, Random& random) {
  HardReference reference(source);
  std::vector<bool> inputs(source.count(CellKind::Input));
  // A clock is unknown until it first rises, since it would otherwise fall at time 0.
  std::string clocks = "xx";
  Vectors vectors;
  for (int step = 0; step < 300; ++step) {
    vectors.steps += "    step(64'b";
    for (size_t i = inputs.size(); i-- > 2;) vectors.steps += inputs[i] ? '1' : '0';
    vectors.steps += clocks + ");\n";
    vectors.expected += reference.step(inputs) + '\n';
    if (const size_t clock = random.below(4) == 0 ? 1 : 0; step % 2 == 0) {
      inputs[clock].flip();
      clocks[1 - clock] = inputs[clock] ? '1' : '0';
    }
    for (size_t i = 2; step % 2 != 0 && i < inputs.size(); ++i) inputs[i] = random.below(2) == 0;
  }
  return vectors;
}

std::string randomFabricText(int ramPorts, Random& random) {
  const auto maybe = [&](std::string_view field) { return random.below(3) > 0 ? field : ""; };
  // Compilers evaluate arguments in different orders, so every choice is made first.
  const std::array flags{maybe("enable = true; "), maybe("carry { } "), maybe("byte = 2; ")};
  const int words = 4 << random.below(3);
  const int ramWidth = 2 << random.below(3);
  const int height = random.between(1, 3);
  const int width = 4 * random.between(2, 4);
  return concat("import std.fabrics;\nfabric Random extends k4_n4 {\n  cluster { inputs = 12; ",
                flags[0], flags[1], "}\n  ram r { words = ", words, "; width = ", ramWidth,
                "; narrowest = 1; ports = ", ramPorts, "; ", flags[2], "height = ", height,
                "; column = 2; every = 3; }\n  multiplier m { width = ", width,
                "; narrowest = ", width / 2, "; delay = 1 ns; column = 4; every = 6; }\n}\n");
}

class TilingFlow : public Sandbox {
 protected:
  ::testing::AssertionResult obeys(const Netlist& ports, const std::string& verilog,
                                   const Vectors& vectors) const {
    Words connections;
    for (size_t i = 0; i < ports.count(CellKind::Input); ++i)
      connections.push_back(concat(".i", i, "(in[", i, "])"));
    for (size_t i = 0; i < ports.outputs.size(); ++i)
      connections.push_back(concat(".o", i, "(out[", i, "])"));
    write("cells.v", verilog);
    write("tb.v", concat("module tb;\n  reg [63:0] in;\n  wire [", ports.outputs.size() - 1,
                         ":0] out;\n  cells dut(", join(connections, ", "), ");\n",
                         "  task step(input [63:0] next);\n",
                         "    begin in = next; #1 $display(\"%b\", out); end\n",
                         "  endtask\n  initial begin\n", vectors.steps, "  end\nendmodule\n"));
    EXPECT_EQ(run({"iverilog", "-g2001", "cells.v", "tb.v"}).err, "");
    return ::testing::AssertionResult(run({"vvp", "a.out"}).out == vectors.expected);
  }

  Result buildOn(const NetlistRef& source, const std::string& fabric) const {
    Design design = compile(sourcePath("tests/data/netlists/feedthrough.blif"), "k6_n10", "");
    design.source = design.netlist = source;
    return build(write("cells.fir", savedIrText(design)),
                 {"--fabric", fabric, "--emit", "bitstream,fasm"});
  }

  std::string decoded(const std::string& folder) const {
    EXPECT_EQ(fabc({"decode", path(folder), "-o", path("decoded.v")}).err, "");
    return readFile(path("decoded.v"));
  }

  void assemble(const std::string& fasm) const {
    EXPECT_EQ(fabc({"assemble", write("out/edited.fasm", fasm), "-o", path("again")}).err, "");
  }
};

TEST_F(TilingFlow, CellsAndTheirTilesDoWhatThePrimitivesSay) {
  for (uint64_t seed = 1; seed <= 6; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const FabricOutline fabric = randomOutline(random);
    const NetlistRef source = randomHardCells(fabric.blocks[0].as<RamType>()->ports, random);
    const Vectors vectors = vectorsFor(*source, random);
    const NetlistRef tiles = map::tiled(source, true, fabric);
    EXPECT_TRUE(obeys(*source, verilogText(*source), vectors));
    EXPECT_TRUE(obeys(*source, (seed % 2 == 0 ? verilogText : verilogModel)(*tiles), vectors));
  }
}

TEST_F(TilingFlow, SoDoBitstreamsThatComeBackFromFasm) {
  for (uint64_t seed = 1; seed <= 4; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int ramPorts = seed == 1 ? 1 : 2;
    const NetlistRef source = randomHardCells(ramPorts, random);
    ASSERT_EQ(buildOn(source, write("random.fab", randomFabricText(ramPorts, random))).err, "");
    assemble(readFile(path("out/design.fasm")));
    EXPECT_TRUE(readFile(path("again/design.bit")) == readFile(path("out/design.bit")));
    EXPECT_TRUE(obeys(*source, decoded("again"), vectorsFor(*source, random)));
  }
}

TEST_F(TilingFlow, FasmNamesTheContentsAndModeOfARam) {
  Memory memory{2048, 16, 11, 8, {{}}};
  memory.contents.resize(16 * 5 + 3);
  memory.contents.back() = true;
  ASSERT_EQ(buildOn(loneCell(makePrimitive(memory)), "k6_n10_soc").err, "");
  const std::string fasm = readFile(path("out/design.fasm"));
  std::smatch found;
  ASSERT_TRUE(std::regex_search(fasm, found, std::regex(R"((X\d+Y\d+\.BLOCK\.)contents\[82\]\n)")));
  EXPECT_THAT(fasm, HasSubstr(found.str(1) + "mode\n"));
  assemble(concat(fasm, found.str(1), "contents[32767:32752] = 16'hbeef\n"));
  EXPECT_THAT(decoded("again"), HasSubstr("words[5] = 16'h0004;\n    words[2047] = 16'hbeef;\n"));
}

TEST_F(TilingFlow, SavedIrOnAFabricWithoutTheBlockIsRefused) {
  expectFailure(buildOn(loneCell(makePrimitive(Product{20, 20})), "k6_n10"), 3,
                {"`cell` is a product of 20 x 20 bits, and the fabric `k6_n10` has no multiplier"});
}

}  // namespace
}  // namespace fabc::test
