#include "compiler/frontend/rtl/body.h"

#include <numeric>

namespace fabc::rtl {

Signal resized(Signal signal, size_t width, bool isSigned) {
  const Bit fill = isSigned && !signal.empty() ? signal.back() : kZero;
  signal.resize(width, fill);
  return signal;
}

Signal slice(const Signal& signal, size_t low, size_t width) {
  Signal part(width, kX);
  for (size_t i = 0; i < width && low + i < signal.size(); ++i) part[i] = signal[low + i];
  return part;
}

Signal constantOf(uint64_t value, size_t width) {
  Signal bits(width);
  for (size_t i = 0; i < width; ++i) bits[i] = (value >> std::min<size_t>(i, 63)) & 1;
  return bits;
}

uint64_t numberOf(const Signal& constant) {
  uint64_t value = 0;
  for (size_t i = 0; i < std::min<size_t>(constant.size(), 64); ++i)
    value |= static_cast<uint64_t>(constant[i] == kOne) << i;
  return value;
}

Signal Body::newNets(size_t width, SourceLoc loc) {
  if (width > kMostBits - bitCount)
    fail(Code::LimitExceeded, loc, "the design has more than ", kMostBits, " bits of signals");
  Signal nets(width);
  std::iota(nets.begin(), nets.end(), bitCount);
  bitCount += static_cast<Bit>(width);
  return nets;
}

Signal Body::add(Op op, size_t width) {
  op.out = newNets(width, op.loc);
  return ops.emplace_back(std::move(op)).out;
}

Signal Body::choose(Bit condition, bool level, Signal yes, Signal no, SourceLoc loc) {
  const size_t width = no.size();
  decisions.push_back({{condition}, {{Signal{level ? kOne : kZero}}}});
  return add({.kind = OpKind::Select,
              .in = {resized(std::move(yes), width), std::move(no)},
              .loc = loc,
              .detail = static_cast<uint32_t>(decisions.size() - 1)},
             width);
}

void Body::refuse(Signal result, Diagnostic error) {
  ops.push_back({.kind = OpKind::Refused,
                 .out = std::move(result),
                 .loc = error.loc,
                 .detail = static_cast<uint32_t>(refusals.size())});
  refusals.push_back(std::move(error));
}

void Body::forEachRead(llvm::function_ref<void(Signal&)> visit) {
  for (Op& op : ops) llvm::for_each(op.in, visit);
  for (Decision& decision : decisions) {
    visit(decision.selector);
    for (std::vector<Signal>& patterns : decision.arms) llvm::for_each(patterns, visit);
  }
  for (auto* list : {&assignments, &initials}) {
    for (Assignment& assignment : *list) visit(assignment.from);
  }
  for (Memory& memory : memories) {
    for (auto* ports : {&memory.writes, &memory.fills}) {
      for (Memory::Write& port : *ports) {
        Signal clock{port.clock};
        for (Signal* signal : {&clock, &port.address, &port.data, &port.enables}) visit(*signal);
        port.clock = clock[0];
      }
    }
  }
}

}  // namespace fabc::rtl
