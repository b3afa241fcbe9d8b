#include "compiler/frontend/language/fabric_fields.h"

#include <cmath>

#include "compiler/fabric/frozen.h"
#include "compiler/ir/truth_table.h"

namespace fabc {
namespace {

constexpr double kLargestQuantity = 1e6;
constexpr double kSmallestFc = 0.01;
constexpr int kMaxClusterLuts = 64;
constexpr int kMaxPads = 128;
constexpr int kMaxGlobalNetworks = 256;
constexpr int kMaxSegmentLength = 64;

/// Reads one block. Its electrical fields default to the technology's table of the same name.
class BlockReader : public SectionReader {
 public:
  BlockReader(const Section& section, const Technology& technology, Diagnostics& diagnostics)
      : SectionReader(section, diagnostics), table_(section.name), technology_(technology) {}

  double time(const std::string& name) { return electrical(name, Dimension::Time, "_ps"); }
  double resistance(const std::string& name) {
    return electrical(name, Dimension::Resistance, "_ohm");
  }
  double capacitance(const std::string& name) {
    return electrical(name, Dimension::Capacitance, "_ff");
  }
  double fc(const std::string& name, std::optional<double> fallback = {}) {
    return quantity(name, Dimension::Percent, kSmallestFc, 100, fallback);
  }

 private:
  double electrical(const std::string& name, Dimension dimension, std::string_view suffix) {
    return quantity(name, dimension, 0, kLargestQuantity,
                    technology_.get(concat(table_, '.', name, suffix)));
  }

  std::string table_;
  const Technology& technology_;
};

class FabricReader {
 public:
  FabricReader(const Technology& technology, Diagnostics& diagnostics)
      : technology_(technology), diagnostics_(diagnostics) {}

  FabricSpec read(const Section& fabric) {
    spec_.name = fabric.label;
    spec_.loc = spec_.sizeLoc = spec_.widthLoc = fabric.loc;
    SectionReader fields(fabric, diagnostics_);
    fields.read("tech", [](const Value&) {});
    fields.read("size", [&](const Value& size) { readSize(size); });
    spec_.globalNetworks =
        fields.integer("global_networks", 0, kMaxGlobalNetworks, spec_.globalNetworks);
    for (const char* block : {"cluster", "io", "routing"}) fields.require(block);
    readCluster(fields.block("cluster"));
    readRouting(fields.block("routing", true));
    readIo(fields.block("io"));
    spec_.obstacles = fabric.obstacles;
    fields.finish();
    diagnostics_.stopIfErrors();
    return spec_;
  }

 private:
  void readSize(const Value& size) {
    if (size.isWord("auto")) return;
    if (size.kind != Value::Kind::Tuple || size.items.size() != 2)
      size.reject("size", "`(width, height)` or `auto`");
    const auto side = [&](size_t i) {
      return static_cast<int>(size.items[i].asInteger("size", 1, kMaxCoreSide));
    };
    spec_.size = {side(0), side(1)};
    spec_.sizeLoc = size.loc;
  }

  void readLutDelays(const Value& value) {
    std::vector<double>& delays = spec_.cluster.lutDelays;
    const bool byPin = value.kind == Value::Kind::List;
    if (byPin && value.items.size() != delays.size()) {
      fail(Code::OutOfRange, value.loc, "`lut_delay` lists ", counted(value.items.size(), "delay"),
           "; expected one for all pins, or one for each of the ", delays.size());
    }
    for (size_t pin = 0; pin < delays.size(); ++pin) {
      delays[pin] = (byPin ? value.items[pin] : value)
                        .asQuantity("lut_delay", Dimension::Time, 0, kLargestQuantity);
    }
  }

  void readCluster(const Section& section) {
    BlockReader fields(section, technology_, diagnostics_);
    ClusterType& cluster = spec_.cluster;
    cluster.luts = fields.integer("luts", 1, kMaxClusterLuts);
    cluster.lutSize = fields.integer("lut_size", 2, kMaxLutSize);
    cluster.inputs = fields.integer("inputs", cluster.lutSize, kMaxClusterLuts * kMaxLutSize);
    fields.read("async_reset",
                [&](const Value& value) { cluster.asyncReset = value.asBoolean("async_reset"); });
    cluster.inputDelay = fields.time("input_delay");
    cluster.feedbackDelay = fields.time("feedback_delay");
    for (int pin = 0; pin < cluster.lutSize; ++pin) {
      const double delay =
          technology_.get("lut.first_pin_ps") + pin * technology_.get("lut.step_ps");
      cluster.lutDelays.push_back(std::round(delay * 1000) / 1000);
    }
    fields.read("lut_delay", [&](const Value& value) { readLutDelays(value); });
    cluster.lutOutputDelay = fields.time("lut_output_delay");
    cluster.ffOutputDelay = fields.time("ff_output_delay");
    cluster.setup = fields.time("setup");
    cluster.clockToQ = fields.time("clock_to_q");
    fields.finish();
  }

  void readIo(const Section& section) {
    BlockReader fields(section, technology_, diagnostics_);
    spec_.io = {.pads = fields.integer("pads", 1, kMaxPads),
                .fcIn = fields.fc("fc_in", spec_.routing.fcIn),
                .fcOut = fields.fc("fc_out", spec_.routing.fcOut),
                .inputDelay = fields.time("input_delay"),
                .outputDelay = fields.time("output_delay")};
    fields.finish();
  }

  void readChannelWidth(const Value& width) {
    spec_.widthLoc = width.loc;
    if (width.isWord("auto") || width.isWord("min")) {
      spec_.widthChoice = width.isWord("min") ? WidthChoice::Narrowest : WidthChoice::Comfortable;
      return;
    }
    if (width.kind != Value::Kind::Integer)
      width.reject("channel_width", "a number of tracks, `min` or `auto`");
    spec_.widthChoice = WidthChoice::Given;
    spec_.channelWidth = static_cast<int>(width.asInteger("channel_width", 2, kMaxChannelWidth));
    if (spec_.channelWidth % 2 != 0) {
      fail(Code::OutOfRange, width.loc,
           "`channel_width` must be even, since half the tracks go each way; try ",
           spec_.channelWidth + 1);
    }
  }

  SwitchSpec readSwitch(const Section& section) {
    BlockReader fields(section, technology_, diagnostics_);
    const SwitchSpec result{fields.time("delay"), fields.resistance("resistance"),
                            fields.capacitance("c_in"), fields.capacitance("c_out")};
    fields.finish();
    return result;
  }

  void readSegments(const std::vector<Section>& sections, SourceLoc routing) {
    const size_t reported = diagnostics_.all().size();
    double total = 0;
    for (const Section& section : sections) {
      if (section.label.empty())
        diagnostics_.report({Code::Missing, section.loc, "`segment` needs a name"});
      BlockReader fields(section, technology_, diagnostics_);
      const std::optional<double> whole =
          sections.size() == 1 ? std::optional(100.0) : std::nullopt;
      const SegmentSpec segment{section.label, fields.integer("length", 1, kMaxSegmentLength),
                                fields.quantity("share", Dimension::Percent, 0, 100, whole),
                                fields.resistance("resistance"), fields.capacitance("capacitance")};
      fields.finish();
      total += segment.share;
      if (segment.share > 0) spec_.routing.segments.push_back(segment);
    }
    constexpr double kRounding = 1e-6;
    if (sections.empty() || diagnostics_.all().size() > reported ||
        std::abs(total - 100) < kRounding)
      return;
    diagnostics_.report({Code::BadShares, routing, "the segments' shares add up to ",
                         std::round(total / kRounding) / (1 / kRounding), "%; expected 100%"});
  }

  void readRouting(const Section& section) {
    IslandRouting& routing = spec_.routing;
    if (section.loc.valid() && section.label != "island") {
      diagnostics_.report({Code::UnknownName, section.loc, "there is no routing style ",
                           quote(section.label), "; expected `routing island`"});
      return;
    }
    BlockReader fields(section, technology_, diagnostics_);
    routing.version = fields.integer("version", 1, routing.version, routing.version);
    fields.read("channel_width", [&](const Value& width) { readChannelWidth(width); });
    fields.read("switch_box", [&](const Value& box) {
      routing.switchBox = static_cast<SwitchBox>(box.asChoice("switch_box", switchBoxNames()));
    });
    routing.passingTurns = fields.quantity("passing_turns", Dimension::Percent, 0, 100, 100);
    routing.fcIn = fields.fc("fc_in");
    routing.fcOut = fields.fc("fc_out");
    routing.wireSwitch = readSwitch(fields.block("wire_switch"));
    routing.pinSwitch = readSwitch(fields.block("pin_switch"));
    fields.require("segment");
    readSegments(fields.blocks("segment"), section.loc);
    fields.finish();
  }

  const Technology& technology_;
  Diagnostics& diagnostics_;
  FabricSpec spec_;
};

}  // namespace

FabricSpec readFabricFields(const Section& fabric, const Technology& technology,
                            Diagnostics& diagnostics) {
  return FabricReader(technology, diagnostics).read(fabric);
}

}  // namespace fabc
