#include "compiler/frontend/saved/record_reader.h"

#include <llvm/ADT/StringExtras.h>

#include "compiler/frontend/language/shapes.h"

namespace fabc {
namespace {

constexpr std::string_view kBlanks = " \t\r";

std::string_view firstWord(std::string_view line) {
  return line.substr(0, line.find_first_of(kBlanks));
}

}  // namespace

void RecordReader::load() {
  if (!inRecord_) return;
  if (!line_.empty()) reject("unexpected ", quote(word()));
  inRecord_ = false;
  while (line_.empty() && !rest_.empty()) {
    const auto [line, rest] = llvm::StringRef(rest_).split('\n');
    rest_ = rest;
    ++lineNumber_;
    lineStart_ = line.data();
    line_ = line.trim(kBlanks);
    if (line_.starts_with('#')) line_ = {};
  }
}

bool RecordReader::take(std::string_view keyword) {
  load();
  if (firstWord(line_) != keyword) return false;
  inRecord_ = true;
  word();
  return true;
}

bool RecordReader::takeSince(int first, std::string_view keyword) {
  if (!take(keyword)) return false;
  if (version < first) reject("version ", version, " of the format has no ", quote(keyword));
  return true;
}

void RecordReader::expect(std::string_view keyword) {
  if (take(keyword)) return;
  if (line_.empty()) reject("the file is cut off after this; expected ", quote(keyword));
  const std::string_view found = word();
  reject("expected ", quote(keyword), "; found ", quote(found));
}

bool RecordReader::atEnd() {
  load();
  return line_.empty();
}

std::string_view RecordReader::word() {
  if (line_.empty()) reject("the line is cut off after this");
  const std::string_view found = firstWord(line_);
  here_ = file_.at(lineNumber_, found.data() - lineStart_ + 1, found.size());
  line_ = llvm::StringRef(line_).drop_front(found.size()).ltrim(kBlanks);
  return found;
}

std::string RecordReader::name() {
  llvm::StringRef quoted = word();
  if (!quoted.consume_front("\"") || !quoted.consume_back("\""))
    reject("expected a name in quotes");
  std::string text;
  for (size_t i = 0; i < quoted.size(); ++i) {
    uint8_t byte = quoted[i];
    if (byte == '%') {
      if (i + 2 >= quoted.size() || quoted.substr(i + 1, 2).getAsInteger(16, byte))
        reject("expected two hexadecimal digits after `%`");
      i += 2;
    }
    text += static_cast<char>(byte);
  }
  return text;
}

std::pair<std::string_view, SourceLoc> RecordReader::text() {
  const SourceLoc start = file_.at(lineNumber_, line_.empty() ? 1 : line_.data() - lineStart_ + 1);
  return {std::exchange(line_, {}), start};
}

SourceLoc RecordReader::origin() {
  if (!line_.starts_with('@')) return {};
  const auto [file, place] = llvm::StringRef(word()).drop_front().split(':');
  const auto [line, column] = place.split(':');
  size_t index = 0;
  SourceLoc loc;
  if (file.getAsInteger(10, index) || index >= files.size() || line.getAsInteger(10, loc.line) ||
      column.getAsInteger(10, loc.column) || loc.line == 0 || loc.column == 0)
    reject("expected `@file:line:column`, with the number of a `file` record");
  loc.file = files[index];
  return loc;
}

Vertex RecordReader::vertex() {
  const auto x = number<int64_t>(-kLargestCoordinate, kLargestCoordinate);
  return {x, number<int64_t>(-kLargestCoordinate, kLargestCoordinate)};
}

SourceLoc RecordReader::originOrHere() {
  const SourceLoc given = origin();
  return given.valid() ? given : here_;
}

Shape RecordReader::shape() {
  Shape shape;
  while (more()) shape.corners.push_back(vertex());
  const std::vector<Vertex>& corners = shape.corners;
  if (corners.size() > kMostCorners) reject("a polygon may have ", kMostCorners, " corners");
  const bool isRectangle =
      corners.size() == 4 && Shape::rectangle(corners[0], corners[2]).corners == corners;
  if (corners.size() < 4 || (!isRectangle && !shape.fault().empty()))
    reject("this is no rectilinear polygon");
  shape.loc = originOrHere();
  return shape;
}

}  // namespace fabc
