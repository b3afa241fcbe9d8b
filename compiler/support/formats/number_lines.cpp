#include "compiler/support/formats/number_lines.h"

#include <llvm/ADT/StringRef.h>

#include <charconv>

#include "compiler/support/diagnostics.h"

namespace fabc {
namespace {

bool isBlank(char character) {
  return character == ' ' || (character >= '\t' && character <= '\r');
}

std::string_view afterBlanks(std::string_view text) {
  while (!text.empty() && isBlank(text.front())) text.remove_prefix(1);
  return text;
}

}  // namespace

bool NumberLines::nextLine() {
  while (!rest_.empty()) {
    const auto [line, rest] = llvm::StringRef(rest_).split('\n');
    rest_ = rest;
    ++lineNumber_;
    lineStart_ = line.data();
    words_ = afterBlanks(line.take_until([](char c) { return c == '%' || c == '#'; }));
    if (!words_.empty()) return true;
  }
  return false;
}

std::string_view NumberLines::nextWord() const {
  return llvm::StringRef(words_).take_until(isBlank);
}

SourceLoc NumberLines::loc() const {
  if (lineNumber_ == 0) return file_.start();
  return file_.at(lineNumber_, words_.data() - lineStart_ + 1, nextWord().size());
}

int64_t NumberLines::take(std::string_view what, int64_t low, int64_t high) {
  if (atEndOfLine()) fail(Code::Syntax, loc(), "expected ", what, ", found the end of the line");
  const std::string_view word = nextWord();
  int64_t number = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  if (end != word.data() + word.size())
    fail(Code::Syntax, loc(), "expected ", what, " as a whole number, found ", quote(word));
  if (error != std::errc() || number < low || number > high)
    fail(Code::OutOfRange, loc(), what, " must be from ", low, " to ", high, ", not ", quote(word));
  words_ = afterBlanks(words_.substr(word.size()));
  return number;
}

void NumberLines::endLine(std::string_view what) const {
  if (!atEndOfLine())
    fail(Code::Syntax, loc(), "expected the line to end after ", what, ", found ",
         quote(nextWord()));
}

}  // namespace fabc
