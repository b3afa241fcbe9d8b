#include "backends/common/verilog_text.h"

#include "compiler/support/diagnostics.h"

namespace fabc {
namespace {

std::string withCodes(std::string_view name, std::string_view unsafe) {
  std::string out;
  for (const char character : name) {
    const bool marksComment = (out.ends_with('/') && (character == '/' || character == '*'));
    const bool plain = character > ' ' && character < '\x7f' && !marksComment &&
                       unsafe.find(character) == std::string_view::npos;
    out += plain ? std::string(1, character) : percentCode(character);
  }
  return out;
}

}  // namespace

std::string verilogIdentifier(std::string_view name) {
  return concat('\\', withCodes(name, "`\""), ' ');
}

std::string verilogInertText(std::string_view name) { return withCodes(name, "`\"\\*"); }

std::string fillTemplate(std::string_view pattern, std::initializer_list<TemplateValue> values) {
  std::string out;
  for (size_t at = pattern.find('@'); at != std::string_view::npos; at = pattern.find('@')) {
    // Verilog's own `@` is never followed by a capital.
    const size_t end = pattern.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ_", at + 1);
    const std::string_view name = pattern.substr(at + 1, end - at - 1);
    if (name.empty()) {
      out += pattern.substr(0, at + 1);
      pattern.remove_prefix(at + 1);
      continue;
    }
    const TemplateValue* value = findNamed(values, name);
    if (value == nullptr || end == std::string_view::npos || pattern[end] != '@')
      fail(Code::Internal, {}, "a Verilog template has no value for ", quote(name));
    out += concat(pattern.substr(0, at), value->text);
    pattern.remove_prefix(end + 1);
  }
  return out += pattern;
}

}  // namespace fabc
