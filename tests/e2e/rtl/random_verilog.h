// Random Verilog that never makes an x, so that a simulator's result is the only right one.
#pragma once

#include <cstdint>
#include <string>

namespace fabc::test {

/// Yosys 0.23 on its own gets two asynchronous controls wrong, and signed values in part writes. So
/// the second has neither, and the third, for which fabc must run its `proc`, has only the latter.
enum class Flavour : uint8_t { Plain, ForYosysProc, TriStates };

/// The module `top(input clk, reset, first, second, input [31:0] in, output [N:0] out)`, with 32
/// bits of `out` for each of `count` designs. Design `i` depends only on `firstSeed + i`. `first`
/// and `second` are asynchronous, and `first` wins.
std::string randomVerilog(uint64_t firstSeed, int count, Flavour flavour);

/// Prints `out` after each change of the clock, the controls and the inputs.
std::string randomVerilogTestbench(int count, int cycles);

}  // namespace fabc::test
