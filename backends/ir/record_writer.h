// Writes the lines that saved IR is made of.
#pragma once

#include <ranges>

#include "compiler/ir/netlist/netlist.h"
#include "compiler/support/text.h"

namespace fabc {

/// Writes lines of words: a keyword, and then values.
class RecordWriter {
 public:
  template <class... Values>
  void line(std::string_view keyword, const Values&... values) {
    text_ += keyword;
    (add(values), ...);
    text_ += '\n';
  }
  /// Writes a record that the format has had only since `version`.
  template <class... Values>
  void lineSince(int version, std::string_view keyword, const Values&... values) {
    version_ = std::max(version_, version);
    line(keyword, values...);
  }
  /// The whole file, under a first line that states its version.
  std::string take();

  /// A word that needs no quotes.
  struct Word {
    std::string_view text;
  };

 private:
  void add(Word word) { text_ += concat(' ', word.text); }
  void add(const std::string& name);
  void add(SourceLoc loc);
  void add(float number);
  void add(double number) { text_ += concat(' ', number); }
  void add(Vertex corner) { text_ += concat(' ', corner.x, ' ', corner.y); }
  void add(const TruthTable& table);
  template <std::integral T>
  void add(T number) {
    text_ += concat(' ', +number);
  }
  template <class Tag>
  void add(Id<Tag> id) {
    text_ += id.valid() ? concat(' ', id.index()) : " -";
  }
  template <std::ranges::range Range>
  void add(const Range& items) {
    for (const auto& item : items) add(item);
  }

  std::string text_;
  int version_ = 1;
};

/// The word for a value of an enumeration.
template <size_t N, class Enum>
RecordWriter::Word word(const std::array<std::string_view, N>& words, Enum value) {
  return {words[static_cast<size_t>(value)]};
}

}  // namespace fabc
