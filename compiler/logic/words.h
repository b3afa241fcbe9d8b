// Exact integer arithmetic on signals, built as gates.
#pragma once

#include <optional>

#include "compiler/logic/aig.h"

namespace fabc {

/// A whole number in bits, lowest first. One that may be negative is in two's complement.
struct Word {
  std::vector<Literal> bits;
  bool isSigned = false;
  /// The width of each element, if it is an array.
  size_t stride = 0;
  /// A bound on the magnitude, which keeps a long sum from growing a bit with each term.
  double bound = 0;

  static Word ofBits(std::vector<Literal> bits, bool isSigned = false);
  static Word ofInteger(int64_t value);

  size_t width() const { return bits.size(); }
  /// Returns any bit, however high, by sign or zero extension.
  Literal bit(size_t index) const {
    return index < bits.size() ? bits[index]
                               : (isSigned && !bits.empty() ? bits.back() : Literal());
  }
  /// Wraps or extends the word to `width` bits. The result is unsigned.
  Word resized(size_t width) const;
  Word slice(size_t low, size_t width) const;
};

/// One term of a sum: a number, or the product of two.
struct Term {
  Word value;
  std::optional<Word> factor;
  bool negative = false;
};

/// Thrown when a netlist has taken more steps to build than it may.
struct OutOfSteps : std::exception {};

/// Results are exact in their lowest `needed` bits, and higher bits may be left out.
class WordOps {
 public:
  static constexpr size_t kAll = SIZE_MAX / 4;
  static constexpr size_t kMostSteps = 3'000'000;

  explicit WordOps(Aig& aig, size_t mostSteps = kMostSteps) : aig_(aig), mostSteps_(mostSteps) {}

  /// Counts steps before the work is done, so that too much is refused at once. A gate is one step.
  void charge(double steps);

  /// Applies any binary operator of the language but `&&` and `||`.
  Word apply(std::string_view op, const Word& a, const Word& b, size_t needed);
  /// Applies `&`, `|` or `^` over all the bits.
  Literal reduce(char op, const Word& word);
  /// The lowest `width` bits of the sum, with one carry chain however many terms there are.
  Word sumOf(std::span<const Term> terms, size_t width);
  Word select(Literal condition, const Word& yes, const Word& no, size_t needed = kAll);
  /// Element `index` of those of `width` bits in `word`, or 0 past the last.
  Word pick(const Word& word, size_t width, const Word& index);

 private:
  Literal mux(Literal condition, Literal yes, Literal no);
  Literal gate(char op, Literal a, Literal b);
  Word bitwise(char op, const Word& a, const Word& b, size_t needed);
  std::vector<Literal> sum(const Word& a, const Word& b, bool subtract, size_t width);
  Word add(const Word& a, const Word& b, bool subtract, size_t needed);
  Word multiply(const Word& a, const Word& b, size_t needed);
  Word divide(const Word& a, const Word& b, bool remainder);
  Word shift(Word word, const Word& amount, bool left, size_t needed);
  Literal less(const Word& a, const Word& b);

  Aig& aig_;
  size_t mostSteps_;
  double steps_ = 0;
};

}  // namespace fabc
