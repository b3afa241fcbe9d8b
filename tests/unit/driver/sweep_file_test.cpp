#include "compiler/driver/sweep/sweep_file.h"

#include "tests/support/sweeps.h"

namespace fabc::test {
namespace {

using ::testing::ElementsAre;

class SweepFile : public SweepSandbox {
 protected:
  sweep::Sweep read(const std::string& text) const {
    Sources sources;
    Diagnostics diagnostics;
    return sweep::readSweep(sources.open(write("sweep.toml", text)), sources, diagnostics);
  }
};

TEST_F(SweepFile, EachKeyIsAnOptionOfBuild) {
  write("lib/in.act", "");
  const sweep::Sweep sweep = read(R"toml(
seed = [7, 8]
passes = { quick = "map" }
minimize = "2 * delay + area"
include = "lib"
fabric = "k4_n4"
effort = 0.5
[define]
size = "(4, 4)"
[designs."v1.2"]
input = "lfsr.blif"
top = "lfsr"
activity = "lib/in.act"
activity_scope = "tb.dut"
define.bits = 8
)toml");
  ASSERT_EQ(sweep.points.size(), 2);
  EXPECT_EQ(sweep.describe(sweep.points[1]), "v1.2, seed = 8");
  EXPECT_THAT(namesOf(sweep.axes), ElementsAre("design", "passes", "minimize", "fabric", "effort",
                                               "define.size", "seed"));
  EXPECT_EQ(join(sweep.points[1].arguments, "|"),
            "lfsr.blif|--top|lfsr|--activity|lib/in.act|--activity-scope|tb.dut|-D|bits=8|"
            "-D|size=(4, 4)|--effort|0.5|--fabric|k4_n4|--minimize|2 * delay + area|"
            "--passes|map|--seed|8|--no-config|-I|lib");
}

TEST_F(SweepFile, AFaultIsShownWhereItIsBeforeAnythingRuns) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"seeds = [1]", "did you mean `seed`?"},
      {"seed = []", "at least one value"},
      {"seed = [1, 1]", "listed twice"},
      {"seed = -1", "[out-of-range]"},
      {"seed = [1,, 2]", "[syntax]"},
      {"passes = ['map, plaec']", "did you mean `place`?"},
      {"passes = 'place(efort = 2)'", "did you mean `effort`?"},
      {"minimize = ['delay', 'powr']", "did you mean `power`?"},
      {"fabric = 'k6_n10(tracks = '", "[syntax]"},
      {"fabric = 'mine.fab'", "there is no file"},
      {"fabric = \"a\\u0000b\"", "zero byte"},
      {"define = 3", "a table of parameters"},
      {"define.'a=b' = 3", "cannot be the name of a parameter"},
      {"define.size = [[4, 4]]", "[wrong-type]"},
      {"time_limit_s = 0", "[out-of-range]"},
      {"memory_limit_mib = '1G'", "[wrong-type]"},
      {"include = 'nowhere'", "there is no folder"},
      {"plugins = 'lfsr.blif'", "[bad-plugin]"},
      {"sbatch = '-p short'", "long options"},
      {"sbatch = '--array=1-3'", "cannot follow its jobs"},
      {"designs.b.input = 'gone.blif'", "there is no file"},
      {"designs.b.top = 'b'", "needs an `input`"},
      {"designs.b = 'lfsr.blif'", "a table with an `input`"},
      {"designs.a.tpo = 'b'", "there is no key `tpo`"},
      {"designs.a.define.n = 1\ndefine.n = 2", "also set for every design"}};
  for (const auto& [line, words] : faults) {
    SCOPED_TRACE(line);
    const std::string file = write("sweep.toml", "designs.a.input = 'lfsr.blif'\n" + line + '\n');
    expectFailure(fabc({"sweep", file, "-o", path("out")}), 1, {file + ":2:", words});
  }
  expectFailure(fabc({"sweep", write("sweep.toml", "seed = 1\n"), "-o", path("out")}), 1,
                {"a sweep needs `designs`"});
  EXPECT_FALSE(exists(path("out")));
}

TEST_F(SweepFile, AProductBeyondReasonIsRefused) {
  std::string text = "designs = 'lfsr.blif'\n";
  for (int axis = 0; axis < 70; ++axis)
    text += concat("define.p", axis, " = [0, 1, 2, 3, 4, 5, 6]\n");
  expectFailure(fabc({"sweep", write("sweep.toml", text), "-o", path("out")}), 1,
                {"more than 100000 points"});
}

TEST_F(SweepFile, TheManualsFilesAreSound) {
  for (const char* name : {"alu.blif", "cpu.v", "decoder.v", "cpu.vcd"}) write(name, "");
  const Words examples = fencedBlocks("docs/guide/sweeps.md", "toml");
  for (const std::string& example : examples) EXPECT_GT(read(example).points.size(), 1);
  EXPECT_GE(examples.size(), 2);
}

}  // namespace
}  // namespace fabc::test
