#include "compiler/support/formats/toml_file.h"

#define TOML_ENABLE_FORMATTERS 0
#include <toml++/toml.h>

#include <algorithm>
#include <cmath>

#include "compiler/support/diagnostics.h"

namespace fabc {
namespace {

SourceLoc locOf(const SourceFile& file, const toml::source_region& region) {
  const bool oneLine = region.end.line == region.begin.line;
  return file.at(std::max(region.begin.line, 1U), std::max(region.begin.column, 1U),
                 oneLine ? std::max<size_t>(region.end.column - region.begin.column, 1) : 1);
}

SourceLoc insideQuotes(const SourceFile& file, SourceLoc loc) {
  const std::string_view line = file.lineText(loc.line);
  const std::string_view rest = line.substr(std::min<size_t>(loc.column - 1, line.size()));
  const bool tripled = rest.starts_with(R"(""")") || rest.starts_with("'''");
  if (tripled && rest.size() == 3) return file.at(loc.line + 1, 1);
  const unsigned quotes = tripled ? 3 : 1;
  return file.at(loc.line, loc.column + quotes,
                 std::max<unsigned>(loc.length, 2 * quotes + 1) - 2 * quotes);
}

Value valueOf(const SourceFile& file, const toml::node& node) {
  const SourceLoc loc = locOf(file, node.source());
  if (const auto* text = node.as_string())
    return Value::ofText(Value::Kind::String, text->get(), insideQuotes(file, loc));
  if (const auto* integer = node.as_integer()) return Value::ofInteger(integer->get(), loc);
  if (const auto* truth = node.as_boolean()) return Value::ofBoolean(truth->get(), loc);
  if (const auto* real = node.as_floating_point(); real != nullptr && std::isfinite(real->get()))
    return Value::ofReal(real->get(), Dimension::None, loc);
  if (!node.is_array())
    fail(Code::WrongType, loc, "expected a number, a string, `true`, `false` or a list of those");
  Value list{.kind = Value::Kind::List, .loc = loc};
  for (const toml::node& item : *node.as_array()) list.items.push_back(valueOf(file, item));
  return list;
}

void flatten(const SourceFile& file, const toml::table& table, const std::string& prefix,
             std::vector<NamedValue>& entries) {
  for (const auto& [key, node] : table) {
    if (node.is_table())
      flatten(file, *node.as_table(), concat(prefix, key.str(), '.'), entries);
    else
      entries.push_back(
          {concat(prefix, key.str()), locOf(file, key.source()), valueOf(file, node)});
  }
}

}  // namespace

std::vector<NamedValue> readToml(const SourceFile& file) {
  std::vector<NamedValue> entries;
  try {
    flatten(file, toml::parse(file.text), "", entries);
  } catch (const toml::parse_error& error) {
    fail(Code::Syntax, locOf(file, error.source()), error.description());
  }
  std::stable_sort(entries.begin(), entries.end(), [](const NamedValue& a, const NamedValue& b) {
    return std::pair(a.loc.line, a.loc.column) < std::pair(b.loc.line, b.loc.column);
  });
  return entries;
}

std::span<const Value> itemsOf(const Value& value) {
  return value.kind == Value::Kind::List ? std::span(value.items) : std::span(&value, 1);
}

void requireKnownKey(const NamedValue& entry, std::span<const std::string> keys) {
  if (std::find(keys.begin(), keys.end(), entry.name) != keys.end()) return;
  fail(Code::UnknownName, entry.loc, "there is no key ", quote(entry.name),
       suggestOrList(entry.name, keys));
}

}  // namespace fabc
