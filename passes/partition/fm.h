// Fiduccia and Mattheyses' refinement (1982).
#pragma once

#include "compiler/support/random.h"
#include "passes/partition/gain_queue.h"

namespace fabc::partition {

/// Moves single vertices, best gain first and even at a loss, and keeps the best state that it saw.
/// One refiner serves any number of bisections of its graph.
class FmRefiner {
 public:
  /// `window` is what side 0 may weigh.
  FmRefiner(const Graph& graph, WeightRange window, Random& random);

  /// The result is no worse than `sides`, which need not be balanced.
  Bisection refine(Sides sides);

 private:
  struct NetState {
    std::array<uint32_t, 2> counts{};
    /// The exclusive or of each side's pins, which names the pin when there is only one.
    std::array<uint32_t, 2> pinBits{};
  };
  enum class Mark : uint8_t { Idle, Queued, Touched, Locked };

  void load();
  Quality quality() const { return {window_.excess(firstWeight_), cut_}; }
  Weight firstWeightAfter(VertexId vertex) const;
  bool runPass();
  void fillQueues();
  void touch(VertexId vertex);
  void queueTouched();
  VertexId takeBestMove();
  template <bool Searching>
  void move(VertexId vertex);

  const Graph& graph_;
  WeightRange window_;
  Random& random_;
  /// How far a search may stray from a window so narrow that no single move fits it.
  Weight leeway_ = 0;
  Sides sides_;
  Weight firstWeight_ = 0;
  Weight cut_ = 0;
  IdVector<NetId, NetState> nets_;
  IdVector<VertexId, Weight> gains_;
  IdVector<VertexId, Mark> marks_;
  std::array<GainQueue, 2> queues_;
  std::vector<VertexId> touched_;
  std::vector<VertexId> moves_;
};

}  // namespace fabc::partition
