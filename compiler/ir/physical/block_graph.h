// A mapped netlist as the fabric holds it: logic elements and pads, and the connections between.
#pragma once

#include <algorithm>

#include "compiler/ir/device/site_types.h"
#include "compiler/ir/netlist/netlist.h"

namespace fabc {

/// A block has one output, so a block's id also names the net that it drives.
using BlockId = Id<struct BlockTag>;
using ConnectionId = Id<struct ConnectionTag>;

enum class BlockKind : uint8_t { Element, InputPad, OutputPad };

/// The blocks that drive a flip-flop's controls. A cluster has one of each.
struct Controls {
  std::array<BlockId, kControls.size()> drivers;
  /// The clock gate between the clock and the flip-flops, if there is one.
  CellId clockGate;

  bool operator==(const Controls&) const = default;
  bool agreesWith(const Controls& other) const {
    if (drivers[kClock].valid() && other.drivers[kClock].valid() && clockGate != other.clockGate)
      return false;
    return std::equal(drivers.begin(), drivers.end(), other.drivers.begin(),
                      [](BlockId a, BlockId b) { return a == b || !a.valid() || !b.valid(); });
  }
  void include(const Controls& other) {
    if (!drivers[kClock].valid()) clockGate = other.clockGate;
    for (const Control which : kControls)
      drivers[which] = drivers[which].valid() ? drivers[which] : other.drivers[which];
  }
};

struct Block {
  BlockKind kind = BlockKind::Element;
  /// An element's LUT cell. An element with only a flip-flop has none, and uses its LUT as a wire.
  CellId lut;
  /// The cell whose net leaves the block: an input, the LUT, or the element's flip-flop.
  CellId output;
  Controls controls;
  uint32_t port = 0;  // of an output pad, in `Netlist::outputs`

  ConstraintSetId constraintSet;  // of `output`, or of the port
  uint64_t regions = 0;           // that bind the LUT or the flip-flop

  BlockId clock() const { return controls.drivers[kClock]; }
  bool isElement() const { return kind == BlockKind::Element; }
  bool isGated() const { return controls.clockGate.valid(); }
  bool isRegistered() const { return clock().valid(); }
};

struct Connection {
  BlockId driver;
  BlockId sink;
};

/// Unregistered elements come first, each after those that it reads; then the registered ones, the
/// input pads and the output pads. Saved IR names blocks and connections by number, so this order
/// never changes, and new kinds of block go after it.
class BlockGraph {
 public:
  BlockGraph() = default;
  explicit BlockGraph(const Netlist& netlist);

  const Block& operator[](BlockId block) const { return blocks_[block]; }
  const Connection& operator[](ConnectionId connection) const { return connections_[connection]; }
  size_t size() const { return blocks_.size(); }
  IdRange<BlockId> blocks() const { return blocks_.ids(); }
  IdRange<BlockId> elements() const { return {0, elementCount_}; }
  IdRange<BlockId> pads() const { return {elementCount_, blocks_.size()}; }
  IdRange<ConnectionId> connections() const { return connections_.ids(); }

  /// A block's connections are in the order of its LUT's inputs, and then comes the enable of its
  /// clock gate. Controls are not connections.
  IdRange<ConnectionId> inputs(BlockId block) const {
    return {firstInput_[block.index()], firstInput_[block.index() + 1]};
  }
  IdRange<ConnectionId> lutInputs(BlockId block) const {
    return {firstInput_[block.index()],
            firstInput_[block.index() + 1] - (blocks_[block].isGated() ? 1 : 0)};
  }
  /// The connection to the enable of the element's clock gate, which it must have.
  ConnectionId enable(BlockId block) const {
    return ConnectionId(firstInput_[block.index() + 1] - 1);
  }
  /// The pins of its site through which a connection's sink takes it.
  PinClassId pinClassOf(ConnectionId connection) const {
    switch (blocks_[connections_[connection].sink].kind) {
      case BlockKind::Element:
      case BlockKind::InputPad:
      case BlockKind::OutputPad: return kDataPins;
    }
    __builtin_unreachable();
  }
  std::span<const ConnectionId> fanout(BlockId block) const { return fanout_[block]; }
  const ConstraintSet& constraintsOf(BlockId block) const {
    return constraints_[blocks_[block].constraintSet];
  }
  /// The blocks that drive controls; the `i`-th takes global network `i`.
  const std::vector<BlockId>& globals() const { return globals_; }
  const std::vector<BlockId>& clocks() const { return clocks_; }

 private:
  IdVector<CellId, BlockId> formBlocks(const Netlist& netlist);
  void connect(const Netlist& netlist, const IdVector<CellId, BlockId>& blockOf);

  IdVector<BlockId, Block> blocks_;
  size_t elementCount_ = 0;
  IdVector<ConnectionId, Connection> connections_;
  std::vector<uint32_t> firstInput_;
  IdLists<BlockId, ConnectionId> fanout_;
  std::vector<BlockId> clocks_;
  std::vector<BlockId> globals_;
  Constraints constraints_;
};

/// The user's name for a block's net, or for an output pad's port.
std::string blockName(const Netlist& netlist, const Block& block);
SourceLoc blockLoc(const Netlist& netlist, const Block& block);

}  // namespace fabc
