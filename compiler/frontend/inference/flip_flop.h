// A flip-flop whose pins are signals of an and-inverter graph.
#pragma once

#include "compiler/logic/aig.h"

namespace fabc::inference {

struct FlipFlop {
  Literal data;
  Literal clock;  // it acts on this literal's rising edge
  Literal clear;
  Literal preset;
  bool startsHigh = false;
};

}  // namespace fabc::inference
