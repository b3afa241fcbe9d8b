#include "compiler/fabric/generate/island.h"

#include <algorithm>
#include <cmath>

#include "compiler/fabric/electrical/cluster_model.h"
#include "compiler/fabric/electrical/routing_model.h"
#include "compiler/fabric/generate/channels.h"

namespace fabc {
namespace {

enum Side : uint8_t { Top, Right, Bottom, Left, kSides };

/// Which of `count` starting wires the `index`-th arriving wire drives.
size_t switchTarget(SwitchBox box, Heading from, Heading to, size_t index, size_t count) {
  index %= count;
  if (from == to || box == SwitchBox::Disjoint) return index;
  const auto is = [&](Heading a, Heading b) {
    return (from == a && to == b) || (from == reversed(b) && to == reversed(a));
  };
  const bool leftAndTop = is(Heading::East, Heading::North);
  const bool rightAndBottom = is(Heading::West, Heading::South);
  if (box == SwitchBox::Universal) return leftAndTop || rightAndBottom ? count - 1 - index : index;
  if (leftAndTop) return (count - index) % count;
  if (rightAndBottom) return (3 * count - 2 - index) % count;
  return (index + (isHorizontal(from) ? count - 1 : 1)) % count;
}

/// How many lanes pin `pin` of a port meets. The port's switches are rounded up to pairs, one for
/// each direction, and dealt out from its lowest pin.
int lanesForPin(double fc, int channelWidth, int portPins, int pin) {
  const auto switches = static_cast<int>(std::lround(fc * channelWidth * portPins / 100));
  const int pairs = std::max((switches + 1) / 2, portPins);
  return pairs / portPins + (pin < pairs % portPins ? 1 : 0);
}

class IslandGenerator {
 public:
  IslandGenerator(const RoutingSpec& routing, Device& device)
      : routing_(routing), device_(device), plan_(device.floorplan), channels_(routing, device) {}

  void run() {
    device_.addPins();
    device_.fanin = IdLists<NodeId, NodeId>::gather(device_.nodes.size(), [&](auto emit) {
      for (int y = 0; y + 1 < plan_.height; ++y) {
        for (int x = 0; x + 1 < plan_.width; ++x) connectSwitchBox(x, y, emit);
      }
      for (const SiteId site : plan_.sites.ids()) {
        switch (plan_.kindOf(site)) {
          case SiteKind::Cluster: connectCluster(site, emit); break;
          case SiteKind::Hard: break;  // PENDING
          case SiteKind::Pad: connectPad(site, emit); break;
        }
      }
    });
    device_.addFanout();
    if (!routing_.derived) return characterise();
    std::vector<SegmentSpec> segmentOfClass;
    for (const SegmentSpec& segment : routing_.segments)
      segmentOfClass.insert(segmentOfClass.end(), kHeadings.size(), segment);
    deriveRouting(device_, segmentOfClass);
  }

 private:
  /// One pin among the `count` of its kind that share a side of a tile.
  struct PinPlace {
    NodeId node;
    Point tile;
    Side side;
    int rank;
    int count;
    int lanes;
  };

  void findStarting(Heading heading, Point piece, std::vector<NodeId>& starting) const {
    starting.clear();
    for (const NodeId wire : channels_.wires(heading, piece)) {
      if (device_.nodes[wire].from == piece) starting.push_back(wire);
    }
  }

  /// Switch box (x, y) is at the top right corner of tile (x, y).
  template <class Emit>
  void connectSwitchBox(int x, int y, Emit& emit) {
    const auto leaving = [&](Heading heading) {
      return Point::at(x + (heading == Heading::East ? 1 : 0),
                       y + (heading == Heading::North ? 1 : 0));
    };
    for (const Heading to : kHeadings) {
      findStarting(to, leaving(to), starting_);
      if (starting_.empty()) continue;
      for (const Heading from : kHeadings) {
        if (from != reversed(to)) connectTurn(from, leaving(reversed(from)), to, x + y, emit);
      }
    }
  }

  template <class Emit>
  void connectTurn(Heading from, Point arrivingPiece, Heading to, int diagonal, Emit& emit) {
    size_t index = 0;
    const auto drive = [&](NodeId wire) {
      emit(starting_[switchTarget(routing_.switchBox, from, to, index++, starting_.size())], wire);
    };
    const std::span<const NodeId> arriving = channels_.wires(from, arrivingPiece);
    for (const NodeId wire : arriving) {
      if (device_.nodes[wire].to == arrivingPiece) drive(wire);
    }
    if (from == to) return;
    // The phase moves the missing switches about, so that no wire loses all of its turns.
    constexpr int kPhaseStep = 37;
    double credit = (diagonal * 4 + static_cast<int>(to)) * kPhaseStep % 100;
    for (const NodeId wire : arriving) {
      if (device_.nodes[wire].to == arrivingPiece) continue;
      credit += routing_.passingTurns;
      if (credit < 100) continue;
      credit -= 100;
      drive(wire);
    }
  }

  template <class Emit>
  void connectPad(SiteId site, Emit& emit) {
    const Point tile = plan_.sites[site].tile;
    Side side = tile.y == 0 ? Top : Bottom;
    if (tile.x == 0 || tile.x == plan_.width - 1) side = tile.x == 0 ? Right : Left;
    const int rank = plan_.rankOf(site);
    const auto place = [&](NodeId pin, double fc) {
      return PinPlace{pin,  tile,          side,
                      rank, plan_.io.pads, lanesForPin(fc, device_.channelWidth, 1, 0)};
    };
    connectPin(place(device_.pins[site].inputs[0], plan_.io.fcIn), emit);
    connectPin(place(device_.pins[site].outputs[0], plan_.io.fcOut), emit);
  }

  /// Pins are numbered inputs first, and go round the sides.
  template <class Emit>
  void connectCluster(SiteId site, Emit& emit) {
    const auto connectPort = [&](IdRange<NodeId> port, int firstNumber, double fc) {
      const auto size = static_cast<int>(port.size());
      for (int pin = 0; pin < size; ++pin) {
        connectPin({.node = port[pin],
                    .tile = plan_.sites[site].tile,
                    .side = static_cast<Side>((firstNumber + pin) % kSides),
                    .rank = pin / kSides,
                    .count = (size - pin % kSides + kSides - 1) / kSides,
                    .lanes = lanesForPin(fc, device_.channelWidth, size, pin)},
                   emit);
      }
    };
    connectPort(device_.pins[site].inputs, 0, routing_.fcIn);
    connectPort(device_.pins[site].outputs, plan_.cluster.inputs, routing_.fcOut);
  }

  /// An input meets evenly spaced lanes and an output a run of neighbouring ones, so that the two
  /// have a lane in common even through disjoint switch boxes.
  template <class Emit>
  void connectPin(const PinPlace& pin, Emit& emit) {
    const Point piece = Point::at(pin.tile.x - (pin.side == Left ? 1 : 0),
                                  pin.tile.y - (pin.side == Bottom ? 1 : 0));
    const Heading forward = pin.side == Top || pin.side == Bottom ? Heading::East : Heading::North;
    // The pins of a side share the lanes out evenly, and each side starts elsewhere. A pin takes
    // both tracks of a lane: Wilton boxes split an even number of lanes into two halves that never
    // meet, and the two tracks lie in different halves.
    const size_t phases = size_t{kSides} * pin.count;
    const size_t phase = pin.rank * kSides + pin.side;
    for (const Heading heading : {forward, reversed(forward)}) {
      if (device_.nodes[pin.node].kind == NodeKind::InputPin) {
        const std::span<const NodeId> wires = channels_.wires(heading, piece);
        const size_t taken = std::min<size_t>(pin.lanes, wires.size());
        for (size_t i = 0; i < taken; ++i) {
          emit(pin.node, wires[(i * phases + phase) * wires.size() / (taken * phases)]);
        }
        continue;
      }
      findStarting(heading, piece, starting_);
      const size_t first = phase * starting_.size() / phases;
      for (size_t i = 0; i < std::min<size_t>(pin.lanes, starting_.size()); ++i) {
        emit(starting_[(first + i) % starting_.size()], pin.node);
      }
    }
  }

  /// Elmore delay of a buffered switch into a distributed line. A wire is loaded by every pin
  /// switch on it, and by one wire switch at each box that it reaches.
  void characterise() {
    const ClusterModel cluster(plan_.cluster, plan_.process);
    const Transistors model(plan_.process);
    device_.pitch = static_cast<float>(cluster.usualPitch);
    const SwitchSpec& pinSwitch = routing_.pinSwitch;
    const SwitchSpec& wireSwitch = routing_.wireSwitch;
    for (const NodeId id : device_.nodes.ids()) {
      Node& node = device_.nodes[id];
      const std::span<const NodeId> fanout = device_.fanout[id];
      double load = wireSwitch.inputCapacitance * static_cast<double>(fanout.size());
      if (node.kind == NodeKind::InputPin) {
        node.delay = static_cast<float>(pinSwitch.delay + pinSwitch.resistance *
                                                              pinSwitch.outputCapacitance *
                                                              kPsPerOhmFemtofarad);
        // The cluster's `input_delay` has the time that its line takes.
        const bool hasLine = plan_.sites[device_.siteOf(id)].type == kClusterSites;
        load = pinSwitch.outputCapacitance + (hasLine ? cluster.line : model.tap());
      } else if (node.kind == NodeKind::Wire) {
        const SegmentSpec& segment = channels_.segmentOf(node);
        const auto pins = fanout.end() -
                          std::lower_bound(fanout.begin(), fanout.end(), NodeId(device_.wireCount));
        load = (segment.capacitance + wireSwitch.inputCapacitance) * node.length +
               wireSwitch.outputCapacitance +
               static_cast<double>(pins) * pinSwitch.inputCapacitance;
        const double resistance = wireSwitch.resistance + segment.resistance * node.length / 2;
        node.delay = static_cast<float>(wireSwitch.delay + resistance * load * kPsPerOhmFemtofarad);
      }
      device_.capacitance.add(static_cast<float>(load));
    }
  }

  const RoutingSpec& routing_;
  Device& device_;
  const Floorplan& plan_;
  Channels channels_;
  std::vector<NodeId> starting_;
};

}  // namespace

Device generateIsland(const RoutingSpec& routing, Floorplan floorplan, int channelWidth) {
  Device device{.floorplan = std::move(floorplan), .channelWidth = channelWidth};
  IslandGenerator(routing, device).run();
  return device;
}

double islandSwitchesPerTrack(const FabricSpec& spec, CoreSize size) {
  constexpr double kBoxSwitches = 6;
  const double clusterPins =
      spec.cluster.inputs * spec.routing.fcIn + spec.cluster.luts * spec.routing.fcOut;
  const double padPins = spec.io.pads * (spec.io.fcIn + spec.io.fcOut);
  return (size.width + 1.0) * (size.height + 1.0) * (kBoxSwitches + clusterPins / 100) +
         2.0 * (size.width + size.height) * padPins / 100;
}

}  // namespace fabc
