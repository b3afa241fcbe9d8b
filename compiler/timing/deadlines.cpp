#include "compiler/timing/deadlines.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>

namespace fabc {
namespace {

/// As in SDC, cells outrank clocks, and a rule's start outranks its end. These are for the end.
enum Closeness : int8_t { kNoMatch = -1, kByAnything = 0, kByClock = 1, kByCell = 4 };

Closeness closenessOf(const PathRule::End& end, uint32_t rule, const PointClass& points) {
  if (end.edge && (*end.edge != points.edge || !points.hasClock())) return kNoMatch;
  if (std::ranges::binary_search(points.rules, rule)) return kByCell;
  if (llvm::is_contained(end.clocks, points.declared)) return kByClock;
  return end.any ? kByAnything : kNoMatch;
}

/// One edge takes one way through a LUT, and where an input selects the way, so does the next.
bool takeOtherWays(const PointClass& start, const PointClass& end, TimingCheck check) {
  for (const ClockChoice& first : start.choices) {
    for (const ClockChoice& second : end.choices) {
      if (first.lut == second.lut && first.way != second.way &&
          (first.isSelected || check == TimingCheck::Hold))
        return true;
    }
  }
  return false;
}

/// The times from a launch to the nearest capture after it, and from there back to the one before.
struct EdgeGap {
  double setup;
  double step;
};

/// The longest time that divides both periods. Those that never meet are a thousandth apart.
double commonStep(double first, double second) {
  constexpr int kMostCycles = 1000;
  constexpr double kRounding = 1e-6;
  const double ratio = std::max(first, second) / std::min(first, second);
  int cycles = 1;
  while (cycles < kMostCycles &&
         std::abs(cycles * ratio - std::round(cycles * ratio)) > kRounding * cycles * ratio)
    ++cycles;
  return std::min(first, second) / cycles;
}

/// The least time above 0 that is `time` and some whole number of steps.
double wrapped(double time, double step) {
  constexpr double kRounding = 1e-6;
  return time - step * std::ceil(time / step - 1 - kRounding);
}

double timeOfEdge(const DeclaredClock& clock, Edge edge) {
  return edge == Edge::Rising ? clock.rise : clock.fall;
}

EdgeGap gapOfDeclared(const TimingRules& rules, const PointClass& start, const PointClass& end) {
  const DeclaredClock& from = rules.clocks[start.declared];
  const DeclaredClock& to = rules.clocks[end.declared];
  const double step = commonStep(from.period, to.period);
  const double capture = timeOfEdge(to, end.edge);
  return {wrapped(capture - timeOfEdge(from, start.edge), step),
          end.kind == EndKind::GateEnable && end.edge != end.closes
              ? wrapped(capture - timeOfEdge(to, end.closes), to.period)
              : step};
}

/// Of clocks that are only derived from one another, all edges lie on those of the fastest.
EdgeGap gapOfDerived(const PointClass& start, const PointClass& end, double period) {
  const bool isGate = end.kind == EndKind::GateEnable && end.edge != end.closes;
  if (!start.hasClock() || !end.hasClock()) return {period, isGate ? period / 2 : period};
  const double fastest = end.fastest > 0 ? std::min<double>(end.fastest, period) : period;
  EdgeGap gap{period, period};
  if (start.edge != end.edge)
    gap = {fastest / 2, fastest};
  else if (start.dividedEdge && end.dividedEdge && start.dividedEdge != end.dividedEdge)
    gap.setup = gap.step = std::max(period / 2, fastest);
  if (isGate) gap.step /= 2;
  return gap;
}

}  // namespace

DeadlineFinder::DeadlineFinder(const TimingRules& rules, const PointClass& start)
    : rules_(rules), start_(start) {
  for (uint32_t rule = 0; rule < rules.rules.size(); ++rule) {
    if (const int closeness = closenessOf(rules.rules[rule].from, rule, start); closeness >= 0)
      candidates_.emplace_back(rule, 2 * closeness);
  }
}

const PathRule* DeadlineFinder::ruleFor(const PointClass& end, TimingCheck check,
                                        PathRule::Kind first, PathRule::Kind last) const {
  const PathRule* best = nullptr;
  int closest = 0;
  for (const auto& [index, ofStart] : candidates_) {
    const PathRule& rule = rules_.rules[index];
    if (rule.check != check || rule.kind < first || rule.kind > last) continue;
    const int ofEnd = closenessOf(rule.to, index, end);
    if (ofEnd < 0 ||
        (best != nullptr && std::pair(rule.kind, ofStart + ofEnd) < std::pair(best->kind, closest)))
      continue;
    best = &rule;
    closest = ofStart + ofEnd;
  }
  return best;
}

/// A latency that both clocks inherit cannot be early and late at once, so it cancels.
float DeadlineFinder::marginFor(const PointClass& end, TimingCheck check) const {
  ClockId late = check == TimingCheck::Setup ? start_.declared : end.declared;
  ClockId early = check == TimingCheck::Setup ? end.declared : start_.declared;
  double margin = 0;
  while (late != early) {
    const bool takesLate = !early.valid() || (late.valid() && early < late);
    ClockId& clock = takesLate ? late : early;
    margin += takesLate ? rules_.clocks[clock].late : -rules_.clocks[clock].early;
    clock = rules_.clocks[clock].master;
  }
  const PathRule* uncertainty =
      ruleFor(end, check, PathRule::Kind::Uncertainty, PathRule::Kind::Uncertainty);
  return static_cast<float>(margin + (uncertainty != nullptr ? uncertainty->value : 0));
}

Untimed DeadlineFinder::reasonAgainst(const PointClass& end, TimingCheck check) const {
  if (start_.hasClock() && end.hasClock()) {
    return (start_.declared.valid() && end.declared.valid()) || start_.root == end.root
               ? Untimed::No
               : Untimed::Unrelated;
  }
  const auto isBare = [](const PointClass& points) {
    return !points.hasClock() && !points.hasDelay;
  };
  const bool needsDelays = check == TimingCheck::Hold || !rules_.clocks.empty();
  return needsDelays && (isBare(start_) || isBare(end)) ? Untimed::NoPortDelay : Untimed::No;
}

void DeadlineFinder::setBudget(const PointClass& end, Deadline& deadline) const {
  const bool startIsTighter = end.period == 0 || (start_.period > 0 && start_.period < end.period);
  const PointClass& tighter = startIsTighter ? start_ : end;
  const bool areDeclared = start_.declared.valid() && end.declared.valid();
  deadline.period = areDeclared ? std::min(start_.period, end.period) : tighter.period;
  deadline.periodLoc = tighter.periodLoc;
  // With no period, times are counted in periods.
  const double period = deadline.period > 0 ? deadline.period : 1;
  const EdgeGap gap = areDeclared && deadline.period > 0 ? gapOfDeclared(rules_, start_, end)
                                                         : gapOfDerived(start_, end, period);
  const auto cyclesFor = [&](TimingCheck check, double usual) {
    const PathRule* rule =
        ruleFor(end, check, PathRule::Kind::Multicycle, PathRule::Kind::Multicycle);
    if (rule == nullptr) return 0.0;
    const float own = rule->countsLaunches ? start_.period : end.period;
    return (rule->value - usual) * (deadline.period > 0 && own > 0 ? own : period);
  };
  double budget = gap.setup + cyclesFor(TimingCheck::Setup, 1);
  if (deadline.check == TimingCheck::Hold)
    budget = gap.step + cyclesFor(TimingCheck::Hold, 0) - budget;
  constexpr double kRounding = 1e-5;
  if (std::abs(budget) < kRounding * period) budget = 0;
  deadline.share = static_cast<float>(budget / period);
  if (deadline.period > 0 || budget == 0)
    deadline.budget = static_cast<float>(budget);
  else if (budget < 0)
    deadline.untimed = Untimed::NoPeriod;
}

std::optional<Deadline> DeadlineFinder::to(const PointClass& end, TimingCheck check) const {
  if (start_.only.value_or(check) != check || end.only.value_or(check) != check ||
      takeOtherWays(start_, end, check))
    return std::nullopt;
  const PathRule* rule = ruleFor(end, check, PathRule::Kind::Bound, PathRule::Kind::False);
  Deadline deadline{.check = check};
  if ((start_.falsePaths & end.falsePaths) != 0 ||
      (rule != nullptr && rule->kind == PathRule::Kind::False))
    deadline.untimed = Untimed::FalsePath;
  else if (rule == nullptr)
    deadline.untimed = reasonAgainst(end, check);
  if (deadline.untimed != Untimed::No)
    return check == TimingCheck::Setup ? std::optional(deadline) : std::nullopt;
  if (rule != nullptr) {
    deadline.period = static_cast<float>(rule->value);
    deadline.budget = deadline.sign() * deadline.period;
    deadline.isBound = true;
    deadline.ignoresClocks = rule->ignoresClocks;
    deadline.periodLoc = rule->loc;
  } else {
    setBudget(end, deadline);
  }
  if (!deadline.ignoresClocks) deadline.margin = marginFor(end, check);
  return deadline;
}

}  // namespace fabc
