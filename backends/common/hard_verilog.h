// The Verilog-2001 model of each primitive, which does just what primitive.h says.
#pragma once

#include <map>

#include "compiler/logic/tiling/equal_pins.h"

namespace fabc {

/// Instantiates the hard cells of one netlist, and gathers the modules that they need. The models
/// have no delays, and load by nonblocking assignments.
class HardVerilog {
 public:
  /// The names of the modules start with `prefix`, except those of the user's blocks.
  HardVerilog(const Netlist& netlist, std::string prefix);

  /// Gives the whole statement. `name` is an identifier, `inputs` has an expression for each of the
  /// cell's inputs, and `outputs` has a net for each output bit. Where that is empty, the statement
  /// declares a spare one, which `spareOf` names.
  std::string instance(const Cell& hard, const std::string& name,
                       std::span<const std::string> inputs, std::vector<std::string> outputs);
  static std::string spareOf(const std::string& name);

  /// The modules of the instances so far.
  const std::string& modules() const { return modules_; }
  /// The models of the user's blocks so far, each once. A file that is compiled together with the
  /// fabric's Verilog leaves them out.
  const std::string& userModels() const { return userModels_; }

 private:
  const std::string& moduleOf(const Cell& hard);

  EqualPins equalPins_;
  std::string prefix_;
  /// The name of each module, by its text after the name.
  std::map<std::string, std::string> names_;
  std::string modules_;
  std::string userModels_;
};

/// `{c, b, a}` for the nets `a`, `b` and `c`.
std::string verilogBundle(std::vector<std::string> lowFirst);

}  // namespace fabc
