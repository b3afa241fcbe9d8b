#include <llvm/Support/FileSystem.h>

#include "compiler/driver/commands/commands.h"

namespace fabc {
namespace {

constexpr std::string_view kSettings =
    R"(# Defaults for `fabc build` in this folder. Flags win over them.
input = "design.fab"
output = "out"

# Once the plugin is built, take the mark off the next line, and run
#   fabc build --trust-plugins --after map=fanout
# plugins = ["plugin/build/starter.so"]

# For `--passes quick`.
[pipelines]
quick = "map, pack, place(effort = 0.2), route, timing, verify"
)";

constexpr std::string_view kDesign = R"(import std.fabrics;

netlist Counter(width = 8) {
  clock clk;
  input enable;
  output count[width];
  reg value[width] on clk = 0;
  value <= value + enable;
  count = value;
}

design counter {
  netlist = Counter;
  fabric = k6_n10;
  minimize delay;
}
)";

constexpr std::string_view kPluginProject = R"(cmake_minimum_required(VERSION 3.25)
project(starter LANGUAGES CXX)

find_package(fabc REQUIRED)
add_library(starter MODULE starter.cpp)
target_link_libraries(starter PRIVATE fabc::plugin)
set_target_properties(starter PROPERTIES PREFIX "")
)";

constexpr std::string_view kPlugin = R"(#include <fabc/plugin.h>

#include <algorithm>

using namespace fabc::api;

static void countFanout(Design& design, const Options& options) {
  std::vector<int> readers(design.cellCount());
  for (CellId id = 0; id < design.cellCount(); ++id) {
    for (const CellId input : design.cell(id).inputs) ++readers[input];
  }
  const int limit = options.integer("limit");
  const auto isWide = [&](int count) { return count > limit; };
  design.report("wide_nets", static_cast<double>(std::ranges::count_if(readers, isWide)));
}

FABC_PLUGIN(registry) {
  registry.addPass({.name = "fanout",
                    .summary = "count the nets with many readers",
                    .options = {{"limit", 4, "the most readers that are not many"}},
                    .figures = {"wide_nets"},
                    .run = countFanout});
}
)";

}  // namespace

void newCommand(const Arguments& arguments, Invocation& invocation) {
  const std::string& folder = arguments.operand("a folder to write the project in");
  const std::array sets{
      OutputSet{folder,
                {{"design.fab", std::string(kDesign)}, {"fabc.toml", std::string(kSettings)}}},
      OutputSet{folder + "/plugin",
                {{"CMakeLists.txt", std::string(kPluginProject)},
                 {"starter.cpp", std::string(kPlugin)}}}};
  for (const OutputSet& set : sets) {
    for (const OutputFile& file : set.files) {
      const std::string path = concat(set.folder, '/', file.name);
      if (llvm::sys::fs::exists(path))
        fail(Code::CannotWrite, {}, quote(path), " already exists; nothing was written");
    }
  }
  for (const OutputSet& set : sets) commitOutputs(set, {});
  invocation.terminal.print(concat("wrote a project in ", printable(folder), R"(. In that folder:
  fabc build
  cmake -S plugin -B plugin/build && cmake --build plugin/build
  fabc build --load-plugin plugin/build/starter.so --after map=fanout
)"));
}

}  // namespace fabc
