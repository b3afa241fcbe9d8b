#include "compiler/driver/sweep/results/point_result.h"

#include <charconv>
#include <cmath>

#include "compiler/support/formats/json.h"

namespace fabc::sweep {
namespace {

constexpr int kFormatVersion = 1;

std::optional<double> numberIn(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc() || end != text.end() || !std::isfinite(value)) return std::nullopt;
  return value;
}

bool isFigure(std::string_view text) { return text == "true" || text == "false" || numberIn(text); }

std::string objectJson(const std::map<std::string, std::string>& members, bool areStrings) {
  std::vector<std::string> lines;
  for (const auto& [name, value] : members)
    lines.push_back(
        concat("\n    ", jsonString(name), ": ", areStrings ? jsonString(value) : value));
  return concat('{', join(lines, ","), "\n  }");
}

void readFigures(JsonReader& json, const std::string& prefix, Figures& figures) {
  json.object([&](const std::string& name, SourceLoc) {
    if (const std::string_view text = json.skip(); isFigure(text)) figures[prefix + name] = text;
  });
}

void readMember(JsonReader& json, const std::string& key, PointResult& result) {
  if (key == "status")
    result.status = json.string();
  else if (key == "reason")
    result.reason = json.string();
  else if (key == "program")
    result.program = json.string();
  else if (key == "arguments")
    json.array([&] { result.arguments.push_back(json.string()); });
  else if (key == "time_limit_s")
    result.limits.seconds = numberIn(json.scalar()).value_or(0);
  else if (key == "memory_limit_mib")
    result.limits.mebibytes = json.integer();
  else if (key == "inputs")
    json.object([&](const std::string& path, SourceLoc) { result.inputs[path] = json.string(); });
  else if (key == "figures")
    readFigures(json, "", result.figures);
  else
    json.skip();
}

}  // namespace

std::optional<double> PointResult::number(const std::string& figure) const {
  const auto found = figures.find(figure);
  return found != figures.end() ? numberIn(found->second) : std::nullopt;
}

std::string resultJson(const PointResult& result) {
  std::vector<std::string> arguments;
  for (const std::string& argument : result.arguments) arguments.push_back(jsonString(argument));
  const std::vector<std::string> members{concat("\"format\": ", kFormatVersion),
                                         "\"program\": " + jsonString(result.program),
                                         concat("\"arguments\": [", join(arguments, ", "), ']'),
                                         "\"inputs\": " + objectJson(result.inputs, true),
                                         concat("\"time_limit_s\": ", result.limits.seconds),
                                         concat("\"memory_limit_mib\": ", result.limits.mebibytes),
                                         "\"status\": " + jsonString(result.status),
                                         "\"reason\": " + jsonString(result.reason),
                                         "\"figures\": " + objectJson(result.figures, false)};
  return concat("{\n  ", join(members, ",\n  "), "\n}\n");
}

std::optional<PointResult> readResult(const std::string& path) {
  PointResult result;
  int64_t format = 0;
  try {
    Sources sources;
    JsonReader json(sources.open(path));
    json.object([&](const std::string& key, SourceLoc) {
      if (key == "format")
        format = json.integer();
      else
        readMember(json, key, result);
    });
    json.expectEnd();
  } catch (const Diagnostic&) {
    return std::nullopt;
  }
  if (format != kFormatVersion || result.status.empty() || result.inputs.empty())
    return std::nullopt;
  return result;
}

Figures figuresOfReport(const SourceFile& report) {
  Figures figures;
  JsonReader json(report);
  json.object([&](const std::string& section, SourceLoc) {
    if (json.peek() == '{')
      readFigures(json, section + '.', figures);
    else
      json.skip();
  });
  return figures;
}

}  // namespace fabc::sweep
