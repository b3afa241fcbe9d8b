// Asks for huge pages for the arrays of large grids.
#pragma once

#include <cstddef>
#include <vector>

namespace fabc {

/// Readies memory that is not yet touched for use as a large array. Does nothing to a small one.
void prepareLargeArray(void* start, size_t bytes);

/// Reserves room for an array that has an item for each cell of a grid.
template <class Item>
void reserveLargeArray(std::vector<Item>& items, size_t count) {
  items.reserve(count);
  prepareLargeArray(items.data(), count * sizeof(Item));
}

}  // namespace fabc
