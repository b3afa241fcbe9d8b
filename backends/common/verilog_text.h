// Putting users' text into Verilog so that it stays text, and filling in fixed Verilog.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

namespace fabc {

/// An escaped identifier with its closing blank. That is the same as the plain one where there is
/// such, so no keyword of any Verilog can clash. Preprocessors act on backticks, quotes and comment
/// marks even there, so those become `%` and a code, like blanks and bytes outside ASCII.
std::string verilogIdentifier(std::string_view name);

/// Spells a name for the inside of a comment or a string, where a backslash needs a code too. Tools
/// take a comment's first word for a directive, so this must not come first in one.
std::string verilogInertText(std::string_view name);

struct TemplateValue {
  std::string_view name;
  std::string text;
};

/// Replaces each `@NAME@` in one pass, so what a value holds is never taken for a marker.
std::string fillTemplate(std::string_view pattern, std::initializer_list<TemplateValue> values);

}  // namespace fabc
