#include "passes/cdctree/track_growth.h"

#include <llvm/ADT/IntEqClasses.h>

#include <queue>

namespace fabc::cdctree {
namespace {

/// A track's head that has no way on backs up along its trail. When a head runs into another
/// track, the other's head goes on for both.
class TrackGrowth {
 public:
  TrackGrowth(const ResistorNetwork& network, const WireTree& tree)
      : network_(network), graph_(tree.graph()), marks_(graph_.size()) {
    for (const Junction origin : tree.origins()) startTrack(origin);
    for (const Junction target : tree.targets()) startTrack(target);
    merged_.grow(tracks_.size());
    apart_ = tracks_.size();
    for (unsigned origin = 1; origin < tree.origins().size(); ++origin) merge(origin, 0);
  }

  std::vector<WireEdge> run() {
    // The track that has come least far goes next, so all grow at one speed.
    using Turn = std::pair<int64_t, unsigned>;
    std::priority_queue<Turn, std::vector<Turn>, std::greater<>> turns;
    for (unsigned track = 0; track < tracks_.size(); ++track) turns.emplace(0, track);
    while (apart_ > 1 && !turns.empty()) {
      const auto [grown, track] = turns.top();
      turns.pop();
      if (!tracks_[track].head.valid()) continue;
      turns.emplace(std::min(grown + step(track), kFar), track);
    }
    for (const Junction junction : graph_.points.ids()) {
      if (marks_[junction].parent.valid()) edges_.emplace_back(junction, marks_[junction].parent);
    }
    return std::move(edges_);
  }

 private:
  static constexpr unsigned kNoTrack = UINT32_MAX;

  struct Mark {
    unsigned track = kNoTrack;
    Junction parent;
    Junction earlier;   // on the trail
    int64_t depth = 0;  // the wire that it would add to the tree
  };
  /// The ends of its trail.
  struct Track {
    Junction head;
    Junction tail;
  };

  void startTrack(Junction terminal) {
    marks_[terminal].track = tracks_.size();
    growing_.push_back(tracks_.size());
    tracks_.push_back({terminal, terminal});
  }

  /// The track whose head now grows for this one.
  unsigned ownerOf(unsigned track) const { return growing_[merged_.findLeader(track)]; }

  void merge(unsigned stopped, unsigned going) {
    const Track trail = std::exchange(tracks_[stopped], {});
    Track& other = tracks_[going];
    (other.head.valid() ? marks_[other.tail].earlier : other.head) = trail.head;
    other.tail = trail.tail;
    growing_[merged_.join(stopped, going)] = going;
    --apart_;
  }

  /// Returns the length that the track has grown.
  int64_t step(unsigned track) {
    const Junction head = tracks_[track].head;
    const std::span<const Junction> around = graph_.neighbours[head];
    // Another track comes first, then whatever is off the rim, and then the least current.
    Junction best;
    std::tuple<bool, bool, double> least;
    for (size_t i = 0; i < around.size(); ++i) {
      const unsigned holder = marks_[around[i]].track;
      if (holder != kNoTrack && ownerOf(holder) == track) continue;
      const std::tuple rank(holder == kNoTrack, network_.isOnRim(around[i]),
                            network_.current(head, i));
      if (best.valid() && rank >= least) continue;
      best = around[i];
      least = rank;
    }
    if (!best.valid()) {
      tracks_[track].head = marks_[head].earlier;
      return 0;
    }
    if (marks_[best].track == kNoTrack) {
      advance(track, best);
    } else {
      edges_.emplace_back(head, best);
      commit(head);
      commit(best);
      merge(track, ownerOf(marks_[best].track));
    }
    return graph_.length(head, best);
  }

  /// The way from here to a terminal is now sure to be in the tree.
  void commit(Junction junction) {
    for (; marks_[junction].depth != 0; junction = marks_[junction].parent)
      marks_[junction].depth = 0;
  }

  /// A head that comes next to its own track hangs from there, which drops the U that it made.
  void advance(unsigned track, Junction next) {
    const Junction head = std::exchange(tracks_[track].head, next);
    Mark mark{marks_[head].track, head, head, kFar};
    for (const Junction near : graph_.neighbours[next]) {
      const int64_t depth = marks_[near].depth + graph_.length(near, next);
      if (marks_[near].track == kNoTrack || ownerOf(marks_[near].track) != track ||
          depth >= mark.depth)
        continue;
      mark.parent = near;
      mark.depth = depth;
    }
    marks_[next] = mark;
  }

  const ResistorNetwork& network_;
  const WireGraph& graph_;
  IdVector<Junction, Mark> marks_;
  std::vector<Track> tracks_;
  llvm::IntEqClasses merged_;
  std::vector<unsigned> growing_;  // by the leader of a class
  size_t apart_ = 0;
  std::vector<WireEdge> edges_;
};

}  // namespace

void growTracks(const ResistorNetwork& network, WireTree& tree) {
  tree.assign(TrackGrowth(network, tree).run());
}

}  // namespace fabc::cdctree
