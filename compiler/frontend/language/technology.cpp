#include "compiler/frontend/language/technology.h"

#define TOML_ENABLE_FORMATTERS 0
#include <toml++/toml.h>

#include "compiler/support/diagnostics.h"

namespace fabc {

Technology::Technology(const SourceFile& toml) : loc_(toml.start()) {
  try {
    for (const auto& [tableName, node] : toml::parse(toml.text)) {
      if (!node.is_table()) continue;
      for (const auto& [key, value] : *node.as_table()) {
        if (const std::optional<double> number = value.value<double>())
          numbers_[concat(tableName.str(), '.', key.str())] = *number;
      }
    }
  } catch (const toml::parse_error& error) {
    fail(Code::Syntax, toml.at(error.source().begin.line, error.source().begin.column),
         error.description());
  }
}

double Technology::get(const std::string& key) const {
  const auto found = numbers_.find(key);
  if (found == numbers_.end())
    fail(Code::Missing, loc_, "the technology needs a number for ", quote(key));
  return found->second;
}

}  // namespace fabc
