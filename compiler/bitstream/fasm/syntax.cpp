#include "compiler/bitstream/fasm/syntax.h"

#include <llvm/ADT/StringExtras.h>

#include "compiler/support/diagnostics.h"

namespace fabc {
namespace {

/// Far more than any feature has bits. It bounds the work of converting a number.
constexpr size_t kMostDigits = 4096;

bool isWordCharacter(char character) { return llvm::isAlnum(character) || character == '_'; }

class LineParser {
 public:
  LineParser(const SourceFile& file, size_t number, std::string_view text)
      : file_(file), number_(number), text_(text) {}

  std::optional<FasmAssignment> run() {
    std::optional<FasmAssignment> assignment;
    if (llvm::isAlpha(peekPastBlanks())) assignment = readAssignment();
    if (accept('{')) skipAnnotations();
    if (peekPastBlanks() != '#' && at_ < text_.size())
      refuse(assignment ? "the end of the line, since a line sets one feature" : "a feature");
    return assignment;
  }

 private:
  char peek() const { return at_ < text_.size() ? text_[at_] : '\0'; }
  char peekPastBlanks() {
    while (peek() == ' ' || peek() == '\t') ++at_;
    return peek();
  }
  bool accept(char mark) {
    if (peekPastBlanks() != mark) return false;
    ++at_;
    return true;
  }
  void expect(char mark) {
    if (!accept(mark)) refuse(concat('`', mark, '`'));
  }
  std::string_view word() {
    const size_t start = at_;
    while (isWordCharacter(peek())) ++at_;
    return text_.substr(start, at_ - start);
  }
  SourceLoc since(size_t start) const {
    return file_.at(number_, start + 1, std::max<size_t>(at_ - start, 1));
  }

  [[noreturn]] void refuse(std::string_view expected) const {
    std::string found = at_ == text_.size() ? "the end of the line" : quote(text_.substr(at_, 1));
    if (at_ < text_.size() && !llvm::isPrint(peek())) found = "a character outside printable ASCII";
    fail(Code::Syntax, since(at_), "expected ", expected, "; found ", found);
  }

  FasmAssignment readAssignment() {
    const size_t start = at_;
    for (word(); peek() == '.'; word()) {
      ++at_;
      if (!llvm::isAlpha(peek())) refuse("a name after `.`");
    }
    FasmAssignment assignment{.feature = text_.substr(start, at_ - start), .loc = since(start)};
    assignment.addressLoc = assignment.loc;
    if (accept('[')) readRange(assignment);
    if (accept('=')) assignment.value = readValue(uint64_t{assignment.high} - assignment.low + 1);
    return assignment;
  }

  void readRange(FasmAssignment& assignment) {
    const size_t start = at_ - 1;
    assignment.high = readAddress();
    assignment.low = accept(':') ? readAddress() : assignment.high;
    expect(']');
    assignment.addressLoc = since(start);
    if (assignment.low > assignment.high)
      fail(Code::OutOfRange, assignment.addressLoc, "a range gives its high address first");
  }

  uint32_t readAddress() {
    peekPastBlanks();
    const size_t start = at_;
    const llvm::APInt address = readNumber(10);
    if (!address.isIntN(32)) fail(Code::OutOfRange, since(start), "this address is too large");
    return static_cast<uint32_t>(address.getZExtValue());
  }

  llvm::APInt readNumber(unsigned radix) {
    peekPastBlanks();
    const size_t start = at_;
    std::string digits(word());
    std::erase(digits, '_');
    if (digits.empty()) refuse("a number");
    if (digits.size() > kMostDigits)
      fail(Code::WrongWidth, since(start), "this number is too long");
    llvm::APInt value;
    if (llvm::StringRef(digits).getAsInteger(radix, value)) {
      fail(Code::Syntax, since(start), quote(digits), " is no number in base ", radix,
           radix == 10 ? "; other bases are written as in Verilog: `8'hA5`" : "");
    }
    return value;
  }

  unsigned readRadix() {
    constexpr std::array kRadices{2U, 8U, 10U, 16U};
    const size_t index = std::string_view("bodh").find(llvm::toLower(peek()));
    if (index == std::string_view::npos) refuse("`b`, `o`, `d` or `h`");
    ++at_;
    return kRadices[index];
  }

  llvm::APInt readValue(uint64_t rangeWidth) {
    const bool unsized = peekPastBlanks() == '\'';
    const size_t start = at_;
    llvm::APInt value = unsized ? llvm::APInt(64, rangeWidth) : readNumber(10);
    SourceLoc loc = since(start);
    uint64_t width = value.getActiveBits();
    if (accept('\'')) {
      width = value.getLimitedValue();
      value = readNumber(readRadix());
      loc = since(start);
      if (!unsized && (width == 0 || value.getActiveBits() > width))
        fail(Code::WrongWidth, loc, "this value does not fit its own ", counted(width, "bit"));
      width = std::max<uint64_t>(width, value.getActiveBits());
    }
    if (width > rangeWidth) {
      fail(Code::WrongWidth, loc, "this value has ", width, " bits, and sets only ", rangeWidth,
           "; give the feature a range, as in `[", width - 1, ":0]`");
    }
    return value;
  }

  /// They never change a bit, but a `#` or `}` in their quotes is text.
  void skipAnnotations() {
    do {
      if (!accept('.') && !llvm::isAlpha(peek())) refuse("the name of an annotation");
      word();
      expect('=');
      expect('"');
      for (; at_ < text_.size() && peek() != '"'; ++at_) {
        if (peek() == '\\' && at_ + 1 < text_.size()) ++at_;
      }
      expect('"');
    } while (accept(','));
    expect('}');
  }

  const SourceFile& file_;
  size_t number_;
  std::string_view text_;
  size_t at_ = 0;
};

}  // namespace

std::optional<FasmAssignment> parseFasmLine(const SourceFile& file, size_t number,
                                            std::string_view text) {
  return LineParser(file, number, text).run();
}

}  // namespace fabc
