#include "compiler/logic/words.h"

#include <bit>

#include "compiler/logic/arithmetic/adder.h"
#include "compiler/logic/arithmetic/divider.h"
#include "compiler/logic/arithmetic/shifter.h"
#include "compiler/logic/arithmetic/sums.h"

namespace fabc {
namespace {

constexpr double kExactInDouble = 0x1p52;

/// The bits that hold both, as numbers of the same kind.
size_t commonWidth(size_t a, bool aIsSigned, size_t b, bool bIsSigned) {
  return std::max(a + (bIsSigned && !aIsSigned ? 1 : 0), b + (aIsSigned && !bIsSigned ? 1 : 0));
}

size_t commonWidth(const Word& a, const Word& b) {
  return commonWidth(a.width(), a.isSigned, b.width(), b.isSigned);
}

/// A sum of at most `width` bits, and no more than a magnitude of `bound` takes.
PendingSum boundedSum(std::vector<Term> terms, size_t width, bool isSigned, double bound) {
  if (bound < kExactInDouble) {
    const size_t magnitude = std::max<size_t>(std::bit_width(static_cast<uint64_t>(bound)), 1);
    width = std::min(width, magnitude + (isSigned ? 1 : 0));
  }
  return {std::move(terms), width, isSigned, std::min(bound, Word::boundOf(width))};
}

double adderSteps(size_t width) {
  return static_cast<double>(width) * (7 + 1.5 * static_cast<double>(std::bit_width(width)));
}

double multiplierSteps(const Word& a, const Word& b, size_t width) {
  const auto extent = [&](const Word& word) {
    return static_cast<double>(std::min(word.width(), width));
  };
  return 10 * extent(a) * extent(b) + adderSteps(width);
}

}  // namespace

PendingSum PendingSum::of(Word word) {
  PendingSum sum{{}, word.width(), word.isSigned, word.bound};
  sum.terms.push_back({std::move(word)});
  return sum;
}

void WordOps::charge(double steps) {
  steps_ += steps;
  if (steps_ > static_cast<double>(mostSteps_)) throw OutOfSteps();
}

Word WordOps::bitwise(char op, const Word& a, const Word& b, size_t needed) {
  const size_t width = std::min(commonWidth(a, b), needed);
  charge(static_cast<double>(width) * (op == '^' ? 3 : 1));
  std::vector<Literal> bits(width);
  for (size_t i = 0; i < width; ++i) bits[i] = gates_.apply(op, a.bit(i), b.bit(i));
  return Word::ofBits(std::move(bits),
                      op == '&' ? a.isSigned && b.isSigned : a.isSigned || b.isSigned);
}

Literal WordOps::reduce(char op, const Word& word) {
  charge(3 * static_cast<double>(word.width()));
  return gates_.reduce(op, word.bits);
}

PendingSum WordOps::add(PendingSum a, PendingSum b, bool subtract, size_t needed) {
  for (Term& term : b.terms) {
    term.negative = term.negative != subtract;
    a.terms.push_back(std::move(term));
  }
  const size_t width = commonWidth(a.width, a.isSigned, b.width, b.isSigned) + 1;
  PendingSum sum = boundedSum(std::move(a.terms), std::min(width, needed),
                              subtract || a.isSigned || b.isSigned, a.bound + b.bound);
  charge(adderSteps(sum.width));
  return sum;
}

PendingSum WordOps::multiply(Word a, Word b, size_t needed) {
  PendingSum product = boundedSum({}, std::min(a.width() + b.width(), needed),
                                  a.isSigned || b.isSigned, a.bound * b.bound);
  charge(multiplierSteps(a, b, product.width));
  product.terms.push_back({std::move(a), std::move(b)});
  return product;
}

Word WordOps::total(const PendingSum& sum) {
  return {arithmetic::sumTerms(gates_, sum.terms, sum.width).bits, sum.isSigned, 0, sum.bound};
}

Word WordOps::sumOf(std::span<const Term> terms, size_t width) {
  for (const Term& term : terms)
    charge(term.factor ? multiplierSteps(term.value, *term.factor, width) : adderSteps(width));
  return arithmetic::sumTerms(gates_, terms, width);
}

Word WordOps::divide(const Word& a, const Word& b, bool remainder) {
  for (size_t row = 1; row <= a.width(); ++row)
    charge(adderSteps(std::min(row, b.width()) + 1) +
           3 * static_cast<double>(std::max(row, b.width())));
  return arithmetic::divide(gates_, a, b, remainder);
}

Word WordOps::shift(const Word& word, const Word& amount, bool left, size_t needed) {
  constexpr double kFar = 1e12;
  const size_t width =
      left ? std::min(needed, word.width() + static_cast<size_t>(std::min(amount.bound, kFar)))
           : word.width();
  for (const Literal bit : amount.bits) {
    if (bit != Literal()) charge(static_cast<double>(width) * (bit.node() == 0 ? 0.2 : 3));
  }
  if (amount.trimmed().width() == 0) return {word.bits, word.isSigned, 0, word.bound};
  return arithmetic::shift(gates_, word, amount, left, std::min(width, needed));
}

Literal WordOps::equal(const Word& a, const Word& b) {
  const size_t width = commonWidth(a, b);
  charge(6 * static_cast<double>(width));
  return gates_.equal(a.resized(width).bits, b.resized(width).bits);
}

/// `~a + b` carries just when `a < b`. Signs weigh the other way.
Literal WordOps::less(const Word& a, const Word& b) {
  const size_t width = commonWidth(a, b);
  charge(adderSteps(width + 1));
  std::vector<arithmetic::BitPair> columns;
  for (size_t i = 0; i < width; ++i) {
    const bool isSign = i + 1 == width && (a.isSigned || b.isSigned);
    columns.push_back({!a.bit(i) ^ isSign, b.bit(i) ^ isSign});
  }
  return arithmetic::carryOut(gates_, columns, Literal());
}

Word WordOps::apply(std::string_view op, const Word& a, const Word& b, size_t needed) {
  if (op == "&" || op == "|" || op == "^") return bitwise(op[0], a, b, needed);
  if (op == "+" || op == "-")
    return total(add(PendingSum::of(a), PendingSum::of(b), op == "-", needed));
  if (op == "*") return total(multiply(a, b, needed));
  if (op == "/" || op == "%") return divide(a, b, op == "%");
  if (op == "<<" || op == ">>") return shift(a, b, op == "<<", needed);
  if (op == "==" || op == "!=") return Word::ofBits({equal(a, b) ^ (op == "!=")});
  if (op == "<" || op == ">=") return Word::ofBits({less(a, b) ^ (op == ">=")});
  return Word::ofBits({less(b, a) ^ (op == "<=")});
}

Word WordOps::select(Literal condition, const Word& yes, const Word& no, size_t needed) {
  const size_t width = std::min(commonWidth(yes, no), needed);
  charge(3 * static_cast<double>(width));
  std::vector<Literal> bits(width);
  for (size_t i = 0; i < width; ++i) bits[i] = gates_.mux(condition, yes.bit(i), no.bit(i));
  return Word::ofBits(std::move(bits), yes.isSigned || no.isSigned);
}

Word WordOps::pick(const Word& word, size_t width, const Word& index) {
  size_t choices = width == 0 ? 0 : (word.width() + width - 1) / width;
  for (size_t stage = 0; stage < index.width(); ++stage) {
    choices = (choices + 1) / 2;
    charge(3 * static_cast<double>(choices * width));
  }
  return arithmetic::pickElement(gates_, word, width, index);
}

}  // namespace fabc
