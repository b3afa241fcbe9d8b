#include "compiler/ir/physical/absorption.h"

#include <llvm/ADT/STLExtras.h>

#include <map>

#include "compiler/support/diagnostics.h"

namespace fabc {
namespace {

/// A cluster has one of each, and a flip-flop may do without any but the clock.
using SharedNets = std::array<CellId, kControls.size() + 2>;

SharedNets sharedNetsOf(const Cell& flipFlop) {
  return {flipFlop.clock(), flipFlop.control(kClear), flipFlop.control(kPreset),
          flipFlop.loadEnable(), flipFlop.resetInput()};
}

class Absorber {
 public:
  Absorber(const Netlist& netlist, const ClusterType& cluster, Absorption& result)
      : netlist_(netlist),
        cells_(netlist.cells),
        cluster_(cluster),
        result_(result),
        onlyReader_(cells_.size()) {
    for (const CellId id : cells_.ids()) {
      for (const CellId input : cells_[id].inputs) {
        if (result.readers[input] == 1) onlyReader_[input] = id;
      }
    }
  }

  /// The adders that one cluster holds take what its inputs allow, from the first.
  void fillCluster(std::span<const CellId> adders) {
    shared_ = {};
    if (inputsOf(adders) > cluster_.inputs) {
      fail(Code::DoesNotFit, cells_[adders[0]].loc, "a cluster has too few inputs for ",
           counted(adders.size(), "adder"));
    }
    for (const CellId adder : adders) {
      takeOperands(adder, adders);
      takeFlipFlop(adder, adders);
      release(cells_[adder].inputs[Adder::kCarryIn]);
      for (const int operand : {Adder::kA, Adder::kB}) {
        if (((result_.ownOperands[adder] >> operand) & 1) != 0)
          release(cells_[adder].inputs[operand]);
      }
    }
  }

  void fillSite(const Absorption::Tenants& site, const BlockType& type) {
    const auto* multiplier = type.as<MultiplierType>();
    const bool hasRegisters = multiplier != nullptr && multiplier->registers;
    CellId clock;
    for (const CellId hard : site.cells) {
      const auto takeRegister = [&](CellId flipFlop) {
        if (!hasRegisters || !isPlainRegister(flipFlop, hard) ||
            (clock.valid() && cells_[flipFlop].clock() != clock))
          return false;
        clock = cells_[flipFlop].clock();
        result_.isAbsorbed[flipFlop] = true;
        return true;
      };
      for (int port = 0; port < std::ssize(cells_[hard].primitive->ports); ++port) {
        const HardPort::Role role = cells_[hard].primitive->ports[port].role;
        if (role == HardPort::Role::Output) continue;
        for (const CellId net : cells_[hard].netsOn(port)) {
          if (role == HardPort::Role::Setting || isZero(cells_[net]))
            release(net);
          else if (onlyReader_[net] == hard && takeRegister(net))
            result_.isOnInputPin[net] = true;
        }
      }
      for (const CellId output : result_.outputs[hard]) {
        if (const CellId reader = flipFlopOnlyReading(output);
            reader.valid() && takeRegister(reader))
          result_.flipFlopAfter[output] = reader;
      }
    }
  }

 private:
  void release(CellId net) {
    if (--result_.readers[net] == 0 && cells_[net].isLut() && cells_[net].keep != Keep::Always)
      result_.isAbsorbed[net] = true;
  }

  bool mayJoin(CellId cell, CellId host) const {
    const uint64_t regions = netlist_.constraints[cells_[cell].constraintSet].regions;
    return (regions & ~netlist_.constraints[cells_[host].constraintSet].regions) == 0;
  }

  CellId flipFlopOnlyReading(CellId net) const {
    const CellId reader = onlyReader_[net];
    const bool isFree = reader.valid() && cells_[reader].isFlipFlop() &&
                        cells_[reader].data() == net && !result_.isAbsorbed[reader];
    return isFree ? reader : CellId();
  }

  bool isPlainRegister(CellId id, CellId host) const {
    const Cell& cell = cells_[id];
    return cell.isFlipFlop() && !result_.isAbsorbed[id] && cell.inputs.size() == 2 &&
           cell.edge == Edge::Rising && cell.initial != InitialValue::One &&
           !netlist_.clockGateOf(cell).valid() && mayJoin(id, host);
  }

  /// It counts nets that the cluster itself drives too, so it never understates.
  int inputsOf(std::span<const CellId> adders) const {
    llvm::SmallVector<CellId, 64> nets;
    for (const CellId adder : adders) nets.append(result_.netsOfAdder(netlist_, adder));
    for (const CellId net : std::span(shared_).subspan(kControls.size())) {
      if (net.valid()) nets.push_back(net);
    }
    if (shared_[kClock].valid() && cells_[shared_[kClock]].isClockGate())
      nets.push_back(cells_[shared_[kClock]].enable());
    std::sort(nets.begin(), nets.end());
    return static_cast<int>(std::unique(nets.begin(), nets.end()) - nets.begin());
  }

  /// A constant or an inverter is copied, whoever else reads it.
  void takeOperands(CellId adder, std::span<const CellId> adders) {
    uint8_t open = 0;
    for (const int operand : {Adder::kA, Adder::kB}) {
      const CellId net = cells_[adder].inputs[operand];
      const Cell& lut = cells_[net];
      if (lut.isLut() && lut.keep == Keep::No && mayJoin(net, adder) &&
          (lut.inputs.size() <= 1 || onlyReader_[net] == adder))
        open |= 1 << operand;
    }
    for (const int mask : {3, 1, 2, 0}) {
      result_.ownOperands[adder] = mask & open;
      if (std::ssize(result_.netsOfAdder(netlist_, adder)) < cluster_.lutSize &&
          inputsOf(adders) <= cluster_.inputs)
        return;
    }
  }

  void takeFlipFlop(CellId adder, std::span<const CellId> adders) {
    for (const CellId sum : result_.outputs[adder]) {
      const CellId flipFlop = flipFlopOnlyReading(sum);
      if (cells_[sum].bit != Adder::kSum || !flipFlop.valid() || !mayJoin(flipFlop, adder))
        continue;
      const SharedNets before = shared_;
      const SharedNets own = sharedNetsOf(cells_[flipFlop]);
      bool agrees = true;
      for (size_t i = 0; i < own.size(); ++i) {
        agrees = agrees && (!own[i].valid() || !before[i].valid() || own[i] == before[i]);
        shared_[i] = own[i].valid() ? own[i] : before[i];
      }
      if (agrees && inputsOf(adders) <= cluster_.inputs) {
        result_.flipFlopAfter[sum] = flipFlop;
        result_.isAbsorbed[flipFlop] = true;
      } else {
        shared_ = before;
      }
    }
  }

  const Netlist& netlist_;
  const IdVector<CellId, Cell>& cells_;
  const ClusterType& cluster_;
  Absorption& result_;
  IdVector<CellId, CellId> onlyReader_;
  SharedNets shared_;  // of the cluster in hand
};

std::pair<size_t, int> typeAndModeOf(const Cell& hard, std::span<const BlockType> blocks) {
  for (size_t type = 0; type < blocks.size(); ++type) {
    if (const std::optional<int> mode = blocks[type].modeFor(*hard.primitive)) return {type, *mode};
  }
  fail(Code::DoesNotFit, hard.loc, quote(hard.name), " is ", describe(*hard.primitive),
       ", and no block of the fabric is that");
}

/// Products that follow each other in the netlist mostly belong together, and so share a site.
std::vector<Absorption::Tenants> shareSites(const Netlist& netlist,
                                            std::span<const BlockType> blocks) {
  std::vector<Absorption::Tenants> sites;
  std::map<std::tuple<size_t, int, uint64_t>, size_t> latest;
  for (const CellId id : netlist.cells.ids()) {
    const Cell& cell = netlist.cells[id];
    if (!cell.isHard() || cell.isOfAdder()) continue;
    const auto [type, mode] = typeAndModeOf(cell, blocks);
    const auto [entry, isNew] = latest.try_emplace(
        {type, mode, netlist.constraints[cell.constraintSet].regions}, sites.size());
    if (isNew || std::ssize(sites[entry->second].cells) == blocks[type].slots(mode)) {
      entry->second = sites.size();
      sites.push_back({type, mode});
    }
    sites[entry->second].cells.push_back(id);
  }
  return sites;
}

}  // namespace

IdLists<ChainId, CellId> carryChains(const Netlist& netlist) {
  IdVector<CellId, CellId> next(netlist.cells.size());
  std::vector<CellId> firsts;
  for (const CellId id : netlist.cells.ids()) {
    const Cell& cell = netlist.cells[id];
    if (!cell.isHard() || !cell.isOfAdder()) continue;
    const Cell& carry = netlist.cells[cell.inputs[Adder::kCarryIn]];
    if (carry.isHardOutput())
      next[carry.inputs[0]] = id;
    else
      firsts.push_back(id);
  }
  IdLists<ChainId, CellId> chains;
  for (const CellId first : firsts) {
    for (CellId adder = first; adder.valid(); adder = next[adder]) chains.push(adder);
    chains.endList();
  }
  return chains;
}

Absorption::Absorption(const Netlist& netlist, const ClusterType& cluster,
                       std::span<const BlockType> blocks)
    : readers(countReaders(netlist)), isAbsorbed(netlist.cells.size(), false) {
  if (netlist.count(CellKind::Hard) == 0) return;
  ownOperands.assign(netlist.cells.size(), 0);
  isOnInputPin = isAbsorbed;
  flipFlopAfter.assign(netlist.cells.size(), {});
  outputs = hardOutputsOf(netlist);
  chains = carryChains(netlist);
  sites = shareSites(netlist, blocks);
  if (chains.size() > 0 && !cluster.carry) {
    fail(Code::DoesNotFit, netlist.cells[chains.items()[0]].loc,
         "the netlist has adders, and the fabric has no carry chain; `k6_n10_soc` has");
  }
  Absorber absorber(netlist, cluster, *this);
  for (const Tenants& site : sites) absorber.fillSite(site, blocks[site.type]);
  for (const ChainId chain : chains.ids()) {
    for (std::span<const CellId> rest = chains[chain]; !rest.empty();) {
      const size_t count = std::min<size_t>(rest.size(), cluster.luts);
      absorber.fillCluster(rest.first(count));
      rest = rest.subspan(count);
    }
  }
}

CellList Absorption::netsOfAdder(const Netlist& netlist, CellId adder) const {
  CellList nets;
  const auto add = [&](CellId net) {
    if (!llvm::is_contained(nets, net)) nets.push_back(net);
  };
  for (const int operand : {Adder::kA, Adder::kB}) {
    const CellId net = netlist.cells[adder].inputs[operand];
    if (((ownOperands[adder] >> operand) & 1) != 0)
      llvm::for_each(netlist.cells[net].inputs, add);
    else
      add(net);
  }
  return nets;
}

}  // namespace fabc
