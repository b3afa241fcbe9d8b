#include "compiler/support/text.h"

#include <llvm/ADT/StringRef.h>
#include <llvm/Support/ConvertUTF.h>

#include <array>
#include <charconv>

namespace fabc {
namespace {

// Holds any double in fixed notation.
using NumberBuffer = std::array<char, 400>;

}  // namespace

namespace detail {
void append(std::string& out, std::string_view text) { out += text; }
void append(std::string& out, char character) { out += character; }
void append(std::string& out, double value) { out += shortestDecimal(value); }
void appendSigned(std::string& out, int64_t value) { out += std::to_string(value); }
void appendUnsigned(std::string& out, uint64_t value) { out += std::to_string(value); }
}  // namespace detail

std::string shortestDecimal(double value) {
  NumberBuffer buffer;
  char* first = buffer.data();
  return {first, std::to_chars(first, first + buffer.size(), value, std::chars_format::fixed).ptr};
}

std::string fixedDecimal(double value, int decimals) {
  NumberBuffer buffer;
  char* first = buffer.data();
  char* last = first + buffer.size();
  return {first, std::to_chars(first, last, value, std::chars_format::fixed, decimals).ptr};
}

std::string hex64(uint64_t value) {
  std::string digits(16, '0');
  for (size_t i = 0; i < 16; ++i) digits[15 - i] = "0123456789abcdef"[(value >> (4 * i)) & 15];
  return digits;
}

std::string percentCode(char byte) { return '%' + hex64(static_cast<uint8_t>(byte)).substr(14); }

std::string percentCoded(std::string_view name, std::string_view reserved) {
  std::string out;
  for (const char character : name) {
    if (static_cast<unsigned char>(character) > ' ' && reserved.find(character) == reserved.npos)
      out += character;
    else
      out += percentCode(character);
  }
  return out;
}

std::string quote(std::string_view name) {
  constexpr size_t kLongest = 200;
  return concat('`', name.substr(0, kLongest), name.size() > kLongest ? "...`" : "`");
}

std::string printable(std::string_view text) {
  std::string out(text);
  for (char& character : out) {
    if (character == '\t') character = ' ';
    if (static_cast<unsigned char>(character) < ' ' || character == '\x7f') character = '?';
  }
  return out;
}

std::string xmlText(std::string_view text) {
  const std::string shown = printable(text);
  std::string escaped;
  for (std::string_view rest = shown; !rest.empty();) {
    const auto* bytes = reinterpret_cast<const llvm::UTF8*>(rest.data());
    const bool isLegal = llvm::isLegalUTF8Sequence(bytes, bytes + rest.size()) != 0;
    const std::string_view letter = rest.substr(0, isLegal ? llvm::getNumBytesForUTF8(*bytes) : 1);
    rest.remove_prefix(letter.size());
    if (letter == "\uFFFE" || letter == "\uFFFF")
      escaped += '?';
    else if (!isLegal || letter.find_first_of("<>&\"'") == 0)
      escaped += concat("&#", int{*bytes}, ';');  // a stray byte is taken for Latin-1
    else
      escaped += letter;
  }
  return escaped;
}

std::string counted(size_t count, std::string_view noun) {
  return concat(count, ' ', noun, count == 1 ? "" : "s");
}

std::string join(std::span<const std::string> parts, std::string_view separator) {
  std::string out;
  for (size_t i = 0; i < parts.size(); ++i) {
    if (i > 0) out += separator;
    out += parts[i];
  }
  return out;
}

std::string alternatives(std::span<const std::string> names) {
  std::string out;
  for (size_t i = 0; i < names.size(); ++i) {
    if (i > 0) out += i + 1 == names.size() ? " or " : ", ";
    out += quote(names[i]);
  }
  return out;
}

std::string didYouMean(std::string_view name, std::span<const std::string> candidates) {
  const std::string* best = nullptr;
  auto limit = static_cast<unsigned>(std::min<size_t>((name.size() + 2) / 3, 4));
  for (const std::string& candidate : candidates) {
    if (limit == 0) break;
    const unsigned distance = llvm::StringRef(name).edit_distance(candidate, true, limit);
    if (distance == 0 || distance > limit || distance >= name.size()) continue;
    best = &candidate;
    limit = distance - 1;
  }
  return best != nullptr ? concat("; did you mean ", quote(*best), '?') : "";
}

std::string suggestOrList(std::string_view name, std::span<const std::string> candidates) {
  std::string suggestion = didYouMean(name, candidates);
  if (!suggestion.empty() || candidates.empty()) return suggestion;
  return "; expected " + alternatives(candidates);
}

}  // namespace fabc
