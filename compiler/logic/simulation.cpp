#include "compiler/logic/simulation.h"

namespace fabc {

void simulate(const Netlist& netlist, IdVector<CellId, uint64_t>& values) {
  std::vector<uint64_t> rows(size_t{1} << kMaxLutSize);
  for (const CellId id : netlist.cells.ids()) {
    const Cell& cell = netlist.cells[id];
    switch (cell.kind) {
      case CellKind::Input:
      case CellKind::ImplicitClock:
      case CellKind::FlipFlop:
      case CellKind::ClockGate:
      case CellKind::Hard:
      case CellKind::HardOutput: continue;
      case CellKind::Lut: break;
    }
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

LogicProgram::LogicProgram(const Netlist& netlist)
    : zero_(netlist.cells.size()), one_(netlist.cells.size() + 1) {}

CellId LogicProgram::build(const Cell& cell, std::span<const uint64_t> table, int inputs) {
  constexpr int kInputsInWord = 6;
  CellId low;
  CellId high;
  if (inputs > kInputsInWord) {
    low = build(cell, table.first(table.size() / 2), inputs - 1);
    high = build(cell, table.last(table.size() / 2), inputs - 1);
  } else {
    if (table[0] == 0 || ~table[0] == 0) return table[0] == 0 ? zero_ : one_;
    for (const auto& [rows, result] : shared_) {
      if (rows == table[0]) return result;
    }
    // Each half is repeated to fill its word, as the whole is.
    const unsigned half = 1U << (inputs - 1);
    const uint64_t lowRows = ~uint64_t{0} / ((uint64_t{1} << half) + 1);
    const uint64_t lowTable = (table[0] & lowRows) | (table[0] & lowRows) << half;
    const uint64_t highTable = (table[0] & ~lowRows) | (table[0] & ~lowRows) >> half;
    low = build(cell, {&lowTable, 1}, inputs - 1);
    high = build(cell, {&highTable, 1}, inputs - 1);
  }
  if (low == high) return low;
  const CellId select = cell.inputs[inputs - 1];
  if (low == zero_ && high == one_) return select;
  const CellId result(one_.index() + 1 + steps_.size() - firstOfLut_);
  steps_.push_back({select, low, high, result});
  if (inputs <= kInputsInWord) shared_.emplace_back(table[0], result);
  return result;
}

void LogicProgram::add(CellId lut, const Cell& cell) {
  firstOfLut_ = steps_.size();
  shared_.clear();
  const CellId result = build(cell, cell.function.words(), cell.function.inputs());
  if (steps_.size() > firstOfLut_ && steps_.back().result == result)
    steps_.back().result = lut;
  else
    steps_.push_back({zero_, result, result, lut});
}

IdVector<CellId, uint64_t> LogicProgram::makeValues() const {
  IdVector<CellId, uint64_t> values(one_.index() + 1 + (size_t{1} << kMaxLutSize), 0);
  values[one_] = ~uint64_t{0};
  return values;
}

void LogicProgram::run(IdVector<CellId, uint64_t>& values) const {
  for (const Step& step : steps_) {
    const uint64_t low = values[step.low];
    values[step.result] = low ^ ((low ^ values[step.high]) & values[step.select]);
  }
}

}  // namespace fabc
