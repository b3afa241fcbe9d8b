// A sweep's stored results, their means, and the page that shows them.
#include <llvm/ADT/SmallVector.h>
#include <llvm/Support/Regex.h>

#include "compiler/driver/sweep/results/pareto_plot.h"
#include "compiler/driver/sweep/results/result_store.h"
#include "compiler/driver/sweep/results/results_csv.h"
#include "compiler/driver/sweep/results/results_page.h"
#include "compiler/driver/sweep/runners/task.h"
#include "compiler/driver/sweep/state_files.h"
#include "tests/support/sweeps.h"

namespace fabc::test {
namespace {

using namespace sweep;
using namespace std::string_literals;
using ::testing::ElementsAre;

constexpr size_t kArea = 0;
constexpr size_t kDelay = 1;

Sweep sweepIn(const std::string& path) {
  Sources sources;
  Diagnostics diagnostics;
  return readSweep(sources.open(path), sources, diagnostics);
}

using StoredSweep = Sandbox;

// The folder is as a user has it, and is never regenerated.
TEST_F(StoredSweep, ResultsOfFormat1AreFoundAndGiveTheSameTable) {
  const std::string folder = sourcePath("tests/data/sweep1");
  const std::string store = folder + "/results";
  const std::string first = pathsIn(pathsIn(store).at(0)).at(0);
  const Sweep sweep = sweepIn(folder + "/sweep.toml");
  ResultFinder finder(store, readResult(first).value().program, sweep);
  std::vector<PointResult> results;
  for (const Point& point : sweep.points) results.push_back(finder.find(point).value());
  EXPECT_EQ(resultsCsv(sweep, results), readFile(folder + "/results.csv"));

  std::string text = readFile(first);
  EXPECT_EQ(resultJson(readResult(first).value()), text);
  const std::string version = "\"format\": 1";
  text.replace(text.find(version), version.size(), "\"format\": 2");
  EXPECT_FALSE(readResult(write("newer.json", text)));
}

TEST_F(StoredSweep, AQueuedTaskOfFormat1IsRead) {
  const std::string fields =
      "\0/in\0/out/results\0"
      "0.5\0"
      "64\0a.blif\0--seed\0"
      "2\0"s;
  write("0/task", "fabc task 1" + fields);
  const Task task = TaskFolder(path("0")).task();
  EXPECT_EQ(concat(task.sweepFolder, ' ', task.store, ' ', task.limits.seconds, ' ',
                   task.limits.mebibytes, ' ', join(task.arguments, "|")),
            "/in /out/results 0.5 64 a.blif|--seed|2");
  EXPECT_EQ(task.bytes(), "fabc task 1" + fields);
  write("0/task", "fabc task 2" + fields);
  expectFailure(fabc({"sweep", "--task", path("0")}), 1, {"holds no task that this fabc can run"});
}

class SweepMeans : public SweepSandbox {
 protected:
  /// A point whose area is 0 has failed.
  Means meansFor(const std::string& axes, const std::vector<double>& areas,
                 const std::vector<double>& delays = {}) {
    const Sweep sweep = sweepIn(write("sweep.toml", axes));
    std::vector<PointResult> results;
    for (size_t i = 0; i < sweep.points.size(); ++i) {
      PointResult& result =
          results.emplace_back(PointResult{areas.at(i) > 0 ? "ok" : "unroutable"});
      if (!result.isOk()) continue;
      result.figures["device.area_um2"] = concat(areas[i]);
      if (!delays.empty()) result.figures["timing.critical_path_ns"] = concat(delays.at(i));
    }
    page = resultsPage(sweep, results);
    return meansOf(sweep, results);
  }
  static std::string designs(std::string_view letters) {
    std::string text;
    for (const char name : letters) text += concat("designs.", name, ".input = 'lfsr.blif'\n");
    return text;
  }
  static Words areasOf(const Standings& standings) {
    Words areas;
    for (const Scores& scores : standings.scores)
      areas.push_back(scores[kArea] ? scoreText(*scores[kArea]) : "none");
    return areas;
  }

  std::string page;
};

TEST_F(SweepMeans, AreGeometricAndASeedThatFailsDoesNotLightenItsDesign) {
  const Means means =
      meansFor(designs("ab") + "seed = [1, 2]\ndefine.n = [1, 2]\n", {1, 4, 3, 3, 25, 100, 0, 300});
  EXPECT_THAT(areasOf(means.byDesign[1]), ElementsAre("50.00", "300.0"));
  EXPECT_THAT(areasOf(means.overall), ElementsAre("10.00", "30.00"));
  EXPECT_THAT(means.overall.built, ElementsAre(4, 3));
  EXPECT_THAT(page, HasSubstr("30.00 <small>+200.0%"));
  EXPECT_THAT(page, Not(HasSubstr("Left out")));
}

TEST_F(SweepMeans, AConfigurationThatFailsMostDesignsHasNoMean) {
  const Means means =
      meansFor(designs("abc") + "define.n = [1, 2, 3]\n", {1, 2, 3, 0, 4, 6, 0, 8, 12});
  EXPECT_THAT(areasOf(means.overall), ElementsAre("none", "4.000", "6.000"));
  EXPECT_THAT(means.designsLeftOut[kArea], ElementsAre());
}

TEST_F(SweepMeans, AHardDesignIsLeftOutOfEveryMeanAndNamed) {
  const Means means =
      meansFor(designs("abc") + "define.n = [1, 2, 3]\n", {1, 2, 3, 4, 8, 12, 0, 0, 1000});
  EXPECT_THAT(areasOf(means.overall), ElementsAre("2.000", "4.000", "6.000"));
  EXPECT_THAT(page,
              ::testing::ContainsRegex("Left out</span> of the means of area, [a-z ]+: c\\."));
}

TEST_F(SweepMeans, ASweepInWhichAllFailsHasNone) {
  EXPECT_THAT(areasOf(meansFor(designs("ab"), {0, 0}).overall), ElementsAre("none"));
  EXPECT_THAT(page, HasSubstr("0 of 2 points built"));
}

TEST_F(SweepMeans, TheFrontIsWhatNothingBeatsAndIsDrawnSo) {
  const Means means = meansFor(designs("a") + "define.n = [1, 2, 3, 4, 5, 6, 7]\n",
                               {1, 2, 2, 2, 3, 4, 0}, {9, 5, 5, 6, 7, 1, 0});
  const std::vector<bool> front{true, true, true, false, false, true, false};
  EXPECT_EQ(means.overall.paretoFront(std::array{kArea, kDelay}), front);

  const std::string plot = paretoPlot(means, means.overall, kArea, kDelay);
  const auto centreOf = [&](size_t row) {
    llvm::SmallVector<llvm::StringRef> groups{"", "0", "0"};
    const llvm::Regex dot(concat("class='", front[row - 1] ? "front" : "beaten",
                                 "' cx='([0-9.]+)' cy='([0-9.]+)' r='4'><title>#", row, '\n'));
    EXPECT_TRUE(dot.match(plot, &groups)) << row;
    return std::pair(std::stod(groups[1].str()), std::stod(groups[2].str()));
  };
  const auto [left, top] = centreOf(1);
  const auto [right, bottom] = centreOf(6);
  EXPECT_LT(left, right);
  EXPECT_LT(top, bottom);
  EXPECT_NEAR(centreOf(5).first, left + (right - left) * 2 / 3, 0.2);
  EXPECT_NEAR(centreOf(5).second, top + (bottom - top) / 4, 0.2);
  EXPECT_EQ(llvm::StringRef(plot).count("<circle"), 6);
}

}  // namespace
}  // namespace fabc::test
