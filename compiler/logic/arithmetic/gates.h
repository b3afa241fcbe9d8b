// Makes gates, and estimates how many LUTs deep each signal will lie once it is mapped.
#pragma once

#include <array>

#include "compiler/logic/aig.h"
#include "compiler/logic/arithmetic/carry_plan.h"
#include "compiler/logic/arithmetic/hardware.h"

namespace fabc::arithmetic {

/// The inputs of the LUT that the arithmetic is shaped for.
constexpr int kPins = 6;

class Gates {
 public:
  explicit Gates(Aig& aig, Hardware* hardware = nullptr) : aig_(aig), hardware_(hardware) {}

  Literal both(Literal a, Literal b) { return aig_.makeAnd(a, b); }
  Literal either(Literal a, Literal b) { return aig_.makeOr(a, b); }
  /// Shares its gates with the AND and the OR of the two, which a carry needs.
  Literal differ(Literal a, Literal b);
  Literal mux(Literal condition, Literal yes, Literal no);
  /// Applies `&`, `|` or `^`.
  Literal apply(char op, Literal a, Literal b);

  /// Applies `&`, `|` or `^` over all the operands, earliest first and a LUT at a time.
  Literal reduce(char op, std::span<const Literal> operands);
  /// Whether the two rows, which are equally long, agree in every bit.
  Literal equal(std::span<const Literal> a, std::span<const Literal> b);

  /// The estimated number of LUTs between the graph's inputs and the signal.
  int arrival(Literal signal);
  /// Tells the estimate that the signal is the output of a LUT at that depth.
  void settle(Literal signal, int time);
  /// Tells the estimate that an input of the graph, which no gate reads yet, arrives this late.
  void delay(Literal input, int time);

  CarryPlanner& carries() { return carries_; }
  /// It is null if there are only gates.
  Hardware* hardware() const { return hardware_; }

 private:
  /// One cut for each node, grown greedily.
  struct Cone {
    int time = 0;
    int size = 0;  // 0 if no reader can take the node into its own LUT
    std::array<uint32_t, kPins> leaves{};
  };

  /// A signal that its reader's LUT can compute for itself from so many pins.
  struct Operand {
    Literal signal;
    int time = 0;
    int pins = 1;
  };

  Cone coneOf(uint32_t node) const;
  Literal reduce(char op, std::vector<Operand> operands);
  Literal balanced(char op, std::span<const Operand> operands);

  Aig& aig_;
  Hardware* hardware_;
  CarryPlanner carries_;
  std::vector<Cone> cones_;  // by node, as far as has been asked
};

}  // namespace fabc::arithmetic
