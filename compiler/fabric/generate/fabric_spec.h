// A fabric as its author described it. Times are in ps, capacitances in fF, resistances in ohms.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/ir/device/process.h"
#include "compiler/ir/shape.h"

namespace fabc {

/// On each LUT pin: `base + tap * step`, for a tap of `bits` bits. There is none if that is 0.
struct DelayElement {
  int bits = 0;
  double step = 0;
  double base = 0;
};

/// Logic elements behind a full crossbar. An element is a LUT and a flip-flop with one output.
struct ClusterType {
  int luts = 0;
  int lutSize = 0;
  int inputs = 0;
  bool asyncReset = false;        // flip-flops have an asynchronous clear and preset
  double inputDelay = 0;          // cluster input to LUT pin
  double feedbackDelay = 0;       // element output to LUT pin
  std::vector<double> lutDelays;  // by pin
  double lutOutputDelay = 0;      // LUT to element output
  double ffOutputDelay = 0;       // flip-flop to element output
  double setup = 0;
  double clockToQ = 0;
  /// A gate can stop the clock of all the flip-flops. Its enable comes through the crossbar.
  bool clockGate = false;
  double gateLead = 0;  // how much earlier than a flip-flop the gate sees the clock
  DelayElement delayElement;
};

struct IoType {
  int pads = 0;  // in each I/O tile
  double fcIn = 0;
  double fcOut = 0;
  double inputDelay = 0;
  double outputDelay = 0;
};

struct SwitchSpec {
  double delay = 0;
  double resistance = 0;
  double inputCapacitance = 0;
  double outputCapacitance = 0;
};

struct SegmentSpec {
  /// For a value that follows from the size of the tile.
  static constexpr double kOpen = -1;

  std::string name;
  int length = 0;
  double share = 0;        // percent of the tracks
  double resistance = 0;   // for each tile
  double capacitance = 0;  // for each tile
};

enum class SwitchBox : uint8_t { Wilton, Universal, Disjoint };

enum class RoutingStyle : uint8_t { Island, RoutingBlocks };

struct RoutingSpec {
  RoutingStyle style = RoutingStyle::Island;
  int version = 1;  // of the generator
  /// Every switch is sized by the transistor model, and the two below mean nothing.
  bool derived = false;
  SwitchSpec wireSwitch;
  SwitchSpec pinSwitch;
  double fcIn = 0;  // percent of the tracks
  double fcOut = 0;
  std::vector<SegmentSpec> segments;

  // Of an island.
  SwitchBox switchBox = SwitchBox::Wilton;
  double passingTurns = 100;  // percent of the turns in mid-wire that have a switch

  // Of routing blocks.
  int turns = 2;   // exits that an entry reaches on each of the two sides across it
  int locals = 0;  // connections to each neighbouring block
  int loops = 2;   // ways back into the block, in each of two ranks
};

/// In logic tiles; the ring of I/O tiles comes on top.
struct CoreSize {
  int width = 0;
  int height = 0;
};

enum class WidthChoice : uint8_t { Given, Comfortable, Narrowest };

struct FabricSpec {
  std::string name;
  SourceLoc loc;
  std::optional<CoreSize> size;
  SourceLoc sizeLoc;
  WidthChoice widthChoice = WidthChoice::Comfortable;
  int channelWidth = 0;  // when given
  SourceLoc widthLoc;
  int globalNetworks = 8;
  Process process;
  ClusterType cluster;
  IoType io;
  RoutingSpec routing;
  /// In tiles, with the ring's corner at (0, 0).
  std::vector<Shape> obstacles;
};

constexpr int kMaxCoreSide = 1000;
constexpr int kMaxChannelWidth = 2000;

}  // namespace fabc
