// The priority queue of Fiduccia and Mattheyses' refinement.
#pragma once

#include "passes/partition/graph.h"

namespace fabc::partition {

/// A heap of vertices by gain. Of equal gains the latest comes first, which makes a search follow
/// one cluster across the cut rather than pick at many (Hagen, Huang and Kahng, 1997).
class GainQueue {
 public:
  explicit GainQueue(size_t vertices) : places_(vertices, kAbsent) {}

  bool empty() const { return heap_.empty(); }
  VertexId top() const { return heap_[0].vertex; }

  /// Adds the vertex, or changes its gain.
  void set(VertexId vertex, Weight gain) {
    const Entry entry{gain, ++clock_, vertex};
    const uint32_t place = places_[vertex];
    if (place == kAbsent) {
      heap_.emplace_back();
      raise(heap_.size() - 1, entry);
    } else if (heap_[place] < entry) {
      raise(place, entry);
    } else {
      sink(place, entry);
    }
  }

  void pop() {
    places_[top()] = kAbsent;
    const Entry last = heap_.back();
    heap_.pop_back();
    if (!heap_.empty()) sink(0, last);
  }

  void clear() {
    for (const Entry& entry : heap_) places_[entry.vertex] = kAbsent;
    heap_.clear();
    clock_ = 0;
  }

 private:
  static constexpr uint32_t kAbsent = UINT32_MAX;

  struct Entry {
    Weight gain = 0;
    uint32_t time = 0;
    VertexId vertex;

    bool operator<(const Entry& other) const {
      return gain < other.gain + (time < other.time ? 1 : 0);
    }
  };

  void put(size_t place, const Entry& entry) {
    heap_[place] = entry;
    places_[entry.vertex] = static_cast<uint32_t>(place);
  }

  void raise(size_t hole, const Entry& entry) {
    for (; hole > 0 && heap_[(hole - 1) / 2] < entry; hole = (hole - 1) / 2)
      put(hole, heap_[(hole - 1) / 2]);
    put(hole, entry);
  }

  void sink(size_t hole, const Entry& entry) {
    for (size_t child = 2 * hole + 1; child < heap_.size(); child = 2 * hole + 1) {
      if (child + 1 < heap_.size()) child += heap_[child] < heap_[child + 1] ? 1 : 0;
      if (!(entry < heap_[child])) break;
      put(hole, heap_[child]);
      hole = child;
    }
    put(hole, entry);
  }

  std::vector<Entry> heap_;
  IdVector<VertexId, uint32_t> places_;
  uint32_t clock_ = 0;
};

}  // namespace fabc::partition
