#include "compiler/analysis/equivalence.h"

#include <llvm/ADT/StringMap.h>

#include "compiler/analysis/factor.h"
#include "compiler/analysis/lut_hasher.h"
#include "compiler/analysis/sweeper.h"
#include "compiler/support/text.h"

namespace fabc {
namespace {

/// Two nets that must be equal.
struct Obligation {
  CellId golden;
  CellId revised;
  std::string_view role;
  std::string_view name;
};

class Prover {
 public:
  Prover(const Netlist& golden, const Netlist& revised)
      : golden_(golden), revised_(revised), counterpart_(revised.cells.size()) {}

  EquivalenceResult run(const EquivalenceOptions& options) {
    std::string fault = matchOutputs();
    if (fault.empty()) fault = matchLeaves();
    if (!fault.empty()) return {Verdict::Different, fault};
    const size_t points = obligations_.size();
    dischargeByHashing();
    EquivalenceResult result = obligations_.empty() ? EquivalenceResult{Verdict::Equivalent}
                                                    : dischargeBySweeping(options);
    result.points = points;
    return result;
  }

 private:
  std::string matchOutputs() {
    if (golden_.outputs.size() != revised_.outputs.size()) return "the outputs differ in number";
    for (size_t i = 0; i < golden_.outputs.size(); ++i) {
      const OutputPort& port = golden_.outputs[i];
      if (port.name != revised_.outputs[i].name)
        return concat("output ", quote(port.name), " is missing");
      obligations_.push_back({port.driver, revised_.outputs[i].driver, "output", port.name});
    }
    return {};
  }

  std::string matchLeaves() {
    if (golden_.count(CellKind::Input) != revised_.count(CellKind::Input))
      return "the inputs differ in number";
    llvm::StringMap<CellId> unmatched;
    for (const CellId id : golden_.cells.ids()) {
      if (!golden_.cells[id].isLut()) unmatched[golden_.cells[id].name] = id;
    }
    for (const CellId id : revised_.cells.ids()) {
      const Cell& cell = revised_.cells[id];
      if (cell.isLut()) continue;
      counterpart_[id] = std::exchange(unmatched[cell.name], CellId());
      if (!counterpart_[id].valid() || golden_.cells[counterpart_[id]].kind != cell.kind) {
        return concat(quote(revised_.displayName(id)), " has no counterpart in the source");
      }
      if (!cell.isFlipFlop()) continue;
      const Cell& original = golden_.cells[counterpart_[id]];
      if (cell.edge != original.edge)
        return concat("flip-flop ", quote(cell.name), " has the wrong edge");
      if (original.initial <= InitialValue::One && cell.initial != original.initial) {
        return concat("flip-flop ", quote(cell.name), " has the wrong initial value");
      }
      obligations_.push_back({original.data(), cell.data(), "the next state of", cell.name});
      obligations_.push_back({original.clock(), cell.clock(), "the clock of", cell.name});
    }
    return {};
  }

  IdVector<CellId, Literal> revisedLeaves(const IdVector<CellId, Literal>& golden) const {
    IdVector<CellId, Literal> literals(revised_.cells.size());
    for (const CellId id : revised_.cells.ids()) {
      if (counterpart_[id].valid()) literals[id] = golden[counterpart_[id]];
    }
    return literals;
  }

  /// Gives each LUT the literal that `make` finds from its function and its inputs' literals.
  template <class Make>
  static void propagate(const Netlist& netlist, IdVector<CellId, Literal>& literals, Make make) {
    for (const CellId id : netlist.cells.ids()) {
      const Cell& cell = netlist.cells[id];
      if (!cell.isLut()) continue;
      LiteralList inputs;
      for (const CellId input : cell.inputs) inputs.push_back(literals[input]);
      literals[id] = make(cell.function, inputs);
    }
  }

  /// Settles everything when the structure was kept, whatever the order of LUT pins.
  void dischargeByHashing() {
    LutHasher hasher;
    IdVector<CellId, Literal> golden(golden_.cells.size());
    for (const CellId id : golden_.cells.ids()) {
      if (!golden_.cells[id].isLut()) golden[id] = hasher.addInput();
    }
    IdVector<CellId, Literal> revised = revisedLeaves(golden);
    const auto hash = [&](const TruthTable& function, const LiteralList& inputs) {
      return hasher.add(function, inputs);
    };
    propagate(golden_, golden, hash);
    propagate(revised_, revised, hash);
    std::erase_if(obligations_,
                  [&](const Obligation& o) { return golden[o.golden] == revised[o.revised]; });
  }

  EquivalenceResult dischargeBySweeping(const EquivalenceOptions& options) const {
    Aig aig;
    const IdVector<CellId, Literal> golden = buildNetlist(aig, golden_);
    IdVector<CellId, Literal> revised = revisedLeaves(golden);
    Sweeper sweeper(aig);
    propagate(revised_, revised, [&](const TruthTable& function, const LiteralList& inputs) {
      return sweeper.add(function, inputs);
    });
    EquivalenceResult result{Verdict::Equivalent};
    for (const Obligation& obligation : obligations_) {
      const Verdict verdict = sweeper.compare(golden[obligation.golden],
                                              revised[obligation.revised], options.conflictLimit);
      if (verdict == Verdict::Equivalent) continue;
      result = {verdict,
                concat(obligation.role, ' ', quote(obligation.name),
                       verdict == Verdict::Different ? " differs" : " could not be decided")};
      break;
    }
    result.satCalls = sweeper.satCalls();
    return result;
  }

  const Netlist& golden_;
  const Netlist& revised_;
  IdVector<CellId, CellId> counterpart_;
  std::vector<Obligation> obligations_;
};

}  // namespace

EquivalenceResult proveEquivalent(const Netlist& golden, const Netlist& revised,
                                  const EquivalenceOptions& options) {
  return Prover(golden, revised).run(options);
}

}  // namespace fabc
