#include "compiler/frontend/tcl/lists.h"

#include <llvm/ADT/StringExtras.h>

#include <charconv>
#include <cmath>

namespace fabc::tcl {
namespace {

llvm::StringRef withoutPlus(std::string_view text) {
  llvm::StringRef digits = llvm::StringRef(text).trim();
  if (!digits.startswith("+-")) digits.consume_front("+");
  return digits;
}

bool startsWithGap(std::string_view text) {
  return llvm::isSpace(text[0]) || text.starts_with(kNoBreakSpace) || text.starts_with("\\\n") ||
         text.starts_with("\\\r");
}

}  // namespace

std::optional<size_t> closingBrace(std::string_view text) {
  size_t open = 1;
  for (size_t i = 0; i < text.size(); i += text[i] == '\\' ? 2 : 1) {
    if (text[i] == '{') ++open;
    if (text[i] == '}' && --open == 0) return i;
  }
  return std::nullopt;
}

char unescaped(char character) {
  return character == 'n' ? '\n' : (character == 't' ? '\t' : character);
}

std::vector<Word> splitList(const Word& list) {
  std::vector<Word> items;
  for (std::string_view rest = list.text; !rest.empty();) {
    if (startsWithGap(rest)) {
      rest.remove_prefix(rest.starts_with(kNoBreakSpace) ? kNoBreakSpace.size() : 1);
      continue;
    }
    std::string& item = items.emplace_back(Word{.loc = list.loc}).text;
    if (rest[0] == '{') {
      const std::optional<size_t> end = closingBrace(rest.substr(1));
      if (!end) fail(Code::Syntax, list.loc, "a `{` in this list is never closed");
      item = rest.substr(1, *end);
      rest.remove_prefix(*end + 2);
      continue;
    }
    const bool isQuoted = rest[0] == '"';
    for (rest.remove_prefix(isQuoted ? 1 : 0);
         !rest.empty() && (isQuoted ? rest[0] != '"' : !startsWithGap(rest));) {
      const bool isEscaped = rest[0] == '\\' && rest.size() > 1;
      item += isEscaped ? unescaped(rest[1]) : rest[0];
      rest.remove_prefix(isEscaped ? 2 : 1);
    }
    if (isQuoted && rest.empty())
      fail(Code::Syntax, list.loc, "a `\"` in this list is never closed");
    rest.remove_prefix(isQuoted ? 1 : 0);
  }
  return items;
}

void appendItem(std::string& list, std::string_view item) {
  constexpr std::string_view kSpecial = " \t\n\r\f\v{}\"\\";
  if (!list.empty()) list += ' ';
  if (!item.empty() && item.find_first_of(kSpecial) == std::string_view::npos) {
    list += item;
  } else if (closingBrace(concat(item, '}')) == item.size()) {
    list += concat('{', item, '}');
  } else {
    for (const char character : item) {
      if (kSpecial.find(character) != std::string_view::npos) list += '\\';
      list += character == '\n' ? 'n' : character;
    }
  }
}

std::string joinList(Words items) {
  std::string list;
  for (const Word& item : items) appendItem(list, item.text);
  return list;
}

std::optional<int64_t> integerIn(std::string_view text) {
  llvm::StringRef digits = withoutPlus(text);
  int64_t value = 0;
  const unsigned radix = digits.consume_front("0x") ? 16 : 10;
  return digits.getAsInteger(radix, value) ? std::nullopt : std::optional(value);
}

std::optional<double> numberIn(std::string_view text) {
  if (const std::optional<int64_t> whole = integerIn(text)) return static_cast<double>(*whole);
  const llvm::StringRef digits = withoutPlus(text);
  double value = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value);
  return error == std::errc() && end == digits.end() && std::isfinite(value) ? std::optional(value)
                                                                             : std::nullopt;
}

int64_t integerOf(const Word& word) {
  const std::optional<int64_t> value = integerIn(word.text);
  if (!value) fail(Code::WrongType, word.loc, "expected a whole number, found ", quote(word.text));
  return *value;
}

bool matchesGlob(std::string_view pattern, std::string_view text) {
  size_t star = std::string_view::npos;
  size_t resume = 0;
  for (size_t p = 0, t = 0; p < pattern.size() || t < text.size();) {
    if (p < pattern.size() && pattern[p] == '*') {
      star = ++p;
      resume = t;
    } else if (p < pattern.size() && t < text.size() &&
               (pattern[p] == text[t] || pattern[p] == '?')) {
      ++p;
      ++t;
    } else if (star != std::string_view::npos && resume < text.size()) {
      p = star;
      t = ++resume;
    } else {
      return false;
    }
  }
  return true;
}

}  // namespace fabc::tcl
