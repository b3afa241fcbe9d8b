#include "compiler/fabric/generate/island.h"

#include "compiler/fabric/generate/island_delays.h"
#include "compiler/fabric/generate/island_pins.h"
#include "compiler/fabric/generate/switch_boxes.h"

namespace fabc {
namespace {

class IslandGenerator {
 public:
  IslandGenerator(const RoutingSpec& routing, Device& device)
      : routing_(routing), device_(device), plan_(device.floorplan), channels_(routing, device) {}

  void run() {
    device_.addPins();
    device_.fanin = IdLists<NodeId, NodeId>::gather(device_.nodes.size(), [&](auto emit) {
      SwitchBoxes(routing_, channels_).connect(plan_, emit);
      for (const SiteId site : plan_.sites.ids()) {
        switch (plan_.kindOf(site)) {
          case SiteKind::Cluster: connectCluster(site, emit); break;
          case SiteKind::Hard: break;  // version 1 has none
          case SiteKind::Pad: connectPad(site, emit); break;
        }
      }
    });
    device_.addFanout();
    giveIslandDelays(routing_, channels_, device_);
  }

 private:
  template <class Emit>
  void connectPad(SiteId site, Emit& emit) {
    const Point tile = plan_.sites[site].tile;
    const auto place = [&](NodeId pin, double fc) {
      return PinPlace{pin,
                      tile,
                      inwardSide(plan_, tile),
                      plan_.rankOf(site),
                      plan_.io.pads,
                      lanesForPin(fc, device_.channelWidth, 1, 0)};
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
        connectPin(placeRound(port[pin], plan_.sites[site].tile, pin, size, firstNumber,
                              lanesForPin(fc, device_.channelWidth, size, pin)),
                   emit);
      }
    };
    connectPort(device_.pins[site].inputs, 0, routing_.fcIn);
    connectPort(device_.pins[site].outputs, plan_.cluster.inputs, routing_.fcOut);
  }

  template <class Emit>
  void connectPin(const PinPlace& pin, Emit& emit) {
    if (device_.nodes[pin.node].kind == NodeKind::InputPin)
      return connectInput(channels_, pin, emit);
    for (const Heading heading : pin.headings()) {
      channels_.findStarting(heading, pin.piece(), starting_);
      const size_t first = pin.phase() * starting_.size() / pin.phases();
      for (size_t i = 0; i < std::min<size_t>(pin.lanes, starting_.size()); ++i) {
        emit(starting_[(first + i) % starting_.size()], pin.node);
      }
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
  double tilePins =
      spec.cluster.inputs * spec.routing.fcIn + spec.cluster.luts * spec.routing.fcOut;
  for (size_t type = 0; type < spec.blocks.size(); ++type) {
    const BlockType& block = spec.blocks[type];
    const double pins = block.bitsOf(HardPort::Role::Input) * spec.blockPlaces[type].fcIn +
                        block.bitsOf(HardPort::Role::Output) * spec.blockPlaces[type].fcOut;
    tilePins = std::max(tilePins, pins / block.height);
  }
  const double padPins = spec.io.pads * ((spec.io.twoWay ? 2 : 1) * spec.io.fcIn + spec.io.fcOut);
  return (size.width + 1.0) * (size.height + 1.0) * (kBoxSwitches + tilePins / 100) +
         2.0 * (size.width + size.height) * padPins / 100;
}

}  // namespace fabc
