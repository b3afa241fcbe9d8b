#include "tests/support/harness.h"

namespace fabc::test {
namespace {

class SavedNames : public Sandbox {
 protected:
  /// The netlists, less the locations, whose files are numbered anew.
  static std::string netlistsOf(const std::string& text) {
    std::string kept;
    bool skipping = false;
    for (const char character : text.substr(text.find("\nnetlist "))) {
      skipping = character != '\n' && (skipping || character == '@');
      if (!skipping && character != ' ' && character != '\n') kept += character;
    }
    return kept;
  }

  std::string save(const std::string& input, const std::string& passes) const {
    const Result result = build(input, {"--passes", passes, "--emit", "ir"});
    EXPECT_EQ(result.status, 0) << result.err;
    return write("saved/design.fir", readFile(path("out/design.fir")));
  }

  const std::string sample = readFile(sourcePath("tests/fuzz/corpus/saved_ir/rtl.fir"));
};

TEST_F(SavedNames, EveryRecordComesBack) {
  const std::string saved = readFile(save(write("in.fir", sample), ""));
  EXPECT_TRUE(saved.starts_with("fabc-ir 2\n"));
  EXPECT_EQ(netlistsOf(saved), netlistsOf(sample));
}

TEST_F(SavedNames, AFileWithNoNewRecordStatesFormat1) {
  ASSERT_EQ(build(sourcePath("examples/lfsr.blif"), {"--emit", "ir"}).status, 0);
  EXPECT_TRUE(readFile(path("out/design.fir")).starts_with("fabc-ir 1\n"));
  EXPECT_TRUE(readFile(path("out/design.sym")).starts_with("fabc-symbols 1\n"));
}

TEST_F(SavedNames, DamageIsLocated) {
  for (const auto& [from, to, line] : {std::tuple{"fabc-ir 2", "fabc-ir 1", 8},
                                       {"\nnames", "\nsame_names", 9},
                                       {"instance 0", "instance 1", 12},
                                       {"\"u.\"", "\"u\"", 12},
                                       {"\"u.d\"", "\"u.both\"", 14},
                                       {"\"u.d\" \"a[0]\"", "\"u.d\"", 14},
                                       {"keep always", "keep often", 18},
                                       {"inside 0", "inside 1", 19},
                                       {"\"\" 1", "\"\" 2", 31},
                                       {"step 3", "step -3", 41},
                                       {"gate_steps 2", "gate_steps 4000000000", 43}}) {
    std::string text = sample;
    text.replace(text.find(from), std::string_view(from).size(), to);
    expectFailure(fabc({"check", write("bad.fir", text)}), 1,
                  {concat("bad.fir:", line, ':'), "[damaged-ir]"});
  }
}

TEST_F(SavedNames, VerilogResumesAfterAnyPassWithTheSameBitstream) {
  write("t.v", R"(
module core(input clk, input [7:0] d, output reg [7:0] acc, output odd);
  (* keep *) wire low = d[0] ^ d[1];
  reg one, twin, never;
  always @(posedge clk) begin acc <= acc + d * 3; one <= low; twin <= low; never <= 0; end
  assign odd = one & d[2] | twin & d[3] | never;
endmodule
module t(output [7:0] o, input clk, output odd, input [7:0] d);
  core u(clk, d, o, odd);
endmodule
)");
  const std::string design = write("d.fab", R"(import std.fabrics;
design d { netlist = load("t.v"); fabric = k4_n4(size = (7, 7)); keep_out u = rect((1, 1), (2, 7)); }
)");
  const Words steps{"map", "guard", "pack", "place", "route", "timing, verify"};
  ASSERT_EQ(build(design, {"--passes", join(steps, ",")}).err, "");
  const std::string bits = readFile(path("out/design.bit"));
  const std::string symbols = readFile(path("out/design.sym"));
  const std::string proof = figureText("verify");
  const std::string criticalPath = figureText("timing.path");
  std::string saved = save(design, "");
  for (const std::string& step : steps) saved = save(saved, step);
  EXPECT_EQ(readFile(path("out/design.bit")), bits);
  EXPECT_EQ(readFile(path("out/design.sym")), symbols);
  EXPECT_EQ(figureText("verify"), proof);
  EXPECT_EQ(figureText("timing.path"), criticalPath);
}

}  // namespace
}  // namespace fabc::test
