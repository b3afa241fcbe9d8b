#include "compiler/logic/arithmetic/sums.h"

#include <cmath>

#include "compiler/logic/arithmetic/bit_heap.h"

namespace fabc::arithmetic {
namespace {

/// A word times a power of two.
struct Shifted {
  Word word;
  size_t shift = 0;
};

/// The shortest word that agrees with this one in its lowest `width` bits.
Word shortest(const Word& word, size_t width) {
  if (word.width() < width) return word.trimmed();
  Word low = word.resized(width);
  low.isSigned = width > 1 && low.bits[width - 1] == low.bits[width - 2];
  return low.trimmed();
}

Shifted withoutLowZeros(const Word& word) {
  const auto first = llvm::find_if(word.bits, [](Literal bit) { return bit != Literal(); });
  return {Word::ofBits({first, word.bits.end()}, word.isSigned),
          static_cast<size_t>(first - word.bits.begin())};
}

bool weighsNegative(const Word& word, size_t bit) {
  return word.isSigned && bit + 1 == word.width();
}

/// The least and the greatest value.
using Range = std::array<double, 2>;

Range rangeOf(const Word& word) {
  Range range{};
  for (size_t i = word.width(); i-- > 0;) {
    const double weight = weighsNegative(word, i) ? -1 : 1;
    const double least = word.bits[i] == Literal::constant(true) ? weight : 0;
    const double most = word.bits[i] == Literal() ? 0 : weight;
    range = {2 * range[0] + std::min(least, most), 2 * range[1] + std::max(least, most)};
  }
  return range;
}

/// Zeros, as many as hold every value of the sum but at most `width`, and signed if one is
/// negative.
Word roomFor(std::span<const Term> terms, size_t width) {
  Range sum{};
  double magnitudes = 0;
  for (const Term& term : terms) {
    const Range a = rangeOf(term.value);
    const Range b = term.factor ? rangeOf(*term.factor) : Range{1, 1};
    const auto [least, most] = std::minmax({a[0] * b[0], a[0] * b[1], a[1] * b[0], a[1] * b[1]});
    sum =
        term.negative ? Range{sum[0] - most, sum[1] - least} : Range{sum[0] + least, sum[1] + most};
    magnitudes += (std::abs(a[0]) + std::abs(a[1])) * (std::abs(b[0]) + std::abs(b[1]));
  }
  if (!(magnitudes < 0x1p1000)) return Word().resized(width);
  // A double rounds large numbers, so leave room for that.
  const double error = magnitudes < 0x1p52 ? 0 : magnitudes * 0x1p-30;
  const bool isSigned = sum[0] - error < 0;
  int bits = 0;
  std::frexp(std::max({sum[1] + error, error - sum[0] - 1, 0.0}), &bits);
  return Word::ofBits(std::vector<Literal>(std::min<size_t>(width, bits + (isSigned ? 1 : 0))),
                      isSigned);
}

/// The digits of a constant, each -1, 0 or 1: its canonical signed digits, if they are sparser.
std::vector<int> digitsOf(const Word& constant) {
  std::vector<int> binary;
  std::vector<int> canonical;
  int carry = 0;
  for (size_t i = 0; i <= constant.width(); ++i) {
    const int bit = constant.bit(i).inverted() ? 1 : 0;
    const int rest = bit + carry;
    canonical.push_back(rest != 1 ? 0 : (constant.bit(i + 1).inverted() ? -1 : 1));
    carry = (rest - canonical.back()) / 2;
    binary.push_back(i == constant.width() ? 0 : (weighsNegative(constant, i) ? -bit : bit));
  }
  return llvm::count(canonical, 0) > llvm::count(binary, 0) ? canonical : binary;
}

/// Makes a plain number of a product, if the fabric multiplies it better than gates would.
void tryHardware(Gates& gates, Term& term, size_t width) {
  if (!term.factor || gates.hardware() == nullptr) return;
  const Shifted a = withoutLowZeros(term.value);
  const Shifted b = withoutLowZeros(*term.factor);
  const size_t shift = std::min(a.shift + b.shift, width);
  std::optional<Word> product = gates.hardware()->product(gates, a.word, b.word, width - shift);
  if (!product) return;
  product->bits.insert(product->bits.begin(), shift, Literal());
  term = {std::move(*product), std::nullopt, term.negative};
}

class Summer {
 public:
  Summer(Gates& gates, size_t width) : gates_(gates), heap_(gates, width) {}

  /// The term must outlive the summer.
  void add(const Term& term) {
    if (!term.factor) {
      rows_.push_back({&term.value, 0, term.negative});
    } else if (term.factor->isConstant()) {
      addMultiple(term.value, *term.factor, term.negative);
    } else if (term.value.isConstant()) {
      addMultiple(*term.factor, term.value, term.negative);
    } else {
      addProduct(withoutLowZeros(term.value), withoutLowZeros(*term.factor), term.negative);
      hasProducts_ = true;
    }
  }

  std::vector<Literal> total() {
    // A sign of negative weight adds a constant, which would be one row too many for a short sum.
    const bool extendSigns = !hasProducts_ && llvm::count_if(rows_, [](const Row& row) {
                                                return row.word->width() > 1 || row.word->isSigned;
                                              }) <= 3;
    for (const auto& [word, shift, negative] : rows_) {
      const bool extend = extendSigns && word->isSigned;
      for (size_t i = 0; shift + i < heap_.width() && (extend || i < word->width()); ++i)
        heap_.add(word->bit(i), shift + i, negative != (!extend && weighsNegative(*word, i)));
    }
    return heap_.total();
  }

 private:
  struct Row {
    const Word* word;
    size_t shift;
    bool negative;
  };

  void addMultiple(const Word& word, const Word& constant, bool negative) {
    const std::vector<int> digits = digitsOf(constant);
    for (size_t i = 0; i < std::min(digits.size(), heap_.width()); ++i) {
      if (digits[i] != 0) rows_.push_back({&word, i, negative != (digits[i] < 0)});
    }
  }

  /// In LUTs, with the one that it takes to remove each bit from the heap.
  static double plainCost(const Word& a, const Word& b) {
    constexpr double kLutsPerProduct = 1.3;
    const auto isSet = [](Literal bit) { return bit != Literal(); };
    return kLutsPerProduct * llvm::count_if(a.bits, isSet) * llvm::count_if(b.bits, isSet);
  }

  static size_t boothRows(const Word& b) { return (b.width() + (b.isSigned ? 1 : 2)) / 2; }
  static double boothCost(const Word& a, const Word& b) {
    return 2.0 * boothRows(b) * (a.width() + 2);
  }

  void addProduct(const Shifted& left, const Shifted& right, bool negative) {
    const bool swap = boothCost(right.word, left.word) < boothCost(left.word, right.word);
    const Word& a = swap ? right.word : left.word;
    const Word& b = swap ? left.word : right.word;
    const size_t shift = left.shift + right.shift;
    const bool isSquare = a.bits == b.bits && a.isSigned == b.isSigned;
    if (!isSquare && boothCost(a, b) < plainCost(a, b)) return addBooth(a, b, shift, negative);
    for (size_t j = 0; j < b.width(); ++j) {
      // A square has each product of two bits twice.
      for (size_t i = isSquare ? j : 0; i < a.width() && shift + i + j < heap_.width(); ++i) {
        heap_.addProduct(a.bits[i], b.bits[j], shift + i + j + (isSquare && i != j ? 1 : 0),
                         negative != (weighsNegative(a, i) != weighsNegative(b, j)));
      }
    }
  }

  /// Each two bits of `b` choose a multiple of `a` from -2 to 2, whose bits take a LUT each.
  void addBooth(const Word& a, const Word& b, size_t shift, bool negative) {
    const size_t sign = a.width() + (a.isSigned ? 0 : 1);
    for (size_t low = 0; low < 2 * boothRows(b); low += 2) {
      const Literal minus = b.bit(low + 1);
      const Literal once = gates_.differ(b.bit(low), low > 0 ? b.bit(low - 1) : Literal());
      const Literal twice = gates_.both(!once, gates_.differ(minus, b.bit(low)));
      heap_.add(minus, shift + low, negative);
      for (size_t i = 0; i <= sign && shift + low + i < heap_.width(); ++i) {
        const Literal doubled = gates_.both(twice, i > 0 ? a.bit(i - 1) : Literal());
        const Literal chosen = gates_.either(gates_.both(once, a.bit(i)), doubled);
        heap_.add(gates_.differ(chosen, minus), shift + low + i, negative != (i == sign));
      }
    }
  }

  Gates& gates_;
  BitHeap heap_;
  std::vector<Row> rows_;
  bool hasProducts_ = false;
};

}  // namespace

Word sumTerms(Gates& gates, std::span<const Term> terms, size_t width) {
  std::vector<Term> trimmed;
  for (const Term& term : terms) {
    trimmed.push_back({shortest(term.value, width), std::nullopt, term.negative});
    if (term.factor) trimmed.back().factor = shortest(*term.factor, width);
  }
  Word sum = roomFor(trimmed, width);
  for (Term& term : trimmed) tryHardware(gates, term, sum.width());
  Summer summer(gates, sum.width());
  for (const Term& term : trimmed) summer.add(term);
  sum.bits = summer.total();
  return sum.resized(width);
}

}  // namespace fabc::arithmetic
