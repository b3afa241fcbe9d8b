// The test cases of the hardware router's testbench.
#pragma once

#include "compiler/ir/problems/layout.h"

namespace fabc {

/// The statements by which the testbench loads a grid and routes its nets in their order.
std::string specCases(const Layout& grid);

}  // namespace fabc
