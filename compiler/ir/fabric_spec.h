// A fabric as its author described it. Times are in ps, capacitances in fF, resistances in ohms.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/ir/shape.h"

namespace fabc {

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
  std::string name;
  int length = 0;
  double share = 0;        // percent of the tracks
  double resistance = 0;   // for each tile
  double capacitance = 0;  // for each tile
};

enum class SwitchBox : uint8_t { Wilton, Universal, Disjoint };

struct IslandRouting {
  int version = 1;  // of the generator
  SwitchBox switchBox = SwitchBox::Wilton;
  double fcIn = 0;  // percent of the tracks
  double fcOut = 0;
  double passingTurns = 100;  // percent of the turns in mid-wire that have a switch
  SwitchSpec wireSwitch;
  SwitchSpec pinSwitch;
  std::vector<SegmentSpec> segments;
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
  ClusterType cluster;
  IoType io;
  IslandRouting routing;
  /// In tiles, with the ring's corner at (0, 0).
  std::vector<Shape> obstacles;
};

constexpr int kMaxCoreSide = 1000;
constexpr int kMaxChannelWidth = 2000;

}  // namespace fabc
