#include "passes/guard/demand.h"

#include "compiler/support/simd.h"

namespace fabc::guard {
namespace {

/// A row with no more of the usage patterns than this is not worth a risk of refutation.
constexpr int kRarePatterns = 8;

/// The patterns on which the inputs spell `row`.
void matchRow(const WavePins& inputs, uint32_t row, Wave& match) {
  match.words.fill(allBits(true));
  for (size_t pin = 0; pin < inputs.size(); ++pin) {
    const uint64_t flip = allBits(((row >> pin) & 1) == 0);
    const Wave& input = *inputs[pin];
    for (size_t w = 0; w < Wave::kWords; ++w) match.words[w] &= input.words[w] ^ flip;
  }
}

bool overlap(const Wave& a, const Wave& b) {
  uint64_t common = 0;
  for (size_t w = 0; w < Wave::kWords; ++w) common |= a.words[w] & b.words[w];
  return common != 0;
}

size_t lastInCommon(const Wave& a, const Wave& b) {
  size_t w = Wave::kWords - 1;
  while ((a.words[w] & b.words[w]) == 0) --w;
  return 64 * w + std::countr_zero(a.words[w] & b.words[w]);
}

/// Counterexamples come last and are the likeliest to clash, so the words go backwards.
FABC_VECTOR_KERNEL void fitRows(const WavePins& inputs, const Wave& mustAct, const Wave& mustRest,
                                Fit& fit) {
  Wave match;
  for (size_t w = Wave::kWords; w-- > 0;) {
    while (const uint64_t unmet = mustAct.words[w] & ~fit.active.words[w]) {
      const size_t pattern = 64 * w + std::countr_zero(unmet);
      uint32_t row = 0;
      for (size_t pin = 0; pin < inputs.size(); ++pin)
        row |= static_cast<uint32_t>(inputs[pin]->bit(pattern)) << pin;
      matchRow(inputs, row, match);
      if (overlap(match, mustRest)) {
        fit.clash = {pattern, lastInCommon(match, mustRest)};
        return;
      }
      fit.rows.set(row);
      for (size_t i = 0; i < Wave::kWords; ++i) fit.active.words[i] |= match.words[i];
    }
  }
}

FABC_VECTOR_KERNEL bool isFreeRow(const WavePins& inputs, uint32_t row, const Wave& mustRest) {
  Wave match;
  matchRow(inputs, row, match);
  int uses = 0;
  for (size_t w = 0; w < Wave::kUsageWords && uses <= kRarePatterns; ++w)
    uses += std::popcount(match.words[w]);
  return uses <= kRarePatterns && !overlap(match, mustRest);
}

}  // namespace

Demand::Demand(const Wave& values, const Wave& care, bool rest) : rest_(rest) {
  for (size_t w = 0; w < Wave::kWords; ++w) {
    mustAct_.words[w] = care.words[w] & (values.words[w] ^ allBits(rest));
    mustRest_.words[w] = care.words[w] & ~mustAct_.words[w];
  }
  for (size_t w = Wave::kWords; w-- > 0;) {
    if (mustAct_.words[w] != 0) activeWords_.push_back(static_cast<uint8_t>(w));
  }
}

Fit Demand::fit(const WavePins& inputs) const {
  Fit fit{.rows = TruthTable(static_cast<int>(inputs.size()))};
  fitRows(inputs, mustAct_, mustRest_, fit);
  return fit;
}

std::optional<bool> Demand::enablingValue(const Wave& guard) const {
  uint64_t whileHigh = 0;
  uint64_t whileLow = 0;
  for (const size_t w : activeWords_) {
    whileHigh |= mustAct_.words[w] & guard.words[w];
    whileLow |= mustAct_.words[w] & ~guard.words[w];
    if (whileHigh != 0 && whileLow != 0) return std::nullopt;
  }
  return whileHigh != 0;
}

TruthTable Demand::generalise(const WavePins& inputs, const TruthTable& plausible) const {
  const TruthTable needed = fit(inputs).rows;
  TruthTable allowed = needed;
  for (uint32_t row = 0; row < needed.rows(); ++row) {
    if (plausible.get(row) && !needed.get(row) && isFreeRow(inputs, row, mustRest_))
      allowed.set(row);
  }
  const TruthTable forbidden = ~allowed;
  TruthTable rows(needed.inputs());
  for (uint32_t row = 0; row < needed.rows(); ++row) {
    if (!needed.get(row) || rows.get(row)) continue;
    TruthTable cube(needed.inputs());
    cube.set(row);
    for (int pin = 0; pin < needed.inputs(); ++pin) {
      TruthTable wider = cube.cofactor(pin, ((row >> pin) & 1) != 0);
      if ((wider & forbidden).is(false)) cube = std::move(wider);
    }
    rows |= cube;
  }
  return rows;
}

}  // namespace fabc::guard
