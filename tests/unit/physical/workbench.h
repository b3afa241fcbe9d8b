// Designs for the tests that call the packer, the placer and the router directly.
#pragma once

#include "compiler/ir/check/legality.h"
#include "compiler/support/context.h"
#include "compiler/support/diagnostics.h"
#include "tests/support/designs.h"
#include "tests/support/harness.h"

namespace fabc::test {

/// Besides the library's fabrics there are `Starved`, whose clusters have few inputs, `Single`,
/// whose clusters hold one element, and `Walled`, with a wall that hides the left from the right.
class Workbench : public Sandbox {
 protected:
  /// Runs `passes` on a design that has these members.
  Design declare(const std::string& members, const std::string& fabric,
                 const std::string& passes) const;
  Design load(const std::string& blif, const std::string& fabric, const std::string& passes,
              const std::string& rules = "") const;
  /// Mapped random logic, whose flip-flops have two clocks, and some of them a clear or a preset.
  Design tangle(const std::string& fabric, int luts);
  /// Any position in the core for each block.
  FlatPlacement scatter(const BlockGraph& graph, const Floorplan& plan);

  Random random{1};
  ThreadPool pool{1};
  Context context{pool};
};

Point tileOfBlock(const Design& design, BlockId block);

/// The diagnostic that `step` throws, or "" if it throws none. The code comes first.
std::string faultOf(const std::function<void()>& step);

}  // namespace fabc::test
