// The lexer of BLIF.
#pragma once

#include <vector>

#include "compiler/frontend/netlists/model.h"

namespace fabc::blif {

using namespace parsed;

/// Splits BLIF into logical lines of words, without comments, and with continued lines joined.
class Lexer {
 public:
  explicit Lexer(const SourceFile& file) : file_(file) {}

  /// Moves to the next line that has a word. Returns false at the end of the file.
  bool advance();
  const std::vector<Token>& tokens() const { return tokens_; }
  bool atEndOfFile() const { return position_ >= file_.text.size(); }

 private:
  /// Reads one physical line, and says whether the next continues it.
  bool readLine();

  const SourceFile& file_;
  size_t position_ = 0;
  size_t line_ = 0;
  std::vector<Token> tokens_;
};

}  // namespace fabc::blif
