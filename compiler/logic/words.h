// Exact integer arithmetic on signals, built as gates.
#pragma once

#include "compiler/logic/arithmetic/gates.h"
#include "compiler/logic/arithmetic/word.h"

namespace fabc {

/// Terms that are gathered to be added at once, and what the word that they make will be like.
struct PendingSum {
  std::vector<Term> terms;
  size_t width = 0;
  bool isSigned = false;
  double bound = 0;

  static PendingSum of(Word word);
};

/// Thrown when a netlist has taken more steps to build than it may.
struct OutOfSteps : std::exception {};

/// Results are exact in their lowest `needed` bits, and higher bits may be left out. Keep one of
/// these for a graph, since it learns when each signal arrives.
class WordOps {
 public:
  static constexpr size_t kAll = SIZE_MAX / 4;
  static constexpr size_t kMostSteps = 3'000'000;

  explicit WordOps(Aig& aig, size_t mostSteps = kMostSteps,
                   arithmetic::Hardware* hardware = nullptr)
      : gates_(aig, hardware), mostSteps_(mostSteps) {}

  /// Counts steps before the work is done, so that too much is refused at once. A gate is one step.
  void charge(double steps);

  /// The estimated number of LUTs between the graph's inputs and the signal.
  int arrival(Literal signal) { return gates_.arrival(signal); }
  /// Lets the next sums and comparisons arrive as late as this, where that saves LUTs.
  void setDeadline(int time) { gates_.carries().deadline = time; }

  /// Applies any binary operator of the language but `&&` and `||`.
  Word apply(std::string_view op, const Word& a, const Word& b, size_t needed);
  /// Applies `&`, `|` or `^` over all the bits.
  Literal reduce(char op, const Word& word);
  /// The lowest `width` bits of the sum, with one carry chain however many terms there are.
  Word sumOf(std::span<const Term> terms, size_t width);
  Word select(Literal condition, const Word& yes, const Word& no, size_t needed = kAll);
  /// Element `index` of those of `width` bits in `word`, or 0 past the last.
  Word pick(const Word& word, size_t width, const Word& index);

  /// These are `+`, `-` and `*` as `apply` has them, but no gate is made before `total`.
  PendingSum add(PendingSum a, PendingSum b, bool subtract, size_t needed);
  PendingSum multiply(Word a, Word b, size_t needed);
  Word total(const PendingSum& sum);

 private:
  Word bitwise(char op, const Word& a, const Word& b, size_t needed);
  Word divide(const Word& a, const Word& b, bool remainder);
  Word shift(const Word& word, const Word& amount, bool left, size_t needed);
  Literal equal(const Word& a, const Word& b);
  Literal less(const Word& a, const Word& b);

  arithmetic::Gates gates_;
  size_t mostSteps_;
  double steps_ = 0;
};

}  // namespace fabc
