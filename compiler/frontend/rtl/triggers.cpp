// Finds what a process stores: registers with their asynchronous controls, latches and writes.
#include <llvm/ADT/DenseMap.h>

#include "compiler/frontend/rtl/module.h"

namespace fabc::rtl {
namespace {

constexpr size_t kMostEdges = 7;
constexpr int kDeepestCondition = 16;
constexpr size_t kDeepestHold = 10'000;

using TriggerKind = Process::Trigger::Kind;

/// Follows a module's nets back through its assignments and selections.
class Tracer {
 public:
  /// The values that some nets are taken to have.
  using Assumptions = std::vector<std::pair<Bit, bool>>;

  explicit Tracer(Body& body) : body_(body), sources_(body.bitCount) {
    // A bus is none of its drivers, so the way back ends there.
    std::vector<bool> isDriven(body.bitCount, false);
    const auto drive = [&](Bit bit, Source source) {
      sources_[bit] = isDriven[bit] ? Source() : source;
      isDriven[bit] = true;
    };
    for (const auto& [to, from] : body.assignments) {
      for (size_t i = 0; i < to.size(); ++i) drive(to[i], {kAssigned, from[i]});
    }
    for (uint32_t op = 0; op < body.ops.size(); ++op) {
      for (uint32_t i = 0; const Bit bit : body.ops[op].out) drive(bit, {op, i++});
    }
    std::fill_n(sources_.begin(), kFirstNet, Source());
  }

  Bit rootOf(Bit bit) const {
    for (size_t steps = 0; sources_[bit].op == kAssigned && steps < sources_.size(); ++steps)
      bit = sources_[bit].index;
    return bit;
  }

  /// What the bit is, once the selections that the assumptions settle are gone.
  Bit under(Bit bit, const Assumptions& assumed) const {
    for (size_t steps = 0; steps < body_.ops.size(); ++steps) {
      const Op* op = driverOf(bit = rootOf(bit));
      const std::optional<size_t> arm = op != nullptr && op->kind == OpKind::Select
                                            ? armUnder(body_.decisions[op->detail], assumed, 0)
                                            : std::nullopt;
      if (!arm) break;
      bit = op->in[*arm][sources_[bit].index];
    }
    return rootOf(bit);
  }

  /// Whether one of the net's values settles the bit.
  bool follows(Bit bit, Bit net) const {
    return valueUnder(bit, {{net, false}}, 0) != valueUnder(bit, {{net, true}}, 0);
  }

  /// The same value with a don't-care where it would be `held`, and when it is not that.
  std::pair<Bit, Bit> withoutHold(Bit bit, Bit held) {
    traced_.clear();
    return trace(bit, held, 0);
  }

 private:
  static constexpr uint32_t kAssigned = UINT32_MAX - 1;
  struct Source {
    uint32_t op = UINT32_MAX;
    uint32_t index = 0;  // in the operation's result, or the bit that is assigned
  };

  const Op* driverOf(Bit root) const {
    return sources_[root].op < kAssigned ? &body_.ops[sources_[root].op] : nullptr;
  }

  std::optional<bool> equalUnder(const Signal& a, const Signal& b, const Assumptions& assumed,
                                 int depth) const {
    std::optional<bool> equal = true;
    for (size_t i = 0; i < a.size(); ++i) {
      if (b[i] == kAny) continue;
      const std::optional<bool> left = valueUnder(a[i], assumed, depth);
      const std::optional<bool> right = valueUnder(b[i], assumed, depth);
      if (left && right && left != right) return false;
      if (!left || !right) equal = std::nullopt;
      // No condition on a reset is this wide, so the search stays small.
      if (!left && !right && i > 0) break;
    }
    return equal;
  }

  std::optional<size_t> armUnder(const Decision& decision, const Assumptions& assumed,
                                 int depth) const {
    for (size_t arm = 0; arm < decision.arms.size(); ++arm) {
      for (const Signal& pattern : decision.arms[arm]) {
        const std::optional<bool> equal = equalUnder(decision.selector, pattern, assumed, depth);
        if (!equal) return std::nullopt;
        if (*equal) return arm;
      }
    }
    return decision.arms.size();
  }

  /// `decisive` is the value of one bit that settles the result: 1 for an OR, and 0 for an AND.
  std::optional<bool> gateUnder(const Signal& bits, bool decisive, const Assumptions& assumed,
                                int depth) const {
    std::optional<bool> result = !decisive;
    for (const Bit bit : bits) {
      const std::optional<bool> value =
          valueUnder(bit, assumed, depth + std::bit_width(bits.size()) / 2);
      if (value == decisive) return decisive;
      if (!value) result = std::nullopt;
    }
    return result;
  }

  std::optional<bool> valueUnder(Bit bit, const Assumptions& assumed, int depth) const {
    bit = rootOf(bit);
    if (!isNet(bit)) return bit == kOne;
    for (const auto& [net, value] : assumed) {
      if (net == bit) return value;
    }
    const Op* op = driverOf(bit);
    if (op == nullptr || ++depth > kDeepestCondition) return std::nullopt;
    const size_t i = sources_[bit].index;
    std::optional<bool> value;
    if (op->kind == OpKind::Copy) value = valueUnder(op->in[0][i], assumed, depth);
    if (op->kind == OpKind::And || op->kind == OpKind::Or)
      value = gateUnder({op->in[0][i], op->in[1][i]}, op->kind == OpKind::Or, assumed, depth);
    if (op->kind == OpKind::ReduceAnd || op->kind == OpKind::ReduceOr)
      value = gateUnder(op->in[0], op->kind == OpKind::ReduceOr, assumed, depth);
    if (op->kind == OpKind::Xor) {
      value = equalUnder({op->in[0][i]}, {op->in[1][i]}, assumed, depth + 1);
      if (value) value = !*value;
    }
    if (op->kind == OpKind::Equal || op->kind == OpKind::Identical)
      value = equalUnder(op->in[0], op->in[1], assumed, depth + 3);
    return value ? std::optional(*value != op->inverted) : std::nullopt;
  }

  /// A selection on the way gets two copies, for the data and for the enable. Its bits share them,
  /// so that they stay one word.
  std::pair<Bit, Bit> trace(Bit bit, Bit held, size_t depth) {
    bit = rootOf(bit);
    if (bit == held) return {kAny, kZero};
    const Op* driver = driverOf(bit);
    if (driver == nullptr || driver->kind != OpKind::Select || depth > kDeepestHold)
      return {bit, kOne};
    if (const auto [known, isNew] = traced_.try_emplace(bit, bit, kOne); !isNew)
      return known->second;
    const auto [op, index] = sources_[bit];
    std::vector<std::pair<Bit, Bit>> arms;
    for (size_t arm = 0; arm < body_.ops[op].in.size(); ++arm)
      arms.push_back(trace(body_.ops[op].in[arm][index], held, depth + 1));
    if (llvm::all_of(arms, [](const auto& arm) { return arm.second == kOne; })) return {bit, kOne};
    auto& [copy, owners] = copies_[op];
    const size_t width = body_.ops[op].out.size();
    if (owners.empty() || (owners[index] != kZero && owners[index] != held)) {
      copy = body_.ops.size();
      owners.assign(width, kZero);
      for (int twice = 0; twice < 2; ++twice) body_.add(Op(body_.ops[op]), width);
      for (Signal& enables : body_.ops.back().in) enables.assign(width, kOne);
    }
    owners[index] = held;
    for (size_t arm = 0; arm < arms.size(); ++arm)
      std::tie(body_.ops[copy].in[arm][index], body_.ops[copy + 1].in[arm][index]) = arms[arm];
    return traced_[bit] = {body_.ops[copy].out[index], body_.ops[copy + 1].out[index]};
  }

  Body& body_;
  std::vector<Source> sources_;
  llvm::DenseMap<Bit, std::pair<Bit, Bit>> traced_;
  /// For a selection, the first of its copies, and the latch that each of their bits serves.
  llvm::DenseMap<uint32_t, std::pair<size_t, Signal>> copies_;
};

class TriggerTranslator {
 public:
  explicit TriggerTranslator(Module& module)
      : module_(module), body_(module.body), tracer_(module.body) {}

  void run(const Process& process) {
    edges_.clear();
    for (const Process::Trigger& trigger : process.triggers) {
      if (trigger.kind == TriggerKind::Rising || trigger.kind == TriggerKind::Falling) {
        edges_.push_back(&trigger);
        continue;
      }
      for (const auto& [memory, write] : trigger.writes)
        fail(Code::UnsupportedCell, write.loc, "memory ", quote(memory),
             " is written with no clock, which would take latches");
      for (const Assignment& update : trigger.updates) {
        if (trigger.kind == TriggerKind::Initial)
          body_.initials.push_back(update);
        else
          addCombinational(update, process.loc);
      }
    }
    if (!edges_.empty()) addClocked(process);
  }

 private:
  void addCombinational(const Assignment& update, SourceLoc loc) {
    Op latch{OpKind::Latch, {{}, {}}, {}, loc};
    Assignment plain;
    for (size_t i = 0; i < update.to.size(); ++i) {
      const auto [data, enable] = tracer_.withoutHold(update.from[i], update.to[i]);
      (enable == kOne ? plain.to : latch.out).push_back(update.to[i]);
      (enable == kOne ? plain.from : latch.in[0]).push_back(data);
      if (enable != kOne) latch.in[1].push_back(enable);
    }
    body_.assignments.push_back(std::move(plain));
    if (!latch.out.empty()) body_.ops.push_back(std::move(latch));
  }

  /// The value while just the edges in the set `active` have come. Bit `i` stands for `edges_[i]`.
  Signal valueWhile(const Signal& value, unsigned active) const {
    Tracer::Assumptions assumed;
    for (size_t i = 0; i < edges_.size(); ++i) {
      assumed.emplace_back(tracer_.rootOf(edges_[i]->signal),
                           (((active >> i) & 1) != 0) == (edges_[i]->kind == TriggerKind::Rising));
    }
    Signal result;
    for (const Bit bit : value) result.push_back(tracer_.under(bit, assumed));
    return result;
  }

  /// Branches that store the same leave no selection behind, so this looks at the conditions too.
  bool tests(const Process::Case& within, Bit edge) const {
    return llvm::any_of(within.switches, [&](const Process::Switch& choice) {
      return llvm::any_of(choice.selector, [&](Bit bit) { return tracer_.follows(bit, edge); }) ||
             (!choice.cases.empty() && tests(choice.cases.back(), edge));
    });
  }

  /// The clock is the edge that the block does not test, or else the one that loads data.
  bool putClockFirst(const Process& process) {
    // An edge that a constant drives never comes.
    std::erase_if(edges_, [&](const Process::Trigger* edge) {
      return edge != edges_.back() && !isNet(tracer_.rootOf(edge->signal));
    });
    if (edges_.size() > 1 && !isNet(tracer_.rootOf(edges_.back()->signal))) edges_.pop_back();
    if (edges_.size() == 1) return true;
    if (edges_.size() > kMostEdges) return false;
    std::vector<size_t> untested;
    std::vector<size_t> loading;
    for (size_t edge = 0; edge < edges_.size(); ++edge) {
      bool isTested = tests(process.root, tracer_.rootOf(edges_[edge]->signal));
      bool loads = false;
      for (const auto& [to, from] : edges_[0]->updates) {
        const Signal value = valueWhile(from, 1U << edge);
        isTested = isTested || value != valueWhile(from, 0);
        for (size_t i = 0; i < to.size(); ++i)
          loads = loads || (isNet(value[i]) && value[i] != to[i]);
      }
      if (!isTested) untested.push_back(edge);
      if (loads) loading.push_back(edge);
    }
    const std::vector<size_t>& clocks = untested.empty() ? loading : untested;
    if (clocks.size() == 1) std::swap(edges_[0], edges_[clocks[0]]);
    return clocks.size() == 1;
  }

  std::string nameOf(Bit bit) const {
    const auto wire = llvm::find_if(module_.wires,
                                    [&](const Wire& w) { return llvm::is_contained(w.bits, bit); });
    return wire != module_.wires.end() ? quote(wire->name) : "a register";
  }

  /// Yosys makes registers of a memory that has blocking writes, so each block that writes it
  /// drives all of its words. This puts one more block's writes before the word's register.
  bool joinWritePort(const Signal& word, const Signal& value, SourceLoc loc) {
    const auto [earlier, isNew] = registers_.try_emplace(word[0], body_.ops.size());
    if (isNew) return false;
    const Op first = body_.ops[earlier->second];
    if (edges_.size() > 1 || first.out != word || first.in[1].size() > 1 ||
        tracer_.rootOf(first.in[1][0]) != tracer_.rootOf(edges_[0]->signal) ||
        (first.detail == 1) != (edges_[0]->kind == TriggerKind::Rising) ||
        !nameOf(word[0]).ends_with("]`"))
      return false;
    for (size_t i = 0; i < word.size(); ++i) {
      const auto [data, enable] = tracer_.withoutHold(value[i], word[i]);
      const Bit next = body_.choose(enable, true, {data}, {first.in[0][i]}, loc)[0];
      body_.ops[earlier->second].in[0][i] = next;
    }
    return true;
  }

  void addClocked(const Process& process) {
    const bool hasOneClock = putClockFirst(process);
    for (const auto& [to, from] : edges_[0]->updates) {
      if (to.empty()) continue;
      if (!hasOneClock) {
        body_.refuse(to, {Code::UnsupportedCell, process.loc, nameOf(to[0]),
                          " changes on several edges, and a flip-flop has one clock; test each "
                          "other edge first, as an asynchronous reset"});
        continue;
      }
      if (joinWritePort(to, from, process.loc)) continue;
      Op op{
          OpKind::Register, {edges_.size() > 1 ? valueWhile(from, 1) : from, {}}, to, process.loc};
      op.keep = process.keep ? Keep::Always : Keep::No;
      for (const Process::Trigger* edge : edges_) {
        op.detail |= (edge->kind == TriggerKind::Rising ? 1U : 0U) << op.in[1].size();
        op.in[1].push_back(edge->signal);
      }
      for (unsigned active = 2; active < 1U << edges_.size(); active += 2)
        op.in.push_back(valueWhile(from, active));
      body_.ops.push_back(std::move(op));
    }
    for (auto [name, write] : edges_[0]->writes) {
      Memory& memory = body_.memories[module_.memoryCalled(name, write.loc)];
      if (edges_.size() > 1 && (!hasOneClock || !isAll(valueWhile(write.enables, ~1U), kZero)))
        fail(Code::UnsupportedCell, write.loc, "memory ", quote(name),
             " is written on several edges");
      write.clock = edges_[0]->signal;
      write.rising = edges_[0]->kind == TriggerKind::Rising;
      write.order = std::ssize(memory.writes);
      memory.writes.push_back(std::move(write));
    }
  }

  Module& module_;
  Body& body_;
  Tracer tracer_;
  std::vector<const Process::Trigger*> edges_;
  llvm::DenseMap<Bit, size_t> registers_;  // by their first bits
};

}  // namespace

void translateTriggers(Module& module) {
  if (module.processes.empty()) return;
  // Of two blocks that write one word at once, the later in the source wins.
  llvm::stable_sort(module.processes,
                    [](const Process& a, const Process& b) { return a.loc.line < b.loc.line; });
  TriggerTranslator translator(module);
  for (const Process& process : module.processes) translator.run(process);
}

}  // namespace fabc::rtl
