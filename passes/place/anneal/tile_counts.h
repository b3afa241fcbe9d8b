// How many units of each large net stand on each tile.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace fabc::place {

/// The first nets have a table. On a large device there is no room for all to have one, so each
/// tile lists those of the others that are on it.
class TileCounts {
 public:
  TileCounts(size_t tiles, size_t nets, size_t mostTableBytes = size_t{4} << 20)
      : tabled_(std::min(nets, mostTableBytes / tiles)),
        table_(tiles * tabled_, 0),
        lists_(tabled_ < nets ? tiles : 0) {}

  int at(size_t tile, uint32_t net) const {
    if (net < tabled_) return table_[tile * tabled_ + net];
    uint32_t count = 0;
    for (const Entry entry : lists_[tile]) count += entry.net == net ? entry.count : 0;
    return static_cast<int>(count);
  }

  void add(size_t tile, uint32_t net, int change) {
    if (net < tabled_) {
      table_[tile * tabled_ + net] += change;
      return;
    }
    std::vector<Entry>& list = lists_[tile];
    auto entry = std::ranges::find(list, net, &Entry::net);
    if (entry == list.end()) entry = list.insert(entry, {net, 0});
    entry->count += change;
    if (entry->count > 0) return;
    *entry = list.back();
    list.pop_back();
  }

 private:
  struct Entry {
    uint32_t net;
    uint32_t count;
  };

  size_t tabled_;
  std::vector<uint8_t> table_;
  std::vector<std::vector<Entry>> lists_;
};

}  // namespace fabc::place
