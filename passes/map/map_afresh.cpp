#include "compiler/logic/factor.h"
#include "passes/map/cut_mapper.h"
#include "passes/map/gate_toggles.h"
#include "passes/map/map.h"

namespace fabc::map {
namespace {

class Remapper {
 public:
  Remapper(const Netlist& source, int lutSize)
      : source_(source),
        lutSize_(lutSize),
        literals_(buildNetlist(aig_, source)),
        cellOf_(size_t{2} * aig_.size()),
        namesake_(cellOf_.size()) {}

  void weighByActivity(uint64_t seed) { toggles_ = gateToggles(source_, aig_, literals_, seed); }

  Netlist run(double area, std::shared_ptr<const Netlist> from) {
    mapped_ = {.name = source_.name,
               .outputs = source_.outputs,
               .cellNames = source_.cellNames,
               .constraints = source_.constraints};
    for (const CellId id : source_.cells.ids()) {
      const Cell& cell = source_.cells[id];
      CellId& namesake = namesake_[literals_[id].code()];
      if (!namesake.valid() || source_.cells[namesake].name.empty()) namesake = id;
      // Named nets that turn out to be one bring all of their regions to its LUT.
      if (cell.isLut() && cell.constraintSet.valid() && !cell.name.empty())
        regions_[literals_[id].code()] |= source_.constraints[cell.constraintSet].regions;
      // Gates are made in the order of the cells, so those up to this cell's own are its work.
      if (cell.isLut() && literals_[id].node() >= makers_.size())
        makers_.resize(literals_[id].node() + 1, id);
      if (cell.isBoundary()) cellOf_[literals_[id].code()] = mapped_.cells.add(cell);
    }
    const IdRange<CellId> leaves = mapped_.cells.ids();
    std::vector<Literal> roots;
    forEachSink(leaves, [&](CellId& driver) { roots.push_back(literals_[driver]); });
    cuts_ = chooseCuts(aig_, roots, lutSize_, area, toggles_);
    buildCover(roots);
    forEachSink(leaves, [&](CellId& driver) { driver = cellOf_[literals_[driver].code()]; });
    mapped_.derivation =
        std::make_shared<const Derivation>(Derivation{std::move(from), std::move(used_)});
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
      for (const uint32_t leaf : read[node] ? cuts_[Id<Aig>(node)] : std::span<const uint32_t>())
        used_.leaves.push(leaf);
      used_.leaves.endList();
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
    if (aig_.isAnd(node)) {
      mapped_.cells[lut].constraintSet = source_.cells[makers_[node]].constraintSet;
      mapped_.cells[lut].loc = source_.cells[makers_[node]].loc;
    }
    if (const uint64_t regions = regions_.lookup(literal.code()); regions != 0) {
      mapped_.cells[lut].constraintSet = mapped_.constraints.sets.add({.regions = regions});
    }
    if (const CellId namesake = namesake_[literal.code()]; namesake.valid()) {
      mapped_.cells[lut].name = source_.cells[namesake].name;
      mapped_.cells[lut].loc = source_.cells[namesake].loc;
    }
  }

  const Netlist& source_;
  int lutSize_;
  Aig aig_;
  IdVector<CellId, Literal> literals_;
  std::vector<float> toggles_;  // by node, or none
  IdLists<Id<Aig>, uint32_t> cuts_;
  MappingCuts used_;
  Netlist mapped_;
  llvm::DenseMap<uint32_t, uint64_t> regions_;  // by literal
  std::vector<CellId> makers_;                  // by node, in `source_`
  std::vector<CellId> cellOf_;                  // by literal, in `mapped_`
  std::vector<CellId> namesake_;                // by literal, in `source_`
};

}  // namespace

Netlist mapAfresh(const Netlist& netlist, int lutSize, double area,
                  std::shared_ptr<const Netlist> from) {
  return Remapper(netlist, lutSize).run(area, std::move(from));
}

Netlist mapForActivity(const Netlist& netlist, int lutSize, uint64_t seed, double area,
                       std::shared_ptr<const Netlist> from) {
  Remapper remapper(netlist, lutSize);
  remapper.weighByActivity(seed);
  return remapper.run(area, std::move(from));
}

}  // namespace fabc::map
