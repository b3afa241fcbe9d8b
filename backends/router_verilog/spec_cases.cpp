#include "backends/router_verilog/spec_cases.h"

#include <map>

#include "backends/common/verilog_text.h"
#include "compiler/support/text.h"

namespace fabc {
namespace {

/// The obstacles as rectangles: runs of blocked cells, each grown over the rows that repeat it.
std::string blockObstacles(const Layout& grid) {
  const int64_t width = grid.size.x;
  // An empty row on top closes every rectangle.
  std::vector<bool> blocked(width * grid.size.y, false);
  for (const Shape& obstacle : grid.obstacles) obstacle.cover(blocked, static_cast<int>(width));
  blocked.resize(blocked.size() + width, false);

  std::string text;
  std::map<std::pair<int64_t, int64_t>, int64_t> bottoms;  // by first and last column
  for (int64_t y = 0; y <= grid.size.y; ++y) {
    std::map<std::pair<int64_t, int64_t>, int64_t> growing;
    for (int64_t x = 0; x < width; ++x) {
      const int64_t left = x;
      while (x < width && blocked[y * width + x]) ++x;
      if (x == left) continue;
      const auto below = bottoms.extract({left, x - 1});
      growing[{left, x - 1}] = below.empty() ? y : below.mapped();
    }
    for (const auto& [run, bottom] : bottoms)
      text += concat("    block(", run.first, ", ", bottom, ", ", run.second, ", ", y - 1, ");\n");
    bottoms = std::move(growing);
  }
  return text;
}

std::string put(std::string_view kind, const std::vector<Terminal2D>& terminals) {
  std::string text;
  for (const Terminal2D& terminal : terminals)
    text += concat("    put(", kind, ", ", terminal.at.x, ", ", terminal.at.y, ");\n");
  return text;
}

/// Origins come last, so that a cell that is both needs no branch.
std::string routeNet(const LayoutNet& net) {
  return concat("\n    subject = \"net ", verilogInertText(net.name), "\";\n",
                put("TARGET", net.targets), put("ORIGIN", net.origins), "    route();\n");
}

}  // namespace

std::string specCases(const Layout& grid) {
  std::string text = blockObstacles(grid) + "    // No net may cross another's terminals.\n";
  for (const LayoutNet& net : grid.nets)
    text += put("BLOCK", net.origins) + put("BLOCK", net.targets);
  for (const LayoutNet& net : grid.nets) text += routeNet(net);
  return text;
}

}  // namespace fabc
