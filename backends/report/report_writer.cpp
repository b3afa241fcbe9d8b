#include "backends/report/report_writer.h"

#include <llvm/Support/JSON.h>
#include <llvm/Support/MemoryBuffer.h>

namespace fabc {
namespace {

constexpr int kFormatVersion = 1;
constexpr std::string_view kFileName = "report.json";

std::string validUtf8(const std::string& text) {
  return llvm::json::isUTF8(text) ? text : llvm::json::fixUTF8(text);
}

/// Six decimals, less the zeros that end them, but always with a point.
std::string realText(double number) {
  std::string text = fixedDecimal(number, 6);
  text.erase(std::max(text.find_last_not_of('0'), text.find('.') + 1) + 1);
  return text;
}

void writeFigure(llvm::json::OStream& json, const Figure& figure) {
  switch (figure.kind) {
    case Figure::Kind::Integer: json.value(static_cast<int64_t>(figure.number)); break;
    case Figure::Kind::Real: json.rawValue(realText(figure.number)); break;
    case Figure::Kind::Boolean: json.value(figure.number != 0); break;
    case Figure::Kind::Text: json.value(validUtf8(figure.text)); break;
    case Figure::Kind::List:
      json.array([&] {
        for (const Figure& item : figure.children) writeFigure(json, item);
      });
      break;
    case Figure::Kind::Object:
      json.object([&] {
        for (const Figure& member : figure.children) {
          json.attributeBegin(validUtf8(member.name));
          writeFigure(json, member);
          json.attributeEnd();
        }
      });
      break;
  }
}

}  // namespace

std::string reportJson(const Figure& report) {
  Figure root;
  root.set("format", kFormatVersion);
  llvm::append_range(root.children, report.children);
  std::string text;
  llvm::raw_string_ostream stream(text);
  llvm::json::OStream json(stream, 2);
  writeFigure(json, root);
  return stream.str() + '\n';
}

std::vector<std::string> filesOfReportIn(const std::string& folder) {
  std::vector<std::string> names;
  const auto buffer = llvm::MemoryBuffer::getFile(concat(folder, '/', kFileName));
  if (!buffer) return names;
  // Only the list is parsed: the rest may be anything, and nested deep enough to exhaust the stack.
  const llvm::StringRef list =
      (*buffer)->getBuffer().split("\n  \"files\": [").second.split(']').first;
  llvm::SmallVector<llvm::StringRef> items;
  list.split(items, ',', -1, false);
  for (const llvm::StringRef item : items) names.push_back(item.trim(" \n\"").str());
  return names;
}

BackendInfo reportBackend() {
  return {.name = "report",
          .summary = "every figure, as JSON",
          .byDefault = true,
          .files = {std::string(kFileName)},
          .emit = [](const Design& design) { return std::vector{reportJson(design.report)}; }};
}

}  // namespace fabc
