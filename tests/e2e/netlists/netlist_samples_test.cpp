// Every row of tests/data/netlists/INDEX.tsv.
#include <sstream>

#include "tests/support/designs.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

std::string sample(const std::string& name) { return sourcePath("tests/data/netlists/" + name); }

struct Row {
  std::string name;
  std::string expected;
};

std::vector<Row> rowsThatSay(const std::string& verb) {
  std::vector<Row> rows;
  std::istringstream index(readFile(sample("INDEX.tsv")));
  for (std::string line; std::getline(index, line);) {
    const std::string expected = line.substr(line.rfind('\t') + 1);
    if (expected.starts_with(verb)) rows.push_back({line.substr(0, line.find(".blif")), expected});
  }
  return rows;
}

std::string rowName(const ::testing::TestParamInfo<Row>& row) {
  return row.param.name.substr(row.param.name.find('/') + 1);
}

/// Each flip-flop's name, edge and clock, which ABC does not compare.
std::set<std::string> clocking(const std::string& path) {
  const Netlist netlist = parseBlif(readFile(path));
  std::set<std::string> found;
  for (const Cell& cell : netlist.cells) {
    if (cell.isFlipFlop())
      found.insert(concat(cell.name, ' ', static_cast<int>(cell.edge), ' ',
                          netlist.displayName(cell.clock())));
  }
  return found;
}

class Accepted : public Sandbox, public ::testing::WithParamInterface<Row> {};

TEST_P(Accepted, DecodesToItsReference) {
  const std::string reference = sample(GetParam().name + ".ref.blif");
  for (const char* fabric : {"k4_n4", "k6_n10"}) {
    const std::string decoded =
        buildAndDecode(sample(GetParam().name + ".blif"), {"--fabric", fabric, "--emit", "blif"});
    EXPECT_EQ(figureText("verify.equivalent"), "true");
    EXPECT_TRUE(abcFindsEqual(reference, decoded));
    EXPECT_TRUE(abcFindsEqual(reference, path("out/design.blif")));
    EXPECT_THAT(clocking(reference), ::testing::IsSubsetOf(clocking(decoded)));
    EXPECT_EQ(figure("netlist.inputs"), parseBlif(readFile(reference)).count(CellKind::Input));
  }
}

INSTANTIATE_TEST_SUITE_P(Samples, Accepted, ::testing::ValuesIn(rowsThatSay("accept")), rowName);

class Refused : public Sandbox, public ::testing::WithParamInterface<Row> {};

TEST_P(Refused, AtItsLineAndInTheUsersNames) {
  const std::map<std::string, std::vector<std::string>> mentions{
      {"comb_loop", {"`t0`", "`t1`", "`t2`"}},
      {"two_drivers", {"`t`", ":4:", "first driven here"}},
      {"undriven_net", {"`cary`", "did you mean `carry`?"}},
      {"undriven_output", {"`z`"}},
      {"cover_width", {"expected 3, found 2"}},
      {"mixed_rows", {"`y` mixes 1 and 0 rows"}},
      {"unknown_subckt", {"`vendor_mac`", "flatten"}},
      {"truncated", {"incomplete at end of file"}},
      {"duplicate_output", {"`y`"}},
      {"latch_bad_init", {"`4`", "0, 1, 2"}}};
  const std::string file = sample(GetParam().name + ".blif");
  const Result result = build(file);
  EXPECT_EQ(result.status, 1);
  ASSERT_THAT(result.err, ::testing::StartsWith(file + ':'));
  const std::string lines = GetParam().expected.substr(0, GetParam().expected.find(';'));
  EXPECT_THAT(lines, HasSubstr(concat(' ', std::stoi(result.err.substr(file.size() + 1)))));
  for (const std::string& text : mentions.at(GetParam().name.substr(4)))
    EXPECT_THAT(result.err, HasSubstr(text));
  EXPECT_FALSE(exists(path("out")));
}

INSTANTIATE_TEST_SUITE_P(Samples, Refused, ::testing::ValuesIn(rowsThatSay("refuse")), rowName);

class Samples : public Sandbox {};

TEST_F(Samples, SayWhatWasSweptOrMissing) {
  EXPECT_THAT(build(sample("dangling_logic.blif")).err,
              HasSubstr("removed 3 LUTs and 1 flip-flop"));
  EXPECT_THAT(build(sample("dangling_logic.blif")).err, HasSubstr("[dead-logic]"));
  EXPECT_THAT(build(sample("missing_end.blif")).err, HasSubstr("[missing-end]"));
  EXPECT_THAT(build(sample("sis_delay_lines.blif")).err, HasSubstr("[ignored-directive]"));
}

TEST_F(Samples, AnInputThatNothingReadsTakesNoPad) {
  EXPECT_THAT(readFile(buildAndDecode(sample("multi_inputs.blif"))),
              HasSubstr(".inputs a b c d\n.outputs y z\n"));
  ASSERT_EQ(build(sample("unused_inputs.blif")).status, 0);
  EXPECT_EQ(figure("netlist.inputs"), 5);
  EXPECT_EQ(figure("pack.pads"), 3);
}

TEST_F(Samples, ReportsUseCellNamesAndCountClocks) {
  ASSERT_EQ(build(sample("eblif_attrs.blif")).status, 0);
  EXPECT_THAT(figureText("timing.path"), HasSubstr("u_reg[0]"));
  ASSERT_EQ(build(sample("two_clocks.blif")).status, 0);
  EXPECT_EQ(figure("timing.clock_families"), 2);
  EXPECT_EQ(figure("timing.clocks.0.ffs") + figure("timing.clocks.1.ffs"), 4);
}

}  // namespace
}  // namespace fabc::test
