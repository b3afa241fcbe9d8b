#include <llvm/ADT/StringSet.h>

#include <map>

#include "compiler/frontend/inference/inference.h"
#include "compiler/frontend/netlists/model.h"
#include "compiler/frontend/netlists/yosys/yosys_cells.h"

namespace fabc::parsed {
namespace {

constexpr size_t kDeepestHierarchy = 1000;

using Nets = IdVector<SignalId, CellId>;

class Flattener {
 public:
  Flattener(const Models& models, Diagnostics& diagnostics, size_t top, const Fabric* fabric)
      : top_(models[top]),
        fabric_(fabric),
        diagnostics_(diagnostics),
        builder_(std::string(top_.name.text), diagnostics) {
    for (const Model& model : models) {
      const auto [entry, isNew] = models_.try_emplace(model.name.text, ModelInfo{&model});
      if (isNew) continue;
      diagnostics.report(Diagnostic(Code::Duplicate, model.name.loc, "model ",
                                    quote(model.name.text), " is defined twice")
                             .note(entry->second.model->name.loc, "first defined here"));
    }
  }

  Netlist run() {
    if (top_.blackBox)
      fail(Code::UnknownModel, top_.name.loc, "the top model is empty, or a black box");
    measure(models_.at(top_.name.text), top_.name.loc, 0);
    diagnostics_.stopIfErrors();

    Nets& nets = topNets_;
    nets.assign(top_.signals.size(), {});
    for (const auto* ports : {&top_.inputs, &top_.clocks}) {
      for (const Port& port : *ports) {
        if (!nets[port.signal].valid())
          nets[port.signal] = builder_.addNet(std::string(top_.signals[port.signal].text));
      }
    }
    for (const Port& port : top_.inputs) builder_.driveByInput(nets[port.signal], port.loc);
    expand(top_, nets, "");
    for (const Port& port : top_.clocks) {
      if (!builder_.isDriven(nets[port.signal])) builder_.driveByInput(nets[port.signal], port.loc);
    }
    for (const Port& port : top_.outputs) {
      builder_.addOutput(std::string(top_.signals[port.signal].text), nets[port.signal], port.loc);
    }
    return inference::settleBlocks(builder_.finish());
  }

 private:
  struct ModelInfo {
    const Model* model = nullptr;
    bool open = false;
    size_t flatSize = 0;  // 0 until measured
    size_t height = 0;
    std::vector<bool> isPort;
  };

  ModelInfo* definitionOf(const Instance& instance) {
    if (inference::userBlockCalled(instance.type.text, fabric_)) return nullptr;
    const auto found = models_.find(instance.type.text);
    return found == models_.end() || found->second.model->blackBox ? nullptr : &found->second;
  }

  /// Refuses recursion and runaway growth before any of it is built.
  void measure(ModelInfo& info, SourceLoc loc, size_t depth) {
    const Model& model = *info.model;
    if (info.open) fail(Code::Cycle, loc, "model ", quote(model.name.text), " instantiates itself");
    if (depth + info.height > kDeepestHierarchy) {
      fail(Code::LimitExceeded, loc, "models nest more than ", kDeepestHierarchy, " deep");
    }
    if (model.fault) model.fault->raise();
    if (info.flatSize > 0) return;
    info.open = true;
    info.flatSize = model.signals.size() + 1;
    info.isPort.resize(model.signals.size());
    for (const auto* ports : {&model.inputs, &model.outputs, &model.clocks}) {
      for (const Port& port : *ports) info.isPort[port.signal.index()] = true;
    }
    for (const Instance& instance : model.instances) {
      ModelInfo* inner = definitionOf(instance);
      if (inner == nullptr) continue;
      measure(*inner, instance.type.loc, depth + 1);
      info.height = std::max(info.height, inner->height + 1);
      info.flatSize += inner->flatSize;
      if (info.flatSize > kMaxNets) {
        fail(Code::LimitExceeded, instance.type.loc, "model ", quote(model.name.text),
             " flattens to more than ", kMaxNets, " nets");
      }
    }
    info.open = false;
  }

  /// The top's names are kept as they are, so an inner name gives way to any that it meets.
  std::string innerName(std::string name) {
    while (top_.signalsByName.count(name) != 0 || !innerNames_.insert(name).second)
      name += concat('~', renames_++);
    return name;
  }

  void expand(const Model& model, Nets& nets, const std::string& prefix) {
    llvm::SmallVector<std::pair<CellId, bool>> constants;
    for (const SignalId signal : model.signals.ids()) {
      if (nets[signal].valid()) continue;
      const Token& name = model.signals[signal];
      nets[signal] = builder_.addNet(prefix.empty() || name.text.empty()
                                         ? std::string(name.text)
                                         : innerName(concat(prefix, name.text)),
                                     name.loc);
      // VPR's name for an open pin, and the constants that Yosys's `-impltf` leaves undefined.
      if (name.text == "unconn" || name.text == "$false" || name.text == "$undef" ||
          name.text == "$true")
        constants.emplace_back(nets[signal], name.text == "$true");
    }
    for (const Gate& gate : model.gates) addGate(model, gate, nets, prefix);
    for (size_t i = 0; i < model.instances.size(); ++i) {
      const Instance& instance = model.instances[i];
      const std::string name = instance.cellName.empty() ? concat(instance.type.text, '_', i)
                                                         : std::string(instance.cellName);
      diagnostics_.attempt([&] {
        if (const ModelInfo* inner = definitionOf(instance))
          addInstance(instance, *inner, nets, concat(prefix, name, '.'));
        else if (const PrimitiveRef block = inference::userBlockCalled(instance.type.text, fabric_))
          addBlock(instance, block, nets, concat(prefix, name));
        else
          addLibraryCell(instance, nets, prefix);
      });
    }
    for (const auto& [net, value] : constants) {
      if (!builder_.isDriven(net)) builder_.driveByLut(net, {}, TruthTable(0, value), {});
    }
  }

  void addGate(const Model& model, const Gate& gate, const Nets& nets, const std::string& prefix) {
    CellList inputs;
    for (const SignalId input : gate.inputs) inputs.push_back(nets[input]);
    const CellId output = nets[gate.output];
    if (!gate.cellName.empty()) builder_.nameCell(output, concat(prefix, gate.cellName));
    if (gate.isLatch) {
      const CellId clock = inputs.size() > 1 ? inputs[1] : builder_.implicitClock();
      builder_.driveByFlipFlop(output, {.edge = gate.edge,
                                        .initial = gate.initial,
                                        .loc = gate.loc,
                                        .inputs = {inputs[0], clock}});
      return;
    }
    if (model.hasLuts) builder_.noteLutWidth(inputs.size(), gate.loc);
    if (gate.wideCover < 0) {
      builder_.driveByLut(output, std::move(inputs), gate.function, gate.loc);
    } else {
      const WideCover& cover = model.wideCovers[gate.wideCover];
      builder_.driveByLogic(output, cover.aig, cover.root, inputs, gate.loc);
    }
  }

  static void bind(CellId& pin, const Instance::Binding& binding, const Nets& outer) {
    if (pin.valid())
      fail(Code::Duplicate, binding.pin.loc, "pin ", quote(binding.pin.text),
           " is connected twice");
    pin = outer[binding.signal];
  }

  [[noreturn]] static void noSuchPin(const Instance& instance, const Token& pin,
                                     std::span<const std::string> pins) {
    constexpr size_t kMostListed = 12;
    fail(Code::UnknownName, pin.loc, quote(instance.type.text), " has no pin ", quote(pin.text),
         pins.size() <= kMostListed ? suggestOrList(pin.text, pins) : didYouMean(pin.text, pins));
  }

  void addInstance(const Instance& instance, const ModelInfo& info, const Nets& outer,
                   const std::string& prefix) {
    const Model& model = *info.model;
    Nets nets(model.signals.size());
    for (const Instance::Binding& binding : instance.bindings) {
      const SignalId port = model.signalsByName.lookup(binding.pin.text);
      if (!port.valid() || !info.isPort[port.index()]) {
        std::vector<std::string> pins;
        for (const SignalId signal : model.signals.ids()) {
          if (info.isPort[signal.index()]) pins.emplace_back(model.signals[signal].text);
        }
        noSuchPin(instance, binding.pin, pins);
      }
      bind(nets[port], binding, outer);
    }
    // A clock that is left open is the top's of that name.
    for (const Port& clock : model.clocks) {
      const SignalId global = top_.signalsByName.lookup(model.signals[clock.signal].text);
      if (!nets[clock.signal].valid() && global.valid()) nets[clock.signal] = topNets_[global];
    }
    expand(model, nets, prefix);
  }

  /// The names of a block's pins: its inputs, and then its outputs.
  static std::vector<std::string> pinsOf(const Primitive& block) {
    std::vector<std::string> pins(block.inputs + block.outputs);
    for (const HardPort& port : block.ports) {
      const int first = port.first + (port.role == HardPort::Role::Output ? block.inputs : 0);
      for (int bit = 0; bit < port.width; ++bit)
        pins[first + bit] = port.width > 1 ? concat(port.name, '[', bit, ']') : port.name;
    }
    return pins;
  }

  /// A port of one bit may be written with an index.
  static size_t findPin(std::span<const std::string> pins, llvm::StringRef name) {
    auto found = llvm::find(pins, name);
    if (found == pins.end() && name.consume_back("[0]")) found = llvm::find(pins, name);
    return found - pins.begin();
  }

  static void checkModel(const Model& model, const Primitive& block) {
    const std::vector<std::string> pins = pinsOf(block);
    std::vector<bool> isListed(pins.size(), false);
    for (const auto* ports : {&model.inputs, &model.clocks, &model.outputs}) {
      const bool isOutput = ports == &model.outputs;
      for (const Port& port : *ports) {
        const std::string_view name = model.signals[port.signal].text;
        const size_t pin = findPin(pins, name);
        if (pin == pins.size() || (std::cmp_greater_equal(pin, block.inputs)) != isOutput)
          fail(Code::UnknownName, port.loc, "the fabric's block ", quote(model.name.text),
               " has no ", isOutput ? "output " : "input ", quote(name), didYouMean(name, pins));
        isListed[pin] = true;
      }
    }
    if (const auto absent = llvm::find(isListed, false); absent != isListed.end())
      fail(Code::Missing, model.name.loc, "model ", quote(model.name.text), " lacks pin ",
           quote(pins[absent - isListed.begin()]), " of the fabric's block of that name");
  }

  /// An input that is left open is 0, as in VPR.
  void addBlock(const Instance& instance, const PrimitiveRef& block, const Nets& outer,
                std::string name) {
    if (const auto model = models_.find(instance.type.text); model != models_.end())
      checkModel(*model->second.model, *block);
    const std::vector<std::string> pins = pinsOf(*block);
    CellList nets(pins.size());
    for (const Instance::Binding& binding : instance.bindings) {
      const size_t pin = findPin(pins, binding.pin.text);
      if (pin == pins.size()) noSuchPin(instance, binding.pin, pins);
      bind(nets[pin], binding, outer);
    }
    CellList inputs;
    for (const CellId net : llvm::make_range(nets.begin(), nets.begin() + block->inputs))
      inputs.push_back(net.valid() ? net : builder_.constant(false));
    const CellId hard =
        builder_.addHard(block, std::move(inputs), innerName(std::move(name)), instance.type.loc);
    for (int bit = 0; bit < block->outputs; ++bit) {
      if (const CellId net = nets[block->inputs + bit]; net.valid())
        builder_.driveByHardOutput(net, hard, bit);
    }
  }

  void addLibraryCell(const Instance& instance, const Nets& outer, const std::string& prefix) {
    const Token& type = instance.type;
    const std::optional<YosysCell> cell = YosysCell::find(type.text, type.loc);
    if (!cell) {
      fail(Code::UnknownModel, type.loc, "model ", quote(type.text),
           models_.contains(type.text) ? " is a black box" : " is neither defined nor built in",
           "; flatten it, or map it to gates or LUTs (in Yosys, `synth -flatten`)");
    }
    std::vector<std::string> pins;
    for (const char pin : cell->pins) pins.emplace_back(1, pin);
    CellList nets(pins.size());
    for (const Instance::Binding& binding : instance.bindings) {
      const auto pin = llvm::find(pins, binding.pin.text);
      if (pin == pins.end()) noSuchPin(instance, binding.pin, pins);
      bind(nets[pin - pins.begin()], binding, outer);
    }
    if (!nets.back().valid()) return;
    for (size_t pin = 0; pin < pins.size(); ++pin) {
      if (!nets[pin].valid())
        fail(Code::Missing, type.loc, "pin ", quote(pins[pin]), " of ", quote(type.text),
             " is not connected");
    }
    cell->build(builder_, nets, instance.initial, type.loc);
    if (!instance.cellName.empty())
      builder_.nameCell(nets.back(), concat(prefix, instance.cellName));
  }

  const Model& top_;
  const Fabric* fabric_;
  Diagnostics& diagnostics_;
  NetlistBuilder builder_;
  std::map<std::string_view, ModelInfo> models_;
  Nets topNets_;
  llvm::StringSet<> innerNames_;
  size_t renames_ = 0;
};

}  // namespace

Netlist flatten(const Models& models, Diagnostics& diagnostics, size_t top, const Fabric* fabric) {
  return Flattener(models, diagnostics, top, fabric).run();
}

}  // namespace fabc::parsed
