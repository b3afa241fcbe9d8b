#include <llvm/Support/Path.h>

#include "backends/blif/blif_writer.h"
#include "backends/verilog/verilog_model.h"
#include "compiler/bitstream/decode.h"
#include "compiler/driver/commands/commands.h"
#include "compiler/frontend/load_design.h"

namespace fabc {

void decodeCommand(const Arguments& arguments, Invocation& invocation) {
  const std::string& folder = arguments.operand("the folder that holds design.bit");
  const std::optional<std::string> output = arguments.get("-o");
  if (!output || output->empty() ||
      llvm::is_contained(std::array{".", "..", "/"}, llvm::sys::path::filename(*output)))
    fail(Code::Usage, {}, "`fabc decode` needs `-o FILE.blif` or `-o FILE.v`");

  const std::string bitsPath = folder + "/design.bit";
  const Bitstream bitstream = Bitstream::parse(readBinaryFile(bitsPath), bitsPath);
  const Symbols symbols = Symbols::parse(invocation.sources.open(folder + "/design.sym"));
  const auto fabric = loadFabric(invocation.sources.open(folder + "/fabric.fab"),
                                 invocation.sources, invocation.diagnostics);
  const Netlist netlist = decode(fabric->frozenDevice(), bitstream, symbols);

  std::vector<std::string> inputs = invocation.sources.pathsOnDisk();
  inputs.push_back(bitsPath);
  const bool asVerilog = output->ends_with(".v") || output->ends_with(".sv");
  const std::string parent = llvm::sys::path::parent_path(*output).str();
  commitOutputs({parent.empty() ? "." : parent,
                 {{llvm::sys::path::filename(*output).str(),
                   asVerilog ? verilogModel(netlist) : blifText(netlist)}}},
                inputs);
  invocation.terminal.print(concat("decoded ", counted(netlist.count(CellKind::Lut), "LUT"),
                                   " and ", counted(netlist.count(CellKind::FlipFlop), "flip-flop"),
                                   " into ", printable(*output), '\n'));
}

}  // namespace fabc
