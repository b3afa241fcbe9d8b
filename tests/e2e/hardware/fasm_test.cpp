#include "compiler/bitstream/fasm/fasm.h"

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "compiler/bitstream/fabric_hash.h"
#include "compiler/bitstream/features.h"
#include "tests/support/designs.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

using ::testing::StartsWith;

std::vector<std::string> linesOf(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

class Fasm : public Sandbox {
 protected:
  Fasm() {
    EXPECT_EQ(build(lfsr, {"--fabric", "k4_n4(tracks = 8, size = (2, 2))", "--emit", "fasm"}).err,
              "");
  }
  Result assembleText(const std::string& text) const {
    return fabc({"assemble", write("in.fasm", text), "--fabric", path("out/fabric.fab"), "-o",
                 path("again")});
  }
  std::string bitsOf(const std::string& text) const {
    EXPECT_EQ(assembleText(text).err, "") << text;
    return readFile(path("again/design.bit"));
  }

  const std::string lfsr = sourcePath("examples/lfsr.blif");
};

TEST_F(Fasm, AssemblesIntoTheSameBitstream) {
  const std::string source = write("in.blif", multiplierBlif(4));
  for (const char* fabric : {"k4_n4", "k6_n10", "k6_n10_lp", "k6_n10_blocks"}) {
    ASSERT_EQ(build(source, {"--fabric", fabric, "--emit", "fasm"}).err, "");
    ASSERT_EQ(fabc({"assemble", path("out/design.fasm"), "-o", path("again")}).err, "");
    for (const std::string name : {"design.bit", "design.sym", "fabric.fab"})
      EXPECT_TRUE(readFile(path("again/" + name)) == readFile(path("out/" + name))) << name;
  }
  ASSERT_EQ(fabc({"decode", path("again"), "-o", path("decoded.blif")}).err, "");
  EXPECT_TRUE(abcFindsEqual(source, path("decoded.blif")));
}

TEST_F(Fasm, IsCanonicalAndTakesItsLinesInAnyOrder) {
  const std::string text = readFile(path("out/design.fasm"));
  std::vector<std::string> lines = linesOf(text);
  EXPECT_TRUE(std::adjacent_find(lines.begin(), lines.end(), std::greater_equal()) == lines.end());
  EXPECT_THAT(lines, ::testing::Each(::testing::MatchesRegex(
                         R"([A-Z][A-Z0-9_]*(\.[A-Z][A-Z0-9_]*)+(\[[1-9][0-9]*\])?)")));
  std::reverse(lines.begin(), lines.end());
  EXPECT_EQ(bitsOf(text + join(lines, "\r\n")), readFile(path("out/design.bit")));
}

TEST_F(Fasm, TakesEveryFormOfTheFormat) {
  const std::string lut = "X1Y1.LE0.LUT";
  const std::string expected = bitsOf(concat(lut, '\n', lut, "[2]\n", lut, "[3]\n"));
  EXPECT_NE(expected, bitsOf(""));
  for (const char* form :
       {"[3:0] = 4'b1101", "[15:0]=16'h00_0d", "[3:0] = 13", "[3:0] = 'o15",
        "[7:0] = 4 'd 13 # comment", R"([3:0] = 13 { .a = "}#\"", b = "" })",
        "[0:0] = 1'b1\n\n{ top = \"x\" }\n\tX1Y1.LE0.LUT[3:1] = 6\nX1Y1.LE0.LUT[2] = 0"})
    EXPECT_EQ(bitsOf(lut + form), expected) << form;
}

// A user's file holds these names, so they may never change.
TEST_F(Fasm, NamesAreThoseOfTheManual) {
  EXPECT_EQ(assembleText(R"(GLOBAL0.X1Y0_PAD2_IN
      X1Y1.CLOCK.GLOBAL0
      X1Y1.LE3.PIN2.IN9
      X1Y1.LE3.PIN3.LE0
      X1Y1.LE3.REGISTERED
      X1Y1.LE3.FALLING_EDGE
      X1Y1.LE3.STARTS_HIGH
      X1Y1.LE3.CLEAR.ACTIVE_LOW
      X2Y1.E1_0.X1Y1_E1_0
      X0Y1.PAD1.OUTPUT
      X0Y1.PAD1_OUT.X0Y1_N1_1)")
                .err,
            "");
}

TEST_F(Fasm, AFaultIsAnErrorAtItsPlace) {
  struct Fault {
    std::string line;
    int column;
    std::string mentions;
  };
  for (const Fault& fault :
       std::vector<Fault>{{"X1Y1.LE0.REGISTRED", 1, "did you mean `LE0.REGISTERED`"},
                          {"X9Y1.LE0.LUT", 1, "no tile `X9Y1`"},
                          {"LUT", 1, "starts with a tile"},
                          {"X1Y1.GATE.FALLING_EDGE", 1, "[unknown-name]"},
                          {"X1Y1.CLOCK", 1, "needs `.` and a choice"},
                          {"X1Y1.CLOCK.GLOBAL8", 1, "cannot select `GLOBAL8`"},
                          {" X1Y1.IN0.X2Y2_LE0", 2, "cannot select"},
                          {"X2Y1.E1_0.X1Y1_N1_0 = 2", 23, "[wrong-width]"},
                          {"X1Y1.CLOCK.GLOBAL1", 1, "two drivers, `GLOBAL0` and `GLOBAL1`"},
                          {"X1Y1.LE0.LUT[16]", 13, "has 16 bits"},
                          {"X1Y1.LE0.LUT[0:3] = 1", 13, "high address first"},
                          {"X1Y1.LE0.LUT[99999999999]", 14, "too large"},
                          {"X1Y1.LE0.LUT[3:0] = 2'b111", 21, "does not fit"},
                          {"X1Y1.LE0.LUT[3:0] = 0xF", 21, "as in Verilog"},
                          {"X1Y1.LE0.LUT X1Y1.LE1.LUT", 14, "one feature"},
                          {"X1Y1.LE0.LUT { a = \"", 21, "[syntax]"},
                          {"X1Y1..LUT", 6, "a name after"}}) {
    const Result result = assembleText("X1Y1.CLOCK.GLOBAL0\n" + fault.line);
    EXPECT_EQ(result.status, 1) << fault.line;
    EXPECT_THAT(result.err, StartsWith(concat(path("in.fasm"), ":2:", fault.column, ": error: ")));
    EXPECT_THAT(result.err, HasSubstr(fault.mentions));
  }
  EXPECT_FALSE(exists(path("again/design.bit")));
}

TEST_F(Fasm, TwoDriversOfAWireAreBothShown) {
  const Result result = assembleText(
      "X1Y1.PAD0_OUT = 0\nX0Y1.PAD1_OUT.X0Y1_N1_1\n"
      "X0Y1.PAD1_OUT.X0Y1_N1_2\n");
  EXPECT_THAT(result.err, HasSubstr("in.fasm:1:1: error:"));
  EXPECT_THAT(result.err, HasSubstr("in.fasm:3:1: error: `X0Y1.PAD1_OUT` has two drivers"));
  EXPECT_THAT(result.err, HasSubstr("in.fasm:2:1: note:"));
}

TEST_F(Fasm, NeedsAFixedFabricAndAFolder) {
  const std::string alone = write("alone.fasm", "");
  EXPECT_EQ(fabc({"assemble", alone}).status, 2);
  EXPECT_THAT(fabc({"assemble", alone, "-o", path("again")}).err, HasSubstr("`--fabric`"));
  const std::string open = write("open.fab", "import std.fabrics; fabric F extends k4_n4 {}");
  EXPECT_THAT(fabc({"assemble", alone, "--fabric", open, "-o", path("again")}).err,
              HasSubstr("a fixed `size`"));
}

TEST_F(Fasm, EveryBitHasOneNameAndAnyConfigurationComesBack) {
  for (const char* fabric :
       {"k4_n4(size = (3, 2))", "k6_n10_lp(size = (2, 3))", "k6_n10_blocks(size = (2, 2))"}) {
    const Device device = *compile(lfsr, fabric).device;
    const Features features(device);
    Bitstream bits(fabricHash(device), features.positions().bitCount());
    std::vector<int> owners(bits.bitCount());
    Random random(1);
    const auto scramble = [&](const std::vector<Feature>& ofTile) {
      for (const Feature& feature : ofTile) {
        for (uint32_t bit = 0; bit < feature.field.width; ++bit) {
          ++owners[feature.field.offset + bit];
          bits.setBit(feature.field.offset + bit, random.below(2) == 0);
        }
        if (feature.isSelect()) bits.write(feature.field, random.below(feature.choiceCount + 1));
      }
    };
    scramble(features.global());
    for (int y = 0; y < device.floorplan.height; ++y) {
      for (int x = 0; x < device.floorplan.width; ++x) scramble(features.at(Point::at(x, y)));
    }
    EXPECT_EQ(std::count(owners.begin(), owners.end(), 1), std::ssize(owners)) << fabric;
    Sources sources;
    Diagnostics diagnostics;
    const SourceFile& text = sources.add("test.fasm", disassemble(device, bits));
    EXPECT_TRUE(assemble(device, text, diagnostics).serialise() == bits.serialise()) << fabric;
  }
}

TEST_F(Fasm, LeavesNoOtherDesignsFilesBesideItsBits) {
  const std::string fasm = readFile(path("out/design.fasm"));
  ASSERT_EQ(
      fabc({"build", write("in.blif", multiplierBlif(2)), "-o", path("again"), "--emit", "blif"})
          .err,
      "");
  write("again/notes.txt", "mine");
  std::filesystem::remove(path("out/design.sym"));
  ASSERT_EQ(assembleText(fasm).err, "");
  EXPECT_EQ(filesIn(path("again")), (Words{"design.bit", "fabric.fab", "notes.txt"}));
}

TEST_F(Fasm, InItsOwnFolderWarnsOfAReportOnOtherBits) {
  const Words command{"assemble", path("out/design.fasm"), "-o", path("out")};
  const Words before = filesIn(path("out"));
  EXPECT_EQ(fabc(command).err, "");
  write("out/design.fasm", "");
  EXPECT_THAT(fabc(command).err, HasSubstr("[stale-report]"));
  EXPECT_EQ(filesIn(path("out")), before);
}

}  // namespace
}  // namespace fabc::test
