#include "compiler/driver/builtins.h"

#include "backends/bitstream/bitstream_backend.h"
#include "backends/blif/blif_writer.h"
#include "backends/fabric_verilog/fabric_verilog.h"
#include "backends/fasm/fasm_writer.h"
#include "backends/html/html_writer.h"
#include "backends/ir/ir_writer.h"
#include "backends/partition/partition_writer.h"
#include "backends/report/report_writer.h"
#include "backends/router_verilog/router_verilog.h"
#include "backends/svg/svg_writer.h"
#include "backends/timed_verilog/timed_verilog.h"
#include "backends/trace/trace_writer.h"
#include "backends/verilog/verilog_writer.h"
#include "passes/balance/balance.h"
#include "passes/cdctree/cdctree.h"
#include "passes/clock_gate/clock_gate.h"
#include "passes/guard/guard.h"
#include "passes/kl/kl.h"
#include "passes/map/map.h"
#include "passes/maze/maze.h"
#include "passes/optimize/optimize.h"
#include "passes/pack/pack.h"
#include "passes/partition/partition.h"
#include "passes/place/place.h"
#include "passes/power/power.h"
#include "passes/route/route.h"
#include "passes/steiner/steiner.h"
#include "passes/tighten/tighten.h"
#include "passes/timing/timing.h"
#include "passes/verify/verify.h"

namespace fabc {

Registry builtinRegistry() {
  Registry registry;
  // Where several passes provide a stage, an error suggests the first.
  for (const auto declare :
       {map::mapPass, optimize::optimizePass, guard::guardPass, clock_gate::clockGatePass,
        partition::partitionPass, kl::klPass, maze::mazePass, steiner::steinerPass,
        cdctree::cdctreePass, pack::packPass, place::placePass, tighten::tightenPass,
        route::routePass, balance::balancePass, timing::timingPass, power::powerPass,
        verify::verifyPass})
    registry.add(declare());
  for (const auto declare :
       {reportBackend, bitstreamBackend, blifBackend, verilogBackend, irBackend, fasmBackend,
        fabricVerilogBackend, routerVerilogBackend, htmlBackend, svgBackend, timedVerilogBackend,
        blocksBackend, partsBackend, traceBackend})
    registry.add(declare());
  return registry;
}

}  // namespace fabc
