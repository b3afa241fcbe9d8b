#include "compiler/analysis/simulation.h"

namespace fabc {

void simulate(const Netlist& netlist, IdVector<CellId, uint64_t>& values) {
  std::vector<uint64_t> rows(size_t{1} << kMaxLutSize);
  for (const CellId id : netlist.cells.ids()) {
    const Cell& cell = netlist.cells[id];
    if (!cell.isLut()) continue;
    size_t count = cell.function.rows();
    for (uint32_t row = 0; row < count; ++row)
      rows[row] = cell.function.get(row) ? ~uint64_t{0} : 0;
    for (size_t input = cell.inputs.size(); input-- > 0;) {
      const uint64_t high = values[cell.inputs[input]];
      count /= 2;
      for (size_t row = 0; row < count; ++row)
        rows[row] = (rows[row] & ~high) | (rows[row + count] & high);
    }
    values[id] = rows[0];
  }
}

}  // namespace fabc
