// What the tests of mapping share.
#pragma once

#include "compiler/driver/builtins.h"
#include "compiler/frontend/load_design.h"
#include "compiler/pipeline/pipeline.h"
#include "compiler/proof/proof.h"
#include "compiler/support/diagnostics.h"
#include "passes/map/map.h"
#include "tests/support/designs.h"
#include "tests/support/harness.h"

namespace fabc::test {

/// Returns null if no cell has the name.
inline const Cell* cellNamed(const Netlist& netlist, const std::string& name) {
  const auto cell = llvm::find_if(netlist.cells, [&](const Cell& c) { return c.name == name; });
  return cell != netlist.cells.end() ? &*cell : nullptr;
}

inline Netlist withKept(Netlist netlist, Keep keep, const std::vector<std::string>& names) {
  for (Cell& cell : netlist.cells) {
    if (llvm::is_contained(names, cell.name)) cell.keep = keep;
  }
  return netlist;
}

inline void expectProvedWithoutSat(const Netlist& source, const Netlist& mapped) {
  const EquivalenceResult result = proveDerivation(source, mapped);
  EXPECT_EQ(result.verdict, Verdict::Equivalent) << result.reason;
  EXPECT_EQ(result.satCalls, 0);
}

inline Netlist mapAndProve(const Netlist& source, int lutSize,
                           map::Effort effort = map::Effort::Thorough) {
  Netlist mapped = map::mapAfresh(source, lutSize, 0, {}, effort);
  expectProvedWithoutSat(source, mapped);
  EXPECT_LE(mapped.widestLut(), lutSize);
  return mapped;
}

/// Runs passes on a netlist that no file could give.
inline Design runPasses(Netlist netlist, const std::string& fabric, const std::string& passes) {
  Sources sources;
  Diagnostics diagnostics;
  LoadedDesign loaded = loadDesign({.inputs = {sourcePath("tests/data/netlists/feedthrough.blif")},
                                    .fabric = fabric,
                                    .passes = passes},
                                   sources, diagnostics);
  loaded.design.netlist = loaded.design.source =
      std::make_shared<const Netlist>(std::move(netlist));
  ThreadPool pool(1);
  const Registry registry = builtinRegistry();
  Pipeline(registry, *loaded.pipeline, loaded.design)
      .run(loaded.design, {.pool = pool,
                           .sources = &sources,
                           .diagnostics = &diagnostics,
                           .readFabric = readFrozenFabric});
  return std::move(loaded.design);
}

}  // namespace fabc::test
