// Weighs a fabric's blocks against logic. Areas are in logic elements.
#pragma once

#include "compiler/frontend/inference/memories/source_memory.h"
#include "compiler/ir/device/fabric.h"
#include "compiler/logic/arithmetic/word.h"

namespace fabc::inference {

/// Blocks are scarce and far apart, so they must save this much over logic.
constexpr double kBlockAdvantage = 2;

inline double areaOf(const BlockType& block, const Fabric& fabric) {
  return block.area * fabric.cluster.luts;
}

/// Whether logic of this area is too small for even one block to be worth its while.
inline bool isSmall(double logic, const BlockType& block, const Fabric& fabric) {
  return logic < kBlockAdvantage * areaOf(block, fabric);
}

double areaInLogic(const SourceMemory& memory, bool isWritten, size_t reads);
/// Of the lowest `needed` bits of a product.
double areaInLogic(const Word& a, const Word& b, size_t needed);

/// How many blocks of a type the fabric has. There is no limit if its size is open.
std::optional<size_t> blocksAvailable(const BlockType& block, const Fabric& fabric);

}  // namespace fabc::inference
