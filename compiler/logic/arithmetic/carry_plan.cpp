#include "compiler/logic/arithmetic/carry_plan.h"

#include <algorithm>
#include <cmath>

#include "compiler/logic/arithmetic/gates.h"

namespace fabc::arithmetic {
namespace {

/// Columns that arrive earlier than this before the last are of no more use.
constexpr int kMostSkew = 5;
/// A wider adder takes the tree as it is, which is Brent and Kung's.
constexpr size_t kWidestPlanned = 512;

/// More levels than this save next to no LUTs.
constexpr int kLongestChain = 12;

constexpr int kLutPrice = 8;
/// Reading a sum for its carry takes no LUT of six inputs, but does lengthen narrower ones' paths.
constexpr int kThroughSumPrice = 2;
constexpr int kNever = 1 << 24;
/// One level less is worth this many times the LUTs.
constexpr double kLevelWorth = 1.17;

/// Joins neighbours that have arrived, a LUT's worth at a time, as the tree grows level by level.
class SpanTree {
 public:
  /// Nothing is joined before `start`.
  SpanTree(std::vector<Span>& spans, Carry in, int start) : spans_(spans), carry_(in) {
    const int last = static_cast<int>(spans.size()) - 1;
    for (int column = 0; column < last; ++column) open_.push_back(column);
    for (int time = start; !open_.empty(); ++time) addLevel(time);
    roots_.push_back(last);
  }

  /// The spans that lie side by side under no other.
  std::span<const int> roots() const { return roots_; }
  /// When the last carry arrives, if nothing else is wanted.
  int leastTime() const { return carry_.time; }

 private:
  /// The end of the open spans from `first` that have arrived, and fit beside `pins` others.
  size_t fill(size_t first, int pins, int time) const {
    for (; first < open_.size() && spans_[open_[first]].time <= time; ++first) {
      pins += spans_[open_[first]].pins();
      if (pins > kPins) break;
    }
    return first;
  }

  int join(int lower, int upper, int time) {
    const Span& a = spans_[lower];
    const Span& b = spans_[upper];
    spans_.push_back({time, a.mayGenerate || b.mayGenerate, a.mayStop || b.mayStop, a.low, b.high,
                      lower, upper, true});
    return static_cast<int>(spans_.size()) - 1;
  }

  void addLevel(int time) {
    size_t first = carry_.time <= time ? fill(0, carry_.pins, time) : 0;
    if (first > 0) carry_ = {time + 1, 1};
    roots_.insert(roots_.end(), open_.begin(), open_.begin() + first);
    size_t made = 0;
    while (first < open_.size()) {
      const size_t end = fill(first, 0, time);
      int span = open_[first++];
      int latest = spans_[span].time;
      for (; first < end; ++first) {
        latest = std::max(latest, spans_[open_[first]].time);
        span = join(span, open_[first], latest + 1);
      }
      spans_[span].isPart = false;
      open_[made++] = span;
    }
    open_.resize(made);
  }

  std::vector<Span>& spans_;
  Carry carry_;
  std::vector<int> open_;
  std::vector<int> roots_;
};

/// The cheapest way for a carry to cross the tree, by dynamic programming over its time and pins.
/// At each span it either leaps, and pays for the span's LUTs, or walks through the halves.
class CarrySearch {
 public:
  CarrySearch(CarryPlan& plan, std::span<const int> roots, bool everySum)
      : plan_(plan), everySum_(everySum), inside_(plan.spans.size(), kEnd), steps_(1) {
    for (const Span& span : plan.spans) {
      int price = 0;
      if (!span.isColumn()) {
        const Span& lower = plan.spans[span.lower];
        price = prices_[span.lower] + prices_[span.upper] +
                kLutPrice * (span.pins() - (lower.isPart ? lower.pins() : 0));
      }
      prices_.push_back(price);
    }
    for (const int root : llvm::reverse(roots)) start_ = addStep(root, start_, false);
  }

  /// The price of having every sum by `deadline`.
  int solve(Carry in, int deadline) {
    deadline_ = deadline;
    best_.assign(steps_.size() * (deadline + 1) * (kPins + 1), {});
    for (int step = 1; step < std::ssize(steps_); ++step) {
      for (int time = deadline; time >= 0; --time) {
        for (int pins = 0; pins <= kPins; ++pins)
          best_[slot(step, {time, pins})] = choose(step, {time, pins});
      }
    }
    return priceOf(start_, in);
  }

  /// Writes the last solution into the plan.
  void record(Carry in) { follow(start_, in); }

 private:
  static constexpr int kEnd = 0;

  /// The carry stands at the low end of `span`, and all that remains is still to do.
  struct Step {
    int span = 0;
    int price = 0;       // of leaping
    int inside = kEnd;   // makes the sums that a leap passes over
    int next = kEnd;     // from the span's high end
    int through = kEnd;  // walks through the halves, and goes on to `next`
  };

  enum class Move : uint8_t { Leap, Walk, Lut, ThroughSum };

  struct Choice {
    int price = 0;
    Move move = Move::Leap;
  };

  struct Sum {
    int price = 0;
    int time = 0;
  };

  /// Under a span that is leapt, all spans but the parts are `paid` for.
  int addStep(int index, int next, bool paid) {
    const Span& span = plan_.spans[index];
    Step step{.span = index, .next = next};
    if (!span.isColumn()) {
      if (next == kEnd) return addHalves(index, kEnd, paid);
      if (everySum_ && inside_[index] == kEnd) inside_[index] = addHalves(index, kEnd, true);
      step.inside = inside_[index];
      step.price = paid ? (span.isPart ? kLutPrice * span.pins() : 0) : prices_[index];
      if (!paid || span.isPart) step.through = addHalves(index, next, paid);
    }
    steps_.push_back(step);
    return static_cast<int>(steps_.size()) - 1;
  }

  int addHalves(int index, int next, bool paid) {
    const Span& span = plan_.spans[index];
    return addStep(span.lower, addStep(span.upper, next, paid), paid);
  }

  size_t slot(int step, Carry carry) const {
    return (static_cast<size_t>(step) * (deadline_ + 1) + carry.time) * (kPins + 1) + carry.pins;
  }

  int priceOf(int step, Carry carry) const {
    if (step == kEnd) return 0;
    return carry.time > deadline_ || carry.pins > kPins ? kNever : best_[slot(step, carry)].price;
  }

  static Carry past(const Span& span, Carry carry) {
    return {std::max(carry.time, span.time), carry.pins + span.pins()};
  }

  /// Where the pins are one too few, the column's own exclusive or takes a LUT.
  Sum sumOf(const Step& step, Carry carry) const {
    const Span& span = plan_.spans[step.span];
    if (!span.isColumn() || (!everySum_ && step.next != kEnd)) return {};
    const int extra = carry.pins + span.pins() > kPins ? 1 : 0;
    const int time = std::max(carry.time, span.time + extra) + 1;
    const bool fits = time <= deadline_ && carry.pins + extra <= kPins;
    return {fits ? kLutPrice * (1 + extra) : kNever, time};
  }

  Choice choose(int index, Carry carry) const {
    const Step& step = steps_[index];
    const Span& span = plan_.spans[step.span];
    Choice best{kNever};
    const auto offer = [&](Move move, int price) {
      if (price < best.price) best = {price, move};
    };
    const Sum sum = sumOf(step, carry);
    offer(Move::Leap, step.price + sum.price + priceOf(step.inside, carry) +
                          priceOf(step.next, past(span, carry)));
    if (step.through != kEnd) offer(Move::Walk, priceOf(step.through, carry));
    if (carry.pins > 1) offer(Move::Lut, kLutPrice + priceOf(index, {carry.time + 1, 1}));
    if (sum.time > 0 && span.pins() == 2) {
      offer(Move::ThroughSum,
            sum.price + kThroughSumPrice + priceOf(step.next, {sum.time, span.pins() + 1}));
    }
    return best;
  }

  void follow(int index, Carry carry) {
    while (index != kEnd) {
      const Step& step = steps_[index];
      const Span& span = plan_.spans[step.span];
      const Move move = best_[slot(index, carry)].move;
      if (move == Move::Lut) {
        carry = {carry.time + 1, 1};
      } else if (move == Move::Walk) {
        index = step.through;
      } else {
        const Sum sum = sumOf(step, carry);
        if (sum.time > 0) plan_.columns[span.low].sumTime = sum.time;
        follow(step.inside, carry);
        if (step.next != kEnd)
          plan_.columns[span.high] = {step.span, move == Move::ThroughSum, carry.pins > 1};
        carry = move == Move::ThroughSum ? Carry{sum.time, span.pins() + 1} : past(span, carry);
        index = step.next;
      }
    }
  }

  CarryPlan& plan_;
  bool everySum_;
  std::vector<int> prices_;  // by span, with all under it
  std::vector<int> inside_;  // by span
  std::vector<Step> steps_;  // each follows those that it leads to
  int start_ = kEnd;
  int deadline_ = 0;
  std::vector<Choice> best_;  // by step, time and pins
};

/// Counts time from the first arrival that matters, which it returns.
int startClock(std::vector<Span>& columns, Carry& in) {
  int first = in.pins > 0 ? in.time : columns[0].time;
  int last = first;
  for (const Span& column : columns) {
    if (column.pins() > 0) first = std::min(first, column.time);
    last = std::max(last, column.time);
  }
  first = std::max(first, last - kMostSkew);
  for (Span& column : columns) column.time = std::max(column.time - first, 0);
  in.time = std::max(in.time - first, 0);
  return first;
}

/// Takes the longest span that ends at each column, with no search.
CarryPlan plainPlan(std::vector<Span> columns, Carry in) {
  const int width = static_cast<int>(columns.size());
  CarryPlan plan{std::move(columns), std::vector<CarryPlan::Column>(width)};
  const SpanTree tree(plan.spans, in, 0);
  for (int i = 0; i < std::ssize(plan.spans); ++i) {
    if (plan.spans[i].high < width) plan.columns[plan.spans[i].high] = {i};
  }
  return plan;
}

CarryPlan bestPlan(const std::vector<Span>& columns, Carry in, bool everySum, int allowed) {
  int latest = 0;
  for (const Span& column : columns) latest = std::max(latest, column.time);
  CarryPlan best;
  double bestScore = HUGE_VAL;
  // A tree that starts on the early columns is the fastest, and one that waits is the most regular.
  for (int start = 0; start <= latest; start += std::max(latest, 1)) {
    CarryPlan plan{columns, std::vector<CarryPlan::Column>(columns.size())};
    const SpanTree tree(plan.spans, in, start);
    CarrySearch search(plan, tree.roots(), everySum);
    int tries = everySum ? 2 : 1;
    for (int deadline = std::max(allowed, tree.leastTime() - (start > 0 ? 1 : 0)); tries > 0; ++deadline) {
      const int price = search.solve(in, deadline);
      if (price == kNever) continue;
      --tries;
      double score = price;
      for (int level = 0; level < deadline; ++level) score *= kLevelWorth;
      if (score >= bestScore) continue;
      bestScore = score;
      search.record(in);
      best = plan;
    }
  }
  return best;
}

}  // namespace

CarryPlan CarryPlanner::plan(std::vector<Span> columns, Carry in, bool everySum) {
  const int firstTime = startClock(columns, in);
  if (columns.size() > kWidestPlanned) return plainPlan(std::move(columns), in);
  const int allowed = std::clamp(deadline - firstTime, 0, kLongestChain);
  std::vector<int> shape{in.time, in.pins, everySum ? 1 : 0, allowed};
  for (const Span& column : columns)
    shape.push_back(4 * column.time + (column.mayGenerate ? 2 : 0) + (column.mayStop ? 1 : 0));
  const auto [known, isNew] = known_.try_emplace(std::move(shape));
  if (isNew) known->second = bestPlan(columns, in, everySum, allowed);
  CarryPlan result = known->second;
  for (CarryPlan::Column& column : result.columns) {
    if (column.sumTime > 0) column.sumTime += firstTime;
  }
  return result;
}

}  // namespace fabc::arithmetic
