#include "compiler/logic/hard_paths.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/STLExtras.h>

#include <cmath>

#include "compiler/ir/device/fabric.h"

namespace fabc {
namespace {

/// A wire between clusters takes about as long as a LUT's slowest pin.
double ordinaryWire(const ClusterType& cluster) {
  return cluster.lutDelays.empty() ? 0 : std::ranges::max(cluster.lutDelays);
}

}  // namespace

double levelDelay(const ClusterType& cluster) {
  const double wire = ordinaryWire(cluster);
  return wire > 0 ? std::ranges::min(cluster.lutDelays) + cluster.lutOutputDelay + wire : 0;
}

/// A net's time is that at its driver, and a flip-flop's own delays count as nothing.
class HardPaths::Builder {
 public:
  Builder(const Netlist& netlist, const FabricOutline& fabric, int partsOfLevel, HardPaths& paths)
      : netlist_(netlist),
        fabric_(fabric),
        wire_(ordinaryWire(fabric.cluster)),
        partsInPs_(wire_ > 0 ? partsOfLevel / levelDelay(fabric.cluster) : 0),
        paths_(paths) {}

  void run() {
    auto sink = static_cast<uint32_t>(netlist_.outputs.size());
    uint32_t leaf = 1;
    for (const CellId id : netlist_.cells.ids()) {
      const Cell& cell = netlist_.cells[id];
      if (cell.isLut()) continue;
      if (cell.isHard()) addCell(id, sink, leaf);
      if (cell.isHardOutput()) addOutput(cell, sink, leaf);
      sink += cell.inputs.size();
      ++leaf;
    }
  }

 private:
  struct Link {
    uint32_t firstSink = 0;
    int place = 0;  // in its chain
  };

  int parts(double ps) const {
    constexpr double kLongest = 1 << 16;  // keeps the sum along a path within an int
    return static_cast<int>(std::lround(std::clamp(ps * partsInPs_, 0.0, kLongest)));
  }

  /// A memory or a product that is not yet tiled is timed as one block.
  const BlockType* typeOf(const Primitive& primitive) const {
    if (primitive.as<Memory>() != nullptr) return findBlockType<RamType>(fabric_.blocks);
    if (primitive.as<Product>() != nullptr) return findBlockType<MultiplierType>(fabric_.blocks);
    for (const BlockType& type : fabric_.blocks) {
      if (type.modeFor(primitive)) return &type;
    }
    return nullptr;
  }

  /// To the slowest output that follows the port, or else to the edge that samples it.
  double delayFrom(const Primitive& primitive, int port) const {
    const BlockType* type = typeOf(primitive);
    if (type == nullptr) return 0;
    if (primitive.followedInputs == 0) return wire_ + type->setup - fabric_.cluster.setup;
    double slowest = 0;
    for (int output = 0; output < std::ssize(primitive.ports); ++output) {
      if (llvm::is_contained(primitive.ports[output].follows, port))
        slowest =
            std::max(slowest, type->delay(type->modeFor(primitive).value_or(0), port, output));
    }
    return wire_ + slowest;
  }

  void addCell(CellId id, uint32_t firstSink, uint32_t leaf) {
    const Cell& hard = netlist_.cells[id];
    if (hard.isOfAdder()) {
      const Cell& carry = netlist_.cells[hard.inputs[Adder::kCarryIn]];
      const int place = carry.isOfAdder() ? adders_.lookup(carry.inputs[0].index()).place + 1 : 0;
      adders_[id.index()] = {firstSink, place};
      return;
    }
    paths_.starts_.emplace_back(leaf, 0);
    const Primitive& primitive = *hard.primitive;
    // Where outputs follow some inputs, the others must not seem to lead to them.
    const int timed = primitive.followedInputs > 0 ? primitive.followedInputs : primitive.inputs;
    for (int port = 0; port < std::ssize(primitive.ports); ++port) {
      const HardPort& pins = primitive.ports[port];
      if (pins.role != HardPort::Role::Input || pins.first >= timed) continue;
      const int delay = parts(delayFrom(primitive, port));
      for (int pin = pins.first; pin < pins.first + pins.width; ++pin)
        paths_.arcs_.push_back({firstSink + pin, leaf, delay});
    }
  }

  void addOutput(const Cell& output, uint32_t sink, uint32_t leaf) {
    if (output.isOfAdder()) return addAdderOutput(output, leaf);
    const HardPort& port = output.primitive->ports[output.primitive->portOfOutput(output.bit)];
    const BlockType* type = port.clock != HardPort::kNone ? typeOf(*output.primitive) : nullptr;
    paths_.starts_.emplace_back(
        leaf, type != nullptr ? parts(type->clockToQ - fabric_.cluster.clockToQ) : 0);
    if (!port.follows.empty()) paths_.arcs_.push_back({sink, leaf});
  }

  void addAdderOutput(const Cell& output, uint32_t leaf) {
    const ClusterType& cluster = fabric_.cluster;
    const CarryType carry = cluster.carry.value_or(CarryType());
    const auto [firstSink, place] = adders_.lookup(output.inputs[0].index());
    const bool isSum = output.bit == Adder::kSum;
    const double toOutput = isSum ? carry.sumDelay + cluster.lutOutputDelay : carry.generateDelay;
    // A ripple is far shorter than a level, so it is rounded along the whole chain.
    const double ripple = carry.rippleDelay + carry.hopDelay / std::max(cluster.luts, 1);
    const int fromCarry =
        isSum ? parts(toOutput) : parts(ripple * (place + 1)) - parts(ripple * place);
    const int fromOperand = parts(wire_ + carry.operandDelay + toOutput);
    paths_.starts_.emplace_back(leaf, 0);
    paths_.arcs_.push_back({firstSink + Adder::kA, leaf, fromOperand});
    paths_.arcs_.push_back({firstSink + Adder::kB, leaf, fromOperand});
    paths_.arcs_.push_back({firstSink + Adder::kCarryIn, leaf, fromCarry});
  }

  const Netlist& netlist_;
  const FabricOutline& fabric_;
  double wire_;
  double partsInPs_;
  HardPaths& paths_;
  llvm::DenseMap<uint32_t, Link> adders_;  // by cell
};

HardPaths::HardPaths(const Netlist& netlist, const FabricOutline* fabric, int partsOfLevel) {
  static const FabricOutline kInstant;
  Builder(netlist, fabric != nullptr ? *fabric : kInstant, partsOfLevel, *this).run();
}

HardPaths HardPaths::over(Numbering nodeOfSink, Numbering nodeOfLeaf, Numbering rankOf) const {
  HardPaths paths = *this;
  for (auto& [node, time] : paths.starts_) node = nodeOfLeaf(node);
  llvm::DenseMap<uint32_t, uint32_t> timedAt;
  for (Arc& arc : paths.arcs_) {
    arc.from = nodeOfSink(arc.from);
    arc.to = nodeOfLeaf(arc.to);
    arc.rank = std::max(rankOf(arc.from), timedAt.lookup(arc.from));
    uint32_t& last = timedAt[arc.to];
    last = std::max(last, arc.rank);
  }
  std::ranges::stable_sort(paths.arcs_, {}, &Arc::rank);
  return paths;
}

HardPaths HardPaths::over(Numbering nodeOfSink) const {
  const auto same = [](uint32_t node) { return node; };
  return over(nodeOfSink, same, same);
}

HardPaths HardPaths::overCells(const Netlist& netlist, Numbering rankOf) const {
  if (starts_.empty()) return {};
  std::vector<CellId> sinks;
  std::vector<CellId> leaves(1);
  for (const OutputPort& port : netlist.outputs) sinks.push_back(port.driver);
  for (const CellId id : netlist.cells.ids()) {
    if (netlist.cells[id].isLut()) continue;
    leaves.push_back(id);
    llvm::append_range(sinks, netlist.cells[id].inputs);
  }
  return over([&](uint32_t sink) { return sinks[sink].index(); },
              [&](uint32_t leaf) { return leaves[leaf].index(); }, rankOf);
}

IdVector<CellId, int> timedLevelsOf(const Netlist& netlist, const FabricOutline* fabric) {
  const HardPaths paths = HardPaths(netlist, fabric, 1).overCells(netlist, [&](uint32_t cell) {
    return netlist.cells[CellId(cell)].isLut() ? cell + 1 : 0;
  });
  IdVector<CellId, int> levels(netlist.cells.size());
  HardPaths::Arrivals hard(paths, [&](uint32_t cell) -> int& { return levels[CellId(cell)]; });
  for (const CellId id : netlist.cells.ids()) {
    if (!netlist.cells[id].isLut()) continue;
    hard.reach(id.index() + 1);
    for (const CellId input : netlist.cells[id].inputs)
      levels[id] = std::max(levels[id], levels[input] + 1);
  }
  hard.reach();
  return levels;
}

}  // namespace fabc
