// The function of a LUT, as a truth table and as a sum of products.
#pragma once

#include <llvm/ADT/SmallVector.h>

#include <cstdint>
#include <span>

namespace fabc {

constexpr int kMaxLutSize = 10;

/// A function of up to `kMaxLutSize` inputs. Input 0 is the low bit of a row's number.
class TruthTable {
 public:
  TruthTable() : TruthTable(0) {}
  explicit TruthTable(int inputs, bool value = false);
  static TruthTable variable(int inputs, int which);
  /// Makes a table of up to six inputs, in which row `r` is bit `r` of `rows`.
  static TruthTable fromRows(int inputs, uint64_t rows);

  int inputs() const { return inputs_; }
  uint32_t rows() const { return 1U << inputs_; }
  bool get(uint32_t row) const { return ((words_[row / 64] >> (row % 64)) & 1) != 0; }
  void set(uint32_t row);
  bool is(bool constant) const;
  bool dependsOn(int input) const;
  std::span<const uint64_t> words() const { return {words_.data(), words_.size()}; }

  /// The function with `input` held at `value`. It keeps its number of inputs.
  TruthTable cofactor(int input, bool value) const;
  TruthTable withInputInverted(int input) const;
  /// The function over `inputs` new inputs, where old input `i` reads new input `source[i]`, or
  /// reads 0 if that is negative.
  TruthTable rewired(int inputs, std::span<const int> source) const;

  TruthTable operator~() const;
  TruthTable& operator&=(const TruthTable& other);
  TruthTable& operator|=(const TruthTable& other);
  friend TruthTable operator&(TruthTable a, const TruthTable& b) { return a &= b; }
  friend TruthTable operator|(TruthTable a, const TruthTable& b) { return a |= b; }
  bool operator==(const TruthTable& other) const {
    return inputs_ == other.inputs_ && words_ == other.words_;
  }

 private:
  // A table of under 64 rows is repeated to fill its word, so word operations need no mask.
  llvm::SmallVector<uint64_t, 1> words_;
  int inputs_;
};

/// A product of literals: input `i` is in it if bit `i` of `care` is set.
struct Cube {
  uint16_t care = 0;
  uint16_t value = 0;
};

/// An irredundant sum of products, by Minato and Morreale's method.
llvm::SmallVector<Cube, 16> coverOf(const TruthTable& function);

}  // namespace fabc
