#include "compiler/fabric/generate/tiled_island.h"

#include "compiler/fabric/generate/island_delays.h"
#include "compiler/fabric/generate/island_pins.h"
#include "compiler/fabric/generate/switch_boxes.h"

namespace fabc {
namespace {

class TiledIslandGenerator {
 public:
  TiledIslandGenerator(const FabricSpec& spec, Device& device)
      : spec_(spec),
        routing_(spec.routing),
        device_(device),
        plan_(device.floorplan),
        channels_(spec.routing, device) {}

  void run() {
    device_.addPins();
    const IdLists<TileId, NodeId> inputs = pinsByTile(NodeKind::InputPin);
    const IdLists<TileId, NodeId> outputs = pinsByTile(NodeKind::OutputPin);
    device_.fanin = IdLists<NodeId, NodeId>::gather(device_.nodes.size(), [&](auto emit) {
      SwitchBoxes(routing_, channels_).connect(plan_, emit);
      for (const TileId tile : inputs.ids()) {
        if (!inputs[tile].empty()) connectInputs(inputs[tile], emit);
        if (!outputs[tile].empty()) connectOutputs(outputs[tile], emit);
      }
    });
    device_.addFanout();
    giveIslandDelays(routing_, channels_, device_);
  }

 private:
  using TileId = Id<struct PinTileTag>;

  IdLists<TileId, NodeId> pinsByTile(NodeKind kind) const {
    return IdLists<TileId, NodeId>::gather(plan_.tileCount(), [&](auto emit) {
      for (const NodeId pin : IdRange<NodeId>(device_.wireCount, device_.nodes.size())) {
        const Node& node = device_.nodes[pin];
        if (node.kind == kind) emit(TileId(plan_.tileIndex(node.from)), pin);
      }
    });
  }

  /// How many lanes a pin meets, as number `pin` of its kind in its tile. Only a cluster's pins
  /// share their switches out, as any of them will do.
  int lanesOf(std::span<const NodeId> pins, int pin) const {
    // A net has no other way into a block's pin, or out of it.
    constexpr int kLeastOfBlock = 2;
    const SiteId site = device_.siteOf(pins[pin]);
    const bool isInput = device_.nodes[pins[pin]].kind == NodeKind::InputPin;
    const auto lanes = [&](const auto& owner, int size, int number) {
      return lanesForPin(isInput ? owner.fcIn : owner.fcOut, device_.channelWidth, size, number);
    };
    switch (plan_.kindOf(site)) {
      case SiteKind::Cluster: return lanes(routing_, static_cast<int>(pins.size()), pin);
      case SiteKind::Pad: return lanes(plan_.io, 1, 0);
      case SiteKind::Hard:
        return std::max(kLeastOfBlock,
                        lanes(spec_.blockPlaces[&plan_.blockAt(site) - plan_.blocks.data()], 1, 0));
    }
    __builtin_unreachable();
  }

  /// Inputs go round the sides. A pad's are all on the side that has a channel.
  template <class Emit>
  void connectInputs(std::span<const NodeId> pins, Emit& emit) const {
    const Point tile = device_.nodes[pins[0]].from;
    const auto size = static_cast<int>(pins.size());
    for (int pin = 0; pin < size; ++pin) {
      const int lanes = lanesOf(pins, pin);
      connectInput(channels_,
                   plan_.holds(tile, kPadSites)
                       ? PinPlace{pins[pin], tile, inwardSide(plan_, tile), pin, size, lanes}
                       : placeRound(pins[pin], tile, pin, size, 0, lanes),
                   emit);
    }
  }

  /// An output drives only wires that start in its own tile, so that no multiplexer depends on what
  /// the next tile holds. Its switches are dealt to the headings in turn, and each heading's run of
  /// wires starts where the last one's ended.
  template <class Emit>
  void connectOutputs(std::span<const NodeId> pins, Emit& emit) {
    const Point tile = device_.nodes[pins[0]].from;
    size_t ways = 0;
    for (const Heading heading : kHeadings) {
      channels_.findStarting(heading, tile, starting_[ways]);
      if (!starting_[ways].empty()) ++ways;
    }
    const auto size = static_cast<int>(pins.size());
    for (int pin = 0; pin < size; ++pin) {
      const size_t switches = size_t{2} * lanesOf(pins, pin);
      size_t dealt = 0;
      for (size_t way = 0; way < ways; ++way) {
        const std::vector<NodeId>& wires = starting_[way];
        const size_t taken = std::min((switches + (pin + way) % ways) / ways, wires.size());
        const size_t first = pin * wires.size() / size + dealt;
        for (size_t i = 0; i < taken; ++i) emit(wires[(first + i) % wires.size()], pins[pin]);
        dealt += taken;
      }
    }
  }

  const FabricSpec& spec_;
  const RoutingSpec& routing_;
  Device& device_;
  const Floorplan& plan_;
  Channels channels_;
  std::array<std::vector<NodeId>, kHeadings.size()> starting_;
};

}  // namespace

Device generateTiledIsland(const FabricSpec& spec, Floorplan floorplan, int channelWidth) {
  Device device{.floorplan = std::move(floorplan), .channelWidth = channelWidth};
  TiledIslandGenerator(spec, device).run();
  return device;
}

}  // namespace fabc
