// A bounded piece of a network around one LUT. A rewrite that the window's roots cannot tell from
// the old LUT, for any values of its leaves, changes nothing beyond them.
#pragma once

#include "compiler/logic/lut_network.h"

namespace fabc {

class Window {
 public:
  enum class Role : uint8_t {
    Outside,
    Open,  // the LUT or one after it, read only inside the window, so its value may change
    Root,  // the LUT or one after it, whose value must stay
    Cone,  // a LUT that feeds those
    Leaf,
  };

  explicit Window(const LutNetwork& network) : network_(network) {}

  /// Takes in up to `reach` LUTs after `lut`. Levels play no part, so a replay of the same
  /// rewrites finds the same windows.
  void focus(CellId lut, size_t reach);

  const LutNetwork& network() const { return network_; }
  CellId lut() const { return fanout_[0]; }
  Role role(CellId cell) const { return roles_[cell]; }
  /// The open LUTs and the roots, in topological order, from the LUT itself on.
  const std::vector<CellId>& fanout() const { return fanout_; }
  /// The cones and the leaves, nearest first.
  const std::vector<CellId>& fanin() const { return fanin_; }

 private:
  void collectFanout(size_t reach);
  void collectFanin();

  const LutNetwork& network_;
  IdVector<CellId, Role> roles_;
  std::vector<CellId> fanout_;
  std::vector<CellId> fanin_;
};

}  // namespace fabc
