#include "backends/fabric_verilog/config_port.h"

#include <llvm/ADT/STLExtras.h>

#include <bit>

#include "backends/common/verilog_text.h"
#include "backends/fabric_verilog/module_text.h"
#include "compiler/support/diagnostics.h"

namespace fabc {
namespace {

constexpr std::string_view kFrames =
#include "backends/fabric_verilog/frames.inc"
    ;
constexpr std::string_view kScanChain =
#include "backends/fabric_verilog/scan.inc"
    ;

int bitsToHold(uint64_t largest) { return std::max(1, static_cast<int>(std::bit_width(largest))); }

TileBits gather(Point tile, std::vector<Feature> features) {
  llvm::sort(features,
             [](const Feature& a, const Feature& b) { return a.field.offset < b.field.offset; });
  TileBits bits{.tile = tile};
  for (const Feature& feature : features) {
    const BitField field = feature.field;
    if (bits.runs.empty() || bits.runs.back().offset + bits.runs.back().width != field.offset)
      bits.runs.push_back({field.offset, 0});
    bits.runs.back().width += field.width;
    bits.count += field.width;
  }
  return bits;
}

}  // namespace

std::vector<Point> tilesOfModule(const Floorplan& plan, Point tile) {
  const SiteId site = plan.hardSiteAt(tile);
  if (!site.valid()) return {tile};
  std::vector<Point> tiles;
  for (int row = 0; plan.sites[site].tile == tile && row < plan.typeOf(site).height; ++row)
    tiles.push_back(Point::at(tile.x, plan.lowestTile(site).y + row));
  return tiles;
}

std::string TileBits::slice(BitField field) const {
  uint64_t before = 0;
  for (const BitField& run : runs) {
    if (field.offset >= run.offset && field.offset + field.width <= run.offset + run.width)
      return verilogSlice("bits", before + field.offset - run.offset, field.width);
    before += run.width;
  }
  fail(Code::Internal, {}, "bit ", field.offset, " is not in tile ", tileName(tile));
}

ConfigPort::ConfigPort(const Features& features, LoadingStyle style)
    : plan_(features.device().floorplan),
      style_(style),
      bitCount_(features.positions().bitCount()) {
  for (int y = 0; y < plan_.height; ++y) {
    for (int x = 0; x < plan_.width; ++x) {
      std::vector<Feature> held;
      for (const Point tile : tilesOfModule(plan_, Point::at(x, y)))
        llvm::append_range(held, features.at(tile));
      tiles_.push_back(gather(Point::at(x, y), std::move(held)));
    }
  }
  tiles_.push_back(gather(Point::at(0, plan_.height), features.global()));

  uint64_t stored = 0;
  const auto enlist = [&](size_t index) {
    TileBits& bits = tiles_[index];
    if (bits.count == 0) return;
    bits.turn = loadingOrder_.size();
    loadingOrder_.push_back(index);
    frameBits_ = std::max(frameBits_, bitsToHold((bits.count - 1) / kFrameBits));
    stored += bits.count;
  };
  // The rows go to and fro, so that a scan chain's links join neighbours.
  for (int y = 0; y < plan_.height; ++y) {
    for (int x = 0; x < plan_.width; ++x)
      enlist(plan_.tileIndex(Point::at(y % 2 == 0 ? x : plan_.width - 1 - x, y)));
  }
  enlist(tiles_.size() - 1);
  if (stored != bitCount_)
    fail(Code::Internal, {}, "the tiles hold ", stored, " of the fabric's ", bitCount_, " bits");
}

int ConfigPort::xBits() const { return bitsToHold(plan_.width - 1); }
int ConfigPort::yBits() const { return bitsToHold(plan_.height); }

std::string ConfigPort::storeModule() const {
  return fillTemplate(isScan() ? kScanChain : kFrames, {{"FRAME_TOP", concat(frameBits_ - 1)}});
}

std::vector<std::string> ConfigPort::tilePorts() const {
  if (!isScan()) {
    return {inputPort("config_enable"), inputPort("config_strobe"),
            inputPort("config_frame", frameBits_), inputPort("config_data", kFrameBits)};
  }
  return {inputPort("config_enable"), inputPort("config_clock"), inputPort("scan_in"),
          outputPort("scan_out")};
}

std::string ConfigPort::parameters(uint64_t bitCount) {
  return concat(kPreloadedParameter, ",\n    parameter [", bitCount - 1, ":0] BITSTREAM = 0");
}

std::string ConfigPort::tileStore(const TileBits& bits) const {
  const std::string text = concat("  wire [", bits.count - 1, ":0] bits;\n");
  const std::string arguments = concat(" #(", bits.count, ", PRELOADED, BITSTREAM)");
  if (!isScan()) {
    return text + instanceText("fabric_frames" + arguments, "frames",
                               {connect("config_enable"), connect("config_strobe"),
                                connect("config_frame"), connect("config_data"), connect("bits")});
  }
  return text + instanceText("fabric_scan_chain" + arguments, "chain",
                             {connect("config_enable"), connect("config_clock"), connect("scan_in"),
                              connect("scan_out"), connect("bits")});
}

std::vector<std::string> ConfigPort::topPorts() const {
  if (isScan()) {
    return {inputPort("config_enable"), inputPort("config_clock"), inputPort("config_in"),
            outputPort("config_out")};
  }
  return {inputPort("config_enable"),
          inputPort("config_strobe"),
          inputPort("config_x", xBits()),
          inputPort("config_y", yBits()),
          inputPort("config_frame", frameBits_),
          inputPort("config_data", kFrameBits)};
}

std::string ConfigPort::topNets() const {
  if (isScan()) {
    std::vector<std::string> links;
    for (size_t i = 0; i < loadingOrder_.size(); ++i) links.push_back(concat("scan", i));
    return concat(
        "  // The chain passes through each tile once, and ends in the first of fabric.map.\n",
        wireList(links), "  wire scan", links.size(),
        " = config_in;\n  assign config_out = scan0;\n");
  }
  std::string text = "  // A tile is written where its column and its row cross.\n";
  for (int x = 0; x < plan_.width; ++x)
    text += concat("  wire column", x, " = config_x == ", xBits(), "'d", x, ";\n");
  for (int y = 0; y < plan_.height + (globalBits().count > 0 ? 1 : 0); ++y) {
    text += concat("  wire row", y, " = config_enable && config_strobe && config_y == ", yBits(),
                   "'d", y, ";\n");
  }
  return text;
}

std::vector<std::string> ConfigPort::tileConnections(const TileBits& bits) const {
  if (!isScan()) {
    return {connect("config_enable"),
            connect("config_strobe", concat("column", bits.tile.x, " && row", bits.tile.y)),
            connect("config_frame"), connect("config_data")};
  }
  return {connect("config_enable"), connect("config_clock"),
          connect("scan_in", concat("scan", bits.turn + 1)),
          connect("scan_out", concat("scan", bits.turn))};
}

std::string ConfigPort::tileArguments(const TileBits& bits) {
  std::vector<std::string> slices;
  for (const BitField& run : bits.runs)
    slices.push_back(verilogSlice("BITSTREAM", run.offset, run.width));
  return concat("#(PRELOADED, ", concatenation(slices), ')');
}

std::vector<std::string> ConfigPort::idleConnections(std::string_view sink) const {
  const auto low = [](std::string_view name, int width = 1) {
    return connect(name, concat(width, "'b0"));
  };
  if (isScan())
    return {low("config_enable"), low("config_clock"), low("config_in"),
            connect("config_out", sink)};
  return {low("config_enable"),
          low("config_strobe"),
          low("config_x", xBits()),
          low("config_y", yBits()),
          low("config_frame", frameBits_),
          low("config_data", kFrameBits)};
}

std::string ConfigPort::instructions() const {
  if (isScan()) {
    return concat(
        "// 2. Give the ", bitCount_,
        " bits of design.bit to config_in, in the order of fabric.map, one for each\n"
        "//    rising edge of config_clock. What the chain held before comes out of config_out.\n");
  }
  return "// 2. For each frame, in any order: set config_x, config_y, config_frame and "
         "config_data,\n"
         "//    and keep them still around a high pulse of config_strobe. fabric.map says which\n"
         "//    bits of design.bit each tile takes.\n";
}

std::string ConfigPort::mapText() const {
  std::string text = "fabc-map 1\n";
  for (const size_t index : loadingOrder_) {
    const TileBits& bits = tiles_[index];
    text += concat(bits.tile.x, ' ', bits.tile.y, ' ', bits.runs.size());
    for (const BitField& run : bits.runs) text += concat(' ', run.offset, ' ', run.width);
    text += '\n';
  }
  return text;
}

}  // namespace fabc
