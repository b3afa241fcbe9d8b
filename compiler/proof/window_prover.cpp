#include "compiler/proof/window_prover.h"

#include <cadical.hpp>

#include "compiler/proof/sat_oracle.h"

namespace fabc {
namespace {

using Role = Window::Role;

/// Loading clauses costs more than solving them, and most proofs need only the nearest logic.
constexpr size_t kNearCells = 16;

}  // namespace

WindowProver::WindowProver(const Window& window)
    : window_(window), network_(window.network()), solver_(std::make_unique<CaDiCaL::Solver>()) {
  solver_->set("quiet", 1);
  solver_->set("profile", 0);
  for (const CellId lut : window.fanout()) define(lut);
  requireVisibleFlip();
  defineCones(kNearCells);
}

WindowProver::~WindowProver() = default;

int WindowProver::variableOf(CellId cell) {
  int& number = variables_[cell.index()].number;
  if (number == 0) number = ++variableCount_;
  return number;
}

WindowProver::Pins WindowProver::variablesOf(const CellList& cells) {
  Pins pins;
  for (const CellId cell : cells) pins.push_back(variableOf(cell));
  return pins;
}

void WindowProver::addClause(std::initializer_list<int> literals) {
  for (const int literal : literals) solver_->add(literal);
  solver_->add(0);
}

void WindowProver::addLut(const Covers& covers, const Pins& inputs, int output, int condition) {
  for (const int value : {0, 1}) {
    for (const Cube& cube : covers[value]) {
      for (unsigned left = cube.care; left != 0; left &= left - 1) {
        const int pin = __builtin_ctz(left);
        solver_->add(((cube.value >> pin) & 1) != 0 ? -inputs[pin] : inputs[pin]);
      }
      if (condition != 0) solver_->add(-condition);
      addClause({value != 0 ? output : -output});
    }
  }
}

void WindowProver::define(CellId lut) {
  const int output = variableOf(lut);
  if (std::exchange(variables_[lut.index()].defined, true)) return;
  addLut(network_[lut].covers(), variablesOf(network_[lut].inputs), output);
}

void WindowProver::defineOutside(CellId input) {
  CellList pending{input};
  while (!pending.empty()) {
    const CellId cell = pending.pop_back_val();
    if (!network_[cell].isLut || window_.role(cell) == Role::Leaf ||
        variables_.lookup(cell.index()).defined)
      continue;
    define(cell);
    if (window_.role(cell) == Role::Outside) pending.append(network_[cell].inputs);
  }
}

void WindowProver::defineCones(size_t most) {
  for (; conesDefined_ < std::min(most, window_.fanin().size()); ++conesDefined_) {
    const CellId cell = window_.fanin()[conesDefined_];
    if (window_.role(cell) == Role::Cone) define(cell);
  }
}

/// A second copy of the fan-out reads the LUT inverted, and some root must differ in it.
void WindowProver::requireVisibleFlip() {
  if (window_.role(window_.lut()) == Role::Root) return;
  llvm::DenseMap<uint32_t, int> flipped;
  flipped[window_.lut().index()] = -variableOf(window_.lut());
  llvm::SmallVector<int, 32> differences;
  for (const CellId lut : std::span(window_.fanout()).subspan(1)) {
    Pins inputs;
    for (const CellId input : network_[lut].inputs)
      inputs.push_back(window_.role(input) == Role::Open ? flipped[input.index()]
                                                         : variableOf(input));
    const int fresh = ++variableCount_;
    if (window_.role(lut) == Role::Open) {
      addLut(network_[lut].covers(), inputs, flipped[lut.index()] = fresh);
    } else {
      addLut(network_[lut].covers(), inputs, -variableOf(lut), fresh);
      differences.push_back(fresh);
    }
  }
  for (const int difference : differences) solver_->add(difference);
  solver_->add(0);
}

Verdict WindowProver::check(const Rewrite& rewrite, int conflictLimit) {
  for (const CellId input : rewrite.inputs) defineOutside(input);
  const int disagrees = ++variableCount_;
  addLut(coversOf(rewrite.function), variablesOf(rewrite.inputs), -variableOf(window_.lut()),
         disagrees);
  while (true) {
    solver_->assume(disagrees);
    solver_->limit("conflicts", conflictLimit);
    const int answer = solver_->solve();
    if (answer == kUnsatisfiable) return Verdict::Equivalent;
    if (answer != kSatisfiable) return Verdict::Undecided;
    if (conesDefined_ == window_.fanin().size()) return Verdict::Different;
    defineCones(SIZE_MAX);
  }
}

std::optional<bool> WindowProver::witness(CellId leaf) const {
  const int number = variables_.lookup(leaf.index()).number;
  if (number == 0 || number > solver_->vars()) return std::nullopt;
  return solver_->val(number) > 0;
}

}  // namespace fabc
