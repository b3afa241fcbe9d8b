// All that a plugin sees of fabc. It needs this header, and no library.
//
//     FABC_PLUGIN(registry) {
//       registry.addPass({.name = "count", .summary = "count the cells",
//                         .run = [](fabc::api::Design& design, const fabc::api::Options&) {
//                           design.report("cells", design.cellCount());
//                         }});
//     }
//
// A later fabc only adds to the end of these interfaces, so a plugin that is built stays loadable.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <variant>
#include <vector>

namespace fabc::api {

inline constexpr std::uint32_t kVersion = 1;

/// Each counts from 0. A cell drives one net, and so does a block: its id names the net too.
using CellId = std::uint32_t;
using BlockId = std::uint32_t;
using SiteId = std::uint32_t;
using NodeId = std::uint32_t;
inline constexpr std::uint32_t kNone = UINT32_MAX;

/// How far a design has come. Each stage rests on those before it.
enum class Stage : std::uint8_t { Netlist, Mapped, Packed, Placed, Routed };

struct Cell {
  enum class Kind : std::uint8_t { Input, Lut, FlipFlop, ClockGate };

  Kind kind = Kind::Lut;
  /// Empty for logic that the user did not name, and for an implicit clock.
  std::string name;
  /// A LUT's inputs; a flip-flop's data, its clock and its resets; or a gate's enable and clock.
  std::vector<CellId> inputs;
  /// A LUT's rows. Input 0 is the low bit of a row's number.
  std::vector<bool> table;
};

struct Output {
  std::string name;
  CellId driver = kNone;
};

/// A logic element, which is a LUT, a flip-flop or both; or a pad.
struct Block {
  enum class Kind : std::uint8_t { Element, InputPad, OutputPad };

  Kind kind = Kind::Element;
  std::string name;
  CellId lut = kNone;
  /// The cell whose net leaves the block.
  CellId output = kNone;
  /// Elements with the same number are packed together.
  std::uint32_t cluster = kNone;
  /// Clocks and resets are in neither, since they take global networks.
  std::vector<BlockId> drivers;
  std::vector<BlockId> readers;
};

struct Tile {
  int x = 0;
  int y = 0;
};

/// A cluster or a pad.
struct Site {
  Tile tile;
  bool isPad = false;
  /// Of blocks.
  int capacity = 1;
};

/// A wire or a pin of the routing graph.
struct Node {
  enum class Kind : std::uint8_t { Wire, InputPin, OutputPin };

  Kind kind = Kind::Wire;
  Tile from;
  Tile to;
  SiteId site = kNone;  // of a pin
  double delayPs = 0;
  double capacitanceFf = 0;
  std::vector<NodeId> fanout;
};

/// A route starts at an output pin of its driver's site, and has one input pin of each other site
/// that reads the net. It is empty if there is none.
struct RouteStep {
  NodeId node = kNone;
  /// The index of an earlier step. That of the first means nothing.
  std::uint32_t parent = 0;
};

struct Timing {
  double criticalPathNs = 0;
  /// For each cell, the longest path through its net as a share of the critical one.
  std::vector<double> criticality;
};

struct Activity {
  double probability = 0;  // of being 1
  double toggles = 0;      // in a cycle, glitches aside
};

struct Power {
  double frequencyMhz = 0;
  double dynamicMw = 0;
  double leakageMw = 0;
  /// For each cell, the dynamic power of its net.
  std::vector<double> netMw;
};

/// A call throws if an id does not exist, or the design has not come far enough.
class DesignView {
 public:
  virtual std::string name() const = 0;
  /// For any random choice, so that a run can be repeated.
  virtual std::uint64_t seed() const = 0;
  virtual int lutSize() const = 0;

  /// When a pass starts, each LUT comes after the LUTs that it reads.
  virtual std::uint32_t cellCount() const = 0;
  virtual Cell cell(CellId id) const = 0;
  virtual std::vector<Output> outputs() const = 0;

  // Once packed.
  virtual std::uint32_t blockCount() const = 0;
  virtual Block block(BlockId id) const = 0;
  virtual std::vector<Site> sites() const = 0;

  // Once placed.
  virtual SiteId siteOf(BlockId block) const = 0;

  // Once routed, or in a pass that provides the routing.
  virtual std::uint32_t nodeCount() const = 0;
  virtual Node node(NodeId id) const = 0;
  virtual std::vector<RouteStep> route(BlockId net) const = 0;

  /// Each is worked out anew, with the pass's edits so far. Timing and power need a mapped netlist,
  /// and estimate what is not yet placed or routed.
  virtual std::vector<Activity> activity() const = 0;
  virtual Timing timing() const = 0;
  virtual Power power() const = 0;

 protected:
  ~DesignView() = default;
};

/// A pass may edit only the stage that it provides. fabc checks the result when it returns.
class Design : public DesignView {
 public:
  // For `Netlist` and `Mapped`. Afterwards, fabc orders the LUTs and drops what no output needs.
  virtual CellId addLut(const std::vector<CellId>& inputs, const std::vector<bool>& table) = 0;
  virtual void setLut(CellId lut, const std::vector<CellId>& inputs,
                      const std::vector<bool>& table) = 0;
  virtual void setInput(CellId cell, std::uint32_t input, CellId driver) = 0;
  virtual void setOutput(std::uint32_t output, CellId driver) = 0;

  /// For `Placed`. The elements on one site become a cluster.
  virtual void moveBlock(BlockId block, SiteId site) = 0;

  // For `Routed`. fabc gives each LUT's latest input its fastest pin.
  /// Comes first where the fabric leaves the width of its channels open. It drops every route.
  virtual void setChannelWidth(int tracks) = 0;
  virtual void setRoute(BlockId net, const std::vector<RouteStep>& steps) = 0;

  /// Sets a figure in the report's section of the pass's name.
  virtual void report(const std::string& key, double value) = 0;
  virtual void report(const std::string& key, const std::string& text) = 0;

 protected:
  ~Design() = default;
};

struct Option {
  std::string name;
  /// The default, which also gives the option its type.
  std::variant<bool, int, double, std::string> fallback;
  std::string help;
  /// Of a number.
  double low = -1e9;
  double high = 1e9;
};

/// A call throws unless the option is declared with that type.
class Options {
 public:
  virtual bool flag(const std::string& name) const = 0;
  virtual int integer(const std::string& name) const = 0;
  virtual double real(const std::string& name) const = 0;
  virtual std::string text(const std::string& name) const = 0;

 protected:
  ~Options() = default;
};

/// What a pass changes. If it also needs that stage it edits it, and otherwise it makes it anew.
/// Later stages are dropped either way.
enum class Provides : std::uint8_t { Nothing, Netlist, Mapped, Placed, Routed };

struct Pass {
  std::string name;
  std::string summary;
  Stage needs = Stage::Netlist;
  Provides provides = Provides::Nothing;
  std::vector<Option> options{};
  /// The numbers that it reports, which a design may then `require` of.
  std::vector<std::string> figures{};
  std::function<void(Design&, const Options&)> run;
};

struct Backend {
  std::string name;
  std::string summary;
  Stage needs = Stage::Netlist;
  /// In the output folder.
  std::string file;
  std::vector<Option> options{};
  /// Returns the file's contents.
  std::function<std::string(const DesignView&, const Options&)> emit;
};

class Registry {
 public:
  virtual void addPass(const Pass& pass) = 0;
  virtual void addBackend(const Backend& backend) = 0;

 protected:
  ~Registry() = default;
};

}  // namespace fabc::api

extern "C" {
/// What a plugin's one entry point, `fabc_plugin`, returns.
struct FabcPlugin {
  std::uint32_t apiVersion;
  void (*declare)(fabc::api::Registry*);
};
}

/// Starts the definition of the function that declares a plugin's passes and back ends.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define FABC_PLUGIN(registry)                                                           \
  static void fabcDeclare(fabc::api::Registry&);                                        \
  extern "C" [[gnu::visibility("default")]] const FabcPlugin* fabc_plugin() {           \
    static const FabcPlugin kPlugin{fabc::api::kVersion,                                \
                                    [](fabc::api::Registry* to) { fabcDeclare(*to); }}; \
    return &kPlugin;                                                                    \
  }                                                                                     \
  static void fabcDeclare(fabc::api::Registry& registry)
// NOLINTEND(bugprone-macro-parentheses)
