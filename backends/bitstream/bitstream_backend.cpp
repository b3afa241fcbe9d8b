#include "backends/bitstream/bitstream_backend.h"

#include "compiler/bitstream/encode.h"
#include "compiler/fabric/generate/fabric_text.h"

namespace fabc {

BackendInfo bitstreamBackend() {
  return BackendBuilder(
             {.name = "bitstream",
              .summary =
                  "the configuration bits, the names of pads and flip-flops, and the frozen fabric",
              .needs = Stage::Routed,
              .byDefault = true,
              .files = {"design.bit", "design.sym", "fabric.fab"}})
      .emit([](const Design& design, NoOptions) -> std::vector<OutputFile> {
        const EncodedDesign encoded = encode(design);
        return {{"design.bit", encoded.bitstream.serialise()},
                {"design.sym", encoded.symbols.serialise()},
                {"fabric.fab", frozenFabricText(design.fabric, *design.device)}};
      });
}

}  // namespace fabc
