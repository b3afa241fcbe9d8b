#include "backends/router_verilog/router_verilog.h"

#include <algorithm>

#include "backends/common/verilog_text.h"
#include "backends/router_verilog/spec_cases.h"
#include "compiler/support/diagnostics.h"

namespace fabc {
namespace {

constexpr std::string_view kInterface =
#include "backends/router_verilog/interface.inc"
    ;
constexpr std::string_view kArrayCell =
#include "backends/router_verilog/array_cell.inc"
    ;
constexpr std::string_view kArrayBody =
#include "backends/router_verilog/array.inc"
    ;
constexpr std::string_view kCompactBody =
#include "backends/router_verilog/compact.inc"
    ;
constexpr std::string_view kTestbench =
#include "backends/router_verilog/testbench.inc"
    ;
constexpr std::string_view kTestCases =
#include "backends/router_verilog/testbench_cases.inc"
    ;

enum class Architecture : uint8_t { Array, Compact };

struct RouterOptions {
  Architecture architecture = Architecture::Array;
};

/// Past these, no chip holds the router and no simulator runs its testbench.
constexpr int64_t kMostArrayCells = int64_t{256} * 256;
constexpr int64_t kMostCompactCells = int64_t{4096} * 4096;

void requireBuildable(const Layout& grid, bool isArray) {
  if (grid.layers > 1) {
    fail(Code::LimitExceeded, grid.loc, "grid ", quote(grid.name), " has ", grid.layers,
         " layers, and the router in Verilog searches only one");
  }
  const int64_t cells = grid.size.x * grid.size.y;
  const int64_t limit = isArray ? kMostArrayCells : kMostCompactCells;
  if (cells <= limit) return;
  fail(Code::LimitExceeded, grid.loc, "grid ", quote(grid.name), " has ", cells, " cells, and the ",
       isArray ? "array" : "compact", " router takes ", limit, " at most",
       cells <= kMostCompactCells ? "; try `router_verilog(architecture = compact)`" : "");
}

std::string routerText(const Layout& grid, bool isArray) {
  return fillTemplate(kInterface, {{"GRID", verilogInertText(grid.name)},
                                   {"ARCHITECTURE", isArray ? "array" : "compact"},
                                   {"WIDTH", concat(grid.size.x)},
                                   {"HEIGHT", concat(grid.size.y)},
                                   {"CELL", concat(isArray ? kArrayCell : "")},
                                   {"BODY", concat(isArray ? kArrayBody : kCompactBody)}});
}

std::string testbenchText(const Design& design) {
  // Enough for every shape and kind of net on a small grid, and a short wait on a large one.
  constexpr int64_t kMostMazes = 24;
  constexpr int64_t kCellsInAll = kMostMazes * 16 * 16;
  const Layout& grid = *design.layout;
  const int64_t mazes =
      std::clamp<int64_t>(kCellsInAll / (grid.size.x * grid.size.y), 2, kMostMazes);
  return fillTemplate(concat(kTestbench, kTestCases), {{"GRID", verilogInertText(grid.name)},
                                                       {"WIDTH", concat(grid.size.x)},
                                                       {"HEIGHT", concat(grid.size.y)},
                                                       {"NETS", specCases(grid)},
                                                       {"MAZES", concat(mazes)},
                                                       {"SEED", concat("32'd", design.seed)}});
}

}  // namespace

BackendInfo routerVerilogBackend() {
  return BackendBuilder<RouterOptions>(
             {.name = "router_verilog",
              .summary = "Lee's maze router for the grid, in Verilog, with a testbench",
              .details = "The router takes obstacles and terminals at run time, and streams out "
                         "shortest paths. The testbench runs the grid's nets, and then random "
                         "mazes.",
              .needs = Stage::Grid,
              .files = {"router.v", "router_tb.v"}})
      .choice("architecture", &RouterOptions::architecture, {"array", "compact"},
              "a cell for each point and a step of the wave in each cycle, or a state machine "
              "over a RAM")
      .emit([](const Design& design, const RouterOptions& options) -> std::vector<OutputFile> {
        const bool isArray = options.architecture == Architecture::Array;
        requireBuildable(*design.layout, isArray);
        return {{"router.v", routerText(*design.layout, isArray)},
                {"router_tb.v", testbenchText(design)}};
      });
}

}  // namespace fabc
