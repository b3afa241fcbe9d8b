#include "compiler/timing/clock_network.h"

#include <llvm/ADT/IntEqClasses.h>
#include <llvm/ADT/STLExtras.h>

namespace fabc {
namespace {

/// Past so many on a net, a wave shares the earliest and latest times of one that is like it.
constexpr size_t kMostWaves = 32;

}  // namespace

ClockNetwork::ClockNetwork(const Netlist& netlist, const BlockGraph& graph,
                           const Floorplan& floorplan)
    : netlist_(netlist),
      graph_(graph),
      floorplan_(floorplan),
      rules_(timingRulesOf(netlist.constraints)) {
  std::vector<BlockId> nets = graph.clocks();
  std::vector<BlockId> outputs;
  for (const BlockId pad : graph.pads()) {
    if (graph[pad].kind == BlockKind::InputPad ||
        rules_
            .marks[netlist.constraints[netlist.outputs[graph[pad].port].constraintSet].marks.clock]
            .defines.empty())
      continue;
    outputs.push_back(pad);
    nets.push_back(graph[graph.inputs(pad)[0]].driver);
  }
  logic_ = findClockLogic(netlist, graph, nets);
  for (const BlockId net : nets) visit(net);
  for (const BlockId block : graph.blocks()) {
    if (!graph[block].isRegistered()) continue;
    pinWavesOf(block);
    markBehind(block, graph[block].clock());
  }
  for (const BlockId pad : outputs) addOutput(pad);
  hasSkew_ = llvm::any_of(waves_, [](const ClockWave& wave) { return !wave.sources.empty(); });
}

const TimingMark& ClockNetwork::clockMarkOf(BlockId block) const {
  return rules_.marks[startConstraintsOf(netlist_, graph_[block]).marks.clock];
}

std::vector<BlockId> ClockNetwork::makersOf(BlockId net) const {
  if (graph_[net].hasFlipFlop()) return {graph_[net].clock()};
  std::vector<BlockId> makers;
  if (const auto logic = logic_.find(net); logic != logic_.end()) {
    for (const ClockLogic::Input& input : logic->second.clocks)
      makers.push_back(graph_[input.wire].driver);
  }
  return makers;
}

/// Goes depth first. A net that leads back to itself finds no waves there.
void ClockNetwork::visit(BlockId net) {
  for (std::vector<std::pair<BlockId, bool>> open{{net, false}}; !open.empty();) {
    const auto [block, isReady] = open.back();
    open.pop_back();
    if (isReady) {
      addWavesOf(block);
    } else if (onNet_.try_emplace(block).second) {
      open.emplace_back(block, true);
      for (const BlockId maker : makersOf(block)) open.emplace_back(maker, false);
    }
  }
}

void ClockNetwork::addWave(ClockWave wave, Waves& list) {
  for (WaveId& id : list) {
    const ClockWave& other = waves_[id];
    if (list.size() < kMostWaves || other.root != wave.root || other.declared != wave.declared ||
        other.edges != wave.edges)
      continue;
    wave.choices.clear();
    wave.sources.push_back({id});
    id = waves_.add(std::move(wave));
    return;
  }
  list.push_back(waves_.add(std::move(wave)));
}

void ClockNetwork::passThroughLut(BlockId lut, Waves& list) {
  const ClockLogic& logic = logic_.at(lut);
  for (const auto& [wire, sense] : logic.clocks) {
    const BlockId driver = graph_[wire].driver;
    const auto delay = static_cast<float>(floorplan_.cluster.lutOutputDelay +
                                          (graph_[driver].isPad() ? floorplan_.io.inputDelay : 0));
    for (const WaveId from : onNet_.at(driver)) {
      for (const bool inverted : {false, true}) {
        if (!sense.allows(inverted)) continue;
        ClockWave wave = waves_[from];
        wave.sources = {{from, wire, delay}};
        if (inverted) std::swap(wave.edges[0], wave.edges[1]);
        if (logic.clocks.size() > 1 || sense.isBinate())
          wave.choices.push_back(
              {lut.index(), 2 * wire.index() + (inverted ? 1 : 0), logic.hasSelect});
        const WaveId id(waves_.size());
        addWave(std::move(wave), list);
        for (const auto& [enable, clock, whileHigh] : logic.enables) {
          const auto [rise, fall] = waves_[from].edges;
          if (clock == wire)
            gates_.push_back({enable, id, whileHigh ? rise : fall, whileHigh ? fall : rise});
        }
      }
    }
  }
}

void ClockNetwork::relabel(const Waves& waves, ClockId clock, bool inverted, Waves& list) {
  Waves makings;
  for (ClockId from = clock; from.valid() && makings.empty(); from = rules_.clocks[from].master) {
    llvm::copy_if(waves, std::back_inserter(makings),
                  [&](WaveId id) { return waves_[id].declared == from; });
  }
  for (const WaveId id : makings.empty() ? waves : makings) {
    ClockWave wave = waves_[id];
    wave.declared = clock;
    wave.edges = {inverted ? Edge::Falling : Edge::Rising, inverted ? Edge::Rising : Edge::Falling};
    if (!wave.sources.empty()) wave.sources = {{id}};
    addWave(std::move(wave), list);
  }
}

void ClockNetwork::addWavesOf(BlockId net) {
  const Block& block = graph_[net];
  Waves list;
  if (logic_.contains(net)) {
    passThroughLut(net, list);
  } else if (block.hasFlipFlop() && block.isElement() && !onNet_.at(block.clock()).empty()) {
    const ClusterType& cluster = floorplan_.cluster;
    for (const WaveId from : pinWavesOf(net)) {
      ClockWave wave = waves_[from];
      wave.edges.fill(wave.causeOf(block.edge));
      wave.sources = {{from, {}, static_cast<float>(cluster.clockToQ + cluster.ffOutputDelay)}};
      addWave(std::move(wave), list);
    }
  }
  if (list.empty()) addWave({.root = net}, list);
  Waves defined;
  for (const ClockId clock : clockMarkOf(net).defines) relabel(list, clock, false, defined);
  onNet_[net] = defined.empty() ? list : defined;
}

const ClockNetwork::Waves& ClockNetwork::pinWavesOf(BlockId block) {
  const Waves& onNet = onNet_.at(graph_[block].clock());
  if (clockMarkOf(block).clockedBy.empty()) return onNet;
  const auto [entry, isNew] = onPin_.try_emplace(
      {graph_[block].clock(), startConstraintsOf(netlist_, graph_[block]).marks.clock});
  if (isNew) {
    for (const auto& [clock, inverted] : clockMarkOf(block).clockedBy)
      relabel(onNet, clock, inverted, entry->second);
  }
  return entry->second;
}

std::span<const WaveId> ClockNetwork::wavesInto(BlockId block) const {
  const BlockId net = graph_[block].clock();
  if (clockMarkOf(block).clockedBy.empty()) return onNet_.at(net);
  return onPin_.at({net, startConstraintsOf(netlist_, graph_[block]).marks.clock});
}

void ClockNetwork::addOutput(BlockId pad) {
  const ConnectionId wire = graph_.inputs(pad)[0];
  const BlockId driver = graph_[wire].driver;
  const IoType& io = floorplan_.io;
  const auto delay =
      static_cast<float>(io.outputDelay + (graph_[driver].isPad() ? io.inputDelay : 0));
  const ConstraintSet& port =
      netlist_.constraints[netlist_.outputs[graph_[pad].port].constraintSet];
  for (const ClockId clock : rules_.marks[port.marks.clock].defines) {
    Waves made;
    relabel(onNet_.at(driver), clock, false, made);
    ClockWave wave{.root = waves_[made[0]].root, .declared = clock};
    for (const WaveId from : made) wave.sources.push_back({from, wire, delay});
    leaving_[clock] = waves_.add(std::move(wave));
  }
  markBehind(pad, driver);
}

WaveId ClockNetwork::waveLeaving(ClockId clock) const {
  const auto found = leaving_.find(clock);
  return found != leaving_.end() ? found->second : WaveId();
}

void ClockNetwork::markBehind(BlockId block, BlockId net) {
  if (!logic_.contains(net)) return;
  for (std::vector<BlockId> open{net}; !open.empty();) {
    const BlockId lut = open.back();
    open.pop_back();
    if (logic_.contains(lut) && behind_.try_emplace(lut, block).second)
      llvm::append_range(open, makersOf(lut));
  }
}

int ClockNetwork::familyCount() const {
  llvm::IntEqClasses families(static_cast<unsigned>(graph_.clocks().size()));
  std::map<BlockId, unsigned> firstOfRoot;  // all declared clocks share the invalid root
  for (unsigned number = 0; const BlockId net : graph_.clocks()) {
    for (const WaveId id : onNet_.at(net)) {
      const BlockId root = waves_[id].declared.valid() ? BlockId() : waves_[id].root;
      families.join(number, firstOfRoot.try_emplace(root, number).first->second);
    }
    ++number;
  }
  families.compress();
  return static_cast<int>(families.getNumClasses());
}

}  // namespace fabc
