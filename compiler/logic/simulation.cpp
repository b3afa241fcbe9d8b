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

void LogicProgram::addProduct(const Netlist& netlist, CellId product,
                              std::span<const CellId> outputs) {
  const Cell& cell = netlist.cells[product];
  const auto netsOn = [&](int port) {
    return CellList(cell.netsOn(port).begin(), cell.netsOn(port).end());
  };
  ProductStep step{steps_.size(), *cell.primitive->as<Product>(), netsOn(Product::kA),
                   netsOn(Product::kB)};
  for (const CellId output : outputs) {
    const auto bit = static_cast<size_t>(netlist.cells[output].bit);
    step.outputs.resize(std::max(step.outputs.size(), bit + 1));
    step.outputs[bit] = output;
  }
  products_.push_back(std::move(step));
}

/// Adds a row for each bit of `b`, in all lanes at once. The row of a sign bit is taken away.
void LogicProgram::ProductStep::run(IdVector<CellId, uint64_t>& values) const {
  using Words = llvm::SmallVector<uint64_t, 128>;
  const size_t width = outputs.size();
  Words row(width, shape.signedA && !a.empty() ? values[a.back()] : 0);
  for (size_t bit = 0; bit < std::min(a.size(), width); ++bit) row[bit] = values[a[bit]];
  Words sum(width, 0);
  for (size_t shift = 0; shift < std::min(b.size(), width); ++shift) {
    const uint64_t lanes = values[b[shift]];
    const uint64_t negated = shape.signedB && shift + 1 == b.size() ? lanes : 0;
    uint64_t carry = negated;
    for (size_t bit = shift; bit < width && lanes != 0; ++bit) {
      const uint64_t addend = (row[bit - shift] & lanes) ^ negated;
      const uint64_t differ = sum[bit] ^ addend;
      sum[bit] = differ ^ carry;
      carry = (differ & carry) | (~differ & addend);
    }
  }
  for (size_t bit = 0; bit < width; ++bit) {
    if (outputs[bit].valid()) values[outputs[bit]] = sum[bit];
  }
}

IdVector<CellId, uint64_t> LogicProgram::makeValues() const {
  IdVector<CellId, uint64_t> values(one_.index() + 1 + (size_t{1} << kMaxLutSize), 0);
  values[one_] = ~uint64_t{0};
  return values;
}

void LogicProgram::run(IdVector<CellId, uint64_t>& values) const {
  size_t done = 0;
  const auto runUpTo = [&](size_t end) {
    for (const Step& step : std::span(steps_).subspan(done, end - done)) {
      const uint64_t low = values[step.low];
      values[step.result] = low ^ ((low ^ values[step.high]) & values[step.select]);
    }
    done = end;
  };
  for (const ProductStep& product : products_) {
    runUpTo(product.stepsBefore);
    product.run(values);
  }
  runUpTo(steps_.size());
}

}  // namespace fabc
