#include "backends/verilog/verilog_nets.h"

#include "backends/common/verilog_text.h"
#include "compiler/support/text.h"

namespace fabc {
namespace {

constexpr std::string_view kOpening = R"(// Written by fabc.

// The names, the unread inputs and the uses of clocks and resets are the design's own.
/* verilator lint_off DECLFILENAME */
/* verilator lint_off SYMRSVDWORD */
/* verilator lint_off SYNCASYNCNET */
/* verilator lint_off UNUSEDSIGNAL */
)";

constexpr std::string_view kClosing = R"(/* verilator lint_on UNUSEDSIGNAL */
/* verilator lint_on SYNCASYNCNET */
/* verilator lint_on SYMRSVDWORD */
/* verilator lint_on DECLFILENAME */
)";

}  // namespace

VerilogNets::VerilogNets(const Netlist& netlist, llvm::StringSet<> reserved)
    : taken_(std::move(reserved)) {
  const auto spell = [&](std::string_view name) {
    std::string identifier = verilogIdentifier(name);
    while (taken_.contains(identifier)) identifier.insert(identifier.end() - 1, '$');
    return identifier;
  };
  names_ = nameNets(netlist, spell, true);
  taken_.insert(names_.nets.begin(), names_.nets.end());
  taken_.insert(names_.outputs.begin(), names_.outputs.end());
}

std::string VerilogNets::unusedName(std::string_view stem) {
  std::string name;
  do name = verilogIdentifier(concat(stem, suffix_++));
  while (taken_.contains(name));
  return name;
}

std::string VerilogNets::sumOfProducts(const Cell& lut) const {
  std::vector<std::string> products;
  for (const Cube& cube : coverOf(lut.function)) {
    std::vector<std::string> literals;
    for (size_t i = 0; i < lut.inputs.size(); ++i) {
      if (((cube.care >> i) & 1) != 0)
        literals.push_back((((cube.value >> i) & 1) != 0 ? "" : "~") + names_.nets[lut.inputs[i]]);
    }
    products.push_back(literals.empty() ? "1'b1" : join(literals, "& "));
  }
  return products.empty() ? "1'b0" : join(products, "\n      | ");
}

std::string verilogFile(std::string_view module, std::span<const std::string> ports,
                        std::string_view body) {
  return concat(kOpening, "module ", verilogIdentifier(module), "(\n    ", join(ports, ",\n    "),
                ");\n", body, "endmodule\n", kClosing);
}

}  // namespace fabc
