// Follows `include`, `ifdef` and macros as Yosys will, to see the tokens that it will see.
#pragma once

#include <llvm/ADT/StringSet.h>

#include "compiler/frontend/netlists/verilog/copies.h"

namespace fabc::verilog {

class Preprocessor {
 public:
  /// The macros that a file and its includes name, even where an `ifdef` hides them.
  struct MacroNames {
    llvm::StringSet<> used;
    llvm::StringSet<> defined;
  };

  Preprocessor(std::span<const std::string> folders, Sources& sources, Copies& copies);

  /// Appends the file's tokens, and makes its copy include the copies of other files. Macros last
  /// from one file to the next. Of attributes, only those of modules are kept.
  MacroNames read(const SourceFile& file, Tokens& out);

 private:
  struct Macro {
    bool takesArguments = false;
    std::vector<llvm::StringRef> formals;
    std::vector<Token> body;
  };
  struct Branch {
    bool isActive = false;
    bool wasTaken = false;
  };

  void readFile(const SourceFile& file, size_t depth);
  void expand(const Tokens& in, size_t depth);
  void emit(const Token& token);
  /// These three take the index of a directive, and return that of the last token that it uses.
  size_t obey(const Tokens& in, size_t at, size_t depth);
  size_t define(const Tokens& in, size_t at);
  size_t call(const Macro& macro, const Tokens& in, size_t at, size_t depth);
  void include(const Token& directive, const Token& operand, size_t depth);
  bool isActive() const { return branches_.empty() || branches_.back().isActive; }

  std::span<const std::string> folders_;
  Sources& sources_;
  Copies& copies_;
  std::map<std::string, const SourceFile*> included_;  // by canonical path
  llvm::StringMap<Macro> macros_;
  std::vector<Branch> branches_;
  bool isTranslating_ = true;
  size_t expanded_ = 0;
  MacroNames names_;
  Tokens* out_ = nullptr;
};

}  // namespace fabc::verilog
