// What the Verilog of a netlist and its model for simulation have in common.
#pragma once

#include <llvm/ADT/StringSet.h>

#include "compiler/ir/netlist/net_names.h"

namespace fabc {

/// The identifiers of one module.
class VerilogNets {
 public:
  /// No net takes one of the identifiers in `reserved`.
  explicit VerilogNets(const Netlist& netlist, llvm::StringSet<> reserved = {});

  const std::string& operator[](CellId net) const { return names_.nets[net]; }
  const std::string& output(size_t port) const { return names_.outputs[port]; }
  /// Gives `stem` and a number, which is no other identifier of the module.
  std::string unusedName(std::string_view stem);
  std::string sumOfProducts(const Cell& lut) const;

 private:
  llvm::StringSet<> taken_;
  NetNames names_;
  size_t suffix_ = 0;
};

/// A whole file with one module.
std::string verilogFile(std::string_view module, std::span<const std::string> ports,
                        std::string_view body);

}  // namespace fabc
