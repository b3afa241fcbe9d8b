#include "compiler/frontend/tcl/scanner.h"

#include <llvm/ADT/StringExtras.h>

#include "compiler/frontend/tcl/lists.h"

namespace fabc::tcl {
namespace {

constexpr std::string_view kBlanks = " \t\r\f\v";

}  // namespace

void Scanner::advance(size_t count) {
  for (const char character : rest_.substr(0, moves_ ? count : 0)) {
    loc_.line += character == '\n' ? 1 : 0;
    loc_.column = character == '\n' ? 1 : loc_.column + 1;
  }
  rest_.remove_prefix(std::min(count, rest_.size()));
}

bool Scanner::take(std::string_view text) {
  if (!rest_.starts_with(text)) return false;
  advance(text.size());
  return true;
}

SourceLoc Scanner::here() const {
  SourceLoc loc = loc_;
  if (moves_) loc.length = 1;
  return loc;
}

size_t Scanner::joint() const {
  if (!at("\\")) return 0;
  const size_t end = rest_.find_first_not_of(kBlanks, 1);
  return end != std::string_view::npos && rest_[end] == '\n' ? end + 1 : 0;
}

void Scanner::skipBlanks(bool acrossLines) {
  while (at(kBlanks) || joint() > 0 || (acrossLines && at("\n")) ||
         rest_.starts_with(kNoBreakSpace))
    advance(rest_.starts_with(kNoBreakSpace) ? kNoBreakSpace.size() : std::max<size_t>(joint(), 1));
}

void Scanner::skipComment() {
  while (!rest_.empty() && !at("\n")) {
    if (rest_[0] == '\r' && rest_.size() > 1 && rest_[1] != '\n' && rest_[1] != '\r')
      fail(Code::Syntax, here(),
           "a line ends with a carriage return alone; save the file with LF or CRLF");
    advance(std::max<size_t>(joint(), 1));
  }
}

std::string Scanner::script(std::optional<SourceLoc> opened) {
  const Interpreter::Level level(interpreter_, here());
  const bool skipped = skips;
  std::string result;
  while (true) {
    skipBlanks(true);
    if (rest_.empty() && opened) fail(Code::Syntax, *opened, "this `[` is never closed");
    if (rest_.empty() || (opened && take("]"))) break;
    if (take(";")) continue;
    const std::vector<Word> words = command(opened.has_value());
    if (!skips && !words.empty()) result = interpreter_.call(words);
    if (interpreter_.flow != Interpreter::Flow::Normal && !opened) break;
    skips = skipped || interpreter_.flow != Interpreter::Flow::Normal;
  }
  skips = skipped;
  return result;
}

std::vector<Word> Scanner::command(bool isNested) {
  std::vector<Word> words;
  bool isIgnored = false;
  for (; !rest_.empty() && !at(isNested ? "\n;]" : "\n;"); skipBlanks(false)) {
    if (at("#") && (words.empty() || !isNested)) {
      skipComment();
    } else if (rest_.starts_with("{*}") && rest_.size() > 3 &&
               llvm::is_contained("$[{", rest_[3])) {
      advance(3);
      llvm::append_range(words, splitList(word(isNested, false)));
    } else {
      words.push_back(word(isNested, words.empty()));
    }
    if (words.size() == 1 && !skips && interpreter_.isIgnored(words[0].text)) {
      interpreter_.noteIgnored(words[0]);
      skips = isIgnored = true;
    }
  }
  if (!isIgnored) return words;
  skips = false;
  return {};
}

Word Scanner::word(bool isNested, bool isFirst) {
  const std::string_view start = rest_;
  Word word{.loc = here()};
  if (at("{\"")) {
    word = at("{") ? braced() : Word{substitution(), word.loc};
    if (!rest_.empty() && !at(kBlanks) && !at("\n;]") && joint() == 0 &&
        !rest_.starts_with(kNoBreakSpace))
      fail(Code::Syntax, here(), "expected a blank after the closing `",
           start[0] == '{' ? '}' : '"', '`');
  } else {
    word.text = bare(isNested, isFirst);
  }
  const size_t length = start.substr(0, start.size() - rest_.size()).find('\n');
  const size_t whole = word.isVerbatim ? word.text.size() : start.size() - rest_.size();
  if (moves_)
    word.loc.length = static_cast<uint16_t>(std::min<size_t>({length, whole, UINT16_MAX}));
  return word;
}

Word Scanner::braced() {
  const SourceLoc opened = here();
  advance();
  const std::optional<size_t> end = closingBrace(rest_);
  if (!end) fail(Code::Syntax, opened, "this `{` is never closed");
  Word word{std::string(rest_.substr(0, *end)), here(), moves_};
  advance(*end + 1);
  return word;
}

std::string Scanner::bare(bool isNested, bool isFirst) {
  std::string text;
  int indices = 0;
  while (!rest_.empty() && !at(kBlanks) && !at("\n;") && joint() == 0 &&
         !rest_.starts_with(kNoBreakSpace) && !(isNested && indices == 0 && at("]")) &&
         !(isFirst && at("{")))
    addPiece(text, indices);
  return text;
}

void Scanner::addPiece(std::string& text, int& indices) {
  const bool isIndex = at("[") && rest_.size() > 1 &&
                       (llvm::isDigit(rest_[1]) || rest_[1] == '*' || rest_[1] == '?' ||
                        (rest_[1] == '$' && !text.empty()));
  if (at("$[") && !isIndex) {
    text += substitution();
    return;
  }
  if (joint() > 0) {
    skipBlanks(false);
    text += ' ';
    return;
  }
  indices += isIndex ? 1 : (at("]") && indices > 0 ? -1 : 0);
  const bool isEscaped = rest_.size() > 1 && take("\\");
  text += isEscaped ? unescaped(rest_[0]) : rest_[0];
  advance();
}

std::string Scanner::variable() {
  SourceLoc loc = here();
  advance();
  std::string name;
  if (at("{")) {
    name = braced().text;
  } else {
    while (!rest_.empty() && (llvm::isAlnum(rest_[0]) || at("_") || rest_.starts_with("::"))) {
      const size_t length = at(":") ? 2 : 1;
      name += rest_.substr(0, length);
      advance(length);
    }
    if (name.empty()) return "$";
    if (at("(")) {
      for (int indices = 0; !take(")"); addPiece(name, indices)) {
        if (rest_.empty()) fail(Code::Syntax, loc, "this variable's `(` is never closed");
      }
      name += ')';
    }
  }
  return skips ? "" : interpreter_.valueOf(name, loc);
}

std::string Scanner::substitution() {
  const SourceLoc opened = here();
  const Interpreter::Level level(interpreter_, opened);
  if (at("$")) return variable();
  if (at("{")) return braced().text;
  if (take("[")) return script(opened);
  advance();
  std::string text;
  for (int indices = 0; !take("\""); addPiece(text, indices)) {
    if (rest_.empty()) fail(Code::Syntax, opened, "this `\"` is never closed");
  }
  return text;
}

}  // namespace fabc::tcl
