// Reads the Verilog model of a user's block, and checks it against the block's ports.
#pragma once

#include "compiler/ir/device/block_types.h"
#include "compiler/support/value.h"

namespace fabc {

struct DeclaredBlock {
  std::string_view name;
  SourceLoc loc;
  std::span<const HardPort> ports;
  std::span<const SourceLoc> portLocs;
};

/// `model` is a path, or a list of lines. Each line of the result ends with a line feed alone.
std::string readBlockModel(const Value& model, const DeclaredBlock& block,
                           std::span<const BlockType> others, Sources& sources);

}  // namespace fabc
