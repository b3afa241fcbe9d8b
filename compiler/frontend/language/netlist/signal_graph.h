// A netlist of the language while it is being built. Each declared bit is an input of one graph of
// gates, so a signal can be read before it is assigned. Cells are made only at the end, and only
// for the gates that something uses.
#pragma once

#include <deque>

#include "compiler/frontend/inference/hard_cells.h"
#include "compiler/support/diagnostics.h"

namespace fabc {

class SignalGraph {
 public:
  enum class Role : uint8_t { Wire, Input, Register, TwoWay };

  struct Clocking {
    Literal clock;
    Edge edge = Edge::Rising;
    std::optional<Literal> reset;
  };

  struct Drive {
    Literal value;
    Literal enable;
  };

  struct Bit {
    std::string name;
    SourceLoc loc;
    Role role = Role::Wire;
    /// A wire's value, or a register's next value.
    std::optional<Literal> value;
    SourceLoc assignedAt;
    Clocking clocking;
    InitialValue initial = InitialValue::DontCare;
    size_t prefixLength = 0;  // of the instance's path in `name`
    /// What a two-way bit puts on its pad. In an instance, its value is that of its parent's bit.
    std::optional<Drive> drive;
  };

  Aig& aig() { return aig_; }
  inference::HardCells& hard() { return hard_; }
  Literal declare(Bit bit);
  /// The declared bit that `literal` is, or null.
  Bit* bitOf(Literal literal);
  void addPort(Literal bit);
  /// Adds one more driver to a two-way bit. Fails unless both can let go.
  void addDrive(Bit& bit, Drive drive, SourceLoc loc);

  Netlist finish(const std::string& name, Diagnostics& diagnostics);

 private:
  class Lowering;

  Aig aig_;
  inference::HardCells hard_{aig_};
  std::deque<Bit> bits_;
  llvm::DenseMap<uint32_t, uint32_t> bitAtNode_;
  std::vector<Literal> literals_;  // beside `bits_`
  std::vector<Literal> inputs_;
  std::vector<Literal> outputs_;
};

}  // namespace fabc
