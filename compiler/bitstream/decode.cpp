#include "compiler/bitstream/decode.h"

#include <set>

#include "compiler/bitstream/configuration.h"
#include "compiler/ir/netlist/ports.h"
#include "compiler/support/diagnostics.h"

namespace fabc {
namespace {

class Decoder {
 public:
  Decoder(const Device& device, const Bitstream& bits, const Symbols& symbols)
      : device_(device),
        plan_(device.floorplan),
        symbols_(symbols),
        configuration_(device, bits),
        cellAt_(device.nodes.size()),
        symbolAt_(device.nodes.size() - device.wireCount, nullptr) {}

  Netlist run() {
    if (symbols_.fabricHash != configuration_.bits().fabricHash())
      fail(Code::WrongFabric, {}, "the symbol file is for another fabric");
    netlist_.name = symbols_.model;
    zero_ = netlist_.addLut({}, TruthTable());
    checkNames();
    for (const Symbol& symbol : symbols_.entries) bind(symbol);
    checkPadDirections();
    for (const Symbol& symbol : symbols_.entries) {
      if (symbol.kind != Symbol::Kind::Output) continue;
      const NodeId pin = device_.pins[device_.siteOf(pinOf(symbol))].inputs[0];
      netlist_.outputs.push_back({symbol.name, symbol.loc, cellOn(pin)});
    }
    orderPorts();
    while (!unread_.empty()) {
      const NodeId pin = unread_.back();
      unread_.pop_back();
      readElement(pin);
    }
    if (!findLoop(netlist_).empty())
      fail(Code::BadConfiguration, {}, "the bitstream closes a loop of LUTs");
    netlist_.mappedWidth = plan_.cluster.lutSize;
    return withoutDeadCells(std::move(netlist_));
  }

 private:
  [[noreturn]] void refuse(NodeId node, std::string_view fault) const {
    const Point tile = device_.nodes[node].from;
    fail(Code::BadConfiguration, {}, "at tile (", tile.x, ", ", tile.y, "), the bitstream ", fault);
  }

  /// An output may have the name of the input or flip-flop that drives it.
  void checkNames() const {
    std::set<std::pair<bool, std::string_view>> seen;
    for (const Symbol& symbol : symbols_.entries) {
      if (!seen.emplace(symbol.kind == Symbol::Kind::Output, symbol.name).second) {
        fail(Code::Duplicate, symbol.loc, quote(symbol.name), " is named twice");
      }
    }
  }

  void orderPorts() {
    if (symbols_.portOrder.empty()) return;
    netlist_.sourceNames =
        std::make_shared<const SourceNames>(SourceNames{.portOrder = namesOf(symbols_.portOrder)});
    const std::vector<std::string> names = namesOf(wholePorts(netlist_));
    std::multiset<std::string_view> unlisted(names.begin(), names.end());
    for (const Symbols::Port& port : symbols_.portOrder) {
      const auto found = unlisted.find(port.name);
      if (found == unlisted.end()) {
        fail(Code::Syntax, port.loc, "the symbol file is damaged; ", quote(port.name),
             " is listed twice, or is no input, output or whole bus");
      }
      unlisted.erase(found);
    }
  }

  /// The output pin of the pad or element that a symbol names.
  NodeId pinOf(const Symbol& symbol) const {
    const auto [tile, slot] = *symbol.place;
    const bool isPad = symbol.kind != Symbol::Kind::FlipFlop;
    if (tile.x >= plan_.width || tile.y >= plan_.height ||
        !plan_.holds(tile, isPad ? kPadSites : kClusterSites) ||
        slot >= (isPad ? plan_.io.pads : plan_.cluster.luts)) {
      fail(Code::WrongFabric, symbol.loc, "the fabric has no such ", isPad ? "pad" : "flip-flop");
    }
    return device_.pins[plan_.sitesAt(tile)[isPad ? slot : 0]].outputs[isPad ? 0 : slot];
  }

  const Symbol*& symbolAt(NodeId pin) { return symbolAt_[pin.index() - device_.wireCount]; }

  void bind(const Symbol& symbol) {
    CellId cell;
    if (symbol.kind == Symbol::Kind::Input) {
      cell = netlist_.cells.add({.kind = CellKind::Input, .loc = symbol.loc, .name = symbol.name});
    } else if (symbol.kind == Symbol::Kind::ImplicitClock) {
      cell = netlist_.cells.add({.kind = CellKind::ImplicitClock});
    }
    if (!symbol.place) return;
    const NodeId pin = pinOf(symbol);
    if (symbolAt(pin) != nullptr)
      fail(Code::Duplicate, symbol.loc, "this place already has a name");
    symbolAt(pin) = &symbol;
    cellAt_[pin] = cell;
  }

  void checkPadDirections() {
    for (const SiteId site : plan_.sites.ids()) {
      if (plan_.sites[site].type != kPadSites) continue;
      const NodeId pin = device_.pins[site].outputs[0];
      const bool named = symbolAt(pin) != nullptr && symbolAt(pin)->kind == Symbol::Kind::Output;
      if (named != isOn(Setting::ofSite(Setting::Kind::PadIsOutput, site))) {
        refuse(pin, named ? "does not drive an output pad" : "drives a pad that is no output");
      }
    }
  }

  bool isOn(Setting flag) const { return configuration_[flag] != 0; }

  /// The input that a setting picks, or -1 when it is off.
  int selected(Setting setting, size_t inputs, NodeId where) const {
    const uint32_t value = configuration_[setting];
    if (value > inputs) refuse(where, "selects an input that does not exist");
    return static_cast<int>(value) - 1;
  }

  /// The cell whose value is on `node`.
  CellId cellOn(NodeId node) {
    path_.clear();
    while (!cellAt_[node].valid()) {
      if (device_.nodes[node].kind == NodeKind::OutputPin) {
        cellAt_[node] = addElement(node);
        break;
      }
      if (path_.size() > device_.wireCount) refuse(node, "closes a loop of wires");
      path_.push_back(node);
      const int input = selected(Setting::ofNode(node), device_.fanin[node].size(), node);
      if (input < 0)
        cellAt_[node] = zero_;
      else
        node = device_.fanin[node][input];
    }
    for (const NodeId passed : path_) cellAt_[passed] = cellAt_[node];
    return cellAt_[node];
  }

  CellId addElement(NodeId pin) {
    switch (plan_.kindOf(device_.siteOf(pin))) {
      case SiteKind::Cluster: break;
      case SiteKind::Hard: break;  // PENDING
      case SiteKind::Pad: refuse(pin, "reads a pad that is no input");
    }
    unread_.push_back(pin);
    return netlist_.cells.add({});
  }

  /// What a setting of the crossbar picks. Invalid when it is off.
  CellId crossbarChoice(Setting setting, NodeId outputPin) {
    const SitePins& pins = device_.pins[device_.siteOf(outputPin)];
    const auto inputCount = static_cast<int>(pins.inputs.size());
    const int input = selected(setting, inputCount + pins.outputs.size(), outputPin);
    if (input < 0) return {};
    return cellOn(input < inputCount ? pins.inputs[input] : pins.outputs[input - inputCount]);
  }

  Cell readLut(NodeId outputPin, ElementSettings settings) {
    Cell lut{.function = configuration_.table(settings)};
    for (int pin = 0; pin < plan_.cluster.lutSize; ++pin) {
      const CellId source = lut.function.dependsOn(pin)
                                ? crossbarChoice(settings(Setting::Kind::LutPin, pin), outputPin)
                                : CellId();
      if (!source.valid()) lut.function = lut.function.cofactor(pin, false);
      lut.inputs.push_back(source.valid() ? source : zero_);
    }
    dropRedundantInputs(lut.inputs, lut.function);
    return lut;
  }

  CellId controlOf(NodeId outputPin, Control which) {
    const int network =
        selected(Setting::ofSite(Setting::Kind::ControlNetwork, device_.siteOf(outputPin), which),
                 plan_.globalNetworks, outputPin);
    if (network < 0) return zero_;
    const int source =
        selected(Setting::ofNetwork(network), configuration_.globalSources().size(), outputPin);
    return source < 0 ? zero_ : cellOn(configuration_.globalSources()[source]);
  }

  CellId clockOf(NodeId outputPin, Edge edge) {
    const SiteId site = device_.siteOf(outputPin);
    const CellId clock = controlOf(outputPin, kClock);
    const CellId enable =
        crossbarChoice(Setting::ofSite(Setting::Kind::GateEnable, site), outputPin);
    if (!enable.valid()) return clock;
    if (isOn(Setting::ofSite(Setting::Kind::GateFalling, site)) != (edge == Edge::Falling))
      refuse(outputPin, "gates the clock for the other edge than a flip-flop's");
    CellId& gate = gateAt_[site];
    if (!gate.valid())
      gate = netlist_.cells.add(
          {.kind = CellKind::ClockGate, .edge = edge, .inputs = {enable, clock}});
    return gate;
  }

  void readElement(NodeId pin) {
    const SiteId site = device_.siteOf(pin);
    const auto slot = static_cast<int>(pin.index() - device_.pins[site].outputs[0].index());
    const ElementSettings settings{site, slot};
    Cell cell = readLut(pin, settings);
    if (isOn(settings(Setting::Kind::Registered))) {
      if (symbolAt(pin) == nullptr) refuse(pin, "uses a flip-flop that has no name");

      const CellId data = cell.isWire() ? cell.inputs[0] : netlist_.cells.add(std::move(cell));
      cell = {.kind = CellKind::FlipFlop,
              .edge = isOn(settings(Setting::Kind::FallingEdge)) ? Edge::Falling : Edge::Rising,
              .initial = isOn(settings(Setting::Kind::StartsHigh)) ? InitialValue::One
                                                                   : InitialValue::Zero,
              .clear = static_cast<Trigger>(selected(settings(Setting::Kind::Clear), 2, pin) + 1),
              .preset = static_cast<Trigger>(selected(settings(Setting::Kind::Preset), 2, pin) + 1),
              .name = symbolAt(pin)->name,
              .inputs = {data}};
      cell.inputs.push_back(clockOf(pin, cell.edge));
      if (cell.clear != Trigger::None) cell.inputs.push_back(controlOf(pin, kClear));
      if (cell.preset != Trigger::None) cell.inputs.push_back(controlOf(pin, kPreset));
    }
    netlist_.cells[cellAt_[pin]] = std::move(cell);
  }

  const Device& device_;
  const Floorplan& plan_;
  const Symbols& symbols_;
  Configuration configuration_;
  Netlist netlist_;
  CellId zero_;
  IdVector<NodeId, CellId> cellAt_;
  IdVector<SiteId, CellId> gateAt_{plan_.sites.size()};
  std::vector<const Symbol*> symbolAt_;
  std::vector<NodeId> unread_;  // elements that have a cell, still to be filled in
  std::vector<NodeId> path_;
};

}  // namespace

Netlist decode(const Device& device, const Bitstream& bitstream, const Symbols& symbols) {
  return Decoder(device, bitstream, symbols).run();
}

}  // namespace fabc
