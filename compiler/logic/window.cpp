#include "compiler/logic/window.h"

#include <llvm/ADT/STLExtras.h>

namespace fabc {
namespace {

/// Stored logs of rewrites replay only if this, and the order of the search, stay as they are.
constexpr size_t kConeLuts = 160;

}  // namespace

void Window::focus(CellId lut, size_t reach) {
  for (const CellId cell : fanout_) roles_[cell] = Role::Outside;
  for (const CellId cell : fanin_) roles_[cell] = Role::Outside;
  while (roles_.size() < network_.size()) roles_.add(Role::Outside);
  fanout_ = {lut};
  fanin_.clear();
  roles_[lut] = Role::Root;
  collectFanout(reach);
  collectFanin();
  network_.sortByLevel(fanout_);
}

void Window::collectFanout(size_t reach) {
  const auto isNew = [&](CellId cell) { return roles_[cell] == Role::Outside; };
  for (size_t next = 0; next < fanout_.size(); ++next) {
    const LutNetwork::Node& node = network_[fanout_[next]];
    if (node.observers > 0 || node.readers.size() > reach ||
        fanout_.size() + llvm::count_if(node.readers, isNew) > reach + 1)
      continue;
    roles_[fanout_[next]] = Role::Open;
    for (const CellId reader : node.readers) {
      if (!isNew(reader)) continue;
      roles_[reader] = Role::Root;
      fanout_.push_back(reader);
    }
  }
}

void Window::collectFanin() {
  const auto reachInputs = [&](CellId lut) {
    for (const CellId input : network_[lut].inputs) {
      if (roles_[input] != Role::Outside) continue;
      roles_[input] = Role::Leaf;
      fanin_.push_back(input);
    }
  };
  for (const CellId lut : fanout_) reachInputs(lut);
  for (size_t next = 0, luts = 0; next < fanin_.size() && luts < kConeLuts; ++next) {
    const CellId cell = fanin_[next];
    if (!network_[cell].isLut) continue;
    roles_[cell] = Role::Cone;
    ++luts;
    reachInputs(cell);
  }
}

}  // namespace fabc
