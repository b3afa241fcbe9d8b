#include "compiler/analysis/factor.h"
#include "passes/map/cut_mapper.h"
#include "passes/map/map.h"

namespace fabc {
namespace {

class Remapper {
 public:
  Remapper(const Netlist& source, int lutSize)
      : source_(source),
        lutSize_(lutSize),
        literals_(buildNetlist(aig_, source)),
        cellOf_(size_t{2} * aig_.size()),
        namesake_(cellOf_.size()) {}

  Netlist run() {
    mapped_ = {.name = source_.name, .outputs = source_.outputs, .cellNames = source_.cellNames};
    for (const CellId id : source_.cells.ids()) {
      const Cell& cell = source_.cells[id];
      CellId& namesake = namesake_[literals_[id].code()];
      if (!namesake.valid() || source_.cells[namesake].name.empty()) namesake = id;
      if (!cell.isLut()) cellOf_[literals_[id].code()] = mapped_.cells.add(cell);
    }
    const IdRange<CellId> leaves = mapped_.cells.ids();
    std::vector<Literal> roots;
    forEachSink(leaves, [&](CellId& driver) { roots.push_back(literals_[driver]); });
    cuts_ = chooseCuts(aig_, roots, lutSize_);
    buildCover(roots);
    forEachSink(leaves, [&](CellId& driver) { driver = cellOf_[literals_[driver].code()]; });
    // A cut can have leaves that its function ignores, which may leave a mere buffer.
    return keepStructure(mapped_, lutSize_);
  }

 private:
  template <class Visit>
  void forEachSink(IdRange<CellId> leaves, Visit visit) {
    for (OutputPort& port : mapped_.outputs) visit(port.driver);
    for (const CellId leaf : leaves) {
      for (CellId& input : mapped_.cells[leaf].inputs) visit(input);
    }
  }

  /// A LUT can read either phase of a node, so only outputs and flip-flops force one.
  void buildCover(std::span<const Literal> roots) {
    std::vector<bool> wanted(cellOf_.size(), false);
    std::vector<bool> read(aig_.size(), false);
    for (const Literal root : roots) wanted[root.code()] = read[root.node()] = true;
    for (uint32_t node = aig_.size(); node-- > 0;) {
      if (!read[node]) continue;
      for (const uint32_t leaf : cuts_[Id<Aig>(node)]) read[leaf] = true;
    }
    for (uint32_t node = 0; node < aig_.size(); ++node) {
      if (!read[node]) continue;
      const Literal plain(node, false);
      if (aig_.isAnd(node) && !wanted[plain.code()] && !wanted[(!plain).code()]) {
        wanted[(plain ^ (!isNamed(plain) && isNamed(!plain))).code()] = true;
      }
      for (const Literal literal : {plain, !plain}) {
        if (wanted[literal.code()] && !cellOf_[literal.code()].valid()) addLut(literal);
      }
    }
  }

  bool isNamed(Literal literal) const {
    const CellId namesake = namesake_[literal.code()];
    return namesake.valid() && !source_.cells[namesake].name.empty();
  }

  void addLut(Literal literal) {
    const uint32_t node = literal.node();
    std::span<const uint32_t> leaves = cuts_[Id<Aig>(node)];
    if (!aig_.isAnd(node) && node != 0) leaves = {&node, 1};
    TruthTable function = node == 0 ? TruthTable() : aig_.functionOver(node, leaves);
    CellList inputs;
    for (const uint32_t leaf : leaves) {
      const bool inverted = !cellOf_[Literal(leaf, false).code()].valid();
      if (inverted) function = function.withInputInverted(static_cast<int>(inputs.size()));
      inputs.push_back(cellOf_[Literal(leaf, inverted).code()]);
    }
    const CellId lut = mapped_.addLut(std::move(inputs), literal.inverted() ? ~function : function);
    cellOf_[literal.code()] = lut;
    if (const CellId namesake = namesake_[literal.code()]; namesake.valid()) {
      mapped_.cells[lut].name = source_.cells[namesake].name;
      mapped_.cells[lut].loc = source_.cells[namesake].loc;
    }
  }

  const Netlist& source_;
  int lutSize_;
  Aig aig_;
  IdVector<CellId, Literal> literals_;
  IdLists<Id<Aig>, uint32_t> cuts_;
  Netlist mapped_;
  std::vector<CellId> cellOf_;    // by literal, in `mapped_`
  std::vector<CellId> namesake_;  // by literal, in `source_`
};

}  // namespace

Netlist mapAfresh(const Netlist& netlist, int lutSize) { return Remapper(netlist, lutSize).run(); }

}  // namespace fabc
