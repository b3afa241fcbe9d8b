// The options and operands of one SDC command.
#pragma once

#include "compiler/frontend/tcl/interpreter.h"

namespace fabc::sdc {

using tcl::Word;
using tcl::Words;

class Arguments {
 public:
  /// `options` lists them with blanks between, and one that takes a value ends in `=`. They may
  /// come in any order, and be cut short as long as only one fits.
  Arguments(Words words, llvm::StringRef options);

  const Word& command() const { return command_; }
  bool has(std::string_view option) const { return find(option) != nullptr; }
  /// The value that was given last, or null. That of a flag is the flag itself.
  const Word* find(std::string_view option) const;
  std::vector<Word> all(std::string_view option) const;
  /// Whether `option` applies, which it does too if neither it nor its opposite is given.
  bool covers(std::string_view option, std::string_view opposite) const {
    return has(option) || !has(opposite);
  }
  /// Fails unless there are so many. `usage` says what they are.
  Words operands(size_t least, size_t most, std::string_view usage) const;

 private:
  Word command_;
  std::vector<std::pair<std::string, Word>> options_;
  std::vector<Word> operands_;
};

}  // namespace fabc::sdc
