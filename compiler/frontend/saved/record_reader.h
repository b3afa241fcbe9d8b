// Reads the lines that saved IR is made of.
#pragma once

#include <charconv>
#include <limits>

#include "compiler/ir/netlist/netlist.h"
#include "compiler/ir/saved_words.h"
#include "compiler/support/diagnostics.h"

namespace fabc {

/// Reads lines of words: a keyword, and then values. Every fault is located.
class RecordReader {
 public:
  explicit RecordReader(const SourceFile& file) : file_(file), rest_(file.text) {}

  /// Finishes the record in hand, and goes into the next if it has this keyword.
  bool take(std::string_view keyword);
  /// The same, for a record that the format has had only since `first`.
  bool takeSince(int first, std::string_view keyword);
  void expect(std::string_view keyword);
  bool atEnd();

  /// Whether the record has another value, its location aside.
  bool more() const { return !line_.empty() && line_[0] != '@'; }
  std::string_view word();
  std::string name();
  /// The rest of the line, and where it starts.
  std::pair<std::string_view, SourceLoc> text();
  /// The source location that the record gives, if it gives one.
  SourceLoc origin();
  SourceLoc originOrHere();
  Vertex vertex();
  /// Reads a shape's corners, and then its source location.
  Shape shape();

  template <class T>
  T number(T low = std::numeric_limits<T>::lowest(), T high = std::numeric_limits<T>::max()) {
    const std::string_view digits = word();
    T value{};
    const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value);
    if (error != std::errc() || end != digits.end() || !(value >= low && value <= high))
      reject("expected a number from ", +low, " to ", +high, "; found ", quote(digits));
    return value;
  }

  /// Reads an id, which must be below `count`.
  template <class IdType>
  IdType id(size_t count) {
    const auto index = number<uint32_t>();
    if (index >= count) reject("there are only ", count, " of what this numbers");
    return IdType(index);
  }
  /// Reads an id below `count`, or `-` for none.
  template <class IdType>
  IdType optionalId(size_t count) {
    if (!line_.starts_with('-')) return id<IdType>(count);
    if (word() != "-") reject("expected a number or `-`");
    return {};
  }
  /// Records that number themselves must come in order.
  void expectIndex(size_t index) { number<size_t>(index, index); }

  template <class Enum, size_t N>
  Enum choice(const saved::Words<N>& words) {
    const std::string_view found = word();
    for (size_t i = 0; i < N; ++i) {
      if (words[i] == found) return static_cast<Enum>(i);
    }
    reject("expected ", alternatives(std::vector<std::string>(words.begin(), words.end())));
  }

  /// The location of the last word.
  SourceLoc here() const { return here_; }
  template <class... Parts>
  [[noreturn]] void reject(const Parts&... parts) const {
    fail(Code::DamagedIr, here_, parts...);
  }
  /// Blames `loc` for what a legality checker finds.
  template <class Check>
  static void check(SourceLoc loc, Check body) {
    try {
      body();
    } catch (const Diagnostic& fault) {
      fail(Code::DamagedIr, loc, "this is not legal: ", fault.message);
    }
  }

  int version = 1;
  /// The ids under which the files that origins name are known now.
  std::vector<uint16_t> files;

 private:
  /// Moves to the next line that holds a record.
  void load();

  const SourceFile& file_;
  std::string_view rest_;
  std::string_view line_;
  const char* lineStart_ = nullptr;
  size_t lineNumber_ = 0;
  bool inRecord_ = true;
  SourceLoc here_ = file_.start();
};

}  // namespace fabc
