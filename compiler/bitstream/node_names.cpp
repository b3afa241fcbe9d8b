#include "compiler/bitstream/node_names.h"

#include <map>

#include "compiler/support/text.h"

namespace fabc {
namespace {

constexpr char kNoHeading = 'L';

/// Takes the moves that a class of wires makes, and names the one way that they all go.
class Compass {
 public:
  void see(Point from, Point to) {
    if (from == to) return;
    char letter = kNoHeading;
    if (from.y == to.y) letter = to.x > from.x ? 'E' : 'W';
    if (from.x == to.x) letter = to.y > from.y ? 'N' : 'S';
    letter_ = known() && letter != letter_ ? kNoHeading : letter;
  }
  bool known() const { return letter_ != 0; }
  char letter() const { return known() ? letter_ : kNoHeading; }

 private:
  char letter_ = 0;
};

/// A wire one tile long may start and end in the same place, but then it leads on to its like.
std::string headingsOfClasses(const Device& device) {
  std::vector<Compass> along(device.wireClasses);
  std::vector<Compass> onward(device.wireClasses);
  for (const NodeId id : IdRange<NodeId>(0, device.wireCount)) {
    const Node& wire = device.nodes[id];
    along[wire.wireClass].see(wire.from, wire.to);
    for (const NodeId next : device.fanout[id]) {
      if (device.isWire(next) && device.nodes[next].wireClass == wire.wireClass)
        onward[wire.wireClass].see(wire.from, device.nodes[next].from);
    }
  }
  std::string letters;
  for (size_t i = 0; i < along.size(); ++i)
    letters += (along[i].known() ? along[i] : onward[i]).letter();
  return letters;
}

std::string hardPinName(const BlockType& block, HardPort::Role role, int pin) {
  const HardPort& port = *llvm::find_if(block.ports, [&](const HardPort& each) {
    return each.role == role && pin < each.first + each.width;
  });
  return concat("BLOCK_", port.name, '_', pin - port.first);
}

}  // namespace

std::string tileName(Point tile) { return concat('X', tile.x, 'Y', tile.y); }

NodeNames::NodeNames(const Device& device)
    : device_(device), headings_(headingsOfClasses(device)), ranks_(device.wireCount) {
  nodes_ = IdLists<TileId, NodeId>::gather(device.floorplan.tileCount(), [&](auto emit) {
    for (const NodeId node : device.nodes.ids()) emit(tileId(tileOf(node)), node);
  });
  for (const TileId tile : nodes_.ids()) {
    std::map<std::pair<char, int>, uint32_t> counts;
    for (const NodeId id : nodes_[tile]) {
      const Node& wire = device.nodes[id];
      if (device.isWire(id)) ranks_[id] = counts[{headingOf(wire), wire.length}]++;
    }
  }
}

char NodeNames::headingOf(const Node& wire) const {
  return wire.length == 0 ? kNoHeading : headings_[wire.wireClass];
}

std::string NodeNames::local(NodeId node) const {
  const Node& record = device_.nodes[node];
  if (device_.isWire(node)) return concat(headingOf(record), record.length, '_', ranks_[node]);
  const SiteId site = device_.siteOf(node);
  const bool isInput = record.kind == NodeKind::InputPin;
  const Floorplan& plan = device_.floorplan;
  const SitePins& pins = device_.pins[site];
  const auto pin =
      static_cast<int>(node.index() - (isInput ? pins.inputs : pins.outputs)[0].index());
  switch (plan.kindOf(site)) {
    case SiteKind::Cluster: return concat(isInput ? "IN" : "LE", pin);
    // As the chip's user sees it: what leaves the fabric enters the pad's input pin.
    case SiteKind::Pad:
      return concat("PAD", plan.rankOf(site), !isInput ? "_IN" : pin == 0 ? "_OUT" : "_ENABLE");
    case SiteKind::Hard:
      return hardPinName(plan.blockAt(site),
                         isInput ? HardPort::Role::Input : HardPort::Role::Output, pin);
  }
  __builtin_unreachable();
}

}  // namespace fabc
