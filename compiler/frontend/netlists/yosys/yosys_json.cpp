#include <set>

#include "compiler/frontend/netlists/formats.h"

namespace fabc::parsed {
namespace {

using Bit = YosysModule::Bit;
using Item = YosysModule::Item;
using ModulesByName = std::map<std::string_view, const YosysModule*>;

/// Bit `index` of a value that is written with its highest bit first.
char digitOf(const std::string& value, size_t index) {
  return index < value.size() ? value[value.size() - 1 - index] : '0';
}

class Converter {
 public:
  Converter(const YosysModule& module, const ModulesByName& modules, Model& model)
      : module_(module), modules_(modules), model_(model) {}

  void run() {
    model_.name = {model_.keep(module_.self.name), module_.self.loc};
    model_.blackBox = module_.self.flag("@blackbox");
    model_.hasLuts =
        llvm::any_of(module_.cells, [](const Item& cell) { return cell.field("type") == "$lut"; });
    try {
      for (const bool inputs : {true, false}) {
        for (const Item& port : module_.ports) addPort(port, inputs);
      }
      for (const Item& net : module_.nets) nameNet(net);
      for (const Item& cell : module_.cells)
        cell.field("type") == "$lut" ? addLut(cell) : addInstance(cell);
    } catch (Diagnostic& fault) {
      model_.fault = std::move(fault);
    }
  }

 private:
  SignalId signalOf(Bit bit, SourceLoc loc) {
    const auto [entry, isNew] = signals_.try_emplace(bit);
    if (isNew) entry->second = model_.signals.add({"", loc});
    if (isNew && bit < 0)
      model_.addLut(entry->second, {}, TruthTable(0, bit == YosysModule::kOne), loc);
    return entry->second;
  }

  /// A net takes the name of the first port that it is on. Further ports get a wire.
  void addPort(const Item& port, bool inputs) {
    const SourceLoc loc = port.loc;
    const std::string& direction = port.field("direction");
    if (direction != "input" && direction != "output") {
      fail(Code::UnsupportedCell, loc, "port ", quote(port.name), " is ", quote(direction),
           ", and a pad is an input or an output; split it");
    }
    if (inputs != (direction == "input")) return;
    for (size_t i = 0; i < port.bits.size(); ++i) {
      const std::string_view name = model_.keep(port.bitName(i));
      if (model_.signalsByName.count(name) != 0)
        fail(Code::Duplicate, loc, "two ports are called ", quote(name));
      const SignalId signal = model_.signal({name, loc});
      (inputs ? model_.inputs : model_.outputs).push_back({signal, loc});
      if (port.bits[i] >= 0 && signals_.try_emplace(port.bits[i], signal).second) continue;
      model_.addLut(signal, {signalOf(port.bits[i], loc)}, TruthTable::variable(1, 0), loc);
    }
  }

  void nameNet(const Item& net) {
    const std::string& initial = net.field("@init");
    for (size_t i = 0; i < net.bits.size(); ++i) {
      const char digit = initial.empty() ? 'x' : digitOf(initial, i);
      if (digit == '0' || digit == '1')
        initial_[net.bits[i]] = static_cast<InitialValue>(digit - '0');
      if (net.bits[i] < 0 || net.flag("hide_name") || signals_.count(net.bits[i]) != 0) continue;
      const std::string_view name = model_.keep(net.bitName(i));
      if (model_.signalsByName.count(name) == 0)
        signals_[net.bits[i]] = model_.signal({name, net.loc});
    }
  }

  void addLut(const Item& cell) {
    const SourceLoc loc = cell.loc;
    const Item* address = findNamed(cell.pins, "A");
    const Item* output = findNamed(cell.pins, "Y");
    if (address == nullptr || output == nullptr || output->bits.size() != 1 ||
        cell.field("#LUT").empty()) {
      fail(Code::Missing, loc, "LUT ", quote(cell.name),
           " needs `A`, one bit of `Y` and the parameter `LUT`");
    }
    if (address->bits.size() > kMaxLutSize)
      fail(Code::LimitExceeded, loc, "LUT ", quote(cell.name), " has more than ", kMaxLutSize,
           " inputs");
    llvm::SmallVector<SignalId, 6> inputs;
    for (const Bit bit : address->bits) inputs.push_back(signalOf(bit, loc));
    TruthTable function(static_cast<int>(inputs.size()));
    for (uint32_t row = 0; row < function.rows(); ++row) {
      if (digitOf(cell.field("#LUT"), row) == '1') function.set(row);
    }
    model_.addLut(signalOf(output->bits[0], loc), inputs, function, loc);
  }

  void addInstance(const Item& cell) {
    const SourceLoc loc = cell.loc;
    if (cell.field("type") == "$scopeinfo") return;
    Instance instance{.type = {model_.keep(cell.field("type")), loc}};
    if (!cell.flag("hide_name")) instance.cellName = model_.keep(cell.name);
    const auto inner = modules_.find(instance.type.text);
    for (const Item& pin : cell.pins) {
      const Item* port =
          inner != modules_.end() ? findNamed(inner->second->ports, pin.name) : nullptr;
      if (port != nullptr && !pin.bits.empty() && port->bits.size() != pin.bits.size()) {
        fail(Code::WrongWidth, loc, "pin ", quote(pin.name), " of ", quote(cell.name), " has ",
             counted(port->bits.size(), "bit"), ", and is given ", pin.bits.size());
      }
      for (size_t i = 0; i < pin.bits.size(); ++i) {
        if (pin.bits[i] < 0 && port != nullptr && port->field("direction") == "output") continue;
        instance.bindings.push_back({{model_.keep((port != nullptr ? *port : pin).bitName(i)), loc},
                                     signalOf(pin.bits[i], loc)});
        if (pin.name == "Q" && initial_.count(pin.bits[i]) != 0)
          instance.initial = initial_[pin.bits[i]];
      }
    }
    model_.instances.push_back(std::move(instance));
  }

  const YosysModule& module_;
  const ModulesByName& modules_;
  Model& model_;
  llvm::DenseMap<Bit, SignalId> signals_;
  llvm::DenseMap<Bit, InitialValue> initial_;
};

}  // namespace

const YosysModule& findTop(std::span<const YosysModule> modules, const std::string& name,
                           const SourceFile& file, SourceLoc namedAt) {
  if (modules.empty())
    fail(Code::Missing, file.start(),
         "the file holds no module; expected what Yosys's `write_json` writes");
  std::vector<std::string> names;
  std::set<std::string_view> instantiated;
  for (const YosysModule& module : modules) {
    if (name.empty() ? module.self.flag("@top") : module.self.name == name) return module;
    names.push_back(module.self.name);
    for (const Item& cell : module.cells) instantiated.insert(cell.field("type"));
  }
  if (!name.empty())
    fail(Code::UnknownName, namedAt, "there is no module ", quote(name),
         suggestOrList(name, names));
  std::vector<std::string> roots;
  const YosysModule* top = &modules.front();
  for (const YosysModule& module : modules) {
    if (module.self.flag("@blackbox") || instantiated.contains(module.self.name)) continue;
    roots.push_back(module.self.name);
    top = &module;
  }
  if (roots.size() > 1)
    fail(Code::Missing, file.start(), "no module is marked as the top; choose ",
         alternatives(roots), " with `--top`");
  return *top;
}

Models convertYosysModules(std::span<const YosysModule> modules, const YosysModule& top) {
  ModulesByName byName;
  for (const YosysModule& module : modules) byName[module.self.name] = &module;
  Models models;
  for (const YosysModule& module : modules)
    Converter(module, byName, &module == &top ? models.emplace_front() : models.emplace_back())
        .run();
  return models;
}

}  // namespace fabc::parsed
