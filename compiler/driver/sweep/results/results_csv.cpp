#include "compiler/driver/sweep/results/results_csv.h"

#include <llvm/Support/Regex.h>

#include <set>

#include "compiler/driver/sweep/results/means.h"

namespace fabc::sweep {
namespace {

bool looksLikeFormula(llvm::StringRef text) {
  static const llvm::Regex kNumber("^-[0-9]+(\\.[0-9]+)?$");
  return text.ltrim(" \"").find_first_of("=+-@") == 0 && !kNumber.match(text);
}

std::string cell(std::string_view raw) {
  std::string text = printable(raw);
  // An apostrophe makes a spreadsheet take the rest as text.
  if (looksLikeFormula(text)) text = concat('\'', text);
  if (text.find_first_of("\",;") == std::string::npos) return text;
  std::string quoted = "\"";
  for (size_t i = 0; i < text.size(); ++i) {
    quoted.append(text[i] == '"' ? 2 : 1, text[i]);
    // In many countries it splits lines at semicolons, and then sees no quotes.
    if (text[i] == ';' && looksLikeFormula(llvm::StringRef(text).substr(i + 1))) quoted += '\'';
  }
  return quoted + '"';
}

std::string table(const Sweep& sweep, std::span<const PointResult> results,
                  const std::vector<std::string>& figures) {
  std::string text;
  for (const Axis& axis : sweep.axes) text += cell(axis.name) + ',';
  text += "status,reason";
  for (const std::string& figure : figures) text += ',' + cell(figure);
  text += '\n';
  for (size_t i = 0; i < results.size(); ++i) {
    for (size_t axis = 0; axis < sweep.axes.size(); ++axis)
      text += cell(sweep.axes[axis].choices[sweep.points[i].choices[axis]].name) + ',';
    text += cell(results[i].status) + ',' + cell(results[i].reason);
    for (const std::string& figure : figures)
      text += ',' + (results[i].figures.contains(figure) ? results[i].figures.at(figure) : "");
    text += '\n';
  }
  return text;
}

}  // namespace

std::string resultsCsv(const Sweep& sweep, std::span<const PointResult> results) {
  std::set<std::string> others;
  for (const PointResult& result : results) {
    for (const auto& [name, value] : result.figures) {
      if (!name.starts_with("runtime.")) others.insert(name);
    }
  }
  std::vector<std::string> columns;
  for (const Metric& metric : kMetrics) others.erase(columns.emplace_back(metric.figure));
  llvm::append_range(columns, others);
  return table(sweep, results, columns);
}

std::string runtimeCsv(const Sweep& sweep, std::span<const PointResult> results) {
  return table(sweep, results, {"runtime.seconds", "runtime.peak_mib"});
}

}  // namespace fabc::sweep
