// Sums of numbers and products, through one heap of bits.
#pragma once

#include "compiler/logic/arithmetic/gates.h"
#include "compiler/logic/arithmetic/word.h"

namespace fabc::arithmetic {

/// The lowest `width` bits of the sum.
Word sumTerms(Gates& gates, std::span<const Term> terms, size_t width);

}  // namespace fabc::arithmetic
