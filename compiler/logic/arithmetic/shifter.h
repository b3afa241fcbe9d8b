// Shifters and multiplexer trees. Two stages of either make a LUT of six inputs.
#pragma once

#include "compiler/logic/arithmetic/gates.h"
#include "compiler/logic/arithmetic/word.h"

namespace fabc::arithmetic {

/// The lowest `width` bits of the shifted word. The amount is read as unsigned.
Word shift(Gates& gates, const Word& word, const Word& amount, bool left, size_t width);

/// Element `index` of those of `width` bits in `word`, or 0 past the last.
Word pickElement(Gates& gates, const Word& word, size_t width, const Word& index);

}  // namespace fabc::arithmetic
