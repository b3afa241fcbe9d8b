#include "compiler/logic/words.h"

#include <bit>
#include <cmath>

namespace fabc {
namespace {

constexpr double kExactInDouble = 0x1p52;

/// The bits that hold both, as numbers of the same kind.
size_t commonWidth(const Word& a, const Word& b) {
  const auto width = [&](const Word& word) {
    return word.width() + ((a.isSigned || b.isSigned) && !word.isSigned ? 1 : 0);
  };
  return std::max(width(a), width(b));
}

/// At most `width`, and no more than a magnitude of `bound` takes.
size_t widthFor(double bound, bool isSigned, size_t width) {
  if (!(bound < kExactInDouble)) return width;
  return std::min<size_t>(width, std::max<size_t>(std::bit_width(static_cast<uint64_t>(bound)), 1) +
                                     (isSigned ? 1 : 0));
}

Word bounded(std::vector<Literal> bits, bool isSigned, double bound) {
  Word word = Word::ofBits(std::move(bits), isSigned);
  word.bound = std::min(word.bound, bound);
  return word;
}

}  // namespace

Word Word::ofBits(std::vector<Literal> bits, bool isSigned) {
  constexpr size_t kWidestBound = 500;  // so that a product of two is still finite
  const double bound = std::ldexp(1.0, static_cast<int>(std::min(bits.size(), kWidestBound))) - 1;
  return {std::move(bits), isSigned, 0, bound};
}

Word Word::ofInteger(int64_t value) {
  const bool negative = value < 0;
  const size_t width =
      std::bit_width(static_cast<uint64_t>(negative ? ~value : value)) + (negative ? 1 : 0);
  std::vector<Literal> bits;
  for (size_t i = 0; i < std::max<size_t>(width, 1); ++i)
    bits.push_back(Literal::constant(((value >> i) & 1) != 0));
  return bounded(std::move(bits), negative, std::abs(static_cast<double>(value)));
}

Word Word::slice(size_t low, size_t width) const {
  std::vector<Literal> taken(width);
  for (size_t i = 0; i < width; ++i) taken[i] = bit(low + i);
  return ofBits(std::move(taken));
}

Word Word::resized(size_t width) const { return slice(0, width); }

void WordOps::charge(double steps) {
  steps_ += steps;
  if (steps_ > static_cast<double>(mostSteps_)) throw OutOfSteps();
}

Literal WordOps::mux(Literal condition, Literal yes, Literal no) {
  if (yes == no) return yes;
  const Literal otherwise = aig_.makeAnd(!condition, no);  // first, whatever the compiler
  return aig_.makeOr(aig_.makeAnd(condition, yes), otherwise);
}

Literal WordOps::gate(char op, Literal a, Literal b) {
  if (op == '^') return aig_.makeXor(a, b);
  return op == '&' ? aig_.makeAnd(a, b) : aig_.makeOr(a, b);
}

Word WordOps::bitwise(char op, const Word& a, const Word& b, size_t needed) {
  const size_t width = std::min(commonWidth(a, b), needed);
  charge(static_cast<double>(width) * (op == '^' ? 3 : 1));
  std::vector<Literal> bits(width);
  for (size_t i = 0; i < width; ++i) bits[i] = gate(op, a.bit(i), b.bit(i));
  return Word::ofBits(std::move(bits),
                      op == '&' ? a.isSigned && b.isSigned : a.isSigned || b.isSigned);
}

Literal WordOps::reduce(char op, const Word& word) {
  charge(3 * static_cast<double>(word.width()));
  std::vector<Literal> queue = word.bits;
  for (size_t i = 0; i + 1 < queue.size(); i += 2)
    queue.push_back(gate(op, queue[i], queue[i + 1]));
  return queue.back();
}

/// Sklansky's prefix adder: a fabric with no carry chain pays for every level of a ripple.
std::vector<Literal> WordOps::sum(const Word& a, const Word& b, bool subtract, size_t width) {
  charge(static_cast<double>(width) * (7 + 1.5 * static_cast<double>(std::bit_width(width))));
  std::vector<Literal> half(width);
  std::vector<Literal> generates{Literal::constant(subtract)};
  std::vector<Literal> propagates{Literal()};
  for (size_t i = 0; i < width; ++i) {
    half[i] = aig_.makeXor(a.bit(i), b.bit(i) ^ subtract);
    generates.push_back(aig_.makeAnd(a.bit(i), b.bit(i) ^ subtract));
    propagates.push_back(half[i]);
  }
  for (size_t span = 1; span < width; span *= 2) {
    for (size_t i = span; i < width; ++i) {
      if ((i & span) == 0) continue;
      const size_t below = (i & ~(span - 1)) - 1;
      generates[i] = aig_.makeOr(generates[i], aig_.makeAnd(propagates[i], generates[below]));
      propagates[i] = aig_.makeAnd(propagates[i], propagates[below]);
    }
  }
  for (size_t i = 0; i < width; ++i) half[i] = aig_.makeXor(half[i], generates[i]);
  return half;
}

Word WordOps::add(const Word& a, const Word& b, bool subtract, size_t needed) {
  const bool isSigned = subtract || a.isSigned || b.isSigned;
  const double bound = a.bound + b.bound;
  return bounded(
      sum(a, b, subtract, widthFor(bound, isSigned, std::min(commonWidth(a, b) + 1, needed))),
      isSigned, bound);
}

/// Full adders reduce each column of partial products, oldest bits first, to two.
Word WordOps::multiply(const Word& a, const Word& b, size_t needed) {
  const bool isSigned = a.isSigned || b.isSigned;
  const double bound = a.bound * b.bound;
  const size_t width = widthFor(bound, isSigned, std::min(a.width() + b.width(), needed));
  const auto extent = [&](const Word& word) {
    return word.isSigned ? width : std::min(word.width(), width);
  };
  charge(10 * static_cast<double>(extent(a)) * static_cast<double>(extent(b)));
  std::vector<std::vector<Literal>> columns(width + 1);
  for (size_t i = 0; i < extent(a); ++i) {
    for (size_t j = 0; j < extent(b) && i + j < width; ++j) {
      const Literal term = aig_.makeAnd(a.bit(i), b.bit(j));
      if (term != Literal()) columns[i + j].push_back(term);
    }
  }
  std::array<Word, 2> rows;
  const auto later = [&](Literal x, Literal y) {
    return std::pair(aig_[y.node()].level, y.code()) < std::pair(aig_[x.node()].level, x.code());
  };
  for (size_t column = 0; column < width; ++column) {
    std::vector<Literal>& terms = columns[column];
    const auto takeEarliest = [&] {
      std::pop_heap(terms.begin(), terms.end(), later);
      const Literal term = terms.back();
      terms.pop_back();
      return term;
    };
    std::make_heap(terms.begin(), terms.end(), later);
    while (terms.size() > 2) {
      const Literal x = takeEarliest();
      const Literal y = takeEarliest();
      const Literal z = takeEarliest();
      const Literal differ = aig_.makeXor(x, y);
      terms.push_back(aig_.makeXor(differ, z));
      std::push_heap(terms.begin(), terms.end(), later);
      columns[column + 1].push_back(mux(differ, z, x));
    }
    terms.resize(2);
    for (size_t row = 0; row < 2; ++row) rows[row].bits.push_back(terms[row]);
  }
  return bounded(sum(rows[0], rows[1], false, width), isSigned, bound);
}

Word WordOps::sumOf(std::span<const Term> terms, size_t width) {
  Word total = Word::ofInteger(0);
  for (const Term& term : terms)
    total = add(total, term.factor ? multiply(term.value, *term.factor, width) : term.value,
                term.negative, width);
  return total.resized(width);
}

/// Restoring division. By zero it gives all ones, and leaves the dividend as the remainder.
Word WordOps::divide(const Word& a, const Word& b, bool remainder) {
  std::vector<Literal> quotient(a.width());
  Word rest;
  for (size_t i = a.width(); i-- > 0;) {
    rest.bits.insert(rest.bits.begin(), a.bit(i));
    const Word difference = Word::ofBits(sum(rest, b, true, std::max(rest.width(), b.width()) + 1));
    quotient[i] = !difference.bits.back();
    rest = select(quotient[i], difference.resized(rest.width()), rest);
  }
  return Word::ofBits(remainder ? rest.bits : quotient);
}

Word WordOps::shift(Word word, const Word& amount, bool left, size_t needed) {
  const bool isSigned = word.isSigned;
  constexpr double kFar = 1e12;
  const size_t width =
      left ? std::min(needed, word.width() + static_cast<size_t>(std::min(amount.bound, kFar)))
           : word.width();
  for (size_t stage = 0; stage < amount.width(); ++stage) {
    if (amount.bits[stage] == Literal()) continue;
    charge(static_cast<double>(width) * (amount.bits[stage].node() == 0 ? 0.2 : 3));
    const size_t by = stage < 40 ? size_t{1} << stage : kAll;
    std::vector<Literal> bits(width);
    for (size_t i = 0; i < width; ++i) {
      const Literal fromBelow = i >= by ? word.bit(i - by) : Literal();
      bits[i] = mux(amount.bits[stage], left ? fromBelow : word.bit(i + by), word.bit(i));
    }
    word = Word::ofBits(std::move(bits), isSigned);
  }
  word.stride = 0;
  return word;
}

Literal WordOps::less(const Word& a, const Word& b) {
  return sum(a, b, true, commonWidth(a, b) + 1).back();
}

Word WordOps::apply(std::string_view op, const Word& a, const Word& b, size_t needed) {
  if (op == "&" || op == "|" || op == "^") return bitwise(op[0], a, b, needed);
  if (op == "+" || op == "-") return add(a, b, op == "-", needed);
  if (op == "*") return multiply(a, b, needed);
  if (op == "/" || op == "%") return divide(a, b, op == "%");
  if (op == "<<" || op == ">>") return shift(a, b, op == "<<", needed);
  if (op == "==" || op == "!=")
    return Word::ofBits({reduce('|', bitwise('^', a, b, kAll)) ^ (op == "==")});
  if (op == "<" || op == ">=") return Word::ofBits({less(a, b) ^ (op == ">=")});
  return Word::ofBits({less(b, a) ^ (op == "<=")});
}

Word WordOps::select(Literal condition, const Word& yes, const Word& no, size_t needed) {
  const size_t width = std::min(commonWidth(yes, no), needed);
  charge(3 * static_cast<double>(width));
  std::vector<Literal> bits(width);
  for (size_t i = 0; i < width; ++i) bits[i] = mux(condition, yes.bit(i), no.bit(i));
  return Word::ofBits(std::move(bits), yes.isSigned || no.isSigned);
}

Word WordOps::pick(const Word& word, size_t width, const Word& index) {
  const Word zero = Word().resized(width);
  std::vector<Word> choices;
  for (size_t low = 0; low < word.width(); low += width) choices.push_back(word.slice(low, width));
  for (const Literal bit : index.bits) {
    if (choices.size() % 2 != 0) choices.push_back(zero);
    for (size_t i = 0; i < choices.size(); i += 2)
      choices[i / 2] = select(bit, choices[i + 1], choices[i]);
    choices.resize(choices.size() / 2);
  }
  return choices[0];
}

}  // namespace fabc
