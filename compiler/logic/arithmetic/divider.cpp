#include "compiler/logic/arithmetic/divider.h"

#include <llvm/ADT/APInt.h>

#include "compiler/logic/arithmetic/adder.h"
#include "compiler/logic/arithmetic/sums.h"

namespace fabc::arithmetic {
namespace {

/// Restoring division, whose rows are no wider than the divisor.
Word longDivision(Gates& gates, const Word& a, const Word& b, bool remainder) {
  std::vector<Literal> quotient(a.width());
  Word rest;
  for (size_t i = a.width(); i-- > 0;) {
    rest.bits.insert(rest.bits.begin(), a.bit(i));
    std::vector<BitPair> columns;
    for (size_t j = 0; j < rest.width(); ++j) columns.push_back({rest.bits[j], !b.bit(j)});
    columns.emplace_back();
    const std::vector<Literal> difference = addRows(gates, columns, Literal::constant(true));
    const Literal tooLarge =
        gates.reduce('|', std::span(b.bits).subspan(std::min(rest.width(), b.width())));
    quotient[i] = gates.both(difference.back(), !tooLarge);
    rest.bits.resize(std::min(rest.width(), b.width()));
    for (size_t j = 0; j < rest.width(); ++j)
      rest.bits[j] = gates.mux(quotient[i], difference[j], rest.bits[j]);
  }
  if (!remainder) return Word::ofBits(std::move(quotient));
  const Literal byZero = !gates.reduce('|', b.bits);
  while (rest.width() < a.width()) rest.bits.push_back(gates.both(byZero, a.bits[rest.width()]));
  return Word::ofBits(std::move(rest.bits));
}

/// Multiplies by the shortest reciprocal that is exact for every dividend of this width.
Word reciprocalDivision(Gates& gates, const Word& a, const Word& b, bool remainder) {
  const unsigned room = 2 * (a.width() + b.width());
  llvm::APInt divisor(room, 0);
  for (size_t i = 0; i < b.width(); ++i) divisor.setBitVal(i, b.bits[i].inverted());
  // The reciprocal is rounded up, and what that adds must stay below the step between remainders.
  unsigned shift = a.width();
  llvm::APInt excess = divisor - llvm::APInt::getOneBitSet(room, shift).urem(divisor);
  for (; excess.getActiveBits() + a.width() > shift; ++shift) {
    excess <<= 1;
    if (excess.uge(divisor)) excess -= divisor;
  }
  const llvm::APInt reciprocal = (llvm::APInt::getOneBitSet(room, shift) + excess).udiv(divisor);
  Word factor;
  for (unsigned i = 0; i < reciprocal.getActiveBits(); ++i)
    factor.bits.push_back(Literal::constant(reciprocal[i]));
  const size_t width = a.width() - b.width() + 1;
  Word quotient = sumTerms(gates, std::array{Term{a, factor}}, shift + width).slice(shift, width);
  if (!remainder) return quotient;
  return sumTerms(gates, std::array{Term{a}, Term{quotient, b, true}}, b.width());
}

/// The divisor's low zeros only move bits.
Word constantDivision(Gates& gates, const Word& a, const Word& b, bool remainder) {
  const size_t zeros = llvm::find(b.bits, Literal::constant(true)) - b.bits.begin();
  const Word odd = b.slice(zeros, b.width() - zeros);
  const Word high = a.slice(zeros, a.width() - std::min(zeros, a.width()));
  // While a row of long division fits a LUT's pins, each of its bits is one LUT at most.
  constexpr size_t kFewRows = 2;
  const bool isLong = odd.width() < kPins || high.width() < odd.width() + kFewRows;
  Word result = remainder ? Word() : high;
  if (odd.width() > 1)
    result = (isLong ? longDivision : reciprocalDivision)(gates, high, odd, remainder);
  if (remainder)
    result.bits.insert(result.bits.begin(), a.bits.begin(), a.bits.end() - high.width());
  return result;
}

/// Returns `width` bits, of `-word` where `negate` holds.
Word negatedIf(Gates& gates, const Word& word, Literal negate, size_t width) {
  std::vector<BitPair> columns;
  for (size_t i = 0; i < width; ++i)
    columns.push_back({gates.differ(word.bit(i), negate), Literal()});
  return Word::ofBits(addRows(gates, columns, negate));
}

}  // namespace

Word divide(Gates& gates, const Word& dividend, const Word& divisor, bool remainder) {
  const auto magnitude = [&](const Word& word) {
    const Word brief = word.trimmed();
    return negatedIf(gates, brief, brief.bit(SIZE_MAX), brief.width()).trimmed();
  };
  const Word a = magnitude(dividend);
  const Word b = magnitude(divisor);
  const bool byConstant = b.isConstant() && b.width() > 0;
  Word result = (byConstant ? constantDivision : longDivision)(gates, a, b, remainder);
  const Literal byZero = !gates.reduce('|', b.bits);
  result.bits.resize(dividend.width(), remainder ? Literal() : byZero);
  if (!dividend.isSigned && !divisor.isSigned) return Word::ofBits(std::move(result.bits));
  const Literal negative =
      gates.differ(dividend.bit(SIZE_MAX), remainder ? Literal() : divisor.bit(SIZE_MAX));
  return Word::ofBits(negatedIf(gates, result, negative, dividend.width() + 1).bits, true);
}

}  // namespace fabc::arithmetic
