#include "compiler/driver/sweep/results/results_page.h"

#include "backends/html/page_files.h"
#include "compiler/driver/commands/commands.h"
#include "compiler/driver/sweep/results/pareto_plot.h"
#include "compiler/support/text.h"

namespace fabc::sweep {
namespace {

constexpr size_t kMostFailuresShown = 200;

/// `html` is markup already.
std::string element(std::string_view tag, std::string_view html, std::string_view style = "") {
  return concat('<', tag, style.empty() ? "" : concat(" class='", style, '\''), '>', html, "</",
                tag, '>');
}

std::string table(const std::string& header, const std::string& rows) {
  return element("div", element("table", element("tr", header) + '\n' + rows), "scrolls") + '\n';
}

std::string scoreCell(std::optional<double> score, std::optional<double> best) {
  if (!score) return element("td", "–<small></small>", "number");
  const std::string above =
      score == best ? "least" : concat('+', fixedDecimal(100 * (*score / *best - 1), 1), '%');
  return element("td", concat(scoreText(*score), ' ', element("small", above)),
                 score == best ? "number best" : "number");
}

std::string standingsTable(const Means& means, const Standings& standings) {
  std::string header = element("th", "#", "number");
  for (const std::string& axis : means.axes) header += element("th", xmlText(axis));
  Scores best;
  std::vector<size_t> metrics;
  for (size_t metric = 0; metric < kMetrics.size(); ++metric) {
    for (const Scores& scores : standings.scores) {
      if (scores[metric] && (!best[metric] || scores[metric] < best[metric]))
        best[metric] = scores[metric];
    }
    if (!best[metric]) continue;
    metrics.push_back(metric);
    header +=
        element("th", concat(kMetrics[metric].name, " (", kMetrics[metric].unit, ')'), "number");
  }
  header += element("th", "Built", "number") + element("th", "Pareto");
  const std::vector<bool> front = standings.paretoFront(metrics);
  std::string rows;
  for (size_t i = 0; i < standings.scores.size(); ++i) {
    std::string row = element("td", concat(i + 1), "number");
    for (const std::string& choice : means.configurations[i]) row += element("td", xmlText(choice));
    for (const size_t metric : metrics) row += scoreCell(standings.scores[i][metric], best[metric]);
    row += element("td", concat(standings.built[i], " of ", standings.pointsEach),
                   standings.built[i] < standings.pointsEach ? "number bad" : "number");
    rows += element("tr", row + element("td", front[i] ? "●" : "", "best")) + '\n';
  }
  return table(header, rows);
}

std::string plotsAndTable(const Means& means, const Standings& standings) {
  std::string plots;
  for (size_t across = 0; across < kMetrics.size(); ++across) {
    for (size_t up = across + 1; up < kMetrics.size(); ++up)
      plots += paretoPlot(means, standings, across, up);
  }
  return element("div", plots, "plots") + standingsTable(means, standings);
}

std::string overallSection(const Means& means) {
  std::string html =
      element("h2", "Geometric means") +
      element("p",
              "Over seeds, and then over the same designs in every row; a row that lacks one has "
              "no mean. Less is better. A filled dot is on its plot's "
              "Pareto front: nothing beats it on both axes. The table marks those that nothing "
              "beats on all its figures at once.");
  std::map<std::vector<std::string>, std::vector<std::string>> metricsWithout;
  for (size_t metric = 0; metric < kMetrics.size(); ++metric) {
    if (!means.designsLeftOut[metric].empty())
      metricsWithout[means.designsLeftOut[metric]].push_back(
          llvm::StringRef(kMetrics[metric].name).lower());
  }
  for (const auto& [designs, metrics] : metricsWithout) {
    html += element(
        "p", concat(element("span", "Left out", "bad"), " of the means of ", join(metrics, ", "),
                    ", since some rows have no such figure: ", xmlText(join(designs, ", ")), '.'));
  }
  return html + plotsAndTable(means, means.overall);
}

std::string failureSection(const Sweep& sweep, std::span<const PointResult> results) {
  std::string rows;
  size_t count = 0;
  for (size_t i = 0; i < results.size(); ++i) {
    if (results[i].isOk() || ++count > kMostFailuresShown) continue;
    rows += element("tr", element("td", xmlText(sweep.describe(sweep.points[i]))) +
                              element("td", xmlText(results[i].status), "bad") +
                              element("td", xmlText(results[i].reason)));
  }
  if (count == 0) return "";
  return element("h2", "Points that failed") +
         (count > kMostFailuresShown
              ? element("p", concat("The first ", kMostFailuresShown, " of ", count, '.'))
              : "") +
         table("<th>Point</th><th>Status</th><th>Reason</th>", rows);
}

/// "3 goals", "2 values of tracks".
std::string factorOf(const Axis& axis) {
  const size_t size = axis.choices.size();
  if (llvm::StringRef name = axis.name; name.consume_front("define."))
    return concat(size, " values of ", name.str());
  if (axis.name == "passes") return counted(size, "pipeline");
  return counted(size, axis.name == "minimize" ? "goal" : axis.name);
}

std::string introduction(const Sweep& sweep, std::span<const PointResult> results) {
  std::vector<std::string> factors;
  std::string fixed;
  for (const Axis& axis : sweep.axes) {
    if (axis.name == "design" || axis.choices.size() > 1)
      factors.push_back(factorOf(axis));
    else
      fixed += concat(" Throughout, ", axis.name, " = ", axis.choices[0].name, '.');
  }
  const auto built = llvm::count_if(results, std::mem_fn(&PointResult::isOk));
  return element("h1", xmlText(sweep.name)) +
         element("p", concat(built, " of ", counted(results.size(), "point"), " built by ",
                             versionText(), ": ", xmlText(join(factors, " × ") + '.' + fixed),
                             " Every figure is in <a href='results.csv'>results.csv</a>."));
}

}  // namespace

std::string resultsPage(const Sweep& sweep, std::span<const PointResult> results) {
  const Means means = meansOf(sweep, results);
  std::string body = introduction(sweep, results) + overallSection(means);
  const std::vector<Choice>& designs = sweep.axes[0].choices;
  if (designs.size() > 1) {
    body += element("h2", "Each design") + element("p", "Geometric means over seeds.");
    for (size_t i = 0; i < designs.size(); ++i) {
      body += element("details", element("summary", xmlText(designs[i].name)) +
                                     plotsAndTable(means, means.byDesign[i]));
    }
  }
  return concat(
      "<!DOCTYPE html>\n<html lang='en'>\n<head>\n<meta charset='utf-8'>\n"
      "<meta name='viewport' content='width=device-width, initial-scale=1'>\n"
      "<meta http-equiv='Content-Security-Policy' "
      "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n",
      element("title", xmlText(sweep.name)), element("style", sweepStyle()), "\n</head>\n",
      element("body", body + failureSection(sweep, results)), "\n</html>\n");
}

}  // namespace fabc::sweep
