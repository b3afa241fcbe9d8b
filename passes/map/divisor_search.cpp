#include "passes/map/divisor_search.h"

#include <llvm/ADT/STLExtras.h>

namespace fabc::map {
namespace {

constexpr size_t kMostConeLuts = 24;
constexpr size_t kSharedLeafCost = 3;
constexpr size_t kMostWindowNets = 64;
constexpr size_t kReadersScanned = 24;
constexpr int kMostClashes = 60;
/// The effort of one search, in divisors tried. A check on all patterns counts for many.
constexpr int kSearchWork = 3000;
constexpr int kCheckWork = 700;

constexpr uint32_t kBlockStride = 43;  // odd, so that it comes to every block

/// Visits each row of a table over `inputs` that some of the `patterns` are on, with one of those.
void forEachRow(const LutCone& cone, std::span<const CellId> inputs, const PatternBlock& patterns,
                uint32_t row, llvm::function_ref<void(uint32_t, uint32_t)> visit) {
  if (!patterns.any()) return;
  if (inputs.empty()) return visit(row, patterns.first());
  for (const uint32_t bit : {0, 1}) {
    forEachRow(cone, inputs.first(inputs.size() - 1), patterns.where(cone[inputs.back()], bit != 0),
               2 * row + bit, visit);
  }
}

}  // namespace

/// Opens the leaf that adds fewest others, which follows paths that meet again. Leaves with few
/// readers come first, since they are the likeliest to be saved.
DivisorSearch::Leaves DivisorSearch::findLeaves() {
  Leaves leaves;
  const auto isNew = [&](CellId cell) { return seenIn_[cell] != windows_; };
  const auto open = [&](CellId lut) {
    for (const CellId input : network_[lut].inputs) {
      if (std::exchange(seenIn_[input], windows_) != windows_) leaves.push_back(input);
    }
  };
  ++windows_;
  open(lut_);
  for (size_t opened = 1; opened < kMostConeLuts; ++opened) {
    CellId* best = nullptr;
    std::pair<size_t, size_t> least{SIZE_MAX, 0};
    for (CellId& leaf : leaves) {
      const LutNetwork::Node& node = network_[leaf];
      if (!node.isLut || node.isKept) continue;
      const size_t added = llvm::count_if(node.inputs, isNew);
      const std::pair cost{added + (node.fanout() > 1 ? kSharedLeafCost : 0), node.fanout()};
      if (leaves.size() + added > LutCone::kMostLeaves + 1 || cost >= least) continue;
      best = &leaf;
      least = cost;
    }
    if (best == nullptr) break;
    const CellId lut = *best;
    leaves.erase(best);
    open(lut);
  }
  return leaves;
}

void DivisorSearch::addSideNets(const IdVector<CellId, bool>& isSettled) {
  const auto isInside = [&](CellId cell) { return cone_.has(cell); };
  for (size_t next = 0; next < nets().size(); ++next) {
    const std::span<const CellId> readers = network_[nets()[next]].readers;
    for (const CellId reader : readers.first(std::min(readers.size(), kReadersScanned))) {
      if (nets().size() >= kMostWindowNets) return;
      if (isSettled[reader] && !isInside(reader) &&
          llvm::all_of(network_[reader].inputs, isInside) && !network_[reader].isKept)
        cone_.add(reader);
    }
  }
}

void DivisorSearch::focus(CellId lut, const IdVector<CellId, bool>& isSettled) {
  lut_ = lut;
  isSimulated_ = false;
  const Leaves leaves = findLeaves();
  cone_.reset({leaves.data(), leaves.size()});
  cone_.add(lut);
  addSideNets(isSettled);
}

std::optional<DivisorSearch::Clash> DivisorSearch::findClash(std::span<const CellId> inputs,
                                                             const PatternBlock& zeros,
                                                             const PatternBlock& ones) const {
  if (!zeros.any() || !ones.any()) return std::nullopt;
  if (inputs.empty()) return Clash{zeros.first(), ones.first()};
  const PatternBlock& input = cone_[inputs[0]];
  // Clashes from different rows rule out more divisors than those from one.
  const bool start = ((clashes_ >> (inputs.size() % 4)) & 1) != 0;
  for (const bool value : {start, !start}) {
    if (const auto clash =
            findClash(inputs.subspan(1), zeros.where(input, value), ones.where(input, value)))
      return clash;
  }
  return std::nullopt;
}

/// Puts two values of the leaves among the random ones.
void DivisorSearch::learn(Clash leafValues) {
  for (const uint32_t values : leafValues) {
    const uint32_t pattern = lessons_++ % PatternBlock::kSize;
    for (size_t i = 0; i < cone_.leaves().size(); ++i)
      cone_[cone_.leaves()[i]].set(pattern, ((values >> i) & 1) != 0);
  }
  cone_.simulate();
}

/// The leaves that are reached if the inputs that the LUT already has are not opened.
DivisorSearch::Leaves DivisorSearch::nearLeaves(const CellList& inputs) const {
  Leaves near;
  llvm::SmallVector<CellId, kMostWindowNets> reached(inputs.begin(), inputs.end());
  reached.push_back(lut_);
  for (size_t next = 0; next < reached.size(); ++next) {
    const CellId cell = reached[next];
    if (llvm::is_contained(cone_.leaves(), cell) ||
        (next < inputs.size() && llvm::is_contained(network_[lut_].inputs, cell))) {
      near.push_back(cell);
      continue;
    }
    for (const CellId input : network_[cell].inputs) {
      if (!llvm::is_contained(reached, input)) reached.push_back(input);
    }
  }
  return near;
}

std::optional<DivisorSearch::Clash> DivisorSearch::tabulate(std::span<const CellId> leaves,
                                                            Rewrite& rewrite) {
  check_.reset(leaves);
  check_.add(lut_);
  for (const CellId input : rewrite.inputs) check_.add(input);
  // The table takes each row on which the LUT can be 1. It is right if no pattern on such a row
  // makes the LUT 0, so all blocks are checked after the last change.
  rewrite.function = TruthTable(static_cast<int>(rewrite.inputs.size()));
  llvm::SmallVector<uint32_t, 64> witnesses(rewrite.function.rows());
  const std::span<const CellId> inputs(rewrite.inputs.data(), rewrite.inputs.size());
  for (uint32_t block = 0, agreeing = 0; agreeing < check_.blocks(); ++agreeing) {
    check_.simulateBlock(block);
    const uint32_t first = block * PatternBlock::kSize;
    PatternBlock values = check_.evaluate(rewrite.function, rewrite.inputs);
    if (const PatternBlock missed = check_[lut_].where(values, false); missed.any()) {
      forEachRow(check_, inputs, missed, 0, [&](uint32_t row, uint32_t pattern) {
        rewrite.function.set(row);
        witnesses[row] = first + pattern;
      });
      values = check_.evaluate(rewrite.function, rewrite.inputs);
      agreeing = 0;
    }
    if (const PatternBlock wrong = values.where(check_[lut_], false); wrong.any()) {
      uint32_t row = 0;
      for (const CellId input : llvm::reverse(inputs))
        row = 2 * row + (check_[input].get(wrong.first()) ? 1 : 0);
      return Clash{first + wrong.first(), witnesses[row]};
    }
    // The last blocks are as likely as the first to hold a new row, so the order is scattered.
    block = (block + kBlockStride) % check_.blocks();
  }
  return std::nullopt;
}

std::optional<Rewrite> DivisorSearch::over(const CellList& inputs) {
  Rewrite rewrite{lut_, inputs};
  const Leaves near = nearLeaves(inputs);
  if (near.size() >= cone_.leaves().size() || tabulate({near.data(), near.size()}, rewrite)) {
    if (const std::optional<Clash> clash = tabulate(cone_.leaves(), rewrite)) {
      if (isSimulated_) learn(*clash);
      return std::nullopt;
    }
  }
  dropRedundantInputs(rewrite.inputs, rewrite.function);
  return rewrite;
}

/// Either finds the LUT's new form, or notes a clash that rules these inputs out.
bool DivisorSearch::tryInputs() {
  const auto clashNow = [&] {
    return findClash({inputs_.data(), inputs_.size()},
                     PatternBlock::all(true).where(cone_[lut_], false), cone_[lut_]);
  };
  std::optional<Clash> clash = clashNow();
  if (!clash) {
    workLeft_ -= kCheckWork;
    found_ = over(inputs_);
    if (found_) return true;
    clash = clashNow();
  }
  if (!clash || clashes_ == kMostClashes) {
    workLeft_ = 0;
    return false;
  }
  bool isResolved = false;
  for (size_t i = 0; i < divisors_.size(); ++i) {
    const PatternBlock& values = cone_[divisors_[i]];
    const bool separates = values.get((*clash)[0]) != values.get((*clash)[1]);
    separated_[i] |= static_cast<uint64_t>(separates) << clashes_;
    isResolved |= separates;
  }
  ++clashes_;
  workLeft_ = isResolved ? workLeft_ - static_cast<int>(divisors_.size()) : 0;
  return false;
}

/// Adds up to `more` divisors to the inputs. Some divisor must resolve the first clash that is
/// left.
bool DivisorSearch::extend(size_t more) {
  const auto clashesLeft = [&] {
    uint64_t left = (uint64_t{1} << clashes_) - 1;
    for (const size_t pick : picks_) left &= ~separated_[pick];
    return left;
  };
  if (clashesLeft() == 0 && tryInputs()) return true;
  if (more == 0) return false;
  uint64_t left = clashesLeft();
  workLeft_ -= static_cast<int>(divisors_.size());
  for (size_t i = 0; i < divisors_.size() && workLeft_ > 0; ++i) {
    if (((more == 1 ? left : left & (0 - left)) & ~separated_[i]) != 0) continue;
    picks_.push_back(i);
    inputs_.push_back(divisors_[i]);
    if (extend(more - 1)) return true;
    picks_.pop_back();
    inputs_.pop_back();
    left = clashesLeft();
  }
  return false;
}

std::optional<Rewrite> DivisorSearch::find(const CellList& kept, std::span<const CellId> divisors,
                                           size_t most) {
  if (!std::exchange(isSimulated_, true)) {
    for (const CellId leaf : cone_.leaves()) {
      for (uint64_t& word : cone_[leaf].words) word = random_.next();
    }
    cone_.simulate();
  }
  divisors_ = divisors;
  separated_.assign(divisors.size(), 0);
  picks_.clear();
  inputs_ = kept;
  clashes_ = 0;
  workLeft_ = kSearchWork;
  for (size_t more = std::min<size_t>(most, 1); more <= most && workLeft_ > 0; ++more) {
    if (extend(more)) return found_;
  }
  return std::nullopt;
}

}  // namespace fabc::map
