#include "compiler/frontend/inference/choices.h"

#include <bit>

namespace fabc::inference {
namespace {

bool isPlainAnd(const Aig& aig, Literal literal) {
  return aig.isAnd(literal.node()) && !aig.isBarrier(literal.node());
}

/// Some of the signals that must be 1 for `condition` to be.
LiteralList impliedBy(const Aig& aig, Literal condition) {
  constexpr size_t kMostImplied = 32;
  LiteralList implied{condition};
  for (size_t i = 0; i < implied.size() && implied.size() < kMostImplied; ++i) {
    const Literal known = implied[i];
    if (!known.inverted() && isPlainAnd(aig, known))
      implied.append({aig[known.node()].left, aig[known.node()].right});
  }
  return implied;
}

}  // namespace

Literal allOf(Aig& aig, std::span<const Literal> operands) {
  if (operands.size() <= 1) return operands.empty() ? kTrue : operands[0];
  const size_t half = std::bit_ceil(operands.size()) / 2;
  const Literal first = allOf(aig, operands.first(half));
  return aig.makeAnd(first, allOf(aig, operands.subspan(half)));
}

Literal anyOf(Aig& aig, std::span<const Literal> operands) {
  Literals absent;
  for (const Literal operand : operands) absent.push_back(!operand);
  llvm::sort(absent);
  absent.erase(std::unique(absent.begin(), absent.end()), absent.end());
  return !allOf(aig, absent);
}

Literal mux(Aig& aig, Literal condition, Literal yes, Literal no) {
  if (yes == no) return yes;
  if (yes.node() == 0) return aig.makeAnd(!condition, no ^ yes.inverted()) ^ yes.inverted();
  if (no.node() == 0) return aig.makeAnd(condition, yes ^ no.inverted()) ^ no.inverted();
  const Literal otherwise = aig.makeAnd(!condition, no);  // first, whatever the compiler
  return aig.makeOr(aig.makeAnd(condition, yes), otherwise);
}

llvm::SmallVector<Choice, 2> choicesOf(const Aig& aig, Literal literal) {
  if (!isPlainAnd(aig, literal)) return {};
  const bool inverted = literal.inverted();
  const Literal left = aig[literal.node()].left;
  const Literal right = aig[literal.node()].right;
  llvm::SmallVector<Choice, 2> choices;
  if (left.inverted() && right.inverted() && isPlainAnd(aig, left) && isPlainAnd(aig, right)) {
    const Aig::Node& a = aig[left.node()];
    const Aig::Node& b = aig[right.node()];
    for (const auto& [select, yes] : {std::pair{a.left, a.right}, std::pair{a.right, a.left}}) {
      if (b.left != !select && b.right != !select) continue;
      const Literal no = b.left == !select ? b.right : b.left;
      choices.push_back(select.inverted() ? Choice{!select, no ^ !inverted, yes ^ !inverted}
                                          : Choice{select, yes ^ !inverted, no ^ !inverted});
    }
  }
  if (!choices.empty()) return choices;
  return {{left, right ^ inverted, Literal::constant(inverted)},
          {right, left ^ inverted, Literal::constant(inverted)}};
}

Loading withoutHold(Aig& aig, Literal value, Literal held, int depth) {
  if (value == held) return {kFalse, held};
  if (depth == 0) return {kTrue, value};
  for (const Choice& choice : choicesOf(aig, value)) {
    const Loading yes = withoutHold(aig, choice.yes, held, depth - 1);
    const Loading no = withoutHold(aig, choice.no, held, depth - 1);
    if (yes.load == kTrue && no.load == kTrue) continue;
    const Literal load = mux(aig, choice.condition, yes.load, no.load);
    if (yes.load == kFalse || no.load == kFalse)
      return {load, yes.load == kFalse ? no.data : yes.data};
    return {load, mux(aig, choice.condition, yes.data, no.data)};
  }
  return {kTrue, value};
}

Literal assuming(const Aig& aig, Literal value, Literal condition) {
  const LiteralList implied = impliedBy(aig, condition);
  const auto isSettled = [&](const Choice& choice) {
    return llvm::is_contained(implied, choice.condition) ||
           llvm::is_contained(implied, !choice.condition);
  };
  while (value.node() != 0) {
    if (llvm::is_contained(implied, value)) return kTrue;
    if (llvm::is_contained(implied, !value)) return kFalse;
    const llvm::SmallVector<Choice, 2> choices = choicesOf(aig, value);
    const auto* const settled = llvm::find_if(choices, isSettled);
    if (settled == choices.end()) break;
    value = llvm::is_contained(implied, settled->condition) ? settled->yes : settled->no;
  }
  return value;
}

}  // namespace fabc::inference
