#include "compiler/bitstream/symbols.h"

#include <llvm/ADT/SmallVector.h>
#include <llvm/ADT/StringExtras.h>

#include <algorithm>
#include <array>

#include "compiler/support/diagnostics.h"

namespace fabc {
namespace {

constexpr std::array<std::string_view, 5> kKindNames{"input", "output", "clock", "ff", "block"};
constexpr int kVersionWithPorts = 2;

std::string escaped(std::string_view name) { return percentCoded(name, "%"); }

class SymbolReader {
 public:
  explicit SymbolReader(const SourceFile& file) : file_(file), rest_(file.text) {}

  Symbols read() {
    Symbols symbols;
    expectLine("fabc-symbols", "`fabc-symbols 1`");
    const int version = number(words_[1]);
    if (version < 1 || version > kVersionWithPorts) {
      fail(Code::NewerFormat, here(), "this is format version ", version,
           ", and this fabc reads versions 1 to ", kVersionWithPorts);
    }
    expectLine("fabric", "`fabric` and a hash");
    if (words_[1].getAsInteger(16, symbols.fabricHash)) refuse("`fabric` and a hash");
    expectLine("model", "`model` and a name");
    symbols.model = unescaped(words_[1]);
    for (nextLine(); version >= kVersionWithPorts && words_.size() == 2 && words_[0] == "port";
         nextLine()) {
      symbols.portOrder.push_back({unescaped(words_[1]), here()});
    }
    for (; words_.size() != 1 || words_[0] != "end"; nextLine()) {
      symbols.entries.push_back(readSymbol());
    }
    return symbols;
  }

 private:
  SourceLoc here() const { return file_.at(line_, 1, length_); }
  [[noreturn]] void refuse(std::string_view expected) const {
    fail(Code::Syntax, here(), "the symbol file is damaged or cut short; expected ", expected);
  }

  void nextLine() {
    const auto [line, rest] = rest_.split('\n');
    rest_ = rest;
    ++line_;
    length_ = line.size();
    words_.clear();
    llvm::SplitString(line, words_);
  }

  void expectLine(llvm::StringRef keyword, std::string_view expected) {
    nextLine();
    if (words_.size() != 2 || words_[0] != keyword) refuse(expected);
  }

  int number(llvm::StringRef word) const {
    int16_t value = 0;
    if (word.getAsInteger(10, value) || value < 0) refuse("a small whole number");
    return value;
  }

  std::string unescaped(llvm::StringRef word) const {
    std::string name;
    for (size_t i = 0; i < word.size(); ++i) {
      uint8_t byte = word[i];
      if (byte == '%') {
        if (i + 2 >= word.size() || word.substr(i + 1, 2).getAsInteger(16, byte)) {
          refuse("two hexadecimal digits after `%`");
        }
        i += 2;
      }
      name += static_cast<char>(byte);
    }
    return name;
  }

  Symbol readSymbol() const {
    const auto* kind = std::find(kKindNames.begin(), kKindNames.end(),
                                 words_.empty() ? std::string_view() : std::string_view(words_[0]));
    if (kind == kKindNames.end()) refuse("`input`, `output`, `clock`, `ff`, `block` or `end`");
    Symbol symbol{.kind = static_cast<Symbol::Kind>(kind - kKindNames.begin()), .loc = here()};
    size_t next = 1;
    if (symbol.kind != Symbol::Kind::ImplicitClock) {
      if (words_.size() < 2) refuse("a name");
      symbol.name = unescaped(words_[next++]);
    }
    if (symbol.kind == Symbol::Kind::Input && words_.size() == next) return symbol;
    if (words_.size() != next + 3) refuse("x, y and a slot");
    symbol.place = {Point::at(number(words_[next]), number(words_[next + 1])),
                    number(words_[next + 2])};
    return symbol;
  }

  const SourceFile& file_;
  llvm::StringRef rest_;
  size_t line_ = 0;
  size_t length_ = 0;
  llvm::SmallVector<llvm::StringRef, 5> words_;
};

}  // namespace

std::string Symbols::serialise() const {
  const bool isPlain =
      portOrder.empty() && std::ranges::count(entries, Symbol::Kind::Block, &Symbol::kind) == 0;
  std::string text = concat("fabc-symbols ", isPlain ? 1 : kVersionWithPorts, "\nfabric ",
                            hex64(fabricHash), "\nmodel ", escaped(model), '\n');
  for (const Port& port : portOrder) text += concat("port ", escaped(port.name), '\n');
  for (const Symbol& symbol : entries) {
    text += kKindNames[static_cast<size_t>(symbol.kind)];
    if (symbol.kind != Symbol::Kind::ImplicitClock) text += ' ' + escaped(symbol.name);
    if (symbol.place) {
      text += concat(' ', symbol.place->tile.x, ' ', symbol.place->tile.y, ' ', symbol.place->slot);
    }
    text += '\n';
  }
  return text + "end\n";
}

Symbols Symbols::parse(const SourceFile& file) { return SymbolReader(file).read(); }

}  // namespace fabc
