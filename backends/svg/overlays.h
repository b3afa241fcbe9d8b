// What the routers saw, drawn beneath the trees.
#pragma once

#include "backends/svg/canvas.h"
#include "passes/cdctree/cdctree.h"
#include "passes/maze/maze.h"

namespace fabc {

struct Overlay {
  std::string beneath;
  std::string above;
  std::string caption;
};

Overlay waveOverlay(const Canvas& canvas, std::span<const maze::WaveLabel> labels);
Overlay currentOverlay(const Canvas& canvas, std::span<const cdctree::EdgeCurrent> currents);

}  // namespace fabc
