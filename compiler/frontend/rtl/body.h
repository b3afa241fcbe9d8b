// Logic at word level, as operations on signals. A module has such a body, and so has the flat
// design.
#pragma once

#include "compiler/frontend/inference/wishes.h"
#include "compiler/ir/netlist/cell.h"
#include "compiler/support/diagnostics.h"

namespace fabc::rtl {

using inference::Wish;
using inference::Wishes;

/// One of the constants below, or the number of a net.
using Bit = uint32_t;
constexpr Bit kZero = 0;
constexpr Bit kOne = 1;
constexpr Bit kX = 2;
constexpr Bit kZ = 3;
/// In a pattern this matches anything. As a value, nothing can observe it.
constexpr Bit kAny = 4;
constexpr Bit kFirstNet = 5;
constexpr Bit kMostBits = 50'000'000;

/// The lowest bit comes first.
using Signal = std::vector<Bit>;

inline bool isNet(Bit bit) { return bit >= kFirstNet; }
inline bool isAll(const Signal& signal, Bit value) {
  return llvm::all_of(signal, [&](Bit bit) { return bit == value; });
}
/// Cuts a signal to `width`, or extends it as a number.
Signal resized(Signal signal, size_t width, bool isSigned = false);
Signal slice(const Signal& signal, size_t low, size_t width);
Signal constantOf(uint64_t value, size_t width);
/// The low 64 bits, with anything but a 1 taken for 0.
uint64_t numberOf(const Signal& constant);

/// The operands are `in[0]` and `in[1]`, unless a kind says otherwise.
enum class OpKind : uint8_t {
  // These work bit by bit, on operands as wide as the result.
  Copy,
  And,
  Or,
  Xor,
  // These give one bit.
  ReduceAnd,
  ReduceOr,
  ReduceXor,
  Equal,
  Identical,  // Verilog's `===`
  Less,
  // These give the low bits of the exact result.
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
  Power,
  ShiftLeft,
  ShiftRight,  // a negative amount shifts to the left
  Pick,        // the element of `in[0]` that `in[1]` numbers
  Select,      // `in` has a value for each arm of the decision that `detail` numbers
  Bus,         // `in[0]` has the drivers of one net
  /// `in[0]` is the data. `in[1]` is the clock and then the asynchronous controls, and bit `i` of
  /// `detail` is the level at which the `i`-th of them acts. `in[1 + s]` is the value while the set
  /// `s` of controls is active.
  Register,
  Latch,    // `in[0]` is the data, and `in[1]` has an enable for each bit
  Read,     // of the memory that `detail` numbers, at the address `in[0]`
  Refused,  // `detail` numbers the error, which counts only if something needs the result
  /// The block of the flat design that `detail` numbers. `in[0]` has its inputs.
  Block,
};

struct Op {
  OpKind kind = OpKind::Copy;
  std::vector<Signal> in;
  Signal out;
  SourceLoc loc;
  uint32_t detail = 0;
  std::array<bool, 2> isSigned{};
  bool inverted = false;  // the result is
  Keep keep = Keep::No;
  InstanceId instance;
  Wishes wishes;
};

/// A `case` or an `if`. The first arm with a pattern that equals the selector is taken. After the
/// arms listed here comes one more, the default.
struct Decision {
  Signal selector;
  std::vector<std::vector<Signal>> arms;
};

struct Assignment {
  Signal to;
  Signal from;
};

struct Memory {
  struct Write {
    Bit clock = kZero;
    bool rising = true;
    Signal address;
    Signal data;
    Signal enables;
    SourceLoc loc;
    int64_t order = 0;  // the later of two ports wins
  };
  /// Initial values of consecutive words. One that `$readmemh` made has no location.
  using Fill = Write;

  std::string name;
  SourceLoc loc;
  size_t width = 0;
  size_t size = 0;
  int64_t offset = 0;
  std::vector<Write> writes;
  std::vector<Fill> fills;
  Keep keep = Keep::No;
  InstanceId instance;
  Wishes wishes;
};

struct Body {
  Bit bitCount = kFirstNet;
  std::vector<Op> ops;
  std::vector<Decision> decisions;
  std::vector<Assignment> assignments;
  std::vector<Assignment> initials;
  std::vector<Memory> memories;
  std::vector<Diagnostic> refusals;

  Signal newNets(size_t width, SourceLoc loc = {});
  /// Adds an operation that drives new nets, and returns those.
  Signal add(Op op, size_t width);
  /// `yes` while `condition` is at `level`, and otherwise `no`.
  Signal choose(Bit condition, bool level, Signal yes, Signal no, SourceLoc loc);
  void refuse(Signal result, Diagnostic error);

  /// Calls `visit` on each signal that something reads, and on no other.
  void forEachRead(llvm::function_ref<void(Signal&)> visit);
};

}  // namespace fabc::rtl
