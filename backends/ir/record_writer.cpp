#include "backends/ir/record_writer.h"

#include <array>
#include <charconv>

#include "compiler/ir/saved_words.h"

namespace fabc {

std::string RecordWriter::take() {
  return std::move(text_.insert(0, concat(saved::kMagic, ' ', version_, '\n')));
}

void RecordWriter::add(const std::string& name) {
  text_ += " \"";
  for (const char character : name) {
    const bool plain =
        character > ' ' && character < '\x7f' && character != '"' && character != '%';
    text_ += plain ? std::string(1, character) : percentCode(character);
  }
  text_ += '"';
}

void RecordWriter::add(SourceLoc loc) {
  if (loc.valid()) text_ += concat(" @", loc.file, ':', loc.line, ':', loc.column);
}

void RecordWriter::add(float number) {
  std::array<char, 32> digits{};
  text_ += ' ';
  text_.append(digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr);
}

void RecordWriter::add(const TruthTable& table) {
  text_ += ' ';
  for (uint32_t digit = std::max(table.rows() / 4, 1U); digit-- > 0;) {
    unsigned value = 0;
    for (uint32_t bit = 0; bit < std::min(table.rows(), 4U); ++bit)
      value |= (table.get(4 * digit + bit) ? 1U : 0U) << bit;
    text_ += "0123456789abcdef"[value];
  }
}

}  // namespace fabc
