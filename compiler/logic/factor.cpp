#include "compiler/logic/factor.h"

#include <algorithm>
#include <bit>

namespace fabc {
namespace {

using Products = std::vector<LiteralList>;

bool contains(const LiteralList& product, Literal literal) {
  return std::binary_search(product.begin(), product.end(), literal);
}

/// The literal in most products, and in how many.
std::pair<Literal, size_t> commonestLiteral(const Products& products) {
  llvm::SmallVector<Literal, 64> all;
  for (const LiteralList& product : products) all.append(product);
  std::sort(all.begin(), all.end());
  std::pair<Literal, size_t> best;
  for (auto* run = all.begin(); run != all.end();) {
    auto* end = std::upper_bound(run, all.end(), *run);
    if (static_cast<size_t>(end - run) > best.second) best = {*run, end - run};
    run = end;
  }
  return best;
}

/// Removes the literals that all products share, and returns them.
LiteralList takeCommonCube(Products& products) {
  LiteralList common = products[0];
  for (const LiteralList& product : products) {
    llvm::erase_if(common, [&](Literal literal) { return !contains(product, literal); });
  }
  for (LiteralList& product : products) {
    llvm::erase_if(product, [&](Literal literal) { return contains(common, literal); });
  }
  return common;
}

/// If `products` holds `quotient` times some cube, removes those products and returns the cube.
std::optional<LiteralList> takeMultiple(Products& products, const Products& quotient) {
  for (const LiteralList& candidate : products) {
    const LiteralList& first = quotient[0];
    if (!std::includes(candidate.begin(), candidate.end(), first.begin(), first.end())) continue;
    LiteralList cube;
    std::set_difference(candidate.begin(), candidate.end(), first.begin(), first.end(),
                        std::back_inserter(cube));
    Products multiple(quotient.size());
    for (size_t i = 0; i < quotient.size(); ++i) {
      std::merge(cube.begin(), cube.end(), quotient[i].begin(), quotient[i].end(),
                 std::back_inserter(multiple[i]));
    }
    if (!llvm::all_of(multiple,
                      [&](const LiteralList& p) { return llvm::is_contained(products, p); }))
      continue;
    llvm::erase_if(products, [&](const LiteralList& p) { return llvm::is_contained(multiple, p); });
    return cube;
  }
  return std::nullopt;
}

Literal factor(Aig& aig, Products products, int depth) {
  // These bound the stack and the time on huge covers; past them the logic is only less compact.
  constexpr int kDeepest = 64;
  constexpr size_t kRarestDivisor = 64;
  constexpr size_t kMostForDivision = 64;
  LiteralList terms;
  while (depth < kDeepest) {
    const std::pair<Literal, size_t> commonest = commonestLiteral(products);
    if (commonest.second < 2 || commonest.second * kRarestDivisor < products.size()) break;
    const auto split =
        std::stable_partition(products.begin(), products.end(),
                              [&](const LiteralList& p) { return !contains(p, commonest.first); });
    Products quotient(std::make_move_iterator(split), std::make_move_iterator(products.end()));
    products.erase(split, products.end());
    LiteralList factors = takeCommonCube(quotient);
    LiteralList divisors;
    while (products.size() <= kMostForDivision) {
      std::optional<LiteralList> cube = takeMultiple(products, quotient);
      if (!cube) break;
      divisors.push_back(aig.makeAndOf(std::move(*cube)));
    }
    if (!divisors.empty()) {
      divisors.push_back(aig.makeAndOf(factors));
      factors = {aig.makeOrOf(std::move(divisors))};
    }
    factors.push_back(factor(aig, std::move(quotient), depth + 1));
    terms.push_back(aig.makeAndOf(std::move(factors)));
  }
  for (LiteralList& product : products) terms.push_back(aig.makeAndOf(std::move(product)));
  return aig.makeOrOf(std::move(terms));
}

size_t literalCount(std::span<const Cube> cover) {
  size_t count = 0;
  for (const Cube& cube : cover) count += __builtin_popcount(cube.care);
  return count;
}

}  // namespace

Literal buildCover(Aig& aig, std::vector<LiteralList> products) {
  for (LiteralList& product : products) {
    std::sort(product.begin(), product.end());
    product.erase(std::unique(product.begin(), product.end()), product.end());
  }
  return factor(aig, std::move(products), 0);
}

Literal buildFunction(Aig& aig, const TruthTable& function, std::span<const Literal> inputs) {
  // Most of a raw netlist is ANDs with some of their pins inverted, which need no cover.
  if (function.inputs() == 2 && std::popcount(function.words()[0] % 16) % 2 != 0) {
    const bool inverted = std::popcount(function.words()[0] % 16) == 3;
    const int row = std::countr_zero(inverted ? ~function.words()[0] : function.words()[0]);
    return aig.makeAnd(inputs[0] ^ (row % 2 == 0), inputs[1] ^ (row < 2)) ^ inverted;
  }
  // A sum of products hides exclusive-ors, and doubles with each.
  for (int i = function.inputs() - 1; i >= 0; --i) {
    const TruthTable low = function.cofactor(i, false);
    if (low == ~function.cofactor(i, true))
      return aig.makeXor(inputs[i], buildFunction(aig, low, inputs));
  }
  if (function.is(false) || function.is(true)) return Literal::constant(function.get(0));
  const auto onSet = coverOf(function);
  const auto offSet = coverOf(~function);
  const bool inverted = literalCount(offSet) < literalCount(onSet);
  Products products;
  for (const Cube& cube : inverted ? offSet : onSet) {
    LiteralList& product = products.emplace_back();
    for (int i = 0; i < function.inputs(); ++i) {
      if (((cube.care >> i) & 1) != 0)
        product.push_back(inputs[i] ^ (((cube.value >> i) & 1) == 0));
    }
  }
  return buildCover(aig, std::move(products)) ^ inverted;
}

IdVector<CellId, Literal> buildNetlist(Aig& aig, const Netlist& netlist) {
  IdVector<CellId, Literal> literals(netlist.cells.size());
  for (const CellId id : netlist.cells.ids()) {
    if (netlist.cells[id].isBoundary()) literals[id] = aig.addInput();
  }
  LiteralList inputs;
  for (const CellId id : netlist.cells.ids()) {
    const Cell& cell = netlist.cells[id];
    if (!cell.isLut()) continue;
    inputs.clear();
    for (const CellId input : cell.inputs) inputs.push_back(literals[input]);
    literals[id] = buildFunction(aig, cell.function, inputs);
    if (cell.keep != Keep::No) literals[id] = aig.addBarrier(literals[id]);
  }
  return literals;
}

}  // namespace fabc
