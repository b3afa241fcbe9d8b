#include <regex>

#include "tests/support/hardware.h"

namespace fabc::test {
namespace {

constexpr std::string_view kTinySoc = R"(
fabric TinySoc(size = (4, 2)) {
  size = size;
  global_networks = 2;
  cluster { luts = 3; lut_size = 3; inputs = 7; enable = true; sync_reset = true; carry { } }
  io { pads = 1; two_way = true; }
  routing island { channel_width = 10; fc_in = 50%; fc_out = 50%; segment s { length = 2; } }
  ram r { words = 4; width = 8; narrowest = 1; byte = 4; height = 2; column = 2; every = 4; }
  multiplier m { width = 4; narrowest = 2; registers = true; delay = 1 ns; column = 3; every = 4; }
  block toggle {
    clock clk; setting fast; input t { clock = clk; } output q { clock = clk; }
    model = ["module toggle(input wire clk, fast, t, output reg q);", "  initial q = 0;",
             "  always @(posedge clk) q <= q ^ (t | fast);", "endmodule"];
    column = 4; every = 4; height = 2;
  }
})";

/// The reference is one flat vector. The ports share a clock in the even rounds, and in the odd
/// ones they have two clocks that sometimes meet.
constexpr std::string_view kRamBench = R"(`timescale 1ps / 1ps
module bench;
  reg hold = 1, clock0 = 0, clock1 = 0, read0, read1, same_edges;
  reg [4:0] address0, address1;
  reg [1:0] write0, write1, mode, falling_edge, ticks;
  reg [7:0] data0, data1, want0, want1;
  reg [31:0] contents, flat, old;
  wire [7:0] out0, out1;
  fabric_ram ram (.*);

  task automatic serve(input [4:0] address, input read, input [1:0] write, input [7:0] data,
                       inout [7:0] want);
    int bits = 8 >> mode, first = address % (4 << mode) * bits;
    if (read) want = 0;
    for (int b = 0; b < bits; b++) begin
      if (read) want[b] = old[first+b];
      if (write[b/4]) flat[first+b] = data[b];
    end
  endtask

  initial begin
    for (int round = 0; round < 32; round++) begin
      hold = 1;
      {mode, falling_edge, same_edges} = {round[4:3], round[2], round[1], round[2] == round[1] && !round[0]};
      {clock1, clock0} = falling_edge;
      contents = $random;
      {flat, want0, want1} = {contents, 16'b0};
      #100 hold = 0;
      repeat (60) begin
        {address0, address1, read0, read1, write0, write1} = $random;
        {data0, data1, ticks} = $random;
        if (same_edges) ticks = 3;
        old = flat;
        if (ticks[0]) serve(address0, read0, write0, data0, want0);
        if (ticks[1]) serve(address1, read1, write1, data1, want1);
        #100 {clock1, clock0} = falling_edge ^ ticks;
        #100 {clock1, clock0} = falling_edge;
        if (out0 !== want0 || out1 !== want1) $fatal(1, "round %0d", round);
      end
    end
    $display("PASS");
  end
endmodule
)";

constexpr std::string_view kMultiplierBench = R"(`timescale 1ps / 1ps
module bench;
  reg hold, clock = 0, mode;
  reg [1:0] signed_a, signed_b;
  reg [3:0] a, b, registered_a, registered_b, last_a, last_b, x, y;
  reg [7:0] registered_out, last_out, product, want;
  wire [7:0] out;
  fabric_multiplier multiplier (.*);

  function automatic int number(input int bits, input int width, input bit is_signed);
    return is_signed && bits >= 1 << (width - 1) ? bits - (1 << width) : bits;
  endfunction

  initial begin
    repeat (100) begin
      {mode, signed_a, signed_b, registered_a, registered_b, registered_out} = $random;
      {hold, last_a, last_b, last_out} = {1'b1, 16'b0};
      #100 hold = 0;
      repeat (10) begin
        {a, b} = $random;
        for (int i = 0; i < 4; i++) x[i] = registered_a[i] ? last_a[i] : a[i];
        for (int i = 0; i < 4; i++) y[i] = registered_b[i] ? last_b[i] : b[i];
        product = number(x, 4, signed_a[0]) * number(y, 4, signed_b[0]);
        for (int s = 0; mode && s < 2; s++)
          product[4*s+:4] = number(x[2*s+:2], 2, signed_a[s]) * number(y[2*s+:2], 2, signed_b[s]);
        for (int i = 0; i < 8; i++) want[i] = registered_out[i] ? last_out[i] : product[i];
        #100 if (out !== want) $fatal(1, "%b is not %b", out, want);
        {clock, last_a, last_b, last_out} = {1'b1, a, b, product};
        #100 clock = 0;
      end
    end
    $display("PASS");
  end
endmodule
)";

constexpr std::string_view kEveryFeature = R"(
module top(input clk, rst, en, we, input [1:0] a, b, inout sda, output shared, q,
           output reg [7:0] sum = 0, output reg [1:0] word = 0, output [3:0] product);
  (* ram_style = "block" *) reg [1:0] words[0:3];
  initial {words[0], words[1], words[2], words[3]} = 8'b10011100;
  (* use_carry = "yes" *) wire [7:0] next = sum + {a, sda, we, a, b};
  (* use_dsp = "yes" *) wire signed [3:0] signed_product = $signed(a) * $signed(b);
  always @(posedge clk) begin
    if (we) words[b] <= a;
    word <= words[a];
    if (rst) sum <= 8'h5a;
    else if (en) sum <= next;
  end
  assign product = signed_product;
  assign sda = we ? sum[0] : 1'bz;
  assign shared = en ? b[0] : 1'bz;
  toggle t(.clk(clk), .fast(1'b0), .t(a[0]), .q(q));
endmodule
)";

class BlockVerilog : public Hardware {
 protected:
  void emitFabric(const std::string& source, const Words& options = {}) const {
    Words all{"--fabric", write("soc.fab", kTinySoc), "--emit", "fabric_verilog"};
    all.insert(all.end(), options.begin(), options.end());
    const Result result = build(source, all);
    ASSERT_EQ(result.status, 0) << result.err;
  }
  std::string verdictOfBench(std::string_view bench) const {
    emitFabric(lfsr);
    write("out/bench.v", bench);
    compileSimulation({"-s", "bench", "fabric.v", "bench.v"});
    return verdict();
  }

  const std::string lfsr = sourcePath("examples/lfsr.blif");
};

TEST_F(BlockVerilog, EachKindOfTileIsOneModule) {
  emitFabric(lfsr, {"-D", "size=(9, 7)"});
  const std::string text = readFile(path("out/fabric.v"));
  const std::regex declaration("\nmodule fabric_((logic|block_\\w+)_tile\\d+)");
  Words modules;
  for (auto found = std::sregex_iterator(text.begin(), text.end(), declaration);
       found != std::sregex_iterator(); ++found)
    modules.push_back((*found)[1]);
  EXPECT_THAT(modules, ::testing::UnorderedElementsAre("logic_tile0", "block_r_tile0",
                                                       "block_m_tile0", "block_toggle_tile0"));
}

TEST_F(BlockVerilog, TheRamIsOneMemoryInEveryModeAndStartsAgainAtAReset) {
  EXPECT_EQ(verdictOfBench(kRamBench), "PASS");
}

TEST_F(BlockVerilog, TheMultiplierHasItsModesSignsAndRegisters) {
  EXPECT_EQ(verdictOfBench(kMultiplierBench), "PASS");
}

TEST_F(BlockVerilog, LintsClean) {
  emitFabric(lfsr);
  EXPECT_EQ(lint({"fabric.v", "fabric_preloaded.v"}), "");
}

TEST_F(BlockVerilog, RunsADesignWithEveryFeatureAndFailsIfOneIsBroken) {
  emitFabric(write("in.v", kEveryFeature), {"-D", "size=(5, 8)"});
  compileSimulation({"-DPRELOADED", "fabric.v", "fabric_preloaded.v", "fabric_tb.v"});
  EXPECT_EQ(verdict({"+vectors=100"}), "PASS");
  compileSimulation({"fabric.v", "fabric_tb.v"});
  EXPECT_EQ(verdict({"+vectors=100"}), "PASS");
  const std::string whole = readFile(path("out/fabric.v"));
  for (const auto& [from, to] : {std::pair{"CHAINED ? carry_in", "CHAINED ? 1'b0"},
                                 {"keeps ? q : ", ""},
                                 {"wire d = resets", "wire d = 1'b0"},
                                 {"(enable || !uses_enable)", "1'b1"}}) {
    write("out/fabric.v", whole);
    edit("fabric.v", from, to);
    compileSimulation({"fabric.v", "fabric_tb.v"});
    EXPECT_THAT(verdict({"+vectors=100"}), ::testing::StartsWith("FAIL")) << from;
  }
}

}  // namespace
}  // namespace fabc::test
