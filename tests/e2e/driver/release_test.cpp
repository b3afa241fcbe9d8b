// What users stored or wrote with the first release still works. See tests/data/release1.
#include <llvm/ADT/StringExtras.h>

#include <set>

#include "compiler/support/formats/json.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

class Release1 : public Sandbox {
 protected:
  static std::string stored(const std::string& name) {
    return sourcePath("tests/data/release1/" + name);
  }

  /// The records of saved IR, without those that tell where it came from.
  static Words recordsOf(const std::string& file) {
    Words records;
    const std::string text = readFile(file);
    for (const llvm::StringRef line : llvm::split(text, '\n')) {
      if (!line.startswith("file ") && !line.startswith("fabc-ir "))
        records.push_back(line.split('@').first.str());
    }
    return records;
  }

  /// Each key of the last report with its type, as in `timing.path[].name text`.
  std::set<std::string> reportKeys() const {
    Sources sources;
    JsonReader json(sources.open(path("out/report.json")));
    std::set<std::string> keys;
    const std::function<void(const std::string&)> visit = [&](const std::string& at) {
      const char first = json.peek();
      if (first == '{') {
        keys.insert(at + " object");
        json.object([&](const std::string& key, SourceLoc) {
          visit(at.empty() ? key : concat(at, '.', key));
        });
      } else if (first == '[') {
        keys.insert(at + " list");
        json.array([&] { visit(at + "[]"); });
      } else {
        json.skip();
        keys.insert(at + (first == '"' ? " text" : llvm::isAlpha(first) ? " flag" : " number"));
      }
    };
    visit("");
    return keys;
  }

  const std::string plugin = buildPath("tests/release1_plugin.so");
};

TEST_F(Release1, SavedIrOfEachStageOpensWhole) {
  const Words files = filesIn(stored("stages"));
  ASSERT_EQ(files.size(), 10);
  for (const std::string& name : files) {
    ASSERT_EQ(build(stored("stages/" + name), {"--passes", "", "--emit", "ir"}).status, 0) << name;
    EXPECT_EQ(recordsOf(path("out/design.fir")), recordsOf(stored("stages/" + name))) << name;
    if (name == "plane.fir") continue;
    ASSERT_EQ(build(stored("stages/" + name)).err, "") << name;
    EXPECT_EQ(figureText("verify.subject"), "\"bitstream\"") << name;
  }
}

TEST_F(Release1, ARoutedDesignGivesTheFilesThatItDid) {
  ASSERT_EQ(build(stored("stages/7_balance.fir"), {"--emit", "fasm"}).err, "");
  for (const std::string file : {"design.bit", "design.sym", "design.fasm", "fabric.fab"})
    EXPECT_EQ(readFile(path("out/" + file)), readFile(stored("island/" + file))) << file;
}

TEST_F(Release1, AFrozenFabricOfEachGeneratorIsTheSameChip) {
  for (const std::string generator : {"island", "routing_blocks"}) {
    const std::string folder = stored(generator);
    ASSERT_EQ(fabc({"assemble", folder + "/design.fasm", "-o", path(generator)}).err, "");
    EXPECT_EQ(readFile(path(generator + "/design.bit")), readFile(folder + "/design.bit"));
    EXPECT_EQ(fabc({"decode", folder, "-o", path("decoded.blif")}).err, "");
    ASSERT_EQ(build(sourcePath("examples/lfsr.blif"),
                    {"--fabric", folder + "/fabric.fab", "--emit", "fabric_verilog"})
                  .err,
              "");
    for (const std::string file : {"/fabric.fab", "/fabric.map"})
      EXPECT_EQ(readFile(path("out" + file)), readFile(folder + file)) << generator << file;
  }
}

TEST_F(Release1, ReportsKeepEveryKeyAndItsType) {
  const Words files = filesIn(stored("report_keys"));
  ASSERT_EQ(files.size(), 9);
  for (const std::string& name : files) {
    const std::string text = readFile(stored("report_keys/" + name));
    const auto [command, released] = llvm::StringRef(text).rtrim().split('\n');
    const auto [input, flags] = command.split(' ');
    Words options;
    for (const llvm::StringRef word : llvm::split(flags, ' ')) {
      if (!word.empty()) options.push_back(word.str());
    }
    ASSERT_EQ(build(sourcePath(input.str()), options).status, 0) << name;
    const std::set<std::string> keys = reportKeys();
    for (const llvm::StringRef key : llvm::split(released, '\n'))
      EXPECT_TRUE(keys.contains(key.str())) << name << " lost " << key.str();
  }
}

// The sums are those that the release reported.
TEST_F(Release1, APluginReadsWhatItDid) {
  ASSERT_EQ(build(stored("stages/7_balance.fir"),
                  {"--load-plugin", plugin, "--emit", "name", "--passes",
                   "survey(word = \"hi\", count = 4, loud = true), timing, power"})
                .err,
            "");
  EXPECT_EQ(figure("survey.cells"), 1334);
  EXPECT_EQ(figure("survey.blocks"), 25382);
  EXPECT_EQ(figure("survey.device"), 10914);
  EXPECT_EQ(figure("survey.lists"), 141);
  EXPECT_EQ(figureText("survey.said"), "\"Unit 1 6 hi 1.000000!\"");
  EXPECT_NEAR(figure("survey.path_ns"), figure("timing.critical_path_ns"), 1e-3);
  EXPECT_NEAR(figure("survey.dynamic_mw") / figure("power.dynamic_mw"), 1, 1e-3);
  EXPECT_EQ(readFile(path("out/name.txt")), "Unit");
}

TEST_F(Release1, APluginEditsEachStage) {
  const std::string mapped = stored("stages/1_map.fir");
  ASSERT_EQ(build(mapped).err, "");
  const double luts = figure("netlist.luts");
  ASSERT_EQ(build(mapped, {"--load-plugin", plugin, "--passes",
                           "invert_twice, pack, place, stay, route, route_again, timing, verify"})
                .err,
            "");
  EXPECT_EQ(figure("netlist.luts"), luts + 2);
  EXPECT_EQ(figureText("verify.subject"), "\"bitstream\"");
}

TEST_F(Release1, AProgramRunsTheLibrary) {
  const Result result = run({buildPath("tests/release1_user"), "build", stored("design.fab"),
                             "--design", "island", "--after", "map=mine"});
  EXPECT_EQ(result.err, "");
  EXPECT_THAT(result.out, ::testing::AllOf(HasSubstr("name Unit"), HasSubstr("is proved")));
}

}  // namespace
}  // namespace fabc::test
