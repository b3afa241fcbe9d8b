// Kernighan and Lin's bisection (1970).
#pragma once

#include "compiler/ir/problems/partition.h"
#include "compiler/pipeline/pass.h"

namespace fabc::kl {

struct KlSwap {
  /// The vertex from part 0, and the one from part 1.
  std::array<Hypergraph::VertexId, 2> pair;
  /// Their D values, as the earlier swaps left them.
  std::array<int64_t, 2> d{};
  int64_t gain = 0;
};

struct KlRound {
  // These three hold the state at the start of the round.
  VertexParts partOf;
  int64_t cut = 0;
  IdVector<Hypergraph::VertexId, int64_t> d;

  std::vector<KlSwap> swaps;
  /// The shortest prefix of the swaps with the largest gain, and that gain.
  size_t kept = 0;
  int64_t gain = 0;
};

struct KlResult {
  VertexParts partOf;
  int64_t firstCut = 0;
  int64_t cut = 0;
  /// The count includes the last round, which gains nothing.
  int rounds = 0;
};

/// Swaps vertices between parts 0 and 1 until a round gains nothing. Of pairs that gain the same,
/// it takes the first by falling D and then by rising id, part 0's vertex deciding first.
/// A net of more than two pins counts once if it is cut (Schweikert and Kernighan, 1972).
KlResult kernighanLin(const Hypergraph& graph, VertexParts start,
                      const std::function<void(const KlRound&)>& observe = {});

PassInfo klPass();

}  // namespace fabc::kl
