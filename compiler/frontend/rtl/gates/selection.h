// Builds nested `if`s and `case`s as one choice among their distinct values. A wide word goes
// through multiplexers of four inputs, which fill a 6-input LUT, and all its bits share the logic
// that encodes the conditions as selects.
#pragma once

#include "compiler/frontend/rtl/gates/lowering.h"

namespace fabc::rtl {

class Selection {
 public:
  Selection(const Op& op, Lowering& lowering);

  Signal needs() const;
  Literals build();

 private:
  /// It is either a decision with a branch for each arm, or one of the values.
  struct Branch {
    const Op* select = nullptr;
    std::vector<uint32_t> arms;
    int value = -1;  // none if nothing can observe it
  };
  /// A word that stands for some of the values, while one of those is chosen.
  struct Input {
    std::vector<int> values;
    Literals bits;
    const Op* home = nullptr;  // the statement that chooses the latest of them
  };
  /// A literal for each value, or none where the result does not matter.
  using Outcomes = std::vector<std::optional<Literal>>;

  uint32_t addBranch(const Op& select, size_t low, size_t depth);
  uint32_t addArm(const Signal& signal, const Op& select, size_t depth);
  void findSharedOperators();

  std::optional<Literal> decide(uint32_t branch, const Outcomes& outcomes);
  Literal decideByConditions(const Conditions& conditions, const Outcomes& arms);
  Literal decide(const Outcomes& outcomes) { return decide(root_, outcomes).value_or(Literal()); }
  /// Whether one of `yes` is chosen, given that one of `yes` or `no` is.
  Literal chooses(std::span<const Input> yes, std::span<const Input> no);
  /// An input that has the values of all, and no bits yet. The next gates are made for its line.
  Input merge(std::span<const Input> inputs);
  Input bitByBit(std::span<const Input> inputs, size_t width);
  Input fourWay(std::span<const Input> inputs, size_t width);
  Input choose(std::vector<Input> inputs, size_t width);
  /// Takes out the values that a register's reset and its hold choose, the outer one last.
  std::vector<Input> takeLoadControls(std::vector<Input>& inputs) const;
  Input shareOperator(const std::vector<int>& values);

  Lowering& lowering_;
  size_t width_;
  std::vector<Branch> branches_;
  std::vector<Signal> values_;
  std::vector<const Op*> homes_;  // for each value, the first statement that chooses it
  std::map<Signal, int> numbers_;
  /// Each lists values whose operators can be one, with its operands chosen.
  std::vector<std::vector<int>> shared_;
  std::vector<bool> isShared_;
  uint32_t root_;
};

}  // namespace fabc::rtl
