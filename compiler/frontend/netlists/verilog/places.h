// Turns the places that Yosys names into places in the user's files.
#pragma once

#include "compiler/frontend/netlists/verilog/verilog_design.h"

namespace fabc::verilog {

class Places {
 public:
  Places(const VerilogDesign& design, Sources& sources) : design_(design), sources_(sources) {}

  /// Takes `file:line`, which `.column` or `:column` and more may follow.
  SourceLoc locate(llvm::StringRef place);
  /// Returns null if the file is not one of the user's.
  const SourceFile* fileOf(llvm::StringRef path);
  std::string inUsersTerms(llvm::StringRef text) const;
  /// Makes inputs of the files in Yosys's list of what it read, so that no output replaces one.
  void openAll(llvm::StringRef makeRule);

 private:
  const VerilogDesign& design_;
  Sources& sources_;
  llvm::StringMap<const SourceFile*> files_;
};

/// The name in the source of a module that Yosys derived, as in `$paramod\ram\WIDTH=8`.
llvm::StringRef declaredName(llvm::StringRef module);

}  // namespace fabc::verilog
