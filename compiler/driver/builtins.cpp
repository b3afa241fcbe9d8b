#include "compiler/driver/builtins.h"

#include "backends/bitstream/bitstream_backend.h"
#include "backends/blif/blif_writer.h"
#include "backends/report/report_writer.h"
#include "passes/map/map.h"
#include "passes/pack/pack.h"
#include "passes/place/place.h"
#include "passes/route/route.h"
#include "passes/timing/timing.h"
#include "passes/verify/verify.h"

namespace fabc {

Registry builtinRegistry() {
  Registry registry;
  for (const auto declare : {mapPass, packPass, placePass, routePass, timingPass, verifyPass})
    registry.add(declare());
  for (const auto declare : {bitstreamBackend, blifBackend, reportBackend}) registry.add(declare());
  return registry;
}

std::vector<PassCall> defaultPipeline() {
  return {{"map"}, {"pack"}, {"place"}, {"route"}, {"timing"}, {"verify"}};
}

}  // namespace fabc
