// Every operator on random words, against exact integers.
#include <gtest/gtest.h>
#include <llvm/ADT/APInt.h>

#include <random>

#include "compiler/logic/words.h"

namespace fabc {
namespace {

using llvm::APInt;

constexpr int kTrials = 120;

/// A graph with random operands, which is run on 64 sets of inputs at once.
class Trial {
 public:
  explicit Trial(uint64_t seed, unsigned room = 256) : random_(seed), room_(room) {}

  WordOps& ops() { return ops_; }
  size_t below(size_t limit) { return random_() % limit; }
  size_t neededBits() { return below(2) == 0 ? WordOps::kAll : 1 + below(40); }

  /// Plain, constant, or a mixture with repeated and late bits; and sometimes extended.
  Word word(size_t widest) {
    const size_t style = below(5);
    std::vector<Literal> bits(1 + below(below(2) == 0 ? widest : std::min<size_t>(widest, 6)));
    for (Literal& bit : bits)
      bit = style == 0 ? Literal::constant(below(2) == 0) : (style == 1 ? oddBit() : input());
    Word word = Word::ofBits(std::move(bits), below(2) == 0);
    if (below(8) == 0 && !words_.empty()) word = words_[below(words_.size())];
    if (below(4) == 0) word = Word::ofBits(word.resized(1 + below(widest)).bits, below(2) == 0);
    return words_.emplace_back(word);
  }

  Word unsignedWord(size_t widest) { return Word::ofBits(word(widest).bits); }

  Literal input() {
    // Sparse and dense inputs, with lanes that are alike in all bits, make long carry chains.
    const uint64_t even = random_();
    const uint64_t rare = even & random_() & random_() & random_();
    inputs_.emplace_back(aig_.addInput(), (even & 0xffffffff00000000) | (rare & 0xfffe) |
                                              (~rare & 0xfffe0000) | 0x10000);
    return inputs_.back().first ^ (below(16) == 0);
  }

  APInt valueOf(const Word& word, int lane) {
    simulate();
    const auto width = static_cast<unsigned>(std::min<size_t>(word.width(), room_));
    APInt value(room_, 0);
    for (unsigned i = 0; i < width; ++i)
      value.setBitVal(i, ((lanesOf(word.bits[i]) >> lane) & 1) != 0);
    if (word.isSigned && value[width - 1]) value.setBitsFrom(width);
    return value;
  }

  /// Whether the result is what `expected` gives for each lane, in its lowest `needed` bits.
  testing::AssertionResult agrees(const Word& result, size_t needed,
                                  const std::function<APInt(int)>& expected) {
    for (int lane = 0; lane < 64; ++lane) {
      if ((valueOf(result, lane) ^ expected(lane)).countTrailingZeros() <
          std::min<size_t>(needed, room_))
        return testing::AssertionFailure() << "lane " << lane << " differs";
    }
    return testing::AssertionSuccess();
  }

 private:
  Literal oddBit() {
    const size_t kind = inputs_.empty() ? 0 : below(5);
    if (kind == 0) return input();
    if (kind == 1) return Literal::constant(below(2) == 0);
    Literal bit = inputs_[below(inputs_.size())].first;
    for (size_t gates = kind == 2 ? below(20) : 0; gates > 0; --gates)
      bit = aig_.makeXor(bit, input());
    return bit ^ (below(2) == 0);
  }

  uint64_t lanesOf(Literal bit) const {
    return bit.inverted() ? ~lanes_[bit.node()] : lanes_[bit.node()];
  }

  void simulate() {
    if (lanes_.size() == aig_.size()) return;
    lanes_.assign(aig_.size(), 0);
    for (const auto& [input, lanes] : inputs_) lanes_[input.node()] = lanes;
    for (uint32_t node = 0; node < aig_.size(); ++node) {
      if (aig_.isAnd(node)) lanes_[node] = lanesOf(aig_[node].left) & lanesOf(aig_[node].right);
    }
  }

  std::mt19937_64 random_;
  unsigned room_;
  Aig aig_;
  WordOps ops_{aig_};
  std::vector<std::pair<Literal, uint64_t>> inputs_;
  std::vector<Word> words_;
  std::vector<uint64_t> lanes_;  // by node
};

APInt exactly(std::string_view op, const APInt& a, const APInt& b) {
  const auto truth = [&](bool holds) { return APInt(a.getBitWidth(), holds ? 1 : 0); };
  if (op == "+" || op == "-") return op == "+" ? a + b : a - b;
  if (op == "*") return a * b;
  if (op == "/" || op == "%") return op == "/" ? a.sdiv(b) : a.srem(b);
  if (op == "<<" || op == ">>") return op == "<<" ? a.shl(b) : a.ashr(b);
  if (op == "==" || op == "!=") return truth((a == b) == (op == "=="));
  if (op == "<" || op == ">=") return truth(a.slt(b) == (op == "<"));
  if (op == ">" || op == "<=") return truth(a.sgt(b) == (op == ">"));
  return op == "^" ? a ^ b : (op == "&" ? a & b : a | b);
}

TEST(Arithmetic, BinaryOperatorsAreExact) {
  uint64_t seed = 0;
  for (const std::string_view op :
       {"+", "-", "*", "==", "!=", "<", "<=", ">", ">=", "&", "|", "^"}) {
    for (int i = 0; i < (op.size() == 1 ? kTrials : kTrials / 4); ++i) {
      Trial trial(++seed, 144);
      const Word a = trial.word(op == "*" ? 24 : 70);
      const Word b = trial.word(op == "*" ? 24 : 70);
      const size_t needed = trial.neededBits();
      ASSERT_TRUE(trial.agrees(
          trial.ops().apply(op, a, b, needed), needed,
          [&](int lane) { return exactly(op, trial.valueOf(a, lane), trial.valueOf(b, lane)); }))
          << op << ", seed " << seed;
    }
  }
}

TEST(Arithmetic, VeryWideAddersAndComparatorsAreExact) {
  for (const std::string_view op : {"+", "-", "<"}) {
    for (const size_t width : {200, 700}) {
      Trial trial(width, 704);
      std::vector<Literal> bits(width);
      for (Literal& bit : bits) bit = trial.input();
      const Word a = Word::ofBits(bits);
      for (Literal& bit : bits) bit = trial.input() ^ (op == "+");
      const Word b = Word::ofBits(bits);
      EXPECT_TRUE(trial.agrees(
          trial.ops().apply(op, a, b, WordOps::kAll), WordOps::kAll,
          [&](int lane) { return exactly(op, trial.valueOf(a, lane), trial.valueOf(b, lane)); }))
          << op << ", width " << width;
    }
  }
}

TEST(Arithmetic, SumsOfProductsAreExact) {
  for (int seed = 0; seed < 4 * kTrials; ++seed) {
    Trial trial(seed, 64);
    std::vector<Term> terms(trial.below(seed % 8 == 0 ? 30 : 6));
    for (Term& term : terms) {
      term = {trial.word(20), std::nullopt, trial.below(3) == 0};
      if (trial.below(4) == 0) term.factor = trial.word(20);
    }
    const size_t width = 1 + trial.below(48);
    const Word sum = trial.ops().sumOf(terms, width);
    ASSERT_EQ(sum.width(), width);
    ASSERT_TRUE(trial.agrees(sum, width,
                             [&](int lane) {
                               APInt total(64, 0);
                               for (const Term& term : terms) {
                                 APInt value = trial.valueOf(term.value, lane);
                                 if (term.factor) value *= trial.valueOf(*term.factor, lane);
                                 total += term.negative ? -value : value;
                               }
                               return total;
                             }))
        << "seed " << seed;
  }
}

TEST(Arithmetic, DivisionIsExactAndDefinedForZero) {
  for (int seed = 0; seed < 4 * kTrials; ++seed) {
    Trial trial(seed, 64);
    const std::string_view op = seed % 2 == 0 ? "/" : "%";
    const Word a = trial.word(34);
    const Word b =
        seed % 3 == 0 ? Word::ofInteger(static_cast<int64_t>(trial.below(2000))) : trial.word(20);
    ASSERT_TRUE(trial.agrees(trial.ops().apply(op, a, b, WordOps::kAll), WordOps::kAll,
                             [&](int lane) {
                               const APInt dividend = trial.valueOf(a, lane);
                               const APInt divisor = trial.valueOf(b, lane);
                               if (!divisor.isZero()) return exactly(op, dividend, divisor);
                               const APInt ones = APInt::getLowBitsSet(64, a.width());
                               return op == "%" ? dividend : (dividend.isNegative() ? -ones : ones);
                             }))
        << "seed " << seed;
  }
}

TEST(Arithmetic, ShiftsAreExact) {
  for (int seed = 0; seed < 2 * kTrials; ++seed) {
    Trial trial(seed, 128);
    const std::string_view op = seed % 2 == 0 ? "<<" : ">>";
    const Word a = trial.word(70);
    const Word amount = trial.unsignedWord(12);
    const size_t needed = 1 + trial.below(100);
    ASSERT_TRUE(trial.agrees(
        trial.ops().apply(op, a, amount, needed), needed,
        [&](int lane) { return exactly(op, trial.valueOf(a, lane), trial.valueOf(amount, lane)); }))
        << "seed " << seed;
  }
}

TEST(Arithmetic, PickGivesTheElementOrZero) {
  for (int seed = 0; seed < kTrials; ++seed) {
    Trial trial(seed, 128);
    const Word all = trial.unsignedWord(100);
    const Word index = trial.unsignedWord(8);
    const size_t width = 1 + trial.below(5);
    ASSERT_TRUE(trial.agrees(
        trial.ops().pick(all, width, index), WordOps::kAll,
        [&](int lane) {
          return trial.valueOf(all, lane).lshr(trial.valueOf(index, lane) * width).getLoBits(width);
        }))
        << "seed " << seed;
  }
}

TEST(Arithmetic, ReductionsAreExact) {
  for (int seed = 0; seed < kTrials; ++seed) {
    Trial trial(seed, 64);
    const char op = "&|^"[seed % 3];
    const Word a = trial.unsignedWord(60);
    ASSERT_TRUE(trial.agrees(Word::ofBits({trial.ops().reduce(op, a)}), 1,
                             [&](int lane) {
                               const unsigned ones = trial.valueOf(a, lane).countPopulation();
                               const bool holds = op == '&'
                                                      ? ones == a.width()
                                                      : (op == '|' ? ones > 0 : ones % 2 == 1);
                               return APInt(64, holds ? 1 : 0);
                             }))
        << "seed " << seed;
  }
}

}  // namespace
}  // namespace fabc
