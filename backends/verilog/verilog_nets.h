// What the Verilog of a netlist and its model for simulation have in common.
#pragma once

#include <llvm/ADT/StringSet.h>

#include "backends/common/hard_verilog.h"
#include "compiler/ir/netlist/net_names.h"

namespace fabc {

/// The identifiers of one module, and the modules that it needs.
class VerilogNets {
 public:
  /// No net takes one of the identifiers in `reserved`.
  explicit VerilogNets(const Netlist& netlist, llvm::StringSet<> reserved = {});

  const std::string& operator[](CellId net) const { return names_.nets[net]; }
  const std::string& output(size_t port) const { return names_.outputs[port]; }
  /// Gives `stem` and a number, which is no other identifier of the module.
  std::string unusedName(std::string_view stem);
  std::string sumOfProducts(const Cell& lut) const;
  /// The instance of a hard cell. `outputs` has a net for each bit that `outputsOf` has.
  std::string instance(CellId hard, std::span<const std::string> inputs,
                       std::vector<std::string> outputs);
  /// The net of each output bit of a hard cell, or nothing for a bit that is gone.
  std::vector<std::string> outputsOf(CellId hard) const;

  /// The whole file: the module, and the models of its hard cells.
  std::string file(std::span<const std::string> ports, std::string_view body) const;

 private:
  const Netlist& netlist_;
  IdLists<CellId, CellId> hardOutputs_;
  HardVerilog hard_;
  llvm::StringSet<> taken_;
  NetNames names_;
  size_t suffix_ = 0;
};

}  // namespace fabc
