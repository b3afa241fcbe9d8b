#include "backends/html/html_writer.h"

#include <llvm/ADT/StringExtras.h>

#include <fstream>

#include "backends/html/page_data.h"
#include "backends/html/page_files.h"
#include "backends/report/report_writer.h"
#include "compiler/ir/problems/layout.h"
#include "compiler/ir/problems/partition.h"
#include "compiler/ir/report_details.h"
#include "compiler/support/text.h"

namespace fabc {
namespace {

constexpr std::string_view kFileName = "report.html";
constexpr std::string_view kFailureOpening = "<!DOCTYPE html><!-- fabc: this run failed -->";
constexpr std::string_view kHead = R"(
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>fabc report</title>
)";

/// Users' names reach the page only in here, and with no `<` none can end the element.
std::string dataElement(std::string_view id, const ReportNode& data) {
  std::string text = concat("<script type=\"application/json\" id=\"", id, "\">");
  for (const char character : reportJson(data, JsonLayout::Compact)) {
    if (character == '<')
      text += "\\u003c";
    else
      text += character;
  }
  return text + "</script>\n";
}

void describeGoals(const Design& design, ReportNode& data) {
  for (size_t i = 0; i < kMetricNames.size(); ++i)
    data["weights"].set(kMetricNames[i], design.goals.weights[i]);
  ReportNode& list = data.list("requirements");
  const ReportNode* checked = design.report.find("require");
  for (size_t i = 0; checked != nullptr && i < checked->children.size(); ++i) {
    const ReportNode& goal = checked->children[i];
    list.append()
        .set("text", goal.find("requirement")->text)
        .set("found", goal.find(details::kFound)->text)
        .set("met", goal.find(details::kMet)->number != 0);
  }
  if (checked != nullptr || design.report.find(details::kErrors) == nullptr) return;
  for (const auto& [figure, comparison, bound, loc] : design.goals.requirements)
    list.append().set("text", concat(figure, ' ', comparison, ' ', bound.spelling()));
}

/// A page gets passed on, and its author's folders mean nothing to others.
std::string baseName(const std::string& path) { return path.substr(path.rfind('/') + 1); }

void describeErrors(const ReportNode& errors, std::span<const std::string> paths,
                    ReportNode& list) {
  for (const ReportNode& error : errors.children) {
    llvm::SmallVector<llvm::StringRef> lines;
    llvm::SplitString(error.find("text")->text, lines, "\n");
    std::string text;
    for (std::string_view line : lines) {
      for (const std::string& path : paths) {
        const std::string prefix = printable(path) + ':';
        if (!line.starts_with(prefix)) continue;
        line.remove_prefix(prefix.size());
        text += printable(baseName(path)) + ':';
      }
      text += concat(line, '\n');
    }
    list.append().set("text", std::move(text));
  }
}

std::string nameOf(const Design& design) {
  if (design.netlist) return design.netlist->name;
  if (design.layout) return design.layout->name;
  const SourceLoc loc = design.hypergraph->loc;
  return loc.valid() ? baseName(design.fileNames[loc.file]) : "hypergraph";
}

ReportNode pageData(const Design& design) {
  ReportNode data;
  data.set("name", nameOf(design));
  data["report"].children = design.report.children;
  data["report"].erase("runtime");
  describeGoals(design, data);
  ReportNode& files = data.list("fileNames");
  for (const std::string& name : design.fileNames) files.appendText(baseName(name));
  const ReportNode* errors = design.report.find(details::kErrors);
  if (errors != nullptr) describeErrors(*errors, design.fileNames, data.list("errors"));
  if (const ReportNode* rounds = figureOf(design, "route", details::kOverusedByRound))
    data.set("overusedByRound", rounds->integers);
  if (design.placement) describeFabric(design, data["fabric"]);
  if (design.layout) describeLayoutScene(design, errors, data["layout"]);
  if (design.partition) describeCut(*design.partition, data["partition"]);
  return data;
}

/// The times have a line of their own, since only they differ between two runs.
std::string pageText(const Design& design) {
  const bool failed = design.report.find(details::kErrors) != nullptr;
  return concat(failed ? kFailureOpening : "<!DOCTYPE html>", kHead, "<style>\n", pageStyle(),
                "</style>\n</head>\n<body>\n<noscript>This report needs JavaScript.</noscript>\n",
                dataElement("design-data", pageData(design)),
                dataElement("runtime-data", *design.report.find("runtime")),
                "<script type=\"module\">\n", pageScript(), "</script>\n</body>\n</html>\n");
}

}  // namespace

bool holdsFailurePage(const std::string& folder) {
  std::string opening(kFailureOpening.size(), '\0');
  std::ifstream(concat(folder, '/', kFileName)).read(opening.data(), std::ssize(opening));
  return opening == kFailureOpening;
}

BackendInfo htmlBackend() {
  return BackendBuilder(
             {.name = "html",
              .summary = "the report as one page, with a map to pan, zoom and search",
              .details = "The page needs no network and no other file. A run that does not fit, "
                         "cannot be routed or misses a goal writes it too.",
              .needs = kAnyInput,
              .files = {std::string(kFileName)}})
      .emitText(pageText);
}

}  // namespace fabc
