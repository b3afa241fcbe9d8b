// Rebuilds a gate from nodes that are there already, where that frees more gates than it takes.
#pragma once

#include "passes/optimize/cone.h"

namespace fabc::optimize {

class Resubstituter {
 public:
  explicit Resubstituter(Round& round) : round_(round), graph_(round.graph()), cone_(round) {}

  void improve();

 private:
  static constexpr size_t kLeaves = 8;
  using Table = uint64_t __attribute__((vector_size(32)));
  struct Divisor {
    Table table;
    Literal literal;
  };
  /// A node's readers are a list, newest first, whose links are twice a gate plus its side.
  struct Links {
    uint32_t firstReader = 0;
    std::array<uint32_t, 2> nextReader{};
    uint32_t visit = 0;
    uint32_t table = 0;
    int readersLost = 0;
  };

  void linkNewNodes();
  int countFreedGates();
  void addTable(uint32_t node, const Table& table);
  void addGate(uint32_t node);
  void collectDivisors();
  bool tryDivisor(const Table& target);
  bool tryProduct(const Table& target, bool inverted, int freed);
  bool tryPairInProduct(const Table& target, bool inverted);
  bool tryExclusiveOr(const Table& target);
  bool replace(std::initializer_list<Literal> operands, Recipe recipe);

  Round& round_;
  const Aig& graph_;
  Cone cone_;
  std::vector<Links> links_;
  uint32_t visit_ = 0;
  std::vector<Divisor> tables_;
  std::vector<Divisor> divisors_;
  std::vector<Divisor> covers_;  // the literals that are 1 wherever the target is
  std::vector<Divisor> others_;
};

}  // namespace fabc::optimize
