#include "passes/optimize/registers.h"

#include <llvm/ADT/StringMap.h>

#include "compiler/ir/netlist/plain_logic.h"
#include "compiler/ir/netlist/stimulus.h"
#include "compiler/logic/factor.h"
#include "compiler/proof/merged_flip_flops.h"
#include "passes/optimize/register_classes.h"

namespace fabc::optimize {
namespace {

class MergeFinder {
 public:
  explicit MergeFinder(const Netlist& netlist)
      : netlist_(netlist), literals_(buildNetlist(aig_, netlist)), drivesPort_(aig_.size(), false) {
    for (const OutputPort& port : netlist.outputs)
      drivesPort_[literals_[port.driver].node()] = true;
    for (const CellId id : netlist.cells.ids()) {
      if (netlist.cells[id].isFlipFlop() && netlist.cells[id].keep == Keep::No) addRegister(id);
    }
  }

  MergedFlipFlops run() const {
    if (registers_.empty()) return {};
    const RegisterClasses classes = classifyRegisters(aig_, registers_, true);
    MergedFlipFlops merged = mergesOf(classes.classOf);
    // Equalities that were proved one by one may chain into one that is beyond the checker's reach.
    if (classes.neededProof && !checkMerges(netlist_, merged).fault.empty())
      merged = mergesOf(classifyRegisters(aig_, registers_, false).classOf);
    return merged;
  }

 private:
  Literal activeLevel(const Cell& cell, Control which, Trigger trigger) const {
    if (trigger == Trigger::None) return Literal::constant(false);
    return literals_[cell.control(which)] ^ (trigger == Trigger::Low);
  }

  void addRegister(CellId id) {
    const Cell& cell = netlist_.cells[id];
    const bool startsHigh = cell.initial == InitialValue::One;
    Register r{.state = literals_[id] ^ startsHigh,
               .next = literals_[cell.data()] ^ startsHigh,
               .clear = activeLevel(cell, kClear, cell.clear),
               .preset = activeLevel(cell, kPreset, cell.preset)};
    if (startsHigh) std::swap(r.clear, r.preset);
    r.mayBeConstant = r.preset == Literal::constant(false);
    // With both resets the clear wins, so the flip-flop is the complement of no other.
    const bool presetWins =
        startsHigh && cell.clear != Trigger::None && cell.preset != Trigger::None;
    const bool clearWins =
        !startsHigh && cell.clear != Trigger::None && cell.preset != Trigger::None;
    const ConstraintSet& set = netlist_.constraints[cell.constraintSet];
    const Kind kind{literals_[cell.clock()],
                    cell.edge,
                    r.clear,
                    r.preset,
                    presetWins,
                    clearWins,
                    set.regions,
                    set.falseFrom,
                    set.falseTo,
                    set.period,
                    set.marks};
    r.kind = kinds_.try_emplace(kind, kinds_.size()).first->second;
    registers_.push_back(r);
    cells_.push_back(id);
  }

  bool hasBetterName(size_t a, size_t b) const {
    const auto rank = [&](size_t i) {
      return std::pair(!drivesPort_[registers_[i].state.node()],
                       netlist_.cells[cells_[i]].name.size());
    };
    return rank(a) < rank(b);
  }

  MergedFlipFlops mergesOf(std::span<const uint32_t> classOf) const {
    llvm::DenseMap<uint32_t, size_t> keepers;
    for (size_t i = 0; i < classOf.size(); ++i) {
      size_t& keeper = keepers.try_emplace(classOf[i], i).first->second;
      if (hasBetterName(i, keeper)) keeper = i;
    }
    MergedFlipFlops merged;
    for (size_t i = 0; i < classOf.size(); ++i) {
      const std::string& name = netlist_.cells[cells_[i]].name;
      const bool inverted = registers_[i].state.inverted();
      const size_t keeper = keepers[classOf[i]];
      if (classOf[i] == RegisterClasses::kConstant) {
        merged.merges.push_back({name, {}, inverted});
      } else if (keeper != i) {
        merged.merges.push_back({name, netlist_.cells[cells_[keeper]].name,
                                 inverted != registers_[keeper].state.inverted()});
      }
    }
    return merged;
  }

  using Kind = std::tuple<Literal, Edge, Literal, Literal, bool, bool, uint64_t, uint64_t, uint64_t,
                          float, TimingMarks>;

  const Netlist& netlist_;
  Aig aig_;
  IdVector<CellId, Literal> literals_;
  std::vector<bool> drivesPort_;  // by node
  std::map<Kind, uint32_t> kinds_;
  std::vector<Register> registers_;
  std::vector<CellId> cells_;  // by register
};

/// An activity file may give the rate of a class under the name of a flip-flop that goes.
void handOnActivity(std::shared_ptr<const Stimulus>& stimulus, const MergedFlipFlops& merged) {
  if (!stimulus || stimulus->measured.empty()) return;
  Stimulus updated = *stimulus;
  for (const auto& [removed, kept, inverted] : merged.merges) {
    const auto found = stimulus->measured.find(removed);
    if (kept.empty() || found == stimulus->measured.end()) continue;
    const auto [probability, toggles] = found->second;
    updated.measured.try_emplace(kept,
                                 NetActivity{inverted ? 1 - probability : probability, toggles});
  }
  stimulus = std::make_shared<const Stimulus>(std::move(updated));
}

}  // namespace

MergedFlipFlops findMerges(const Netlist& netlist) {
  if (!netlist.usesHardware()) return MergeFinder(netlist).run();
  return MergeFinder(withoutAdders(withoutLoadControls(netlist))).run();
}

Netlist withMerges(Netlist netlist, const MergedFlipFlops& merged) {
  llvm::StringMap<CellId> byName;
  for (const CellId id : netlist.cells.ids()) {
    if (netlist.cells[id].isFlipFlop()) byName[netlist.cells[id].name] = id;
  }
  for (const auto& [removed, kept, inverted] : merged.merges) {
    Cell& cell = netlist.cells[byName[removed]];
    cell = {.instance = cell.instance, .loc = cell.loc, .name = removed};
    if (!kept.empty()) {
      cell.inputs = {byName[kept]};
      cell.function = TruthTable::variable(1, 0);
      InitialValue& initial = netlist.cells[cell.inputs[0]].initial;
      if (initial != InitialValue::One) initial = InitialValue::Zero;
    }
    if (inverted) cell.function = ~cell.function;
  }
  handOnActivity(netlist.constraints.stimulus, merged);
  return withoutDeadCells(std::move(netlist));
}

}  // namespace fabc::optimize
