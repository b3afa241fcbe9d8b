#include "compiler/analysis/clock_domains.h"

#include <llvm/ADT/IntEqClasses.h>

#include <set>

namespace fabc {
namespace {

/// The family of each clock's driver. A clock is related to the clocks and the clocks' pads in its
/// cone of logic, and to the clocks of the flip-flops there.
IdVector<BlockId, int> findFamilies(const BlockGraph& graph) {
  IdVector<BlockId, int> numbers(graph.size(), -1);
  for (int number = 0; const BlockId clock : graph.clocks()) numbers[clock] = number++;
  llvm::IntEqClasses families(static_cast<unsigned>(graph.clocks().size()));
  for (const BlockId clock : graph.clocks()) {
    IdVector<BlockId, bool> seen(graph.size(), false);
    std::vector<BlockId> pending{clock};
    while (!pending.empty()) {
      const BlockId block = pending.back();
      pending.pop_back();
      if (seen[block]) continue;
      seen[block] = true;
      if (numbers[block] >= 0) families.join(numbers[clock], numbers[block]);
      if (graph[block].isRegistered()) {
        pending.push_back(graph[block].clock);
        continue;
      }
      for (const ConnectionId input : graph.inputs(block)) pending.push_back(graph[input].driver);
    }
  }
  families.compress();
  for (const BlockId clock : graph.clocks())
    numbers[clock] = static_cast<int>(families[numbers[clock]]);
  return numbers;
}

int otherEdge(int domain) { return domain % 2 == 1 ? domain + 1 : domain - 1; }

}  // namespace

ClockDomains::ClockDomains(const Netlist& netlist, const BlockGraph& graph)
    : domains_(graph.size(), PathGroup::kPads) {
  const IdVector<BlockId, int> families = findFamilies(graph);
  std::set<int> used;
  for (const BlockId element : graph.elements()) {
    if (!graph[element].isRegistered()) continue;
    const int family = families[graph[element].clock];
    const bool falling = netlist.cells[graph[element].output].edge == Edge::Falling;
    domains_[element] = 2 * family + (falling ? 2 : 1);
    used.insert(domains_[element]);
    familyCount_ = std::max(familyCount_, family + 1);
  }
  if (used.size() <= 1) {
    groups_.emplace_back();
    return;
  }
  groups_.push_back({.launch = PathGroup::kPads});
  for (const int domain : used) {
    groups_.push_back({domain, domain});
    if (used.contains(otherEdge(domain))) groups_.push_back({domain, otherEdge(domain), true});
  }
}

}  // namespace fabc
