#include "compiler/logic/arithmetic/gates.h"

#include <algorithm>
#include <bit>

namespace fabc::arithmetic {

Literal Gates::differ(Literal a, Literal b) {
  const Literal bothSet = both(a, b);  // first, whatever the compiler
  return both(either(a, b), !bothSet);
}

Literal Gates::mux(Literal condition, Literal yes, Literal no) {
  if (yes == no) return yes;
  if (yes == Literal::constant(true)) return either(condition, no);
  if (no == Literal::constant(true)) return either(!condition, yes);
  const Literal otherwise = both(!condition, no);
  return either(both(condition, yes), otherwise);
}

Literal Gates::apply(char op, Literal a, Literal b) {
  if (op == '^') return aig_.makeXor(a, b);
  return op == '&' ? both(a, b) : either(a, b);
}

Literal Gates::reduce(char op, std::span<const Literal> operands) {
  std::vector<Operand> timed;
  for (const Literal operand : operands) {
    // A sign extension repeats one bit many times.
    if (op == '^' || timed.empty() || timed.back().signal != operand)
      timed.push_back({operand, arrival(operand), operand.node() == 0 ? 0 : 1});
  }
  return reduce(op, std::move(timed));
}

Literal Gates::equal(std::span<const Literal> a, std::span<const Literal> b) {
  std::vector<Operand> timed;
  for (size_t i = 0; i < a.size(); ++i) {
    const Literal same = !aig_.makeXor(a[i], b[i]);
    if (same == Literal()) return same;
    if (same.node() == 0 || (!timed.empty() && timed.back().signal == same)) continue;
    timed.push_back({same, std::max(arrival(a[i]), arrival(b[i])),
                     a[i].node() == 0 || b[i].node() == 0 ? 1 : 2});
  }
  return reduce('&', std::move(timed));
}

Literal Gates::balanced(char op, std::span<const Operand> operands) {
  if (operands.size() == 1) return operands[0].signal;
  const size_t half = std::bit_floor(operands.size() - 1);
  const Literal first = balanced(op, operands.first(half));
  return apply(op, first, balanced(op, operands.subspan(half)));
}

Literal Gates::reduce(char op, std::vector<Operand> operands) {
  if (operands.empty()) return Literal::constant(op == '&');
  // Neighbours stay together, so that the comparisons of one word with many constants share LUTs.
  llvm::stable_sort(operands, [](const Operand& a, const Operand& b) { return a.time < b.time; });
  std::vector<Operand> ready;
  size_t next = 0;
  for (int time = 0; next < operands.size() || ready.size() > 1; ++time) {
    if (ready.size() < 2) time = std::max(time, operands[next].time);
    while (next < operands.size() && operands[next].time <= time) ready.push_back(operands[next++]);
    size_t made = 0;
    for (size_t first = 0, end = 0; first < ready.size(); first = end) {
      for (int pins = 0; end < ready.size() && pins + ready[end].pins <= kPins; ++end)
        pins += ready[end].pins;
      ready[made++] = {balanced(op, std::span(ready).subspan(first, end - first))};
    }
    ready.resize(made);
  }
  return ready[0].signal;
}

Gates::Cone Gates::coneOf(uint32_t node) const {
  if (!aig_.isAnd(node)) return {};
  const std::array operands{aig_[node].left.node(), aig_[node].right.node()};
  const int time = std::max(cones_[operands[0]].time, cones_[operands[1]].time);
  if (aig_.isBarrier(node)) return {.time = std::max(time, 1)};
  const Cone deeper{time + 1, 2, {operands[0], operands[1]}};
  Cone cone{.time = time};
  for (const uint32_t& operand : operands) {
    const Cone& inner = cones_[operand];
    if (inner.time == time && inner.size == 0) return deeper;
    for (const uint32_t leaf :
         inner.time == time ? std::span(inner.leaves.data(), inner.size) : std::span(&operand, 1)) {
      if (llvm::is_contained(std::span(cone.leaves.data(), cone.size), leaf)) continue;
      if (cone.size == kPins) return deeper;
      cone.leaves[cone.size++] = leaf;
    }
  }
  return cone;
}

int Gates::arrival(Literal signal) {
  while (cones_.size() <= signal.node()) cones_.push_back(coneOf(cones_.size()));
  return cones_[signal.node()].time;
}

void Gates::settle(Literal signal, int time) {
  if (time < arrival(signal)) cones_[signal.node()] = {.time = time};
}

void Gates::delay(Literal input, int time) {
  if (time > arrival(input)) cones_[input.node()] = {.time = time};
}

}  // namespace fabc::arithmetic
