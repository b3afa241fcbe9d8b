// Random designs full of memories, products, sums and loaded registers, and random small fabrics
// with the hardware for them.
#pragma once

#include <cstdint>
#include <string>

namespace fabc::test {

/// The module `top` of `randomVerilog`, which its testbench drives.
std::string randomHardwareDesigns(uint64_t firstSeed, int count);

/// The text of a .fab file. Its blocks are so cheap that even a tiny design takes them.
std::string randomFabricWithBlocks(uint64_t seed);

}  // namespace fabc::test
