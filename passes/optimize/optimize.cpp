#include "passes/optimize/optimize.h"

namespace fabc::optimize {

std::shared_ptr<const Netlist> optimized(const std::shared_ptr<const Netlist>& netlist,
                                         bool isSource, int /*lutSize*/,
                                         const Context& /*context*/) {
  Netlist result = withoutDeadCells(*netlist);
  result.isRaw = false;
  result.derivation = std::make_shared<const Derivation>(Derivation{isSource ? nullptr : netlist});
  return std::make_shared<const Netlist>(std::move(result));
}

}  // namespace fabc::optimize
