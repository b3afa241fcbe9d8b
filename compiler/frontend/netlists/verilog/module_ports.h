// The directions and the widths of a module's ports, from its tokens alone.
#pragma once

#include <optional>

#include "compiler/frontend/netlists/verilog/outline.h"

namespace fabc::verilog {

struct ModulePort {
  std::string_view name;
  std::string_view direction;  // `input`, `output` or `inout`
  size_t at = 0;               // the name's token
  /// With the parameters at their defaults. It is empty if a range is more than simple arithmetic.
  std::optional<int64_t> width;
};

/// Ports may be declared in the module's header, or after it.
std::vector<ModulePort> declaredPorts(const Tokens& tokens, const Outline::Module& module);

}  // namespace fabc::verilog
