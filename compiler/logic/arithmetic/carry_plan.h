// Chooses the prefix structure of an adder or a comparator, in LUTs and before any gate is made.
#pragma once

#include <map>
#include <vector>

namespace fabc::arithmetic {

/// A run of columns, seen as whether it generates a carry and whether it passes one on.
struct Span {
  static constexpr int kNone = -1;

  /// When the later of its two signals arrives, in LUTs.
  int time = 0;
  /// False where constant operands leave that signal constant, so that it takes no pin.
  bool mayGenerate = true;
  bool mayStop = true;
  /// Its first column, and one past its last.
  int low = 0;
  int high = 0;
  /// The two spans that it joins, unless it is one column.
  int lower = kNone;
  int upper = kNone;
  /// It lies inside the LUTs of the span above it, so that using it takes LUTs of its own.
  bool isPart = false;

  int pins() const { return (mayGenerate ? 1 : 0) + (mayStop ? 1 : 0); }
  bool isColumn() const { return lower == kNone; }
};

struct CarryPlan {
  struct Column {
    /// The carry into this column is that into this span, passed through it.
    int span = Span::kNone;
    /// The span is one column, whose sum stands in for its carry and so saves that carry's LUT.
    bool throughSum = false;
    /// The carry into the span has no LUT of its own, and is made in the same one.
    bool extends = false;
    /// When the column's sum arrives, or 0 if that is not known.
    int sumTime = 0;
  };

  /// The columns come first, and every span follows those that it joins.
  std::vector<Span> spans;
  std::vector<Column> columns;
};

/// What the next LUT must read to know a carry.
struct Carry {
  int time = 0;
  int pins = 0;
};

/// Remembers its plans, since a design has many adders of few shapes.
class CarryPlanner {
 public:
  /// Takes the fewest LUTs that it can find at or near the least depth. Unless `everySum`, only the
  /// last column's sum is wanted.
  CarryPlan plan(std::vector<Span> columns, Carry in, bool everySum);

 /// Sums that arrive by this time are as good as earlier ones, so plans until then go by size alone.
  int deadline = 0;

 private:
  std::map<std::vector<int>, CarryPlan> known_;
};

}  // namespace fabc::arithmetic
