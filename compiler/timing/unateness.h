// Which way an edge on an input of a LUT can move its output.
#pragma once

#include "compiler/ir/netlist/truth_table.h"

namespace fabc {

struct Unateness {
  bool follows = false;
  bool opposes = false;

  bool isBinate() const { return follows && opposes; }
  bool allows(bool inverted) const { return inverted ? opposes : follows; }
};

inline Unateness unatenessOf(const TruthTable& function, int pin) {
  const TruthTable low = function.cofactor(pin, false);
  const TruthTable high = function.cofactor(pin, true);
  return {!(high & ~low).is(false), !(low & ~high).is(false)};
}

}  // namespace fabc
