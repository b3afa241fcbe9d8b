#include "passes/maze/wave.h"

#include <algorithm>
#include <utility>

#include "compiler/geometry/large_array.h"
#include "compiler/support/diagnostics.h"

namespace fabc::maze {
namespace {

using Step = CellGrid::Step;

/// After a via, as at an origin, a wire may leave either way without a bend.
constexpr uint32_t kEitherAxis = 3;

constexpr uint32_t axesOf(Step step) {
  return step == Step::Via ? kEitherAxis : static_cast<uint32_t>(step);
}

}  // namespace

Wave::Wave(const CellGrid& grid) : grid_(grid), viaCost_(grid.layout().viaCost) {
  reserveLargeArray(cells_, grid.size());
  for (GridCell cell = 0; cell < grid.size(); ++cell)
    cells_.push_back(grid.isBlocked(cell) ? kClosed : kOpen);
}

void Wave::close(std::span<const GridCell> cells) {
  for (const GridCell cell : cells) cells_[cell] = kClosed;
}

void Wave::open(std::span<const GridCell> cells) {
  for (const GridCell cell : cells) cells_[cell] = kOpen;
}

void Wave::clear() {
  const Layout& layout = grid_.layout();
  const int64_t reach = int64_t{highest_} + 1;
  const int64_t left = std::max<int64_t>(low_.x - reach, 0);
  const int64_t right = std::min(high_.x + reach, layout.size.x - 1);
  const int64_t top = std::min(high_.y + reach, layout.size.y - 1);
  for (int layer = 0; layer < layout.layers; ++layer) {
    for (int64_t y = std::max<int64_t>(low_.y - reach, 0); y <= top; ++y) {
      std::replace_if(
          &cells_[grid_.cellAt({left, y}, layer)], &cells_[grid_.cellAt({right + 1, y}, layer)],
          [](State state) { return state.axes != 0; }, kOpen);
    }
  }
  for (const GridCell cell : targets_) cells_[cell].isTarget = 0;
  fronts_.clear();
  arrivals_ = {};
  low_ = layout.size;
  high_ = {};
  highest_ = 0;
  targetsLeft_ = 0;
}

void Wave::start(std::span<const GridCell> origins, std::span<const GridCell> targets) {
  clear();
  targets_.assign(targets.begin(), targets.end());
  for (const GridCell cell : targets) {
    targetsLeft_ += isTarget(cell) ? 0 : 1;
    cells_[cell].isTarget = 1;
  }
  adopt(origins);
}

void Wave::adopt(std::span<const GridCell> cells) {
  Front& front = frontAt(0);
  for (const GridCell cell : cells) {
    targetsLeft_ -= isTarget(cell) ? 1 : 0;
    cells_[cell].isTarget = 0;
    offer(cell, 0, 0, kEitherAxis, front);
    const Vertex at = grid_.placeOf(cell);
    low_ = {std::min(low_.x, at.x), std::min(low_.y, at.y)};
    high_ = {std::max(high_.x, at.x), std::max(high_.y, at.y)};
  }
}

/// Reuses the memory of the last front, since a winding way may have millions of them.
Wave::Front& Wave::frontAt(uint32_t label) {
  if (spare_.empty() || fronts_.contains(label)) return fronts_[label];
  spare_.key() = label;
  spare_.mapped().clear();
  return fronts_.insert(std::exchange(spare_, {})).position->second;
}

inline void Wave::offer(GridCell cell, uint32_t label, uint32_t bends, uint32_t axes,
                        Front& front) {
  State state = cells_[cell];
  if (label > state.label) return;
  if (label == state.label) {
    if (bends > state.bends || (bends == state.bends && (axes & ~state.axes) == 0)) return;
    if (bends == state.bends) axes |= state.axes;
  }
  if (label < state.label || !state.isQueued) front.push_back(cell);
  cells_[cell] = {label, bends, axes, 1, state.isTarget};
  if (state.isTarget) arrivals_.emplace(label, bends, cell);
}

void Wave::spread() {
  auto front = fronts_.extract(fronts_.begin());
  const uint32_t label = front.key();
  if (front.mapped().empty()) return;
  if (label >= UINT32_MAX - viaCost_)
    fail(Code::LimitExceeded, grid_.layout().loc, "a path costs more than 32 bits can count");
  highest_ = std::max(highest_, label);
  Front& next = frontAt(label + 1);
  Front& afterVia = grid_.layout().layers > 1 ? frontAt(label + viaCost_) : next;
  for (const GridCell cell : front.mapped()) {
    const State from = cells_[cell];
    if (from.label != label) continue;
    cells_[cell].isQueued = 0;
    grid_.forNeighbours(
        cell, [&](GridCell neighbour, Step step) __attribute__((always_inline)) {
          const uint32_t bends = from.bends + ((from.axes & axesOf(step)) == 0 ? 1 : 0);
          if (step == Step::Via)
            offer(neighbour, label + viaCost_, bends, kEitherAxis, afterVia);
          else
            offer(neighbour, label + 1, bends, axesOf(step), next);
        });
  }
  spare_ = std::move(front);
}

CellPath Wave::nextPath() {
  while (targetsLeft_ > 0) {
    while (!arrivals_.empty() && !isTarget(std::get<2>(arrivals_.top()))) arrivals_.pop();
    // A target's bends are final once every front below its label has spread.
    if (!arrivals_.empty() &&
        (fronts_.empty() || std::get<0>(arrivals_.top()) <= fronts_.begin()->first))
      return retrace(std::get<2>(arrivals_.top()));
    if (fronts_.empty()) break;
    spread();
  }
  return {};
}

CellPath Wave::retrace(GridCell target) const {
  CellPath path{target};
  // The axes along which the path may arrive here without a bend more than was counted.
  for (uint32_t wanted = kEitherAxis; label(path.back()) != 0;) {
    const State here = cells_[path.back()];
    const uint32_t allowed = (here.axes & wanted) != 0 ? wanted : kEitherAxis;
    bool stepped = false;
    grid_.forNeighbours(path.back(), [&](GridCell neighbour, Step step) {
      const State there = cells_[neighbour];
      const uint32_t axes = axesOf(step);
      if (stepped || there.axes == 0 || (axes & allowed) == 0 ||
          there.label + (step == Step::Via ? viaCost_ : 1) != here.label ||
          there.bends + ((there.axes & axes) == 0 ? 1U : 0U) != here.bends)
        return;
      stepped = true;
      wanted = axes;
      path.push_back(neighbour);
    });
    if (!stepped) fail(Code::Internal, {}, "the retrace lost its way");
  }
  return path;
}

}  // namespace fabc::maze
