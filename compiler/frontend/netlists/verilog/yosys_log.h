// Turns the log of `read_verilog` and `hierarchy` into diagnostics that point at the user's files.
#pragma once

#include "compiler/frontend/netlists/verilog/places.h"

namespace fabc::verilog {

class YosysLog {
 public:
  YosysLog(llvm::StringRef log, const VerilogDesign& design, Places& places);

  /// Why Yosys failed.
  Diagnostic error() const;
  /// What the first group of `pattern` matches in the error, if anything does.
  std::optional<std::string> errorMatch(const char* pattern) const;
  const SourceFile* fileOfError() const;
  /// Those that matter, and that are not about modules other than the `used` ones. A few are
  /// errors.
  std::vector<Diagnostic> warnings(const llvm::StringSet<>& used) const;
  /// Whether one of the `used` modules has a `z`.
  bool showsTristates(const llvm::StringSet<>& used) const;

 private:
  struct Message {
    llvm::StringRef place;
    llvm::StringRef text;
  };

  bool isUnused(SourceLoc loc, const llvm::StringSet<>& used) const;
  SourceLoc locOf(const Message& message) const;
  SourceLoc locOfPin(llvm::StringRef module, llvm::StringRef cell, llvm::StringRef pin) const;
  SourceLoc firstMention(const Message& message) const;
  std::string plainText(llvm::StringRef text) const;

  const VerilogDesign& design_;
  Places& places_;
  std::optional<Message> error_;
  std::vector<Message> warnings_;
};

/// The error for a check of the design's own, which is the token at `at`.
Diagnostic failedCheck(const VerilogDesign& design, size_t at);
/// The groups of a pattern, with the whole match first, or nothing.
llvm::SmallVector<llvm::StringRef> groupsOf(const char* pattern, llvm::StringRef text);

}  // namespace fabc::verilog
