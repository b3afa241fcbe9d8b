#include "passes/optimize/structures.h"

#include <bit>

#include "passes/optimize/cone.h"

namespace fabc::optimize {
namespace {

constexpr size_t kMostStructures = 3;
constexpr int64_t kLeastSplits = 10'000;
constexpr int64_t kGatesPerSplit = 4;
/// There are few enough functions of so many inputs to work out all that come.
constexpr int kAlwaysAffordable = 3;

uint64_t cofactor(uint64_t function, int input, bool value) {
  const unsigned distance = 1U << input;
  const uint64_t half = function & (value ? inputWord(input, 0) : ~inputWord(input, 0));
  return half | (value ? half >> distance : half << distance);
}

unsigned supportOf(uint64_t function) {
  unsigned support = 0;
  for (int i = 0; i < Structures::kInputs; ++i)
    support |= cofactor(function, i, false) != function ? 1U << i : 0;
  return support;
}

/// It is 1 where the function is for some value of the inputs in `set`.
uint64_t forSome(uint64_t function, unsigned set) {
  for (; set != 0; set &= set - 1) {
    const int input = std::countr_zero(set);
    function = cofactor(function, input, false) | cofactor(function, input, true);
  }
  return function;
}

}  // namespace

Structures::Structures(uint32_t gates) : splitsLeft_(kLeastSplits + gates / kGatesPerSplit) {}

void Structures::addProducts(uint64_t function, bool inverted, unsigned support,
                             std::vector<Split>& splits) {
  for (unsigned set = (support - 1) & support; set != 0; set = (set - 1) & support) {
    const uint64_t first = forSome(function, set);
    uint64_t second = function;
    for (int i = 0; i < kInputs; ++i) {
      const uint64_t wider = forSome(second, 1U << i);
      if ((first & wider) == function) second = wider;
    }
    if (supportOf(second) != support)
      splits.push_back(
          {Split::Kind::And, std::min(first, second), std::max(first, second), 0, inverted});
  }
}

/// They come smallest first.
std::vector<Structures::Split> Structures::splitsOf(uint64_t function) {
  const unsigned support = supportOf(function);
  --splitsLeft_;
  std::vector<Split> splits;
  addProducts(function, false, support, splits);
  addProducts(~function, true, support, splits);
  for (unsigned set = (support - 1) & support; set != 0; set = (set - 1) & support) {
    uint64_t first = function;
    for (int i = 0; i < kInputs; ++i)
      first = (set >> i) % 2 != 0 ? cofactor(first, i, false) : first;
    if (supportOf(first ^ function) == set)
      splits.push_back(
          {Split::Kind::Xor, std::min(first, first ^ function), std::max(first, first ^ function)});
  }
  for (int i = 0; i < kInputs; ++i) {
    const uint64_t low = cofactor(function, i, false);
    const uint64_t high = cofactor(function, i, true);
    if (low != high && low != ~high && supportOf(low) != 0 && supportOf(high) != 0)
      splits.push_back({Split::Kind::Mux, low, high, i});
  }
  for (Split& split : splits) {
    const bool isUnate = (split.low & ~split.high) == 0 || (split.high & ~split.low) == 0;
    const int own = split.kind == Split::Kind::And
                        ? 1
                        : 3 - (split.kind == Split::Kind::Mux && isUnate ? 1 : 0);
    split.gates = own + gatesOf(split.low);
    split.gates += gatesOf(split.high);
  }
  const auto key = [](const Split& s) {
    return std::tie(s.gates, s.kind, s.low, s.high, s.select, s.inverted);
  };
  llvm::sort(splits, [&](const Split& a, const Split& b) { return key(a) < key(b); });
  splits.erase(std::unique(splits.begin(), splits.end(),
                           [&](const Split& a, const Split& b) { return key(a) == key(b); }),
               splits.end());
  return splits;
}

int Structures::gatesOf(uint64_t function) {
  if (std::popcount(supportOf(function)) <= 1) return 0;
  if (const auto found = smallest_.find(function); found != smallest_.end())
    return found->second.gates;
  const Split best = splitsOf(function)[0];
  smallest_[function] = best;
  return best.gates;
}

Literal Structures::build(Aig& aig, uint64_t function) {
  if (gatesOf(function) > 0) return build(aig, smallest_.at(function));
  const unsigned support = supportOf(function);
  return {support == 0 ? 0U : std::countr_zero(support) + 1, function % 2 != 0};
}

Literal Structures::build(Aig& aig, const Split& split) {
  const Literal low = build(aig, split.low);
  const Literal high = build(aig, split.high);
  if (split.kind == Split::Kind::And) return aig.makeAnd(low, high) ^ split.inverted;
  if (split.kind == Split::Kind::Xor) return aig.makeXor(low, high);
  const Literal select(split.select + 1, false);
  const Literal whenHigh = (split.high & ~split.low) == 0 ? high : aig.makeAnd(select, high);
  return aig.makeOr(whenHigh, (split.low & ~split.high) == 0 ? low : aig.makeAnd(!select, low));
}

std::span<const Recipe> Structures::of(uint64_t function) {
  if (const auto known = recipes_.find(function); known != recipes_.end()) return known->second;
  if (splitsLeft_ < 0 && std::popcount(supportOf(function)) > kAlwaysAffordable) return {};
  std::vector<Recipe>& recipes = recipes_[function];
  if (gatesOf(function) == 0) {
    Aig none;
    return recipes = {{.result = build(none, function)}};
  }
  for (const Split& split : splitsOf(function)) {
    if (recipes.size() == kMostStructures || split.gates > gatesOf(function) + 1) break;
    Aig scratch;
    for (int i = 0; i < kInputs; ++i) scratch.addInput();
    const Literal top = build(scratch, split);
    recipes.push_back(recipeOf(scratch, top));
  }
  return recipes;
}

}  // namespace fabc::optimize
