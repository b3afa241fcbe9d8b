#include "tests/support/designs.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

class Blif : public Sandbox {
 protected:
  void refuses(const std::string& body, const std::string& code, const std::string& mentions = "") {
    expectRefusal("in.blif", ".model m\n.inputs c a b\n.outputs y\n" + body + "\n.end\n", code,
                  mentions);
  }

  void expectSameAs(const std::string& text, const std::string& plain) {
    const std::string head = ".model m\n.inputs c a b\n.outputs y\n";
    EXPECT_TRUE(abcFindsEqual(write("plain.blif", head + plain + ".end\n"),
                              buildAndDecode(write("in.blif", head + text + ".end\n"))));
  }
};

TEST_F(Blif, RefusesWhatTheFabricCannotHold) {
  for (const char* cell :
       {".latch a y ah c 0", ".latch a y al c 0", ".latch a y as c 0",
        ".subckt $_DLATCH_P_ E=c D=a Q=y", ".subckt $_SR_PP_ S=a R=b Q=y",
        ".subckt $_ALDFF_PP_ C=c D=a L=b AD=a Q=y", ".subckt $_TBUF_ A=a E=b Y=y"}) {
    refuses(concat(cell, " # HERE"), "unsupported-cell");
  }
}

TEST_F(Blif, RefusesMalformedText) {
  refuses(".nmes a y # HERE", "syntax", "did you mean `.names`?");
  refuses("11 1 # HERE", "syntax");
  refuses(".names a b y\n1x 1 # HERE", "bad-cover", "column 2");
  refuses(".names a b y\n11 2 # HERE", "bad-cover");
  refuses(".latch a # HERE", "syntax");
  refuses(".latch a y rise c # HERE", "syntax");
  refuses(".names b a # HERE\n1 1\n.names a y\n1 1", "two-drivers");
  refuses(".conn t y # HERE\n.conn y t", "combinational-loop");
  refuses(".latch a y re clock 0 # HERE", "undriven");
  refuses(concat(".names a y # HERE", '\0'), "not-text");
  expectRefusal("in.blif", "# HERE", "missing");
}

TEST_F(Blif, NamesEveryLiveLoopInOneError) {
  const std::string ring = ".names a q p\n11 1\n.names p r\n0 1\n.names r q\n0 1\n";
  const std::string dead = ".names e d\n0 1\n.names d e\n0 1\n";
  refuses(".names p y\n0 1\n" + dead + ".names a r p # HERE\n11 1\n.names p r\n0 1",
          "combinational-loop", "error: combinational loop: `p` -> `r` -> `p` [");
  refuses(".names p y y # HERE\n10 1\n" + ring + dead, "combinational-loop",
          "error: 2 combinational loops: `y` -> `y`; `p` -> `r` -> `q` -> `p` [");
}

TEST_F(Blif, ShowsOnlyTheStartOfManyLongLoops) {
  std::string text = ".model m\n.inputs a\n";
  for (int loop = 0; loop < 25; ++loop) {
    text += concat(".outputs n", loop, "_0\n");
    for (int i = 0; i < 40; ++i)
      text += concat(".names n", loop, '_', i, " n", loop, '_', (i + 1) % 40, "\n0 1\n");
  }
  const Result result = fabc({"check", write("in.blif", text + ".end\n")});
  expectFailure(
      result, 1,
      {"25 combinational loops: `n0_0` -> `n0_1`", "`n9_10` -> and 30 more; and 15 more ["});
  EXPECT_THAT(result.err, Not(HasSubstr("`n10_0`")));
}

TEST_F(Blif, RefusesBrokenHierarchies) {
  const std::string inner =
      "\n.end\n.model inner\n.inputs i\n.outputs o\n.names i t\n1 1\n.names t o\n0 1";
  refuses(".subckt inner i=a t=y # HERE" + inner, "unknown-name", "`i` or `o`");
  refuses(".subckt inner i=a i=b o=y # HERE" + inner, "duplicate");
  refuses(".subckt inner a y # HERE" + inner, "syntax");
  refuses(".subckt m c=c a=a b=b y=y # HERE", "cycle");
  refuses(".subckt box o=y # HERE\n.end\n.model box\n.outputs o\n.blackbox", "unknown-model");
  refuses(".subckt $_DFFE_PP_ C=c D=a Q=y # HERE", "missing", "`E`");
  refuses(".conn a y\n.end\n.model m # HERE", "duplicate");
  refuses(".search nowhere.blif # HERE", "cannot-read");
}

TEST_F(Blif, RefusesAHierarchyThatExplodes) {
  std::string text;
  for (int i = 0; i < 60; ++i)
    text += concat(".model m", i, "\n.subckt m", i + 1, "\n.subckt m", i + 1, "\n.end\n");
  const Result result = build(write("in.blif", text + ".model m60\n.end\n"));
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, HasSubstr("[limit-exceeded]"));
}

TEST_F(Blif, ReadsTheRarerForms) {
  const std::string plain = ".names a b y\n10 1\n";
  expectSameAs(plain + ".exdc\n.names a b y\n11 1\n", plain);
  expectSameAs(".names a b y\n1\\\n0 1\n", plain);
  expectSameAs("# no continuation \\\n" + plain, plain);
  expectSameAs(".names a b a unconn y\n1010 1\n", plain);
  expectSameAs(".gate $_ANDNOT_ A=a B=b Y=y\n", plain);
  expectSameAs(".start_kiss\n.i 1\n0 s0 s1 0\n.end_kiss\n" + plain, plain);
  write("lib/cells.blif",
        ".model cell\n.inputs p q\n.outputs r s\n.names p q r\n10 1\n.names s\n.end\n");
  expectSameAs(".search lib/cells.blif\n.subckt cell p=a q=b r=y\n", plain);
}

TEST_F(Blif, NamesSurviveAndNeverCollide) {
  const std::string decoded =
      readFile(buildAndDecode(write("in.blif",
                                    ".model m\n.inputs a n4 n5 n6 100% end\\ #\n.outputs a y z "
                                    "inner_0.q\n.subckt inner d=n4 o=y\n.names end\\ 100% z\n11 1\n"
                                    ".latch z inner_0.q fe NIL 1\n.end\n.model inner\n.inputs "
                                    "d\n.outputs o\n.latch d q 0\n.names q o\n0 1\n.end\n")));
  EXPECT_THAT(decoded, HasSubstr(".inputs a n4 n5 n6 100% end\\ #\n.outputs a y z inner_0.q\n"));
  EXPECT_THAT(decoded, HasSubstr(" inner_0.q fe NIL 1\n"));
  EXPECT_EQ(parseBlif(decoded).count(CellKind::FlipFlop), 2);
}

TEST_F(Blif, AClockCalledNilStaysAClock) {
  const Netlist again = parseBlif(readFile(buildAndDecode(
      write("in.blif", ".inputs a NIL\n.outputs q\n.conn NIL c\n.latch a q re c 1\n.end\n"))));
  EXPECT_EQ(again.count(CellKind::ImplicitClock), 0);
}

TEST_F(Blif, WideCoversKeepTheirFunction) {
  Random random(6);
  for (int round = 0; round < 5; ++round) {
    const std::string source =
        write("in.blif", randomBlif({.inputs = 40, .luts = 8, .widest = 40}, random));
    EXPECT_TRUE(abcFindsEqual(source, buildAndDecode(source)));
  }
}

TEST_F(Blif, EveryYosysCellMeansWhatYosysSays) {
  std::vector<std::string> cells;
  const auto add = [&](const std::string& type, std::string_view inputs, char output) {
    std::string line =
        concat(".outputs o", cells.size(), "\n.subckt $_", type, "_ ", output, "=o", cells.size());
    for (const char pin : inputs) line += concat(' ', pin, '=', pin);
    cells.push_back(line);
  };
  for (const char* gate : {"AND", "NAND", "OR", "NOR", "XOR", "XNOR", "ANDNOT", "ORNOT"})
    add(gate, "AB", 'Y');
  for (const auto& [gate, pins] : {std::pair{"NOT", "A"},
                                   {"BUF", "A"},
                                   {"MUX", "ABS"},
                                   {"NMUX", "ABS"},
                                   {"AOI3", "ABC"},
                                   {"OAI3", "ABC"},
                                   {"AOI4", "ABCD"},
                                   {"OAI4", "ABCD"}}) {
    add(gate, pins, 'Y');
  }
  for (int flags = 0; flags < 16; ++flags) {
    const auto level = [&](int bit) { return "NP"[(flags >> bit) & 1]; };
    const std::string reset = concat(level(0), level(1), (flags >> 2) & 1);
    if (flags < 2) add(concat("DFF_", level(0)), "CD", 'Q');
    if (flags < 4) add(concat("DFFE_", level(0), level(1)), "CDE", 'Q');
    if (flags < 8) add("SDFF_" + reset, "CDR", 'Q');
    for (const char* family : {"SDFFE_", "SDFFCE_"})
      add(concat(family, reset, level(3)), "CDER", 'Q');
  }
  const std::string source =
      write("in.blif", ".model m\n.inputs A B C D E R S\n" + join(cells, "\n") + "\n.end\n");
  yosys("read_blif in.blif; dffunmap; aigmap; opt_clean; write_blif plain.blif");
  for (const char* passes :
       {"map, pack, place, route, verify", "map(mode = keep), pack, place, route, verify"}) {
    EXPECT_TRUE(abcFindsEqual(path("plain.blif"), buildAndDecode(source, {"--passes", passes})));
  }
}

TEST_F(Blif, FilesAsPeopleSaveThemGiveTheSameBitstream) {
  const std::string clean = readFile(sourcePath("examples/lfsr.blif"));
  ASSERT_EQ(build(write("clean.blif", clean)).status, 0);
  const std::string expected = readFile(path("out/design.bit"));
  std::string utf16 = "\xff\xfe";
  std::string mac = clean;
  for (const char character : clean) utf16 += concat(character, '\0');
  std::replace(mac.begin(), mac.end(), '\n', '\r');
  write("packed.blif", clean);
  run({"gzip", "packed.blif"});
  for (const std::string& file :
       {write("bom.blif", "\xef\xbb\xbf" + clean), write("utf16.blif", utf16),
        write("mac.blif", mac), write("caf\xc3\xa9 latin.BLIF", "# caf\xe9\n" + clean),
        path("packed.blif.gz")}) {
    EXPECT_EQ(build(file).err, "") << file;
    EXPECT_EQ(readFile(path("out/design.bit")), expected) << file;
  }
  EXPECT_THAT(build(write("cut.blif.gz", readFile(path("packed.blif.gz")).substr(0, 60))).err,
              HasSubstr("cut short"));
}

}  // namespace
}  // namespace fabc::test
