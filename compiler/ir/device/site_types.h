// The kinds of site that a device has, as tables. Times are in ps.
#pragma once

#include <vector>

#include "compiler/support/id.h"

namespace fabc {

/// Delays a LUT pin by `base + tap * step`, for a tap of `bits` bits. With no bits there is none.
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
  /// A clock gate can stop all the flip-flops' clock. Its enable comes through the crossbar.
  bool clockGate = false;
  double gateLead = 0;  // how much sooner than a flip-flop the clock gate sees the clock
  DelayElement delayElement;
};

struct IoType {
  int pads = 0;  // in each I/O tile
  double fcIn = 0;
  double fcOut = 0;
  double inputDelay = 0;
  double outputDelay = 0;
};

/// What a site holds. Code that must handle every kind switches over them with no default.
enum class SiteKind : uint8_t { Cluster, Pad };

/// Input pins of a site that are interchangeable, so that a route may end at any of them.
struct PinClass {
  int count = 0;
};

using PinClassId = Id<PinClass>;
/// The inputs of a cluster's crossbar, or the one input of a pad.
constexpr PinClassId kDataPins{0};

struct SiteType {
  SiteKind kind = SiteKind::Cluster;
  /// The classes divide the input pins among them, in order.
  IdVector<PinClassId, PinClass> pinClasses;
  /// How many blocks the site holds. Each has an output pin of its own.
  int slots = 1;
};

using SiteTypeId = Id<SiteType>;
/// Every device has these two types, and numbers any others after them.
constexpr SiteTypeId kClusterSites{0};
constexpr SiteTypeId kPadSites{1};

}  // namespace fabc
