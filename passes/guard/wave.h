// A net's values on a few thousand patterns, a bit for each.
#pragma once

#include "compiler/logic/lut_network.h"

namespace fabc::guard {

struct alignas(32) Wave {
  /// First come bursts of consecutive cycles of the design at work, which measure toggles. Word
  /// `i + kBursts` is the cycle after word `i`.
  static constexpr size_t kBursts = 8;
  static constexpr size_t kBurstCycles = 8;
  static constexpr size_t kUsageWords = kBursts * kBurstCycles;
  /// Then random states, since a proof also covers those that are never reached; and then room for
  /// counterexamples, which hold in one window only.
  static constexpr size_t kFirstScratch = kUsageWords + 12;
  static constexpr size_t kScratchWords = 12;
  static constexpr size_t kWords = kFirstScratch + kScratchWords;

  std::array<uint64_t, kWords> words{};

  bool bit(size_t pattern) const { return ((words[pattern / 64] >> (pattern % 64)) & 1) != 0; }
};

using WavePins = llvm::SmallVector<const Wave*, kMaxLutSize>;

constexpr uint64_t allBits(bool value) { return value ? ~uint64_t{0} : 0; }

/// The wave's mean toggles in a cycle.
float togglesOf(const Wave& wave);
/// The share of cycles in which the wave is 1.
float dutyOf(const Wave& wave);

void simulateLut(const Covers& covers, const WavePins& inputs, Wave& output);
/// Simulates the scratch words alone.
void simulateScratch(const Covers& covers, const WavePins& inputs, Wave& output);

/// The waves of the inputs, flip-flops and hard outputs. Those of LUTs are left zero.
IdVector<CellId, Wave> sampleLeaves(const Netlist& netlist, uint64_t seed);

}  // namespace fabc::guard
