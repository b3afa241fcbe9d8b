#include "compiler/proof/tilings/polynomial.h"

#include <algorithm>

namespace fabc {
namespace {

/// The coefficient of each set of inputs, by the Moebius transform.
std::vector<int64_t> coefficientsOf(const TruthTable& function) {
  std::vector<int64_t> coefficients(function.rows());
  for (uint32_t row = 0; row < function.rows(); ++row)
    coefficients[row] = function.get(row) ? 1 : 0;
  for (uint32_t input = 1; input < function.rows(); input *= 2) {
    for (uint32_t row = 0; row < function.rows(); ++row) {
      if ((row & input) != 0) coefficients[row] -= coefficients[row ^ input];
    }
  }
  return coefficients;
}

}  // namespace

void Polynomial::add(Monomial nets, const llvm::APInt& coefficient) {
  if (coefficient.isZero()) return;
  std::sort(nets.rbegin(), nets.rend());
  nets.erase(std::unique(nets.begin(), nets.end()), nets.end());
  const auto [term, isNew] = terms_.try_emplace(std::move(nets), coefficient);
  if (!isNew && (term->second += coefficient).isZero()) terms_.erase(term);
}

const llvm::APInt* Polynomial::coefficientOf(CellId net) const {
  const auto term = terms_.find({net});
  return term == terms_.end() ? nullptr : &term->second;
}

CellId Polynomial::latest() const {
  return terms_.empty() || terms_.rbegin()->first.empty() ? CellId() : terms_.rbegin()->first[0];
}

bool Polynomial::substituteLatest(const TruthTable& function, const CellList& inputs,
                                  size_t mostTerms) {
  const std::vector<int64_t> factors = coefficientsOf(function);
  for (const CellId net = latest(); latest() == net;) {
    const auto term = terms_.extract(std::prev(terms_.end()));
    for (size_t set = 0; set < factors.size(); ++set) {
      if (factors[set] == 0) continue;
      Monomial nets(term.key().begin() + 1, term.key().end());
      for (size_t i = 0; i < inputs.size(); ++i) {
        if (((set >> i) & 1) != 0) nets.push_back(inputs[i]);
      }
      const llvm::APInt size = term.mapped() * static_cast<uint64_t>(std::abs(factors[set]));
      add(std::move(nets), factors[set] < 0 ? -size : size);
    }
    if (terms_.size() > mostTerms) return false;
  }
  return true;
}

}  // namespace fabc
