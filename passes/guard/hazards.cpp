#include "passes/guard/hazards.h"

#include <algorithm>
#include <numeric>

#include "compiler/support/simd.h"

namespace fabc::guard {
namespace {

/// In LUT delays. A LUT swallows the pulse between changes that are closer than this.
constexpr float kShortestPulse = 0.5F;
constexpr size_t kStepWords = Wave::kUsageWords - Wave::kBursts;

Wave cycleLater(const Wave& wave) {
  Wave later;
  std::copy_n(&wave.words[Wave::kBursts], kStepWords, later.words.begin());
  return later;
}

FABC_VECTOR_KERNEL float shareOfChanges(const Wave& before, const Wave& after) {
  int count = 0;
  for (size_t w = 0; w < kStepWords; ++w) count += std::popcount(before.words[w] ^ after.words[w]);
  return static_cast<float>(count) / (64 * kStepWords);
}

}  // namespace

Hazards findHazards(const Covers& covers, const WavePins& inputs, std::span<const float> arrivals) {
  llvm::SmallVector<size_t, kMaxLutSize> order(inputs.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](size_t pin) { return std::pair(arrivals[pin], pin); });

  std::array<Wave, kMaxLutSize> changed;
  WavePins pins = inputs;
  Wave first;
  simulateLut(covers, pins, first);
  Wave last = first;
  float changes = 0;
  float totalTime = 0;
  for (size_t next = 0; next < order.size();) {
    const float time = arrivals[order[next]];
    for (; next < order.size() && arrivals[order[next]] < time + kShortestPulse; ++next) {
      const size_t pin = order[next];
      changed[pin] = cycleLater(*inputs[pin]);
      pins[pin] = &changed[pin];
    }
    const Wave before = last;
    simulateLut(covers, pins, last);
    const float share = shareOfChanges(before, last);
    changes += share;
    totalTime += share * time;
  }
  if (changes == 0) return {};
  return {.glitches = changes - shareOfChanges(first, last), .arrival = 1 + totalTime / changes};
}

}  // namespace fabc::guard
