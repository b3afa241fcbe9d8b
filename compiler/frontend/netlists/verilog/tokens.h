// Verilog's tokens: enough to find modules, instances and calls, which is all that fabc needs.
#pragma once

#include <llvm/ADT/StringRef.h>

#include <span>
#include <string>
#include <vector>

namespace fabc::verilog {

struct Token {
  enum class Kind : uint8_t {
    Word,
    SystemName,
    Directive,
    Number,
    String,
    Attribute,
    Symbol,
    TranslateOff,
    TranslateOn
  };

  /// It points into the file. An escaped name lacks its backslash.
  llvm::StringRef text;
  Kind kind = Kind::Symbol;
  uint16_t file = 0;
  /// Which `define` of the file holds it, counted from 1, or else 0.
  uint32_t define = 0;

  bool is(llvm::StringRef word) const { return text == word; }
  bool isAny(std::initializer_list<llvm::StringRef> words) const;
  bool isWord() const { return kind == Kind::Word; }
  /// Whether `later` was written further on in the same text, so that what lies between is real.
  bool leadsTo(const Token& later) const {
    return file == later.file && define == later.define && text.begin() <= later.text.begin();
  }
};

std::vector<Token> tokenize(llvm::StringRef text, uint16_t file);

/// Reading past either end gives an empty token, so that patterns need no checks.
class Tokens {
 public:
  const Token& operator[](size_t index) const {
    static constexpr Token kNone;
    return index < all.size() ? all[index] : kNone;
  }
  size_t size() const { return all.size(); }

  /// The bracket that closes the one at `open`, or `size()`.
  size_t closerOf(size_t open) const;
  /// The first of `ends` outside brackets, or the bracket that closes around `from`, or `size()`.
  size_t find(size_t from, std::initializer_list<llvm::StringRef> ends) const;
  /// What was written between two tokens, on one line. It is empty if a macro parts them.
  std::string textBetween(size_t before, size_t after) const;

  std::vector<Token> all;
};

bool isIdentifier(llvm::StringRef name);
/// A string literal in which every character that could mean something is an escape.
std::string stringLiteral(llvm::StringRef text);

}  // namespace fabc::verilog
