// TOML as the language's own values, so that its faults are located and worded alike.
#pragma once

#include "compiler/support/value.h"

namespace fabc {

/// Returns the entries in the file's order. The key of an entry in a table is `table.key`. A
/// string's location is that of its first character.
std::vector<NamedValue> readToml(const SourceFile& file);

/// One value stands for a list of one.
std::span<const Value> itemsOf(const Value& value);

/// Fails, with a suggestion, unless the entry has one of these keys.
void requireKnownKey(const NamedValue& entry, std::span<const std::string> keys);

}  // namespace fabc
