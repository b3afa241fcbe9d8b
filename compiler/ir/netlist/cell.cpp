#include "compiler/ir/netlist/cell.h"

#include <algorithm>

namespace fabc {

bool Cell::isControlPin(size_t pin) const {
  switch (kind) {
    case CellKind::Input:
    case CellKind::ImplicitClock:
    case CellKind::Lut:
    case CellKind::HardOutput: return false;
    case CellKind::FlipFlop: return pin > 0 && pin < controlsEnd();
    case CellKind::ClockGate: return pin > 0;
    case CellKind::Hard:
      return std::any_of(
          primitive->ports.begin(), primitive->ports.end(), [&](const HardPort& port) {
            return port.role == HardPort::Role::Clock && port.first == static_cast<int>(pin);
          });
  }
  __builtin_unreachable();
}

}  // namespace fabc
