// The hypergraph as the bisection algorithms want it, and what they make of it.
#pragma once

#include <array>
#include <tuple>

#include "compiler/ir/problems/partition.h"

namespace fabc::partition {

using VertexId = Hypergraph::VertexId;
using NetId = Hypergraph::NetId;
using Weight = int64_t;
/// A side of a bisection is 0 or 1.
using Side = uint8_t;
using Sides = IdVector<VertexId, Side>;
constexpr Side kEitherSide = 2;

/// Every net has a weight and two pins or more, and no two nets have the same pins.
struct Graph {
  IdVector<VertexId, Weight> weights;
  Sides fixed;
  IdVector<NetId, Weight> netWeights;
  IdLists<NetId, VertexId> pins;
  IdLists<VertexId, NetId> nets;
  Weight totalWeight = 0;

  size_t size() const { return weights.size(); }
  size_t pinCount() const { return pins.items().size(); }
  IdRange<VertexId> vertices() const { return weights.ids(); }
  bool isFree(VertexId vertex) const { return fixed[vertex] == kEitherSide; }
};

/// Drops repeated pins and nets that cannot matter, and merges nets that have the same pins.
class GraphBuilder {
 public:
  GraphBuilder(IdVector<VertexId, Weight> weights, Sides fixed, size_t mostNets);

  void addPin(VertexId vertex) {
    if (std::exchange(lastOffer_[vertex], offer_) != offer_) open_.push_back(vertex);
  }
  /// Closes the net of the pins added since the last.
  void endNet(Weight weight);
  Graph finish();

 private:
  struct Slot {
    uint32_t hash = 0;
    NetId net;
  };

  void store(Weight weight);
  bool hasOpenPins(NetId net) const;

  Graph graph_;
  std::vector<VertexId> open_;
  uint32_t offer_ = 1;  // counts the nets offered, kept or not
  IdVector<VertexId, uint32_t> lastOffer_;
  std::vector<Slot> table_;
};

/// Lower is better, and balance comes first.
struct Quality {
  /// How far side 0's weight is from its window.
  Weight excess = 0;
  Weight cut = 0;

  bool operator==(const Quality&) const = default;
  bool operator<(const Quality& other) const {
    return std::tie(excess, cut) < std::tie(other.excess, other.cut);
  }
};

struct Bisection {
  Sides sides;
  Quality quality;

  bool operator<(const Bisection& other) const { return quality < other.quality; }
};

bool isCut(const Graph& graph, const Sides& sides, NetId net);

}  // namespace fabc::partition
