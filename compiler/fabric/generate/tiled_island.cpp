#include "compiler/fabric/generate/tiled_island.h"

#include "compiler/fabric/generate/island_delays.h"
#include "compiler/fabric/generate/island_pins.h"
#include "compiler/fabric/generate/switch_boxes.h"

namespace fabc {
namespace {

class TiledIslandGenerator {
 public:
  TiledIslandGenerator(const RoutingSpec& routing, Device& device)
      : routing_(routing), device_(device), plan_(device.floorplan), channels_(routing, device) {}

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

  /// Inputs go round the sides. A pad's are all on the side that has a channel.
  template <class Emit>
  void connectInputs(std::span<const NodeId> pins, Emit& emit) const {
    const Point tile = device_.nodes[pins[0]].from;
    const bool pads = plan_.holds(tile, kPadSites);
    const auto size = static_cast<int>(pins.size());
    const int width = device_.channelWidth;
    for (int pin = 0; pin < size; ++pin) {
      connectInput(channels_,
                   pads ? PinPlace{pins[pin], tile, inwardSide(plan_, tile), pin, size,
                                   lanesForPin(plan_.io.fcIn, width, 1, 0)}
                        : placeRound(pins[pin], tile, pin, size, 0,
                                     lanesForPin(routing_.fcIn, width, size, pin)),
                   emit);
    }
  }

  /// An output drives only wires that start in its own tile, so that no multiplexer depends on what
  /// the next tile holds. Its switches are dealt to the headings in turn, and each heading's run of
  /// wires starts where the last one's ended.
  template <class Emit>
  void connectOutputs(std::span<const NodeId> pins, Emit& emit) {
    const Point tile = device_.nodes[pins[0]].from;
    const bool pads = plan_.holds(tile, kPadSites);
    size_t ways = 0;
    for (const Heading heading : kHeadings) {
      channels_.findStarting(heading, tile, starting_[ways]);
      if (!starting_[ways].empty()) ++ways;
    }
    const auto size = static_cast<int>(pins.size());
    for (int pin = 0; pin < size; ++pin) {
      const size_t switches =
          2 *
          static_cast<size_t>(pads ? lanesForPin(plan_.io.fcOut, device_.channelWidth, 1, 0)
                                   : lanesForPin(routing_.fcOut, device_.channelWidth, size, pin));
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

  const RoutingSpec& routing_;
  Device& device_;
  const Floorplan& plan_;
  Channels channels_;
  std::array<std::vector<NodeId>, kHeadings.size()> starting_;
};

}  // namespace

Device generateTiledIsland(const RoutingSpec& routing, Floorplan floorplan, int channelWidth) {
  Device device{.floorplan = std::move(floorplan), .channelWidth = channelWidth};
  TiledIslandGenerator(routing, device).run();
  return device;
}

}  // namespace fabc
