// Small tools for the text of messages and files.
#pragma once

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include <concepts>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace fabc {

/// The shortest decimal text that reads back as `value`.
std::string shortestDecimal(double value);
std::string fixedDecimal(double value, int decimals);
std::string hex64(uint64_t value);
/// `%20` for a blank: how a name's byte is written where a format has no way to.
std::string percentCode(char byte);
/// `name` with codes for blanks, for control characters and for each of `reserved`.
std::string percentCoded(std::string_view name, std::string_view reserved);

namespace detail {
// These are out of line, since a copy in each of thousands of messages slows the build.
void append(std::string& out, std::string_view text);
void append(std::string& out, double value);
void appendSigned(std::string& out, int64_t value);
void appendUnsigned(std::string& out, uint64_t value);
void append(std::string& out, char character);
template <std::integral T>
void append(std::string& out, T value) {
  std::is_signed_v<T> ? appendSigned(out, value) : appendUnsigned(out, value);
}
}  // namespace detail

template <class... Parts>
std::string concat(const Parts&... parts) {
  std::string out;
  (detail::append(out, parts), ...);
  return out;
}

/// A user's name as messages show it: in backticks, and shortened if it is very long.
std::string quote(std::string_view name);
/// `text` with control characters replaced, so that it cannot steer a terminal.
std::string printable(std::string_view text);
/// Escapes `text` for an XML or HTML element, which is then well-formed whatever bytes it has.
std::string xmlText(std::string_view text);
/// Gives "1 net" or "2 nets".
std::string counted(size_t count, std::string_view noun);
std::string join(std::span<const std::string> parts, std::string_view separator);
/// Gives "`a`, `b` or `c`".
std::string alternatives(std::span<const std::string> names);
/// Gives "; did you mean `x`?" when a candidate is near `name`, and otherwise nothing.
std::string didYouMean(std::string_view name, std::span<const std::string> candidates);
/// Suggests a near miss if there is one, and otherwise gives "; expected `a` or `b`".
std::string suggestOrList(std::string_view name, std::span<const std::string> candidates);

/// The `name` member of each item.
template <class Range>
std::vector<std::string> namesOf(const Range& items) {
  std::vector<std::string> names;
  for (const auto& item : items) names.emplace_back(item.name);
  return names;
}

/// The item whose `name` member is `name`, or null.
template <class Range>
auto findNamed(Range& items, std::string_view name) -> decltype(&*std::begin(items)) {
  for (auto& item : items) {
    if (item.name == name) return &item;
  }
  return nullptr;
}

}  // namespace fabc
