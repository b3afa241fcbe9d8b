#include "backends/fabric_verilog/block_modules.h"

#include <bit>

#include "backends/common/verilog_text.h"
#include "backends/fabric_verilog/cluster_modules.h"
#include "backends/fabric_verilog/module_text.h"
#include "compiler/support/text.h"

namespace fabc {
namespace {

constexpr std::string_view kRam =
#include "backends/fabric_verilog/ram.inc"
    ;
constexpr std::string_view kRamPort =
#include "backends/fabric_verilog/ram_port.inc"
    ;
constexpr std::string_view kRamAccess =
#include "backends/fabric_verilog/ram_access.inc"
    ;
constexpr std::string_view kMultiplier =
#include "backends/fabric_verilog/multiplier.inc"
    ;
constexpr std::string_view kMultiplierRegisters =
#include "backends/fabric_verilog/multiplier_registers.inc"
    ;
constexpr std::string_view kBlockClock =
#include "backends/fabric_verilog/block_clock.inc"
    ;

constexpr std::string_view kNoMultiplierRegisters = R"(
  wire unused = &{hold, PRELOADED};
  assign left = a;
  assign right = b;
  assign out = product;
)";

/// A RAM or a multiplier has the ports of its site. With one mode, it has no port for that.
std::string coreModule(const BlockType& block, std::vector<std::string> ports,
                       const std::string& body) {
  std::string constants;
  for (const HardPort& port : block.ports) {
    if (port.width == 0) {
      if (port.name == "mode") constants = "  wire mode = 1'b0;\n";
    } else if (port.role == HardPort::Role::Output) {
      ports.push_back(outputPort(port.name, port.width));
    } else {
      ports.push_back(inputPort(port.name, port.role == HardPort::Role::Clock ? 0 : port.width));
    }
  }
  return moduleText(kPreloadedParameter, ports, constants + body);
}

std::string ramAccess(const RamType& ram, int port) {
  const bool yields = port + 1 < ram.ports;
  const std::string other = concat("\n      ^ (changed", 1 - port, "[row", port, "] ? bank",
                                   1 - port, "[row", port, "] : 0)");
  return concat(
      yields ? "\n  // The second port wins a bit that both write. On one clock the first yields "
               "it, and"
               "\n  // a simulator lets the second write later, in case two clocks meet."
             : "",
      fillTemplate(kRamAccess,
                   {{"N", concat(port)},
                    {"OTHER", ram.ports > 1 ? other : ""},
                    {"YIELDS", yields ? " & ~(same_edges && row0 == row1 ? mask1 : 0)" : ""},
                    {"DELAY", port > 0 ? "`FABRIC_CLOCK_DELAY " : ""}}));
}

std::string coreText(const BlockType& block, const RamType& ram) {
  std::string ports;
  std::string writes;
  for (int port = 0; port < ram.ports; ++port) {
    ports += fillTemplate(
        kRamPort, {{"N", concat(port)}, {"ROW_TOP", concat(std::countr_zero(ram.words) - 1)}});
    writes += ramAccess(ram, port);
  }
  std::vector<std::string> own{inputPort("hold")};
  if (ram.ports > 1) own.push_back(inputPort("same_edges"));
  return "\nmodule fabric_ram" + coreModule(block, own,
                                            fillTemplate(kRam, {{"WORDS", concat(ram.words)},
                                                                {"WIDTH", concat(ram.width)},
                                                                {"LANE", concat(ram.shape(0).lane)},
                                                                {"PORTS", ports},
                                                                {"WRITES", writes}}));
}

std::string coreText(const BlockType& block, const MultiplierType& multiplier) {
  const std::string registers(multiplier.registers ? kMultiplierRegisters : kNoMultiplierRegisters);
  return "\nmodule fabric_multiplier" +
         coreModule(block, {inputPort("hold")},
                    fillTemplate(kMultiplier, {{"WIDTH", concat(multiplier.width)},
                                               {"MODES", concat(multiplier.modes())},
                                               {"REGISTERS", registers}}));
}

std::string coreText(const BlockType& /*block*/, const UserType& /*user*/) { return {}; }

/// All sites of a type are laid out alike, so one of them gives the offsets.
class SiteWriter {
 public:
  SiteWriter(const BitPositions& positions, const Floorplan& plan, SiteId site)
      : positions_(positions),
        block_(plan.blockAt(site)),
        site_(site),
        bits_(hardSiteBits(positions, plan, site)),
        networks_(plan.globalNetworks),
        isUsers_(block_.as<UserType>() != nullptr) {}

  std::string run() {
    std::vector<std::string> connections;
    if (!isUsers_) connections.push_back(connect("hold"));
    if (const auto* ram = block_.as<RamType>(); ram != nullptr && ram->ports > 1)
      connections.push_back(connect("same_edges", sameEdges(*ram)));
    for (const HardPort& port : block_.ports) {
      if (port.width > 0)
        connections.push_back(
            connect(isUsers_ ? verilogIdentifier(port.name) : port.name, netOf(port)));
    }
    const std::string core = isUsers_                          ? verilogIdentifier(block_.name)
                             : block_.as<RamType>() != nullptr ? "fabric_ram #(PRELOADED)"
                                                               : "fabric_multiplier #(PRELOADED)";
    return concat("\nmodule ", siteModuleName(block_),
                  moduleText(kPreloadedParameter, ports(),
                             concat(unusedText(), nets_, instanceText(core, "core", connections))));
  }

 private:
  std::vector<std::string> ports() const {
    std::vector<std::string> ports{inputPort("hold")};
    if (networks_ > 0) ports.push_back(inputPort("globals", networks_));
    if (bits_.width > 0) ports.push_back(inputPort("bits", bits_.width));
    if (const int inputs = block_.bitsOf(HardPort::Role::Input); inputs > 0)
      ports.push_back(inputPort("in", inputs));
    ports.push_back(outputPort("out", block_.bitsOf(HardPort::Role::Output)));
    return ports;
  }

  std::string unusedText() const {
    if (!isUsers_ && block_.bitsOf(HardPort::Role::Clock) > 0) return {};
    return concat("  wire unused = &{PRELOADED, hold", networks_ > 0 ? ", globals" : "", "};\n");
  }

  std::string slice(BitField field) const {
    return verilogSlice("bits", field.offset - bits_.offset, field.width);
  }

  std::string sameEdges(const RamType& ram) const {
    if (networks_ == 0) return "1'b1";
    const uint64_t edges =
        positions_.hardSetting(site_, block_.ports[ram.port(RamType::kFallingEdges)]).offset;
    return concat(slice(positions_.hardClock(site_, 0)),
                  " == ", slice(positions_.hardClock(site_, 1)), " && ", slice({edges, 1}),
                  " == ", slice({edges + 1, 1}));
  }

  std::string clockNet(int number) {
    std::string name = concat("clock", number);
    nets_ += concat(
        globalChoice("chosen_" + name, networks_, slice(positions_.hardClock(site_, number))),
        "  wire ", name, ";\n  assign `FABRIC_CLOCK_DELAY ", name, " = chosen_", name, ";\n");
    if (!isUsers_) return name;
    nets_ += concat(
        "  wire gated_", name, ";\n",
        instanceText("fabric_block_clock", name + "_gate",
                     {connect("hold"), connect("clock", name), connect("gated", "gated_" + name)}));
    return "gated_" + name;
  }

  std::string inputNet(const HardPort& port) {
    std::string pins = verilogSlice("in", port.first, port.width);
    if (port.clock == HardPort::kNone) return pins;
    std::string name = concat("sampled", port.first);
    nets_ += concat("  wire [", port.width - 1, ":0] ", name, ";\n  assign `FABRIC_DATA_DELAY ",
                    name, " = ", pins, ";\n");
    return name;
  }

  std::string netOf(const HardPort& port) {
    switch (port.role) {
      case HardPort::Role::Input: return inputNet(port);
      case HardPort::Role::Clock: return clockNet(port.first);
      case HardPort::Role::Setting: return slice(positions_.hardSetting(site_, port));
      case HardPort::Role::Output: return verilogSlice("out", port.first, port.width);
    }
    __builtin_unreachable();
  }

  const BitPositions& positions_;
  const BlockType& block_;
  SiteId site_;
  BitField bits_;
  int networks_;
  bool isUsers_;
  std::string nets_;
};

/// A module that nothing uses would be taken for a second top, so types with no site are left out.
std::vector<SiteId> oneSiteOfEachBlock(const Floorplan& plan) {
  std::vector<SiteId> sites;
  IdVector<SiteTypeId, bool> seen(plan.siteTypes.size(), false);
  for (const SiteId site : plan.sites.ids()) {
    if (plan.kindOf(site) == SiteKind::Hard && !seen[plan.sites[site].type]) sites.push_back(site);
    seen[plan.sites[site].type] = true;
  }
  return sites;
}

}  // namespace

BitField hardSiteBits(const BitPositions& positions, const Floorplan& plan, SiteId site) {
  const BlockType& block = plan.blockAt(site);
  const BitField clock = positions.hardClock(site, 0);
  return {clock.offset, clock.width * block.bitsOf(HardPort::Role::Clock) +
                            block.bitsOf(HardPort::Role::Setting)};
}

std::string siteModuleName(const BlockType& block) { return "fabric_site_" + block.name; }

std::string blockModules(const BitPositions& positions, const Floorplan& plan) {
  std::string text;
  bool gatesClocks = false;
  for (const SiteId site : oneSiteOfEachBlock(plan)) {
    const BlockType& block = plan.blockAt(site);
    gatesClocks |= block.as<UserType>() != nullptr && block.bitsOf(HardPort::Role::Clock) > 0;
    text += std::visit([&](const auto& held) { return coreText(block, held); }, block.holds);
    text += SiteWriter(positions, plan, site).run();
  }
  return concat(gatesClocks ? kBlockClock : "", text);
}

std::string userModels(const Floorplan& plan) {
  std::vector<std::string_view> written;
  std::string text;
  for (const SiteId site : oneSiteOfEachBlock(plan)) {
    const BlockType& block = plan.blockAt(site);
    const auto* user = block.as<UserType>();
    if (user == nullptr) continue;
    const std::string& model = user->primitive->as<UserBlock>()->model;
    if (llvm::is_contained(written, model)) continue;
    written.emplace_back(model);
    text += concat("\n// The model of the block ", block.name, ".\n`timescale 1ps / 1ps\n",
                   "/* verilator lint_off DECLFILENAME */\n", model,
                   "/* verilator lint_on DECLFILENAME */\n`resetall\n");
  }
  return text;
}

}  // namespace fabc
