// Instances of the blocks that a fabric declares, which stand in for the modules of their names.
#pragma once

#include "compiler/frontend/rtl/flat_design.h"

namespace fabc::rtl {

/// A module's name as it was written, without what Yosys adds for parameters and instances.
std::string_view sourceName(std::string_view type);

/// Fails unless the module has just the block's ports.
void checkModel(const Module& module, const Primitive& block);

/// `nets` has the flat net of each of those of the module that holds the cell.
void addBlock(const WordCell& cell, const PrimitiveRef& block, const Signal& nets,
              InstanceId parent, FlatDesign& design, Diagnostics& diagnostics);

}  // namespace fabc::rtl
