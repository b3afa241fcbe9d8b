#include "compiler/bitstream/fabric_hash.h"
#include "compiler/fabric/generate/generate.h"
#include "compiler/fabric/generate/generated_fabric.h"
#include "compiler/frontend/load_design.h"
#include "tests/support/designs.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

struct SwitchCounts {
  int wireToWire = 0;
  int wireToPin = 0;
  int pinToWire = 0;
};

SwitchCounts countSwitches(const Device& device) {
  SwitchCounts counts;
  for (const NodeId node : device.nodes.ids()) {
    for (const NodeId source : device.fanin[node]) {
      if (!device.isWire(node))
        ++counts.wireToPin;
      else
        ++(device.isWire(source) ? counts.wireToWire : counts.pinToWire);
    }
  }
  return counts;
}

// The expected figures in these tests are those of VPR 9's routing graphs.
TEST(Island, K4N4HasVprsWiresAndSwitches) {
  const Device device = makeDevice(libraryFabric("k4_n4"), {18, 18}, 24);
  const SwitchCounts counts = countSwitches(device);
  EXPECT_EQ(device.wireCount, 16416);
  EXPECT_EQ(counts.wireToWire, 46608);
  EXPECT_EQ(counts.wireToPin, 16848);
  EXPECT_EQ(counts.pinToWire, 9072);
}

TEST(Island, K6N10HasVprsWiresAndSwitches) {
  const Device device = makeDevice(libraryFabric("k6_n10"), {10, 10}, 48);
  const SwitchCounts counts = countSwitches(device);
  EXPECT_EQ(device.wireCount, 3432);
  EXPECT_NEAR(counts.wireToWire, 19596, 100);
  EXPECT_EQ(counts.wireToPin, 31360);
  EXPECT_EQ(counts.pinToWire, 9760);
}

TEST(Island, K6N10HasVprsDelays) {
  const Device device = makeDevice(libraryFabric("k6_n10"), {10, 10}, 48);
  const std::array<double, 5> middle{0, 77.5, 97, 119, 144.5};
  std::array<double, 5> sum{};
  std::array<double, 5> count{};
  for (const Node& node : device.nodes) {
    if (node.kind == NodeKind::InputPin) {
      ASSERT_FLOAT_EQ(node.delay, 72.47F);
    }
    sum[node.length] += node.delay;
    count[node.length] += 1;
  }
  for (int length = 1; length <= 4; ++length)
    EXPECT_NEAR(sum[length] / count[length], middle[length], 3.5);
}

TEST(Island, PinsAreDealtTheirTracksFromTheLowest) {
  const Device device = makeDevice(libraryFabric("k6_n10"), {10, 10}, 48);
  const SitePins& pins = device.pins[device.floorplan.sitesAt({5, 5})[0]];
  for (size_t pin = 0; pin < 40; ++pin)
    EXPECT_EQ(device.fanin[pins.inputs[pin]].size(), pin < 24 ? 8 : 6);
  for (size_t pin = 0; pin < 10; ++pin)
    EXPECT_EQ(device.fanout[pins.outputs[pin]].size(), pin < 6 ? 8 : 6);
}

/// The two switch boxes at the ends of the stretch of channel that a wire covers.
std::pair<Point, Point> boxesOf(const Node& wire) {
  const bool horizontal = wire.wireClass % 2 == 0;
  const Point low{std::min(wire.from.x, wire.to.x), std::min(wire.from.y, wire.to.y)};
  const Point high{std::max(wire.from.x, wire.to.x), std::max(wire.from.y, wire.to.y)};
  return {Point::at(low.x - (horizontal ? 1 : 0), low.y - (horizontal ? 0 : 1)), high};
}

TEST(Island, EverySwitchJoinsThingsThatTouch) {
  Random random(3);
  for (int round = 0; round < 30; ++round) {
    FabricSpec spec = libraryFabric("k6_n10");
    spec.routing.switchBox = static_cast<SwitchBox>(round % 3);
    spec.routing.segments = {{"a", random.between(1, 3), 30}, {"b", random.between(2, 8), 70}};
    const Device device =
        makeDevice(spec, {random.between(1, 7), random.between(1, 7)}, 2 * random.between(1, 15));
    for (const NodeId id : device.nodes.ids()) {
      const Node& node = device.nodes[id];
      const std::span<const NodeId> fanin = device.fanin[id];
      ASSERT_EQ(std::set<NodeId>(fanin.begin(), fanin.end()).size(), fanin.size());
      for (const NodeId source : fanin) {
        if (!device.isWire(source)) {
          ASSERT_LE(distance(device.nodes[source].from, node.from), 1);
          continue;
        }
        const auto [low, high] = boxesOf(device.nodes[source]);
        const bool forward = node.wireClass % 4 < 2;
        const Point at =
            !device.isWire(id) ? node.from : (forward ? boxesOf(node).first : boxesOf(node).second);
        const int beside = device.isWire(id) ? 0 : 1;
        ASSERT_TRUE(at.x >= low.x && at.x <= high.x + beside && at.y >= low.y &&
                    at.y <= high.y + beside);
      }
    }
  }
}

TEST(Island, SegmentsGetTheirShares) {
  FabricSpec spec = libraryFabric("k4_n4");
  spec.routing.segments = {{"short", 1, 25}, {"long", 4, 75}};
  std::array<int, 2> tiles{};
  for (const Node& node : makeDevice(spec, {9, 9}, 32).nodes)
    tiles[node.wireClass / 4] += node.length;
  EXPECT_EQ(tiles[1], 3 * tiles[0]);
}

TEST(Island, SwitchBoxesDiffer) {
  FabricSpec spec = libraryFabric("k4_n4");
  std::set<uint64_t> hashes;
  for (const SwitchBox box : {SwitchBox::Wilton, SwitchBox::Universal, SwitchBox::Disjoint}) {
    spec.routing.switchBox = box;
    hashes.insert(fabricHash(makeDevice(spec, {3, 3}, 12)));
  }
  EXPECT_EQ(hashes.size(), 3);
}

class Frozen : public Sandbox {};

TEST_F(Frozen, ReadsBackAsTheSameFabric) {
  for (const char* name : {"k4_n4", "k6_n10"}) {
    const GeneratedFabric fabric(libraryFabric(name));
    const Device device = fabric.device(fabric.floorplan({3, 5}), 20);
    const std::string text = fabric.frozenText(device);
    const auto again = readFrozenFabric(text);
    const Device second = again->frozenDevice();
    EXPECT_EQ(again->frozenText(second), text);
    EXPECT_EQ(fabricHash(second), fabricHash(device));
  }
}

}  // namespace
}  // namespace fabc::test
