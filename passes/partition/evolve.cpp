#include "passes/partition/evolve.h"

#include <algorithm>

#include "passes/partition/multilevel.h"

namespace fabc::partition {
namespace {

/// Children are bred so many at a time, whatever the number of threads.
constexpr size_t kBrood = 4;
constexpr size_t kMostMembers = 12;
constexpr size_t kStarts = 12;
/// A child is a near copy of a member if they differ in fewer than one in so many of its cut nets.
constexpr size_t kNearCopy = 5;

struct Member {
  Bisection bisection;
  std::vector<NetId> cutNets;  // ascending

  bool operator<(const Member& other) const { return bisection < other.bisection; }
};

/// The nets that one cuts and the other does not. Unlike a count of vertices, it is blind to which
/// side is which.
size_t distance(const Member& a, const Member& b) {
  std::vector<NetId> differing;
  std::set_symmetric_difference(a.cutNets.begin(), a.cutNets.end(), b.cutNets.begin(),
                                b.cutNets.end(), std::back_inserter(differing));
  return differing.size();
}

class Search {
 public:
  Search(const Graph& graph, WeightRange window, uint64_t seed, ThreadPool& pool)
      : graph_(graph), window_(window), random_(seed), pool_(pool) {}

  /// Keeps the best of `count` independent cycles.
  void found(size_t count) {
    const size_t size = std::clamp<size_t>(count / 2, 2, kMostMembers);
    members_ = inParallel(count, [&](size_t, Random& random) {
      return runCycle(graph_, window_, {.starts = kStarts}, random);
    });
    std::stable_sort(members_.begin(), members_.end());
    members_ = inParallel(size, [&](size_t index, Random& random) {
      return polished(members_[index].bisection, random);
    });
  }

  void breed(size_t count) {
    for (size_t born = 0; born + kBrood <= count && best().bisection.quality != Quality();
         born += kBrood) {
      std::stable_sort(members_.begin(), members_.end());
      std::vector<Member> brood = inParallel(kBrood, [&](size_t index, Random& random) {
        return polished(runCycle(graph_, window_, planFor(index, random), random), random);
      });
      for (Member& child : brood) admit(std::move(child));
    }
  }

  const Member& best() const { return *std::min_element(members_.begin(), members_.end()); }

 private:
  std::vector<Member> inParallel(size_t count,
                                 llvm::function_ref<Bisection(size_t, Random&)> make) {
    std::vector<uint64_t> seeds(count);
    for (uint64_t& seed : seeds) seed = random_.next();
    std::vector<Member> made(count);
    pool_.forEach(count, [&](size_t index) {
      Random random(seeds[index]);
      made[index].bisection = make(index, random);
      for (const NetId net : graph_.pins.ids()) {
        if (isCut(graph_, made[index].bisection.sides, net)) made[index].cutNets.push_back(net);
      }
    });
    return made;
  }

  Bisection polished(Bisection bisection, Random& random) const {
    polish(graph_, window_, bisection, random);
    return bisection;
  }

  /// The better of two. The members are in order.
  size_t tournament(Random& random) const {
    const uint32_t first = random.below(members_.size());
    return std::min(first, random.below(members_.size()));
  }

  /// Most children are a V-cycle of the better of two parents, in which the other's cut can be
  /// reached too. The first of a brood starts afresh, and the last draws on more members.
  CyclePlan planFor(size_t index, Random& random) const {
    CyclePlan plan;
    const size_t first = tournament(random);
    const size_t second = (first + 1 + random.below(members_.size() - 1)) % members_.size();
    plan.guides = {&members_[first].bisection, &members_[second].bisection};
    plan.parent = &members_[std::min(first, second)].bisection;
    if (index == 0) {
      plan.guides.pop_back();
      plan.parent = nullptr;
      plan.starts = kStarts;
    } else if (index == kBrood - 1) {
      for (int i = 0; i < 3; ++i)
        plan.guides.push_back(&members_[random.below(members_.size())].bisection);
      plan.starts = kStarts;
    }
    return plan;
  }

  /// The child replaces the member most like it, of those that are no better. That keeps the
  /// population varied.
  void admit(Member child) {
    Member* nearest = nullptr;
    size_t least = SIZE_MAX;
    for (Member& member : members_) {
      const size_t apart = distance(child, member);
      if (member < child && kNearCopy * apart < child.cutNets.size()) return;
      if (member < child || apart >= least) continue;
      nearest = &member;
      least = apart;
    }
    if (nearest != nullptr) *nearest = std::move(child);
  }

  const Graph& graph_;
  WeightRange window_;
  Random random_;
  ThreadPool& pool_;
  std::vector<Member> members_;
};

}  // namespace

Bisection bisect(const Graph& graph, WeightRange window, size_t cycles, uint64_t seed,
                 ThreadPool& pool) {
  Search search(graph, window, seed, pool);
  const size_t founders = std::max<size_t>(cycles / 2, 2);
  search.found(founders);
  search.breed(cycles - founders);
  return search.best().bisection;
}

}  // namespace fabc::partition
