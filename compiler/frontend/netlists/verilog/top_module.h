// Which module is the top, and what `-D` gives to its parameters.
#pragma once

#include "compiler/frontend/netlists/verilog/verilog_design.h"

namespace fabc::verilog {

struct TopChoice {
  /// It is empty if the files hold no module.
  std::string name;
  /// All that could be the top, if there are several.
  std::vector<std::string> candidates;
  /// Whether `generate` conditions could make another of them the deepest.
  bool dependsOnParameters = false;
};

/// Of the modules that no other instantiates, takes the deepest, and of those the last.
TopChoice chooseTop(const VerilogDesign& design);

struct Settings {
  struct Parameter {
    std::string name;
    /// A literal that fabc has checked or written, so it holds no text that could mean more.
    std::string literal;
  };

  std::vector<Parameter> parameters;
  std::vector<std::string> macros;
  /// Those among the values that may name a file.
  std::vector<std::string> strings;
};

/// A define that names a parameter, and no macro, sets that parameter of the top.
Settings sortDefines(const NetlistFiles& request, const VerilogDesign& design, const TopChoice& top,
                     Diagnostics& diagnostics);

}  // namespace fabc::verilog
