// Overrides of parameters: `-D`, and a project's `[define]`.
#pragma once

#include <map>
#include <set>

#include "compiler/support/diagnostics.h"
#include "compiler/support/value.h"

namespace fabc {

class Defines {
 public:
  /// `given` are `NAME=VALUE`, or for Verilog also `NAME`. They win over the `defaults`.
  Defines(std::span<const std::string> given, std::span<const NamedValue> defaults, bool forVerilog,
          Sources& sources, Diagnostics& diagnostics);

  /// A define wins over an argument. It stops at the design if that has a parameter of the name.
  std::vector<NamedValue> applyTo(std::vector<NamedValue> arguments,
                                  std::span<const std::string> parameters);
  void setDesignParameters(std::vector<std::string> names) { designParameters_ = std::move(names); }
  /// Reports each `-D` that nothing used. A project's defaults need not suit each of its designs.
  void rejectUnused() const;
  /// The list is empty unless the input is Verilog.
  const std::vector<std::string>& forVerilog() const { return forVerilog_; }

 private:
  Sources& sources_;
  Diagnostics& diagnostics_;
  std::span<const NamedValue> defaults_;
  std::map<std::string, std::string> given_;
  std::vector<std::string> forVerilog_;
  std::vector<std::string> designParameters_;
  std::set<std::string> definable_;
};

}  // namespace fabc
