// Adders and comparators, as prefix structures that follow the arrival of their operands.
#pragma once

#include "compiler/logic/arithmetic/gates.h"

namespace fabc::arithmetic {

/// The sum of the two rows and the carry, in as many bits as there are columns.
std::vector<Literal> addRows(Gates& gates, std::span<const BitPair> columns, Literal carry);

/// The carry that leaves the same sum.
Literal carryOut(Gates& gates, std::span<const BitPair> columns, Literal carry);

}  // namespace fabc::arithmetic
