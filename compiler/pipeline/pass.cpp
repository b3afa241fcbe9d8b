#include "compiler/pipeline/pass.h"

#include "compiler/support/diagnostics.h"

namespace fabc {

void Registry::requireNew(const std::string& name) const {
  if (findNamed(passes_, name) != nullptr || findNamed(backends_, name) != nullptr) {
    fail(Code::Duplicate, {}, "there already is a pass or a back end called ", quote(name));
  }
}

void Registry::add(PassInfo pass) {
  requireNew(pass.name);
  passes_.push_back(std::move(pass));
}

void Registry::add(BackendInfo backend) {
  requireNew(backend.name);
  backends_.push_back(std::move(backend));
}

std::string_view describe(Stage stage) {
  switch (stage) {
    case Stage::Mapped: return "a netlist mapped to the fabric's LUTs";
    case Stage::Packed: return "a packing";
    case Stage::Placed: return "a placement";
    case Stage::Routed: return "a routing";
    case Stage::Read: break;
  }
  return "a netlist";
}

}  // namespace fabc
