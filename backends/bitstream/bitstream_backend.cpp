#include "backends/bitstream/bitstream_backend.h"

#include "compiler/bitstream/encode.h"
#include "compiler/fabric/frozen.h"

namespace fabc {

BackendInfo bitstreamBackend() {
  return {
      .name = "bitstream",
      .summary = "the configuration bits, the names of pads and flip-flops, and the frozen fabric",
      .needs = Stage::Routed,
      .byDefault = true,
      .files = {"design.bit", "design.sym", "fabric.fab"},
      .emit = [](const Design& design) -> std::vector<std::string> {
        const EncodedDesign encoded = encode(design);
        return {encoded.bitstream.serialise(), encoded.symbols.serialise(),
                frozenFabricText(design.fabric, *design.device)};
      }};
}

}  // namespace fabc
