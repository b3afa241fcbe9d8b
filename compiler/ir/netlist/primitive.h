// What a hard cell is: an adder, a memory, a product or a block of the user's, with its ports.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <variant>
#include <vector>

namespace fabc {

enum class Edge : uint8_t { Rising, Falling };

struct HardPort {
  enum class Role : uint8_t {
    Input,
    Clock,
    Setting,  // an input that is tied to constants, which become configuration bits
    Output,
  };
  static constexpr int kNone = -1;

  std::string name;
  Role role = Role::Input;
  int width = 1;
  /// The port whose edges sample this input or launch this output.
  int clock = kNone;
  /// The ports that reach this output with no clock between.
  std::vector<int> follows;
  /// Where bit 0 lies. See `Primitive::ports` and `BlockType::ports`.
  int first = 0;

  bool operator==(const HardPort&) const = default;
};

/// One bit of a carry chain. Its ports are its inputs and then its outputs, in the order below.
/// Its carry in is a constant, or the carry out of another adder, which nothing else may read.
struct Adder {
  enum Input : uint8_t { kA, kB, kCarryIn };
  enum Output : uint8_t { kSum, kCarryOut };

  bool operator==(const Adder&) const = default;
};

/// A synchronous memory. At its clock's edge, a port writes the enabled lanes of the word at its
/// address and, if its read enable is 1, loads its output with what that word held. An output
/// starts as 0. Of two writes at one edge the later port's wins. An address past the last word
/// writes nothing, and reads 0.
struct Memory {
  struct Access {
    bool reads = true;
    bool writes = true;
    /// It reads the word as it is after all writes at this edge of its own clock.
    bool showsNew = false;
    Edge edge = Edge::Rising;

    bool operator==(const Access&) const = default;
  };
  /// Each access has these ports, in this order. Those that it has no use for have no bits.
  enum Part : uint8_t { kClock, kAddress, kReadEnable, kWriteEnables, kData, kOut, kParts };
  static int port(size_t access, Part part) { return static_cast<int>(access) * kParts + part; }

  uint32_t words = 0;
  int width = 0;
  int addressBits = 0;
  int lane = 0;  // bits for each write enable; the last lane may be narrower
  std::vector<Access> accesses;
  /// Bit `b` of word `w` is at `w * width + b`.
  std::vector<bool> contents;

  int lanes() const { return (width + lane - 1) / lane; }
  bool operator==(const Memory&) const = default;
};

/// The whole product of two numbers, which is as wide as both together.
struct Product {
  enum Part : uint8_t { kA, kB, kOut };

  int widthA = 0;
  int widthB = 0;
  bool signedA = false;
  bool signedB = false;

  bool operator==(const Product&) const = default;
};

/// A block that a fabric declares. Nothing but its ports is known of what it does.
struct UserBlock {
  std::string name;
  /// The Verilog text of a module of that name and those ports.
  std::string model;

  bool operator==(const UserBlock&) const = default;
};

struct Primitive {
  std::variant<Adder, Memory, Product, UserBlock> what;
  /// `HardPort::first` is a place in `Cell::inputs`, or for an output a value of `Cell::bit`. The
  /// inputs that some output follows come before all others.
  std::vector<HardPort> ports;
  int inputs = 0;
  int followedInputs = 0;
  int outputs = 0;

  template <class T>
  const T* as() const {
    return std::get_if<T>(&what);
  }
  /// The number of the port that holds an output bit.
  int portOfOutput(int bit) const;
  bool operator==(const Primitive&) const = default;
};

using PrimitiveRef = std::shared_ptr<const Primitive>;

const PrimitiveRef& adderPrimitive();
PrimitiveRef makePrimitive(Memory memory);
PrimitiveRef makePrimitive(Product product);
/// Works out `HardPort::first` for each port.
PrimitiveRef makePrimitive(UserBlock block, std::vector<HardPort> ports);

/// Such as "a memory of 512 x 18", for messages.
std::string describe(const Primitive& primitive);

}  // namespace fabc
