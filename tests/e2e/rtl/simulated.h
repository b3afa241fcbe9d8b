// A test that holds a design's decoded bitstream to what Icarus makes of its source.
#pragma once

#include "tests/e2e/verilog/each_yosys.h"

namespace fabc::test {

class Simulated : public EachYosys {
 protected:
  /// What the module `tb` prints, with the design in this file.
  std::string simulate(const std::string& design, const std::string& testbench) const {
    const Result compiled =
        run({"iverilog", "-g2012", "-s", "tb", "-o", "sim", write("tb.v", testbench), design});
    EXPECT_EQ(compiled.status, 0) << compiled.err;
    return run({"vvp", "-n", "sim"}).out;
  }

  /// The same for the bitstream that `input` builds to.
  std::string simulateBitstream(const std::string& input, const std::string& testbench,
                                Words options = {}) const {
    const Result built = build(input, std::move(options));
    if (built.status != 0) return built.err;
    EXPECT_EQ(fabc({"decode", path("out"), "-o", path("decoded.v")}).err, "");
    return simulate(path("decoded.v"), testbench);
  }
};

}  // namespace fabc::test
