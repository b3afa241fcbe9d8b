#include "compiler/support/diagnostics.h"

#include <algorithm>
#include <array>

#include "compiler/support/formats/json.h"

namespace fabc {
namespace {

struct CatalogueEntry {
  std::string_view name;
  Outcome outcome;
};

constexpr std::array kCatalogue{
#define DIAGNOSTIC(enumerator, name, outcome) CatalogueEntry{name, Outcome::outcome},
#include "compiler/support/diagnostic_codes.def"
#undef DIAGNOSTIC
};

constexpr size_t kMostErrors = 20;

size_t characterCount(std::string_view utf8) {
  return std::count_if(utf8.begin(), utf8.end(), [](char byte) { return (byte & 0xc0) != 0x80; });
}

/// In characters. A file whose text is not kept has only the column that its reader counted.
size_t columnOf(const SourceFile& file, SourceLoc loc) {
  if (file.text.empty()) return loc.column;
  return characterCount(file.lineText(loc.line).substr(0, loc.column - 1)) + 1;
}

class Renderer {
 public:
  Renderer(const Sources& sources, bool colour) : sources_(sources), colour_(colour) {}

  std::string entry(SourceLoc loc, std::string_view label, std::string_view style,
                    std::string_view message) const {
    const std::string tail =
        concat(paint(concat(label, ':'), style), ' ', printable(message), '\n');
    if (!loc.valid()) return (label == "note" ? "  " : "fabc: ") + tail;
    const SourceFile& file = sources_.file(loc.file);
    const std::string_view line = file.lineText(loc.line);
    const size_t offset = std::min<size_t>(loc.column - 1, line.size());
    return concat(
        paint(concat(printable(file.name), ':', loc.line, ':', columnOf(file, loc), ':'), "1"), ' ',
        tail, loc.length > 0 ? excerpt(line, offset, loc.length) : "");
  }

 private:
  std::string paint(const std::string& text, std::string_view style) const {
    return colour_ ? concat("\x1b[", style, 'm', text, "\x1b[0m") : text;
  }

  std::string excerpt(std::string_view line, size_t offset, size_t length) const {
    constexpr size_t kContext = 80;  // generated netlists have lines of any length
    const size_t first = offset > kContext ? offset - kContext : 0;
    const size_t indent = characterCount(line.substr(first, offset - first));
    const size_t marked = characterCount(line.substr(offset, std::min(length, kContext)));
    const std::string caret = '^' + std::string(std::max<size_t>(marked, 1) - 1, '~');
    return concat("  ", printable(line.substr(first, offset - first + kContext)), "\n  ",
                  std::string(indent, ' '), paint(caret, "1;32"), '\n');
  }

  const Sources& sources_;
  bool colour_;
};

}  // namespace

std::string_view codeName(Code code) { return kCatalogue.at(static_cast<size_t>(code)).name; }
Outcome outcomeOf(Code code) { return kCatalogue.at(static_cast<size_t>(code)).outcome; }

void Diagnostic::raise() const { throw Diagnostic(*this); }

void Diagnostics::report(Diagnostic diagnostic) {
  const bool warning = outcomeOf(diagnostic.code) == Outcome::Warning;
  // A declaration that is used twice has its faults found twice.
  const auto same = [&](const Diagnostic& other) {
    return other.message == diagnostic.message && other.loc.line == diagnostic.loc.line &&
           other.loc.column == diagnostic.loc.column && other.loc.file == diagnostic.loc.file;
  };
  if (warning &&
      (all_.size() - errors_ >= kMostErrors || std::any_of(all_.begin(), all_.end(), same)))
    return;
  if (!warning) ++errors_;
  all_.push_back(std::move(diagnostic));
  if (errors_ >= kMostErrors) throw ErrorsReported();
}

void Diagnostics::stopIfErrors() const {
  if (errors_ > 0) throw ErrorsReported();
}

std::string render(const Diagnostic& diagnostic, const Sources& sources, bool colour) {
  const Renderer renderer(sources, colour);
  const bool warning = outcomeOf(diagnostic.code) == Outcome::Warning;
  std::string text =
      renderer.entry(diagnostic.loc, warning ? "warning" : "error", warning ? "1;35" : "1;31",
                     concat(diagnostic.message, " [", codeName(diagnostic.code), ']'));
  for (const Note& note : diagnostic.notes) {
    text += renderer.entry(note.loc, "note", "1;36", note.message);
  }
  return text;
}

std::string renderJson(const Diagnostic& diagnostic, const Sources& sources) {
  const auto members = [&](SourceLoc loc, const std::string& message) {
    std::string text = "\"message\": " + jsonString(message);
    if (!loc.valid()) return text;
    const SourceFile& file = sources.file(loc.file);
    return concat(text, ", \"file\": ", jsonString(file.name), ", \"line\": ", loc.line,
                  ", \"column\": ", columnOf(file, loc));
  };
  std::vector<std::string> notes;
  for (const Note& note : diagnostic.notes)
    notes.push_back(concat('{', members(note.loc, note.message), '}'));
  return concat("{\"severity\": ",
                jsonString(outcomeOf(diagnostic.code) == Outcome::Warning ? "warning" : "error"),
                ", \"code\": ", jsonString(codeName(diagnostic.code)), ", ",
                members(diagnostic.loc, diagnostic.message), ", \"notes\": [", join(notes, ", "),
                "]}\n");
}

}  // namespace fabc
