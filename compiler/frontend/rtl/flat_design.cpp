#include "compiler/frontend/rtl/flat_design.h"

#include <map>
#include <numeric>
#include <set>

namespace fabc::rtl {
namespace {

class NetConnector {
 public:
  explicit NetConnector(FlatDesign& design) : design_(design), body_(design.body) {}

  void run() {
    separatePads();
    separateDrivers();
    followAssignments();
    body_.forEachRead([&](Signal& signal) {
      for (Bit& bit : signal) design_.hasTriStates |= (bit = roots_[bit]) == kZ;
    });
    for (auto& [pad, driver] : design_.padDrivers) driver = roots_[driver];
    design_.nets.resize(body_.bitCount);
    for (uint32_t op = 0; op < body_.ops.size(); ++op) {
      for (uint32_t i = 0; const Bit bit : body_.ops[op].out)
        design_.nets[bit] = {.op = op, .position = i++, .keep = body_.ops[op].keep};
    }
    for (const Bit bit : inputs_) design_.nets[bit].op = FlatDesign::kInput;
    for (const auto& [to, from] : std::exchange(body_.initials, {})) {
      for (size_t i = 0; i < to.size(); ++i) {
        if (from[i] != kX) design_.nets[roots_[to[i]]].initial = from[i];
      }
    }
    body_.assignments = {};
    attachWires();
    std::fill_n(design_.nets.begin(), kFirstNet, FlatDesign::Net());
    countReaders();
  }

 private:
  /// Calls `visit` on each place that drives a net.
  template <class Visit>
  void forEachDriver(Visit visit) {
    for (Op& op : body_.ops) llvm::for_each(op.out, visit);
    for (Assignment& assignment : body_.assignments) llvm::for_each(assignment.to, visit);
  }

  /// What reads an `inout` of the top reads its pad, and what drives it gets a net of its own.
  void separatePads() {
    std::map<Bit, Bit>& drivers = design_.padDrivers;
    if (llvm::none_of(design_.ports(),
                      [](const Wire& w) { return w.direction == Direction::Both; }))
      return;
    // A user's JSON makes one net of a port and the constant, input or register assigned to it.
    std::vector<bool> isSource(body_.bitCount, false);
    const auto markSource = [&](Bit bit) { isSource[bit] = true; };
    for (const Wire& port : design_.ports()) {
      if (port.direction == Direction::Input) llvm::for_each(port.bits, markSource);
    }
    for (const Op& op : body_.ops) {
      if (op.kind == OpKind::Register) llvm::for_each(op.out, markSource);
    }
    for (Wire& port : std::span(design_.wires).first(design_.portCount)) {
      if (port.direction != Direction::Both) continue;
      for (Bit& bit : port.bits) {
        Bit driver = body_.newNets(1, port.loc)[0];
        if (!isNet(bit) || isSource[bit]) std::swap(bit, driver);
        if (!drivers.emplace(bit, driver).second)
          fail(Code::UnsupportedCell, port.loc, "`inout` ", quote(port.name),
               " is joined to another pad; give each a driver of its own");
        inputs_.push_back(bit);
      }
    }
    forEachDriver([&](Bit& bit) {
      if (const auto pad = drivers.find(bit); pad != drivers.end()) bit = pad->second;
    });
  }

  /// Gives each driver of a shared net a net of its own, and joins those in a bus.
  void separateDrivers() {
    std::vector<uint8_t> drivers(body_.bitCount, 0);
    const auto count = [&](Bit bit) { drivers[bit] = std::min(drivers[bit] + 1, 2); };
    for (const Wire& port : design_.ports()) {
      if (port.direction == Direction::Input) llvm::append_range(inputs_, port.bits);
    }
    forEachDriver(count);
    for (const Bit bit : inputs_) {
      if (isNet(bit) && drivers[bit] == 0) continue;
      const Wire& port = *llvm::find_if(design_.ports(), [&](const Wire& wire) {
        return wire.direction == Direction::Input && llvm::is_contained(wire.bits, bit);
      });
      fail(Code::TwoDrivers, port.loc, "input ", quote(port.name),
           " is also driven inside the design");
    }
    std::map<Bit, Signal> buses;
    forEachDriver([&](Bit& bit) {
      if (isNet(bit) && drivers[bit] < 2) return;
      const Bit shared = std::exchange(bit, body_.newNets(1)[0]);
      if (isNet(shared)) buses[shared].push_back(bit);
    });
    for (auto& [net, parts] : buses) body_.ops.push_back({OpKind::Bus, {std::move(parts)}, {net}});
  }

  void followAssignments() {
    roots_.resize(body_.bitCount);
    std::iota(roots_.begin(), roots_.end(), 0);
    const auto find = [&](Bit bit) {
      while (roots_[bit] != bit) bit = roots_[bit] = roots_[roots_[bit]];
      return bit;
    };
    // Each net is assigned once, so it is still its own root then. A ring of wires stays undriven.
    for (const auto& [to, from] : body_.assignments) {
      for (size_t i = 0; i < to.size(); ++i) {
        const Bit root = find(from[i]);
        roots_[to[i]] = root;
      }
    }
    for (Bit bit = 0; bit < roots_.size(); ++bit) {
      const Bit root = find(bit);
      roots_[bit] = root;
    }
  }

  /// A net is named by the wire that it belongs to, or else by one of its driver's instance.
  void attachWires() {
    std::vector<uint8_t> ranks(design_.nets.size(), 0);
    for (uint32_t number = 0; number < design_.wires.size(); ++number) {
      Wire& wire = design_.wires[number];
      for (Bit& bit : wire.bits) {
        const bool isOwn = roots_[bit] == bit;
        bit = roots_[bit];
        design_.hasTriStates |= bit == kZ;
        if (wire.keep) design_.nets[bit].keep = Keep::Always;
        const Op* driver = design_.driverOf(bit);
        const bool isNear = driver != nullptr && driver->instance.valid() &&
                            wire.name.starts_with(design_.instances[driver->instance]);
        const uint8_t rank = wire.name.empty() ? 0 : (isOwn ? 3 : (isNear ? 2 : 1));
        if (rank <= ranks[bit]) continue;
        ranks[bit] = rank;
        design_.nets[bit].wire = number;
      }
    }
  }

  void countReaders() {
    std::vector<bool> reached(body_.ops.size(), false);
    std::vector<uint32_t> pending;
    const auto read = [&](const Signal& signal) {
      for (const Bit bit : signal) {
        FlatDesign::Net& net = design_.nets[bit];
        ++net.readers;
        if (net.op >= FlatDesign::kInput || reached[net.op]) continue;
        reached[net.op] = true;
        pending.push_back(net.op);
      }
    };
    for (const Wire& port : design_.ports()) read(port.bits);
    for (const auto& [pad, driver] : design_.padDrivers) {
      read({driver});
      uint32_t& wire = design_.nets[driver].wire;
      if (isNet(driver) && wire == FlatDesign::kNoWire) wire = design_.nets[pad].wire;
    }
    for (Bit bit = kFirstNet; bit < design_.nets.size(); ++bit) {
      if (design_.nets[bit].keep == Keep::Always) read({bit});
    }
    while (!pending.empty()) {
      const uint32_t op = pending.back();
      pending.pop_back();
      design_.forEachInput(body_.ops[op], read);
    }
  }

  FlatDesign& design_;
  Body& body_;
  Signal inputs_;
  Signal roots_;
};

}  // namespace

std::pair<std::string, SourceLoc> FlatDesign::describe(Bit bit, SourceLoc fallback) const {
  if (nets[bit].wire == kNoWire) return {"a net with no name", fallback};
  return {quote(wires[nets[bit].wire].name), wires[nets[bit].wire].loc};
}

void FlatDesign::forEachInput(const Op& op, llvm::function_ref<void(const Signal&)> visit) const {
  llvm::for_each(op.in, visit);
  if (op.kind == OpKind::Select) {
    visit(body.decisions[op.detail].selector);
    for (const std::vector<Signal>& patterns : body.decisions[op.detail].arms)
      llvm::for_each(patterns, visit);
  }
  if (op.kind != OpKind::Read) return;
  for (const Memory::Write& write : body.memories[op.detail].writes) {
    for (const Signal& signal : {Signal{write.clock}, write.address, write.data, write.enables})
      visit(signal);
  }
}

void connectNets(FlatDesign& design) { NetConnector(design).run(); }

void spreadWishes(FlatDesign& design) {
  for (const Wire& wire : design.wires) {
    if (wire.wishes == Wishes()) continue;
    std::set<uint32_t> seen;
    for (Signal pending = wire.bits; !pending.empty();) {
      const uint32_t number = design.nets[pending.back()].op;
      pending.pop_back();
      if (number >= FlatDesign::kInput || !seen.insert(number).second) continue;
      Op& op = design.body.ops[number];
      op.wishes.inherit(wire.wishes);
      for (const Signal& operand : op.in) {
        llvm::copy_if(operand, std::back_inserter(pending),
                      [&](Bit bit) { return design.nets[bit].wire == FlatDesign::kNoWire; });
      }
    }
  }
}

}  // namespace fabc::rtl
