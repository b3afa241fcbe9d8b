// A test of what hardware a design takes, and of whether its bitstream still does what it says.
#pragma once

#include "compiler/frontend/load_design.h"
#include "tests/e2e/rtl/simulated.h"

namespace fabc::test {

class Inferred : public Simulated {
 protected:
  static constexpr const char* kSoc = "k6_n10_soc";
  static constexpr const char* kHeader =
      "module t(input clk, other, rst, input [63:0] in, output [31:0] out);\n";

  /// The netlist as it is read, before any pass.
  static Netlist read(const std::string& input, const std::string& fabric = kSoc) {
    Sources sources;
    Diagnostics diagnostics;
    return *loadDesign({.inputs = {input}, .fabric = fabric}, sources, diagnostics).design.netlist;
  }

  template <class T>
  static std::vector<T> cellsOf(const Netlist& netlist) {
    std::vector<T> found;
    for (const Cell& cell : netlist.cells) {
      if (cell.isHard() && cell.primitive->as<T>() != nullptr)
        found.push_back(*cell.primitive->as<T>());
    }
    return found;
  }

  std::string design(const std::string& body) const {
    return write("t.v", concat(kHeader, body, "\nendmodule\n"));
  }

  /// Holds the bitstream of `input` to a body of the module `t`, and returns the netlist as read.
  Netlist expectSameAs(const std::string& input, const std::string& reference,
                       const std::string& fabric = kSoc) const {
    const std::string expected =
        simulate(write("reference.v", concat(kHeader, reference, "\nendmodule\n")), kTestbench);
    EXPECT_EQ(llvm::count(expected, '\n'), 601);
    EXPECT_EQ(expected.find_first_of("xXzZ"), std::string::npos) << reference;
    EXPECT_EQ(simulateBitstream(input, kTestbench, {"--fabric", fabric, "--effort", "0"}), expected)
        << reference;
    return read(input, fabric);
  }
  Netlist expectAsSimulated(const std::string& body, const std::string& fabric = kSoc) const {
    return expectSameAs(design(body), body, fabric);
  }

  /// Expects an error with this code at the line that is marked `HERE`.
  void expectErrorIn(const std::string& name, const std::string& text, const std::string& code,
                     const std::string& mentions, const std::string& fabric = kSoc) const {
    const std::string_view before = std::string_view(text).substr(0, text.find("HERE"));
    expectFailure(
        fabc({"check", write(name, text), "--fabric", fabric}), 1,
        {concat(name, ':', llvm::count(before, '\n') + 1, ':'), concat('[', code, ']'), mentions});
  }
  void expectError(const std::string& body, const std::string& code, const std::string& mentions,
                   const std::string& fabric = kSoc) const {
    expectErrorIn("t.v", concat(kHeader, body, "\nendmodule\n"), code, mentions, fabric);
  }

  // The reset comes and goes between the clock's edges too.
  static constexpr const char* kTestbench = R"(module tb;
    reg clk, other, rst; reg [63:0] in; wire [31:0] out; integer seed = 5;
    t under_test(.clk(clk), .other(other), .rst(rst), .in(in), .out(out));
    initial begin
      #1 rst = 0; in = 0;
      #1 $display("%h", out);
      repeat (200) begin
        #1 clk = 0; #1 other = 0;
        #1 in = {$random(seed), $random(seed)}; rst = $random(seed) % 8 == 0;
        #1 $display("%h", out); if ($random(seed) % 2) rst = 0;
        #1 clk = 1;
        #1 $display("%h", out); other = $random(seed);
        #1 $display("%h", out);
      end
    end
  endmodule)";
};

}  // namespace fabc::test
