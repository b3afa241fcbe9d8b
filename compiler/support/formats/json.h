// JSON, read as a stream. LLVM's reader keeps neither locations nor the order of keys, and its
// header does not compile as C++20 under Clang 14.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <string>

#include "compiler/support/source.h"

namespace fabc {

/// Quotes `text` as a JSON string. Bytes that are not UTF-8 are taken for Latin-1.
std::string jsonString(std::string_view text);

class JsonReader {
 public:
  explicit JsonReader(const SourceFile& file) : file_(file) {}

  /// The first character of the next value.
  char peek();
  /// The location of the next value.
  SourceLoc loc();
  /// `member` and `item` must each read or skip one value.
  void object(llvm::function_ref<void(const std::string& key, SourceLoc)> member);
  void array(llvm::function_ref<void()> item);
  std::string string();
  /// A string, or the text of a number, `true`, `false` or `null`.
  std::string scalar();
  int64_t integer();
  /// Skips one value, and returns its text.
  std::string_view skip();
  void expectEnd();

 private:
  [[noreturn]] void expected(std::string_view what);
  bool take(char character);
  void sequence(char open, char close, llvm::function_ref<void()> each);
  void escape(std::string& text);
  uint32_t codeUnit();

  const SourceFile& file_;
  size_t position_ = 0;
  size_t line_ = 1;
  size_t lineStart_ = 0;
  size_t depth_ = 0;
};

}  // namespace fabc
