// Random Verilog that never makes an x, so that a simulator's result is the only right one.
#pragma once

#include <cstdint>
#include <string>

namespace fabc::test {

/// The module `top(input clk, reset, first, second, input [31:0] in, output [N:0] out)`, with 32
/// bits of `out` for each of `count` designs. Design `i` depends only on `firstSeed + i`. `first`
/// and `second` are asynchronous, and `first` wins.
std::string randomVerilog(uint64_t firstSeed, int count, bool withTriStates);

/// Prints `out` after each change of the clock, the controls and the inputs.
std::string randomVerilogTestbench(int count, int cycles);

}  // namespace fabc::test
