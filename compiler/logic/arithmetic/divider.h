// Division and remainder.
#pragma once

#include "compiler/logic/arithmetic/gates.h"
#include "compiler/logic/arithmetic/word.h"

namespace fabc::arithmetic {

/// The quotient rounds towards 0, and the remainder has the dividend's sign. By zero, the
/// quotient's magnitude is as many ones as the dividend has bits, and the remainder is the
/// dividend.
Word divide(Gates& gates, const Word& dividend, const Word& divisor, bool remainder);

}  // namespace fabc::arithmetic
