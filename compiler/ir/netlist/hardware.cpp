#include "compiler/ir/netlist/hardware.h"

#include "compiler/support/diagnostics.h"

namespace fabc {

void refuseHardware(const Netlist& netlist, std::string_view what) {
  const auto refuse = [&](SourceLoc loc, const std::string& name, const std::string& thing) {
    fail(Code::UnsupportedCell, loc, what, " cannot handle ", quote(name), ", which is ", thing,
         "; it takes only LUTs, plain flip-flops and one-way ports");
  };
  for (const Cell& cell : netlist.cells) {
    if (cell.isHard()) refuse(cell.loc, cell.name, describe(*cell.primitive));
    if (cell.load != Trigger::None) refuse(cell.loc, cell.name, "a flip-flop with an enable");
    if (cell.syncReset != Trigger::None)
      refuse(cell.loc, cell.name, "a flip-flop with a synchronous reset");
  }
  for (const OutputPort& port : netlist.outputs) {
    if (port.role != OutputPort::Role::Plain) refuse(port.loc, port.name, "a tri-state port");
  }
}

std::string hexDigits(const std::vector<bool>& bits, size_t first, size_t count) {
  std::string digits;
  for (size_t digit = (count + 3) / 4; digit-- > 0;) {
    unsigned value = 0;
    for (size_t bit = std::min(4 * digit + 4, count); bit-- > 4 * digit;)
      value = 2 * value + (bits[first + bit] ? 1 : 0);
    digits += "0123456789abcdef"[value];
  }
  return digits;
}

}  // namespace fabc
