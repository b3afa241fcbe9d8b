// Reads the files of the hMETIS family: lines of whole numbers, with comments.
#pragma once

#include "compiler/support/source.h"

namespace fabc {

class NumberLines {
 public:
  explicit NumberLines(const SourceFile& file) : file_(file), rest_(file.text) {}

  /// Moves on to the next line that holds more than blanks and a comment, if there is one.
  bool nextLine();
  bool atEndOfLine() const { return words_.empty(); }
  /// Takes the line's next number. Errors call it `what`, as in "a vertex".
  int64_t take(std::string_view what, int64_t low, int64_t high);
  /// Fails if the line holds more, after `what`.
  void endLine(std::string_view what) const;

  /// The location of the line's next word, or of its end.
  SourceLoc loc() const;

 private:
  std::string_view nextWord() const;

  const SourceFile& file_;
  std::string_view rest_;
  std::string_view words_;  // what is left of the line
  const char* lineStart_ = nullptr;
  size_t lineNumber_ = 0;
};

}  // namespace fabc
