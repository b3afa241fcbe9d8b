#include "compiler/timing/wire_demand.h"

#include <algorithm>

namespace fabc {

void WireDemand::add(Point low, Point high, double wire) {
  const double density = wire / ((high.x - low.x + 1) * (high.y - low.y + 1));
  const auto mark = [&](int x, int y, double amount) {
    if (floorplan_.contains(Point::at(x, y)))
      corners_[floorplan_.tileIndex(Point::at(x, y))] += amount;
  };
  mark(low.x, low.y, density);
  mark(high.x + 1, low.y, -density);
  mark(low.x, high.y + 1, -density);
  mark(high.x + 1, high.y + 1, density);
}

std::vector<double> WireDemand::byTile() const {
  const auto width = static_cast<size_t>(floorplan_.width);
  std::vector<double> demand = corners_;
  for (size_t row = 0; row < demand.size(); row += width) {
    for (size_t i = row + 1; i < row + width; ++i) demand[i] += demand[i - 1];
  }
  for (size_t i = width; i < demand.size(); ++i) demand[i] += demand[i - width];
  return demand;
}

double typicalDemand(std::span<const double> byTile) {
  double sum = 0;
  double squares = 0;
  for (const double demand : byTile) {
    sum += demand;
    squares += demand * demand;
  }
  return squares / std::max(sum, 1.0);
}

}  // namespace fabc
