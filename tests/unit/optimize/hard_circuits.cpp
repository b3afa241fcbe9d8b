#include "tests/unit/optimize/hard_circuits.h"

#include <llvm/ADT/STLExtras.h>

#include "compiler/driver/builtins.h"
#include "compiler/frontend/load_design.h"
#include "compiler/pipeline/pipeline.h"
#include "tests/support/designs.h"

namespace fabc::test {
namespace {

class HardNetlistMaker {
 public:
  explicit HardNetlistMaker(Random& random)
      : random_(random), nets_(addInputs(circuit_, "i", random.between(4, 10))) {}

  Netlist run() {
    Bits states;
    for (int i = random_.between(4, 24); i > 0; --i) {
      states.push_back(circuit_.flipFlop(
          concat('q', i), random_.below(4) == 0 ? InitialValue::One : InitialValue::Zero));
    }
    llvm::append_range(nets_, states);
    for (const uint64_t value : {0, 1}) nets_.push_back(circuit_.gate({}, value));
    for (int i = random_.between(4, 12); i > 0; --i) {
      for (int gates = random_.between(0, 15); gates > 0; --gates) nets_.push_back(makeGate());
      llvm::append_range(nets_, makeHardCell());
    }
    connect(states);
    if (random_.below(3) == 0) keepSome();
    for (int i = 0; i < 8; ++i) circuit_.output(i < 3 ? nets_[nets_.size() - 1 - i] : anyNet());
    std::vector<OutputPort>& ports = circuit_.netlist.outputs;
    ports[0].role = OutputPort::Role::TriState;
    ports[1].role = OutputPort::Role::Enable;
    ports[1].name = enableName(ports[0].name);
    circuit_.netlist.remarks = {"a remark"};
    return circuit_.netlist;
  }

 private:
  CellId anyNet() {
    const size_t reach = random_.below(2) == 0 ? nets_.size() : std::min<size_t>(nets_.size(), 12);
    return nets_[nets_.size() - 1 - random_.below(reach)];
  }
  Bits anyNets(int count) {
    Bits nets;
    while (std::ssize(nets) < count) nets.push_back(anyNet());
    return nets;
  }

  CellId makeGate() {
    const Bits in = anyNets(3);
    if (random_.below(4) != 0) return circuit_.gate({in[0], in[1], in[2]}, random_.below(256));
    // It equals a net that comes earlier than what it reads, which tempts a rewrite to close a
    // loop.
    return circuit_.either(circuit_.both(in[0], in[1]),
                           circuit_.both(in[0], circuit_.invert(in[1])));
  }

  Memory makeMemory() {
    Memory memory{.words = static_cast<uint32_t>(random_.between(3, 8)),
                  .width = random_.between(1, 5),
                  .addressBits = 3,
                  .lane = random_.between(1, 3)};
    for (int i = random_.between(1, 2); i > 0; --i)
      memory.accesses.push_back(
          {.writes = random_.below(4) != 0, .showsNew = random_.below(2) == 0});
    for (size_t bit = 0; bit < memory.words * memory.width; ++bit)
      memory.contents.push_back(random_.below(2) == 0);
    return memory;
  }

  Bits makeHardCell() {
    const size_t kind = random_.below(8);
    if (kind < 4) {
      const Bits a = anyNets(random_.between(1, 8));
      return addChain(circuit_, a, anyNets(static_cast<int>(a.size())), random_.below(2) == 0);
    }
    PrimitiveRef primitive = userPrimitive();
    if (kind == 4)
      primitive = makePrimitive(Product{random_.between(1, 5), random_.between(1, 5),
                                        random_.below(2) == 0, random_.below(2) == 0});
    if (kind > 5) primitive = makePrimitive(makeMemory());
    Bits inputs = anyNets(primitive->inputs);
    for (const HardPort& port : primitive->ports) {
      if (port.role == HardPort::Role::Clock) inputs[port.first] = circuit_.clock;
      if (port.role == HardPort::Role::Setting)
        inputs[port.first] = circuit_.gate({}, random_.below(2));
    }
    return addHardCell(circuit_, primitive, inputs);
  }

  void keepSome() {
    for (const CellId id : circuit_.netlist.cells.ids()) {
      Cell& cell = circuit_[id];
      const bool isCarry = cell.isOfAdder() && cell.bit == Adder::kCarryOut;
      if (cell.isSource() || isCarry || random_.below(12) != 0) continue;
      cell.keep = random_.below(2) == 0 ? Keep::Always : Keep::Boundary;
      if (cell.name.empty()) cell.name = concat("kept", id.index());
    }
  }

  /// Flip-flops come in runs that share their controls, and some repeat the one before.
  void connect(const Bits& states) {
    const auto anyTrigger = [&] { return static_cast<Trigger>(random_.below(3)); };
    Cell model;
    for (const CellId state : states) {
      if (model.inputs.empty() || random_.below(6) == 0) {
        model = {
            .load = anyTrigger(), .syncReset = anyTrigger(), .inputs = {anyNet(), circuit_.clock}};
        model.resetsHigh = model.syncReset != Trigger::None && random_.below(2) == 0;
        if (model.load != Trigger::None) model.inputs.push_back(anyNet());
        if (model.syncReset != Trigger::None) model.inputs.push_back(anyNet());
      }
      if (random_.below(5) != 0) model.setData(anyNet());
      Cell& cell = circuit_[state];
      std::tie(cell.load, cell.syncReset, cell.resetsHigh, cell.inputs) =
          std::tie(model.load, model.syncReset, model.resetsHigh, model.inputs);
    }
  }

  Random& random_;
  Circuit circuit_;
  Bits nets_;
};

}  // namespace

Bits addHardCell(Circuit& circuit, const PrimitiveRef& primitive, const Bits& inputs) {
  const CellId hard = circuit.netlist.addHard(primitive, CellList(inputs.begin(), inputs.end()),
                                              concat("hard", circuit.netlist.cells.size()));
  Bits outputs;
  for (int bit = 0; bit < primitive->outputs; ++bit) outputs.emplace_back(hard.index() + 1 + bit);
  return outputs;
}

Bits addChain(Circuit& circuit, const Bits& a, const Bits& b, bool carryIn) {
  const CellId zero = circuit.gate({}, 0);
  CellId carry = circuit.gate({}, carryIn ? 1 : 0);
  Bits sums;
  for (size_t bit = 0; bit <= a.size(); ++bit) {
    const Bits outputs =
        addHardCell(circuit, adderPrimitive(),
                    bit < a.size() ? Bits{a[bit], b[bit], carry} : Bits{zero, zero, carry});
    sums.push_back(outputs[Adder::kSum]);
    carry = outputs[Adder::kCarryOut];
  }
  return sums;
}

Bits addInputs(Circuit& circuit, const std::string& name, int width) {
  Bits inputs;
  for (int bit = 0; bit < width; ++bit) inputs.push_back(circuit.input(concat(name, bit)));
  return inputs;
}

std::shared_ptr<const Fabric> smallBlockFabric() {
  struct Folder : Sandbox {
    void TestBody() override {}
    std::shared_ptr<const Fabric> load() const {
      write("unit.v",
            "module unit(input clk, input [1:0] d, input [1:0] a, input mode,\n"
            "            output [1:0] q, output [1:0] y); endmodule");
      const std::string fabric = write("small.fab", R"(import std.fabrics;
        fabric small extends k6_n10_soc {
          cluster { clock_gate = true; }
          ram ram32k { words = 8; width = 4; byte = 2; height = 2; }
          multiplier mult36 { width = 4; narrowest = 4; delay = 3 ns; height = 2; }
          block unit {
            clock clk; input d[2] { clock = clk; } input a[2]; setting mode;
            output q[2] { clock = clk; } output y[2] { follows = [a]; delay = 500 ps; }
            model = "unit.v"; activity = 12.5%; column = 4; every = 8;
          }
        })");
      return compile(sourcePath("tests/data/netlists/feedthrough.blif"), fabric, "").fabric;
    }
  };
  static const std::shared_ptr<const Fabric> fabric = Folder().load();
  return fabric;
}

Design runPasses(const Netlist& netlist, const std::string& passes) {
  static const Registry registry = builtinRegistry();
  Design design;
  design.source = design.netlist = std::make_shared<const Netlist>(netlist);
  design.fabric = smallBlockFabric();
  Sources sources;
  Diagnostics diagnostics;
  ThreadPool pool(1);
  Pipeline(registry, parseCalls(sources.add("passes", passes), diagnostics), design)
      .run(design, {.pool = pool, .sources = &sources, .diagnostics = &diagnostics});
  return design;
}

PrimitiveRef userPrimitive() {
  return findBlockType<UserType>(smallBlockFabric()->blocks)->as<UserType>()->primitive;
}

Netlist randomHardNetlist(Random& random) { return HardNetlistMaker(random).run(); }

OneRun::OneRun(const Netlist& netlist) : netlist_(netlist) {
  for (const Cell& cell : netlist.cells) {
    const CellId id = values_.add(cell.initial == InitialValue::One);
    if (const Memory* memory = cell.isHard() ? cell.primitive->as<Memory>() : nullptr)
      contents_[id] = memory->contents;
  }
}

uint64_t OneRun::numberOn(const Cell& hard, int port, bool isSigned) const {
  const std::span<const CellId> nets = hard.netsOn(port);
  uint64_t number = isSigned && values_[nets.back()] ? UINT64_MAX : 0;
  for (const CellId net : llvm::reverse(nets)) number = 2 * number + (values_[net] ? 1 : 0);
  return number;
}

/// The user's block is taken to add its setting to `a`, and to delay `d`.
bool OneRun::outputOf(const Cell& output) const {
  const Cell& hard = netlist_.cells[output.inputs[0]];
  const int port = hard.primitive->portOfOutput(output.bit);
  const int bit = output.bit - hard.primitive->ports[port].first;
  if (hard.isOfAdder())
    return (((numberOn(hard, 0) + numberOn(hard, 1) + numberOn(hard, 2)) >> output.bit) & 1) != 0;
  uint64_t number = 0;
  if (const auto* product = hard.primitive->as<Product>())
    number = numberOn(hard, 0, product->signedA) * numberOn(hard, 1, product->signedB);
  else if (hard.primitive->ports[port].clock == HardPort::kNone)
    number = numberOn(hard, 2) + numberOn(hard, 3);
  else if (latched_.contains({output.inputs[0], port}))
    number = latched_.at({output.inputs[0], port});
  return ((number >> bit) & 1) != 0;
}

void OneRun::settle(const std::function<bool(CellId)>& inputOf) {
  for (const bool followsInputs : {false, true}) {
    for (const CellId id : values_.ids()) {
      const Cell& cell = netlist_.cells[id];
      if (cell.combinationalInputs().empty() == followsInputs) continue;
      if (cell.isSource()) values_[id] = inputOf(id);
      if (cell.isHardOutput()) values_[id] = outputOf(cell);
      if (!cell.isLut()) continue;
      uint32_t row = 0;
      for (const CellId net : llvm::reverse(cell.inputs)) row = 2 * row + (values_[net] ? 1 : 0);
      values_[id] = cell.function.get(row);
    }
  }
}

void OneRun::tickMemory(CellId id) {
  const Cell& cell = netlist_.cells[id];
  const Memory& memory = *cell.primitive->as<Memory>();
  const auto on = [&](size_t access, Memory::Part part) {
    return numberOn(cell, Memory::port(access, part));
  };
  const std::vector<bool> old = contents_[id];
  for (size_t access = 0; access < memory.accesses.size(); ++access) {
    const uint64_t address = on(access, Memory::kAddress);
    for (int bit = 0; bit < memory.width && address < memory.words; ++bit) {
      if (((on(access, Memory::kWriteEnables) >> (bit / memory.lane)) & 1) != 0)
        contents_[id][address * memory.width + bit] = ((on(access, Memory::kData) >> bit) & 1) != 0;
    }
  }
  for (size_t access = 0; access < memory.accesses.size(); ++access) {
    if (on(access, Memory::kReadEnable) == 0) continue;
    const std::vector<bool>& seen = memory.accesses[access].showsNew ? contents_[id] : old;
    const uint64_t address = on(access, Memory::kAddress);
    uint64_t& word = latched_[{id, Memory::port(access, Memory::kOut)}] = 0;
    for (int bit = 0; bit < memory.width && address < memory.words; ++bit)
      word |= uint64_t{seen[address * memory.width + bit]} << bit;
  }
}

void OneRun::tick() {
  IdVector<CellId, bool> next = values_;
  const auto acts = [&](Trigger trigger, CellId net) {
    return trigger != Trigger::None && (*this)[net] == (trigger == Trigger::High);
  };
  for (const CellId id : values_.ids()) {
    const Cell& cell = netlist_.cells[id];
    if (contents_.contains(id)) tickMemory(id);
    if (cell.isHard() && cell.primitive->as<UserBlock>() != nullptr)
      latched_[{id, 4}] = numberOn(cell, 1);
    if (!cell.isFlipFlop()) continue;
    const CellId gate = netlist_.clockGateOf(cell);
    if (gate.valid() && !values_[netlist_.cells[gate].enable()]) continue;
    if (cell.load == Trigger::None || acts(cell.load, cell.loadEnable()))
      next[id] = (*this)[cell.data()];
    if (acts(cell.syncReset, cell.resetInput())) next[id] = cell.resetsHigh;
  }
  values_ = std::move(next);
}

::testing::AssertionResult portsAgree(const Netlist& golden, const Netlist& revised) {
  OneRun first(golden);
  OneRun second(revised);
  for (int time = 0; time < 24; ++time) {
    const auto noise = [&](const Cell& input) {
      return Random(std::hash<std::string>()(concat(input.name, ' ', time))).below(2) == 0;
    };
    first.settle([&](CellId input) { return noise(golden.cells[input]); });
    second.settle([&](CellId input) { return noise(revised.cells[input]); });
    for (size_t i = 0; i < golden.outputs.size(); ++i) {
      if (first[golden.outputs[i].driver] != second[revised.outputs[i].driver])
        return ::testing::AssertionFailure() << golden.outputs[i].name << " differs at " << time;
    }
    first.tick();
    second.tick();
  }
  return ::testing::AssertionSuccess();
}

}  // namespace fabc::test
