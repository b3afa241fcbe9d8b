// Builds multiplexers in an and-inverter graph, and takes them apart again.
#pragma once

#include "compiler/logic/aig.h"

namespace fabc::inference {

using Literals = std::vector<Literal>;

inline constexpr Literal kTrue = Literal::constant(true);
inline constexpr Literal kFalse = Literal::constant(false);

/// The AND of all, as a tree over their order, so that lists that start alike share gates.
Literal allOf(Aig& aig, std::span<const Literal> operands);
inline Literal allOf(Aig& aig, const LiteralList& operands) {
  return allOf(aig, std::span(operands.data(), operands.size()));
}
Literal anyOf(Aig& aig, std::span<const Literal> operands);
Literal mux(Aig& aig, Literal condition, Literal yes, Literal no);

struct Choice {
  Literal condition;
  Literal yes;
  Literal no;
};

/// The ways to see a gate as a choice. A multiplexer has one, and an exclusive OR has two. So has
/// any other gate, either operand of which chooses between the other and a constant.
llvm::SmallVector<Choice, 2> choicesOf(const Aig& aig, Literal literal);

/// A signal as `load ? data : held`.
struct Loading {
  Literal load;
  Literal data;
};

/// Looks for `held` among the choices at the top of `value`, at most `depth` choices down.
Loading withoutHold(Aig& aig, Literal value, Literal held, int depth);
constexpr int kDeepestHold = 4;

/// A signal that equals `value` while `condition` holds, without the choices that this settles.
Literal assuming(const Aig& aig, Literal value, Literal condition);

}  // namespace fabc::inference
