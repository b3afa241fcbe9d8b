#include "backends/partition/partition_writer.h"

#include "compiler/ir/problems/partition.h"

namespace fabc {

BackendInfo blocksBackend() {
  return BackendBuilder(
             {.name = "blocks",
              .summary = "the block of each vertex, as hMETIS writes it",
              .details = "A line for each vertex, in input order, with its block from 0.",
              .needs = Stage::Partitioned,
              .byDefault = true,
              .files = {"design.part"}})
      .emitText([](const Design& design) {
        std::string text;
        for (const int32_t part : design.partition->partOf) text += concat(part, '\n');
        return text;
      });
}

}  // namespace fabc
