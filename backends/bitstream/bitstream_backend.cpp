#include "backends/bitstream/bitstream_backend.h"

#include "compiler/bitstream/encode.h"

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
        const auto files = bitstreamFilesOf(design);
        return {{"design.bit", files->bits},
                {"design.sym", files->symbols},
                {"fabric.fab", files->fabric}};
      });
}

}  // namespace fabc
