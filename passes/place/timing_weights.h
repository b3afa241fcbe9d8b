// Turns timing into weights on connections, for the placers.
#pragma once

#include "passes/place/place.h"

namespace fabc::place {

/// What a picosecond on each connection is worth in tiles of wire. The weights follow the gradient
/// of a softened critical path, averaged over updates so that a path once shortened stays so.
class TimingWeights {
 public:
  explicit TimingWeights(const PlacementProblem& problem);

  /// `memory` is the share of the old weights that stays.
  void update(const IdVector<BlockId, Point>& tiles, float wirelength, float memory);
  /// Calls `visit(connection, weight)` for the connections whose weight matters.
  template <class Visit>
  void forEachSignificant(Visit visit) const {
    for (const ConnectionId connection : weights_.ids()) {
      if (weights_[connection] > threshold_)
        visit(problem_.graph[connection], weights_[connection]);
    }
  }
  /// Whether pads stretch the design so far that delay counts for more than was asked.
  bool isStretched() const { return worth_ > problem_.timing; }
  float criticalPath() const { return timer_.criticalPath(); }
  /// Lower is better. Weighs wirelength against the critical path of the last update.
  double score(float wirelength) const;

 private:
  const PlacementProblem& problem_;
  Timer timer_;
  IdVector<ConnectionId, float> weights_;
  float threshold_;
  double worth_;  // of 1% of the critical path, in percent of wirelength
  bool updated_ = false;
};

}  // namespace fabc::place
