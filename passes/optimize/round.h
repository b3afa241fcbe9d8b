// One round of optimisation, which copies the graph gate by gate and may replace each copy.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include "compiler/proof/gate_log.h"
#include "passes/optimize/labels.h"
#include "passes/optimize/logic.h"

namespace fabc::optimize {

/// The copy only grows, and a replacement reads only older nodes, so no loop can form. A replaced
/// gate stays in it as a choice, which nothing reads.
class Round {
 public:
  struct Node {
    /// Counts live readers, with those that are yet to be copied.
    int readers = 0;
    /// How many readers it may be expected to have if it is used at all.
    int fanout = 0;
    /// The gate that this node replaced, in the phase that equals it; or the constant.
    Literal choice;
    std::optional<Literal> standIn;
    /// A bit for each literal that it is ANDed with, which spares most searches of the hash table.
    uint64_t partners = 0;
    CellId maker;
    /// Whether it feeds a clock or an asynchronous reset, where a new hazard would act.
    bool isFrozen = false;
  };

  Round(const Logic& logic, int lutSize, GateLog& log);

  /// Calls each improver in turn on the copy of each gate, for as long as that may be replaced.
  void run(std::initializer_list<llvm::function_ref<void()>> improvers);

  const Logic& logic() const { return logic_; }
  int lutSize() const { return lutSize_; }
  const Aig& graph() const { return copy_; }
  bool isGate(uint32_t node) const { return copy_.isAnd(node) && !copy_.isBarrier(node); }
  const Node& operator[](uint32_t node) const { return nodes_[node]; }
  const Label& label(uint32_t node) const { return labels_[node]; }
  Literal copyOf(Literal original) const { return copies_[original.node()] ^ original.inverted(); }
  std::optional<Literal> findAnd(Literal a, Literal b) const;

  /// The gate at hand, in the graph that is being copied.
  uint32_t original() const { return static_cast<uint32_t>(copies_.size() - 1); }
  /// Its copy, or what last replaced that.
  uint32_t current() const { return copies_.back().node(); }
  /// The LUTs on the longest path before this round, and on the longest through the gate at hand.
  int longestPath() const { return paths_.longest; }
  int originalPath() const { return paths_.through[original()]; }
  /// The latter, with the replacements so far.
  int currentPath() const { return labels_[current()].depth + paths_.after[original()]; }

  /// Replaces `current()` by a recipe that equals it for every value of `leaves`, unless the recipe
  /// would read it.
  void replace(std::span<const uint32_t> leaves, std::span<const uint32_t> operands,
               const Recipe& recipe);

 private:
  Literal resolved(Literal literal) const;
  void copy(uint32_t node, bool isFrozen);
  void adoptNewNodes();
  void expectFanout(uint32_t node, int fanout);
  void addReaders(uint32_t node, int count);

  const Logic& logic_;
  int lutSize_;
  GateLog& log_;
  std::vector<int> fanouts_;  // in `logic_`
  HardPaths hardPaths_;       // in `logic_`
  PathLengths paths_;
  Aig copy_;
  std::vector<Literal> copies_;
  std::vector<Node> nodes_;
  std::vector<Label> labels_;
  uint32_t firstNew_ = 0;
  std::vector<Literal> made_;
  std::vector<uint32_t> pending_;
};

/// The gates of `scratch` that `result` needs, with its inputs as the operands.
Recipe recipeOf(const Aig& scratch, Literal result);

}  // namespace fabc::optimize
