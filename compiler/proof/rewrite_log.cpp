#include "compiler/proof/rewrite_log.h"

#include "compiler/logic/lut_cone.h"
#include "compiler/logic/lut_hasher.h"
#include "compiler/proof/window_prover.h"

namespace fabc {
namespace {

constexpr uint32_t kRowsInNumber = 32;

/// A step is its kind, then its reach, its select or its counted leaves, and then its rewrites. A
/// rewrite is its LUT, its width, its inputs and its rows.
enum StepKind : uint32_t { kInWindow, kWhileLow, kWhileHigh, kByTables };

class Replayer {
 public:
  Replayer(const Netlist& netlist, int conflictLimit)
      : network_(netlist), window_(network_), cone_(network_), conflictLimit_(conflictLimit) {}

  bool run(std::span<const uint32_t> step) {
    if (step.size() < 2) return false;
    rest_ = step.subspan(2);
    if (step[0] == kInWindow) return runInWindow(step[1]);
    if (step[0] == kByTables) return runByTables(step[1]);
    return step[0] <= kWhileHigh && step[1] < network_.size() &&
           runWhileHidden(CellId(step[1]), step[0] == kWhileHigh);
  }

  const LutNetwork& network() const { return network_; }
  size_t satCalls() const { return satCalls_; }

 private:
  std::optional<Rewrite> read() {
    if (rest_.size() < 2 || rest_[0] > network_.size() || rest_[1] > kMaxLutSize) return {};
    Rewrite rewrite{CellId(rest_[0]), {}, TruthTable(static_cast<int>(rest_[1]))};
    const size_t table = 2 + rest_[1];
    const size_t end = table + (rewrite.function.rows() + kRowsInNumber - 1) / kRowsInNumber;
    if (rest_.size() < end) return {};
    for (const uint32_t input : rest_.subspan(2, rest_[1])) {
      if (input >= network_.size() || input == rest_[0] ||
          llvm::is_contained(rewrite.inputs, CellId(input)))
        return {};
      rewrite.inputs.emplace_back(input);
    }
    for (uint32_t row = 0; row < rewrite.function.rows(); ++row) {
      if (((rest_[table + row / kRowsInNumber] >> (row % kRowsInNumber)) & 1) != 0)
        rewrite.function.set(row);
    }
    rest_ = rest_.subspan(end);
    return rewrite;
  }

  bool runInWindow(size_t reach) {
    const std::optional<Rewrite> rewrite = read();
    if (!rewrite || rewrite->lut.index() == network_.size() || !network_[rewrite->lut].isLut)
      return false;
    window_.focus(rewrite->lut, reach);
    ++satCalls_;
    return WindowProver(window_).check(*rewrite, conflictLimit_) == Verdict::Equivalent &&
           network_.apply(*rewrite);
  }

  bool runByTables(size_t leafCount) {
    if (leafCount > std::min(rest_.size(), LutCone::kMostLeaves)) return false;
    std::vector<CellId> leaves;
    for (const uint32_t leaf : rest_.first(leafCount)) {
      if (leaf >= network_.size()) return false;
      leaves.emplace_back(leaf);
    }
    rest_ = rest_.subspan(leafCount);
    const std::optional<Rewrite> rewrite = read();
    if (!rewrite || rewrite->lut.index() == network_.size() || !network_[rewrite->lut].isLut)
      return false;
    cone_.reset(leaves);
    if (!cone_.add(rewrite->lut) ||
        !llvm::all_of(rewrite->inputs, [&](CellId input) { return cone_.add(input); }))
      return false;
    for (uint32_t block = 0; block < cone_.blocks(); ++block) {
      cone_.simulateBlock(block);
      if (cone_.evaluate(rewrite->function, rewrite->inputs) != cone_[rewrite->lut]) return false;
    }
    return network_.apply(*rewrite);
  }

  /// Hidden LUTs may do anything while the select is idle. Hashing settles the other case.
  bool runWhileHidden(CellId select, bool idle) {
    std::vector<CellId> hidden = hiddenWhile(network_, select, idle);
    std::sort(hidden.begin(), hidden.end());
    LutHasher hasher;
    llvm::DenseMap<uint32_t, Literal> active{{select.index(), Literal::constant(!idle)}};
    const auto hash = [&](const CellList& inputs, const TruthTable& function) {
      LiteralList literals;
      for (const CellId input : inputs)
        literals.push_back(active.try_emplace(input.index(), hasher.addInput()).first->second);
      return hasher.add(function, literals);
    };
    const auto wasCleared = [&](CellId cell) {
      return network_[cell].isLut && network_[cell].inputs.empty();
    };
    while (!rest_.empty()) {
      const std::optional<Rewrite> rewrite = read();
      if (!rewrite || llvm::any_of(rewrite->inputs, wasCleared)) return false;
      const Literal result = hash(rewrite->inputs, rewrite->function);
      if (rewrite->lut.index() == network_.size()) {
        active[rewrite->lut.index()] = result;
      } else if (!std::binary_search(hidden.begin(), hidden.end(), rewrite->lut) ||
                 result != hash(network_[rewrite->lut].inputs, network_[rewrite->lut].function)) {
        return false;
      }
      if (!network_.apply(*rewrite)) return false;
    }
    return true;
  }

  LutNetwork network_;
  Window window_;
  LutCone cone_;
  int conflictLimit_;
  size_t satCalls_ = 0;
  std::span<const uint32_t> rest_;  // of the present step
};

}  // namespace

void RewriteLog::push(const Rewrite& rewrite) {
  log_.steps.push(rewrite.lut.index());
  log_.steps.push(rewrite.function.inputs());
  for (const CellId input : rewrite.inputs) log_.steps.push(input.index());
  for (uint32_t row = 0; row < rewrite.function.rows(); row += kRowsInNumber)
    log_.steps.push(static_cast<uint32_t>(rewrite.function.words()[row / 64] >> (row % 64)));
}

void RewriteLog::addInWindow(size_t reach, const Rewrite& rewrite) {
  log_.steps.push(kInWindow);
  log_.steps.push(static_cast<uint32_t>(reach));
  push(rewrite);
  log_.steps.endList();
}

void RewriteLog::addWhileHidden(CellId select, bool idle, std::span<const Rewrite> rewrites) {
  log_.steps.push(idle ? kWhileHigh : kWhileLow);
  log_.steps.push(select.index());
  for (const Rewrite& rewrite : rewrites) push(rewrite);
  log_.steps.endList();
}

void RewriteLog::addByTables(std::span<const CellId> leaves, const Rewrite& rewrite) {
  log_.steps.push(kByTables);
  log_.steps.push(static_cast<uint32_t>(leaves.size()));
  for (const CellId leaf : leaves) log_.steps.push(leaf.index());
  push(rewrite);
  log_.steps.endList();
}

Replay replay(const Netlist& netlist, const RewriteSteps& log, int conflictLimit) {
  Replayer replayer(netlist, conflictLimit);
  for (const auto step : log.steps.ids()) {
    if (!replayer.run(log.steps[step])) return {{}, replayer.satCalls()};
  }
  Netlist result = netlist;
  replayer.network().writeTo(result);
  // The network does not see the paths through hard cells.
  if (result.count(CellKind::Hard) > 0 && hasLoop(result)) return {{}, replayer.satCalls()};
  return {withoutDeadLuts(std::move(result)), replayer.satCalls()};
}

}  // namespace fabc
