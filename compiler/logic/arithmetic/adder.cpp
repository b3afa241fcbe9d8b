#include "compiler/logic/arithmetic/adder.h"

#include "compiler/logic/arithmetic/carry_plan.h"

namespace fabc::arithmetic {
namespace {

/// One carry chain, which no column but the last is sure to break.
class CarryChain {
 public:
  CarryChain(Gates& gates, std::span<const BitPair> columns, Literal in, bool everySum)
      : gates_(gates), columns_(columns), routes_(columns.size()) {
    std::vector<Span> spans;
    for (const auto& [a, b] : columns) {
      const int index = static_cast<int>(spans.size());
      const Signals signals{gates.both(a, b), gates.either(a, b)};
      signals_.emplace_back(signals);
      spans.push_back({std::max(gates.arrival(a), gates.arrival(b)), signals.generate.node() != 0,
                       signals.pass.node() != 0, index, index + 1});
    }
    plan_ = gates.carries().plan(std::move(spans), {gates.arrival(in), in.node() == 0 ? 0 : 1},
                                 everySum);
    signals_.resize(plan_.spans.size());
    routes_[0] = {in, {Literal(), Literal::constant(true)}};
  }

  Literal sum(size_t column) {
    const Literal half = halfSum(column);
    const Literal result = gates_.differ(half, carry(column));
    if (plan_.columns[column].sumTime > 0) gates_.settle(result, plan_.columns[column].sumTime);
    return result;
  }

 private:
  struct Signals {
    Literal generate;
    Literal pass;
  };

  /// A carry, as an earlier one and the span that lies between.
  struct Route {
    Literal from;
    Signals span;
  };

  Literal halfSum(size_t column) { return gates_.differ(columns_[column][0], columns_[column][1]); }

  Literal across(Signals span, Literal carry) {
    return gates_.either(span.generate, gates_.both(span.pass, carry));
  }

  Signals join(Signals lower, Signals upper) {
    return {across(upper, lower.generate), gates_.both(upper.pass, lower.pass)};
  }

  Signals signalsOf(int span) {
    if (!signals_[span]) {
      const Signals lower = signalsOf(plan_.spans[span].lower);
      signals_[span] = join(lower, signalsOf(plan_.spans[span].upper));
    }
    return *signals_[span];
  }

  /// The spans of one LUT are joined before the carry meets them, which is all the same to a LUT
  /// of six inputs and saves levels of narrower ones.
  Route routeTo(size_t column) {
    if (routes_[column]) return *routes_[column];
    const CarryPlan::Column& how = plan_.columns[column];
    const size_t low = plan_.spans[how.span].low;
    Route route{.span = signalsOf(how.span)};
    if (how.throughSum) {
      // Where the operands differ, the carry that passes is the complement of their sum.
      route.span.pass = halfSum(low);
      route.from = !sum(low);
    } else if (how.extends) {
      const Route below = routeTo(low);
      route = {below.from, join(below.span, route.span)};
    } else {
      route.from = carry(low);
    }
    return *(routes_[column] = route);
  }

  Literal carry(size_t column) {
    const Route route = routeTo(column);
    return across(route.span, route.from);
  }

  Gates& gates_;
  std::span<const BitPair> columns_;
  CarryPlan plan_;
  std::vector<std::optional<Signals>> signals_;  // by span
  std::vector<std::optional<Route>> routes_;     // into each column
};

/// The carry that leaves a column, if that takes no gate.
std::optional<Literal> plainCarry(const BitPair& column, Literal carry) {
  const auto [a, b] = column;
  if (a == b || a == carry || b == !carry) return a;
  if (b == carry || a == !carry) return b;
  if (a == !b) return carry;
  return std::nullopt;
}

/// The columns up to the first whose carry does not depend on those below.
std::span<const BitPair> firstRun(std::span<const BitPair> columns) {
  size_t length = 1;
  while (length < columns.size() && columns[length - 1][0] != columns[length - 1][1]) ++length;
  return columns.first(length);
}

}  // namespace

std::vector<Literal> addRows(Gates& gates, std::span<const BitPair> columns, Literal carry) {
  std::vector<Literal> sums;
  while (sums.size() < columns.size()) {
    const std::span<const BitPair> rest = columns.subspan(sums.size());
    const std::optional<Literal> out = plainCarry(rest[0], carry);
    // A fabric's chain starts best from a constant carry.
    if (gates.hardware() != nullptr && (!out || (carry.node() == 0 && out->node() != 0))) {
      if (const auto chained = gates.hardware()->sum(gates, firstRun(rest), carry)) {
        llvm::append_range(sums, *chained);
        carry = rest[chained->size() - 1][0];
        continue;
      }
    }
    if (out) {
      // Two of the three bits are equal or opposite, and the sum is the third or its complement.
      const auto [a, b] = rest[0];
      sums.push_back(a.node() == b.node()
                         ? carry ^ (a != b)
                         : (a.node() == carry.node() ? b ^ (a != carry) : a ^ (b != carry)));
      carry = *out;
      continue;
    }
    const size_t length = firstRun(rest).size();
    CarryChain chain(gates, rest.first(length), carry, true);
    for (size_t i = 0; i < length; ++i) sums.push_back(chain.sum(i));
    carry = rest[length - 1][0];
  }
  return sums;
}

Literal carryOut(Gates& gates, std::span<const BitPair> columns, Literal carry) {
  std::vector<BitPair> kept;
  for (const BitPair& column : columns) {
    const auto [a, b] = column;
    if (a == b) kept.clear();
    if (const std::optional<Literal> out = plainCarry(column, carry); out && kept.empty()) {
      carry = *out;
    } else if (a != !b) {
      // Of two columns that pass a carry in the same cases, as in a sign extension, the upper
      // decides.
      if (!kept.empty() && (kept.back() == column || kept.back() == BitPair{!a, !b}))
        kept.pop_back();
      kept.push_back(column);
    }
  }
  if (kept.empty()) return carry;
  if (gates.hardware() != nullptr) {
    if (const std::optional<Literal> out = gates.hardware()->carryOut(gates, kept, carry))
      return *out;
  }
  kept.emplace_back();
  return CarryChain(gates, kept, carry, false).sum(kept.size() - 1);
}

}  // namespace fabc::arithmetic
