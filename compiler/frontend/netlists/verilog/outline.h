// What a design's tokens declare and use: modules, instances, parameters and packages.
#pragma once

#include <llvm/ADT/StringSet.h>

#include "compiler/frontend/netlists/verilog/tokens.h"

namespace fabc::verilog {

/// Positions are indices of tokens.
struct Outline {
  struct Parameter {
    std::string_view name;
    size_t at = 0;
    bool isLocal = false;
    bool isString = false;
  };
  /// Anything that is written like an instance. Some are only calls, whose type is a keyword.
  struct Instance {
    std::string_view name;
    llvm::StringRef type;
    size_t at = 0;     // the type
    size_t ports = 0;  // the bracket that opens them
    bool isGenerated = false;
  };
  struct Module {
    llvm::StringRef name;
    size_t at = 0;  // the name
    size_t end = 0;
    bool isInterface = false;
    bool isMarkedTop = false;
    bool isEmpty = true;  // which Yosys takes for a black box
    bool hasTristateGates = false;
    std::vector<Parameter> parameters;
    std::vector<Instance> instances;
  };

  /// Adds what stands from `from` on.
  void add(const Tokens& tokens, size_t from);
  /// The first module of that name, or null.
  const Module* find(llvm::StringRef name) const;

  std::vector<Module> modules;
  llvm::StringMap<size_t> modulesByName;
  std::vector<size_t> packages;
  std::vector<size_t> packageUses;
  /// The instances that a `defparam` names.
  llvm::StringSet<> defparamTargets;
};

}  // namespace fabc::verilog
