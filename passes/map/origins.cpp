#include "passes/map/origins.h"

namespace fabc::map {

Origins::Origins(const Netlist& netlist, const Aig& aig, const IdVector<CellId, Literal>& literals)
    : netlist_(netlist), aig_(aig), namesakes_(size_t{2} * aig.size()) {
  for (const CellId id : netlist.cells.ids()) {
    const Cell& cell = netlist.cells[id];
    const Literal literal = literals[id];
    if (!isNamed(literal) && (!cell.name.empty() || !cell.isWire() || namesake(literal) == nullptr))
      namesakes_[literal.code()] = id;
    if (!cell.isLut()) continue;
    if (cell.constraintSet.valid() && !cell.name.empty())
      regions_[literal.code()] |= netlist.constraints[cell.constraintSet].regions;
    // Gates are made in the order of the cells, so those up to this cell's own are its work.
    if (literal.node() >= makers_.size()) makers_.resize(literal.node() + 1, id);
  }
}

const Cell* Origins::namesake(Literal literal) const {
  const CellId cell = namesakes_[literal.code()];
  return cell.valid() ? &netlist_.cells[cell] : nullptr;
}

bool Origins::isNamed(Literal literal) const {
  const Cell* cell = namesake(literal);
  return cell != nullptr && !cell->name.empty();
}

const Cell* Origins::mainGate(uint32_t root, std::span<const uint32_t> leaves) const {
  // The cone of a table in a LUT may be large, and its nearest gates tell enough.
  constexpr size_t kMostNodes = 48;
  llvm::SmallVector<uint32_t, kMostNodes + 2> inside{root};
  llvm::SmallVector<CellId, kMostNodes> voters;
  llvm::SmallVector<std::pair<const Cell*, int>, 8> votes;
  for (size_t next = 0; next < std::min(inside.size(), kMostNodes); ++next) {
    const uint32_t node = inside[next];
    for (const uint32_t operand : {aig_[node].left.node(), aig_[node].right.node()}) {
      if (aig_.isAnd(operand) && !llvm::is_contained(leaves, operand) &&
          !llvm::is_contained(inside, operand))
        inside.push_back(operand);
    }
    // A kept wire stands at its declaration, and an exclusive-or of three nodes is one gate.
    const Cell& gate = maker(node);
    if (gate.isWire() || !gate.loc.valid() || llvm::is_contained(voters, makers_[node])) continue;
    voters.push_back(makers_[node]);
    auto* line = llvm::find_if(votes, [&](const auto& vote) {
      return vote.first->loc.line == gate.loc.line && vote.first->loc.file == gate.loc.file;
    });
    ++(line != votes.end() ? *line : votes.emplace_back(&gate, 0)).second;
  }
  if (votes.empty()) return nullptr;
  return std::max_element(votes.begin(), votes.end(), llvm::less_second())->first;
}

}  // namespace fabc::map
