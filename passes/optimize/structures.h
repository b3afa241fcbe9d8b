// Small structures for the functions of a few inputs, worked out when they are first asked for.
#pragma once

#include <unordered_map>

#include "compiler/proof/cut_prover.h"

namespace fabc::optimize {

/// A function is a word, whose rows repeat to fill it.
class Structures {
 public:
  static constexpr int kInputs = 5;

  /// The size of the graph bounds the work. Past that, a new function of many inputs gets nothing.
  explicit Structures(uint32_t gates);

  /// The smallest few, which differ in their top gate. Each has all the inputs as its operands.
  std::span<const Recipe> of(uint64_t function);

 private:
  /// Two functions with fewer inputs, and how they are joined.
  struct Split {
    enum class Kind : uint8_t { And, Xor, Mux };
    Kind kind = Kind::And;
    uint64_t low = 0;
    uint64_t high = 0;
    int select = 0;
    bool inverted = false;
    int gates = 0;
  };

  std::vector<Split> splitsOf(uint64_t function);
  static void addProducts(uint64_t function, bool inverted, unsigned support,
                          std::vector<Split>& splits);
  int gatesOf(uint64_t function);
  Literal build(Aig& aig, uint64_t function);
  Literal build(Aig& aig, const Split& split);

  int64_t splitsLeft_;
  std::unordered_map<uint64_t, Split> smallest_;
  std::unordered_map<uint64_t, std::vector<Recipe>> recipes_;
};

}  // namespace fabc::optimize
