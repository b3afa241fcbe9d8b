#include "compiler/ir/problems/layout.h"

#include "compiler/support/text.h"

namespace fabc {

std::vector<Terminal2D> LayoutNet::terminals() const {
  std::vector<Terminal2D> all = origins;
  all.insert(all.end(), targets.begin(), targets.end());
  return all;
}

bool Layout::blocks(size_t obstacle, int layer) const {
  const auto only = obstacleLayers.find(obstacle);
  return only == obstacleLayers.end() || only->second == layer;
}

std::string Layout::describe(const LayoutNet& net, const Terminal2D& terminal) const {
  return concat("terminal ", placeOf(terminal), " of net ", quote(net.name));
}

std::string Layout::placeOf(const Terminal2D& terminal) const {
  return concat('(', terminal.at.x, ", ", terminal.at.y,
                layers > 1 ? concat(", ", terminal.layer) : "", ')');
}

}  // namespace fabc
