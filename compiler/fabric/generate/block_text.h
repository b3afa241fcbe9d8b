// Prints a fabric's hard blocks in the language, so that they read back the same.
#pragma once

#include "compiler/fabric/generate/fabric_spec.h"

namespace fabc {

/// A model's Verilog is part of the text, which therefore needs no other file.
std::string blockText(const BlockType& block, const BlockPlaces& places);

/// The keys that declare ports, in the order of `HardPort::Role`.
const std::vector<std::string>& portKeys();

}  // namespace fabc
