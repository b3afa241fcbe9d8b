// Reads the words of a script, and substitutes in them as it goes.
#pragma once

#include "compiler/frontend/tcl/interpreter.h"

namespace fabc::tcl {

/// Beyond Tcl, it takes what timing tools do: `a[3]` and `a[*]` are names, a comment may follow a
/// command, and a brace may follow a command's name with no blank.
class Scanner {
 public:
  Scanner(Interpreter& interpreter, const Word& source)
      : interpreter_(interpreter),
        rest_(source.text),
        loc_(source.loc),
        moves_(source.isVerbatim) {}

  /// Runs commands to the end, or to the bracket that closes the one at `opened`.
  std::string script(std::optional<SourceLoc> opened = {});
  /// Reads what starts with `$`, `[`, `"` or `{`.
  std::string substitution();

  std::string_view rest() const { return rest_; }
  void advance(size_t count = 1);
  bool take(std::string_view text);
  void skipBlanks(bool acrossLines);
  SourceLoc here() const;

  /// While it is set, text is only passed over.
  bool skips = false;

 private:
  bool at(std::string_view characters) const {
    return !rest_.empty() && characters.find(rest_[0]) != std::string_view::npos;
  }
  /// The length of a backslash and the line's end after it, or 0.
  size_t joint() const;
  void skipComment();
  std::vector<Word> command(bool isNested);
  Word word(bool isNested, bool isFirst);
  Word braced();
  std::string bare(bool isNested, bool isFirst);
  std::string variable();
  /// Adds a character, or what a substitution gives. `indices` counts the brackets of a name that
  /// are open.
  void addPiece(std::string& text, int& indices);

  Interpreter& interpreter_;
  std::string_view rest_;
  SourceLoc loc_;
  bool moves_;
};

}  // namespace fabc::tcl
