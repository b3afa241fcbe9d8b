// The source netlist in Verilog, which the testbench compares the fabric with.
#pragma once

#include "backends/fabric_verilog/design_ports.h"

namespace fabc {

struct SourceModel {
  /// The module `fabric_tb_source`, whose `in` and `out` follow the design's ports.
  std::string text;
  /// The inputs from which logic alone leads to a flip-flop's clock, or to a block's.
  std::vector<size_t> clocks;
  /// Whether its reset leaves it as the fabric's does, which a memory's contents prevent.
  bool restarts = true;
};

SourceModel sourceModel(const Netlist& source, const DesignPorts& ports);

}  // namespace fabc
