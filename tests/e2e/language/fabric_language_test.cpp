#include "tests/support/harness.h"

namespace fabc::test {
namespace {

class FabricLanguage : public Sandbox {
 protected:
  FabricLanguage() { write("lfsr.blif", readFile(sourcePath("examples/lfsr.blif"))); }

  void refuses(const std::string& text, const std::string& code, const std::string& mentions = "") {
    expectRefusal("in.fab", "import std.fabrics;\n" + text + "\n", code, mentions);
  }
  void refusesChange(const std::string& change, const std::string& code,
                     const std::string& mentions = "") {
    refuses("fabric F extends k4_n4 {\n" + change + " // HERE\n}", code, mentions);
  }

  /// The frozen form of `use`, among `declarations`.
  std::string frozen(const std::string& declarations, const std::string& use,
                     std::vector<std::string> options = {}) {
    const Result result =
        build(write("in.fab",
                    concat("import std.fabrics;\n", declarations,
                           "\ndesign d { netlist = load(\"lfsr.blif\"); fabric = ", use, "; }")),
              std::move(options));
    EXPECT_EQ(result.status, 0) << result.err;
    return readFile(path("out/fabric.fab"));
  }
};

TEST_F(FabricLanguage, LibraryFabricsAreShort) {
  for (const std::string& name : filesIn(sourcePath("stdlib/fabrics"))) {
    const std::string text = readFile(sourcePath("stdlib/fabrics/" + name));
    EXPECT_LT(std::count(text.begin(), text.end(), '\n'), 40) << name;
  }
}

TEST_F(FabricLanguage, ExtendsOverridesFieldByFieldAndInheritsParameters) {
  const std::string text = frozen(R"(
fabric Wide(n = 2) extends k4_n4(size = (n, n + 1)) {
  let slow = 0.1 ns;
  cluster { setup = 2 * slow + tracks * 1 ps; }
  routing island { segment single { share = 25%; } segment long { length = n > 2 ? 4 : 2; share = 75%; } }
})",
                                  "Wide(n = 3, tracks = 16)");
  for (const char* field : {"size = (3, 4);", "setup = 216 ps;", "luts = 4;", "channel_width = 16;",
                            "single { length = 1; share = 25%; resistance = 0 ohm",
                            "long { length = 4; share = 75%; resistance = "}) {
    EXPECT_THAT(text, HasSubstr(field));
  }
}

TEST_F(FabricLanguage, TheCommandLineWins) {
  EXPECT_THAT(frozen("", "k4_n4(tracks = 16)", {"-D", "tracks=20"}),
              HasSubstr("channel_width = 20;"));
  EXPECT_THAT(frozen("fabric Mine extends k6_n10 {}", "k4_n4", {"--fabric", "Mine"}),
              HasSubstr("lut_size = 6;"));
}

TEST_F(FabricLanguage, PathsAreRelativeToTheFileThatNamesThem) {
  write("lib/parts/base.fab",
        "import std.fabrics; fabric Base extends k4_n4 { global_networks = 3; }");
  write("lib/mine.fab", "import parts.base; fabric Mine extends Base {}");
  EXPECT_THAT(frozen("import \"lib/mine.fab\";", "Mine"), HasSubstr("global_networks = 3;"));
}

TEST_F(FabricLanguage, OneOfSeveralDesignsMustBeChosen) {
  const std::string file = write("in.fab",
                                 "design a { netlist = load(\"lfsr.blif\"); pipeline = [map]; "
                                 "}\ndesign b { netlist = load(\"lfsr.blif\"); }");
  EXPECT_EQ(build(file).status, 2);
  EXPECT_EQ(build(file, {"--design", "a"}).status, 0);
  EXPECT_FALSE(exists(path("out/design.bit")));
  EXPECT_EQ(fabc({"check", file}).status, 0);
}

TEST_F(FabricLanguage, FieldsAreChecked) {
  refusesChange("cluster { setup = 3 fF; }", "wrong-unit", "a time");
  refusesChange("cluster { setup = 3; }", "wrong-unit");
  refusesChange("cluster { setup = 3 pss; }", "wrong-unit", "did you mean `ps`?");
  refusesChange("cluster { setup = 1 ns + 2 ohm; }", "wrong-unit");
  refusesChange("cluster { setup = -1 ps; }", "out-of-range");
  refusesChange("cluster { lut_size = 11; }", "out-of-range", "from 2 to 10");
  refusesChange("cluster { inputs = 3; }", "out-of-range");
  refusesChange("cluster { luts = 4 / 0; }", "out-of-range");
  refusesChange("cluster { luts = 1 << 70; }", "out-of-range");
  refusesChange("cluster { luts = \"four\"; }", "wrong-type");
  refusesChange("cluster { lut_delay = [1 ps, 2 ps]; }", "out-of-range");
  refusesChange("cluster { lutsize = 4; }", "unknown-name", "did you mean `lut_size`?");
  refusesChange("cluster { luts = 4; luts = 5; }", "duplicate");
  refusesChange("routing island { switch_box = wiltn; }", "unknown-name", "did you mean `wilton`?");
  refusesChange("routing island { channel_width = 7; }", "out-of-range", "even");
  refusesChange("routing island { version = 3; }", "out-of-range");
  refusesChange("routing island { segment more { length = 2; share = 10%; } }", "bad-shares",
                "110%");
  refusesChange("routing maze { }", "unknown-name");
  refusesChange("size = (0, 4);", "out-of-range");
  refusesChange("tech = n45;", "unknown-name", "add `import std.tech;`");
  refuses("fabric F { // HERE\n}", "missing", "`cluster`");
}

TEST_F(FabricLanguage, SeveralFaultsAreReportedInOneRun) {
  const Result result = fabc({"check", write("in.fab",
                                             "import std.fabrics; fabric F extends k4_n4 "
                                             "{\ncluster { luts = 0; }\nio { pad = 1; }\n}")});
  EXPECT_THAT(result.err, ::testing::ContainsRegex("in.fab:2:.*in.fab:3:"));
}

TEST_F(FabricLanguage, SyntaxErrorsSpeakOfTheLanguage) {
  refuses("fabric F {\nsize = (1, 2) // HERE\ncluster { }\n}", "syntax", "expected `;`");
  refuses("fabric F { size = ; } // HERE", "syntax", "expected a value");
  refuses("fabrik F { } // HERE", "syntax", "a declaration");
  refuses("fabric { } // HERE", "syntax", "expected a name");
  refuses("fabric F { // HERE", "syntax", "found the end");
  refuses("import \"HERE;", "syntax", "no closing");
  refuses("/* HERE", "syntax", "no closing");
  refuses("# HERE", "syntax", "comments start with `//`");
  refusesChange("size = " + std::string(5000, '(') + "1" + std::string(5000, ')') + ";",
                "limit-exceeded");
}

TEST_F(FabricLanguage, NamesAreResolved) {
  const std::string design = "design d {\nnetlist = load(\"lfsr.blif\");\n";
  refuses(design + "fabric = k6_n1; // HERE\n}", "unknown-name", "did you mean `k6_n10`?");
  refuses(design + "fabric = k6_n10(track = 4); // HERE\n}", "unknown-name",
          "did you mean `tracks`?");
  refuses(design + "fabric = d; // HERE\n}", "wrong-type");
  refuses(design + "pipeline = [route]; // HERE\n}", "pass-order");
  refuses("design d { netlist = load(\"none.blif\"); } // HERE", "cannot-read");
  refuses("fabric A extends B {}\nfabric B extends A {} // HERE", "cycle");
  refuses("import std.fabrcs; // HERE", "unknown-name");
  refuses("import \"in.fab\"; // HERE", "cycle");
  expectRefusal("in.fab", design + "fabric = k4_n4; // HERE\n}", "unknown-name",
                "add `import std.fabrics;`");
}

TEST_F(FabricLanguage, ExamplesBuildToProvedBitstreams) {
  for (const std::string& name : filesIn(sourcePath("examples"))) {
    if (!name.ends_with(".fab")) continue;
    EXPECT_EQ(build(sourcePath("examples/" + name)).err, "") << name;
    EXPECT_EQ(figureText("verify.subject"), "\"bitstream\"") << name;
  }
}

}  // namespace
}  // namespace fabc::test
