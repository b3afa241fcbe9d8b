// Where each setting of a device lies among its configuration bits. docs/reference/formats.md gives
// the order.
#pragma once

#include "compiler/bitstream/settings.h"
#include "compiler/ir/netlist/cell.h"

namespace fabc {

struct BitField {
  uint64_t offset = 0;
  uint32_t width = 0;
};

class BitPositions {
 public:
  explicit BitPositions(const Device& device);

  uint64_t bitCount() const { return muxOffsets_.back(); }
  /// The field has no bits if the device lacks the setting.
  BitField operator[](Setting setting) const;

  // The fabric's Verilog wires up whole runs of fields, and finds them with the functions below.

  /// Chooses among `globalSources()`.
  BitField globalSelect(int network) const;
  /// Every output pin, by rising id.
  const std::vector<NodeId>& globalSources() const { return globalSources_; }
  BitField muxSelect(NodeId node) const;
  BitField padIsOutput(SiteId pad) const { return {siteOffsets_[pad], 1}; }
  BitField padUsesEnable(SiteId pad) const { return {siteOffsets_[pad] + 1, enableBits_}; }
  /// Chooses among the global networks. The block's settings follow its last clock.
  BitField hardClock(SiteId hard, int clock) const {
    return {siteOffsets_[hard] + static_cast<uint64_t>(clock) * controlBits_, controlBits_};
  }
  /// The bits of one of the site's ports whose role is `Setting`.
  BitField hardSetting(SiteId hard, const HardPort& port) const {
    return {hardSettings_[hard] + port.first, static_cast<uint32_t>(port.width)};
  }
  /// Chooses among the global networks. It has no bits for a control that the fabric lacks.
  BitField controlSelect(SiteId cluster, Control which) const;

  /// Chooses the clock gate's enable as a LUT pin chooses; off lets the clock run. Like the next
  /// field, it has no bits on a fabric with no clock gates.
  BitField gateSelect(SiteId cluster) const;
  /// If set, the clock gate is for falling edges: it holds the clock at 1, and latches at 0.
  BitField gateFalling(SiteId cluster) const;
  /// These choose as a LUT pin does, and have no bits on a fabric that lacks them.
  BitField loadSelect(SiteId cluster) const;
  BitField resetSelect(SiteId cluster) const;

  struct ElementFields {
    BitField table;
    BitField registered;
    BitField fallingEdge;
    BitField initialValue;
    /// Each holds a `Trigger`, and has no bits on a fabric with no asynchronous reset.
    BitField clear;
    BitField preset;
    BitField firstPin;
    BitField firstTap;
    /// The first two hold a `Trigger`, and the last a `CarryIn`. What the fabric lacks has no bits.
    BitField load;
    BitField syncReset;
    BitField resetsHigh;
    BitField carry;
    /// Chooses among the cluster's inputs, and then its elements.
    BitField pinSelect(int pin) const {
      return {firstPin.offset + static_cast<uint64_t>(pin) * firstPin.width, firstPin.width};
    }
    /// The tap of the pin's delay element. It has no bits on a fabric with none.
    BitField delayTap(int pin) const {
      return {firstTap.offset + static_cast<uint64_t>(pin) * firstTap.width, firstTap.width};
    }
  };
  ElementFields element(SiteId cluster, int slot) const;

 private:
  std::vector<NodeId> globalSources_;
  uint32_t globalBits_ = 0;
  uint32_t controlBits_ = 0;
  uint32_t controls_ = 0;
  uint32_t triggerBits_ = 0;
  uint32_t tableBits_ = 0;
  uint32_t pinBits_ = 0;
  uint32_t lutSize_ = 0;
  uint32_t gateBits_ = 0;
  uint32_t tapBits_ = 0;
  uint32_t enableBits_ = 0;
  uint32_t loadBits_ = 0;
  uint32_t resetBits_ = 0;
  uint32_t carryBits_ = 0;
  uint32_t sharedBits_ = 0;  // of a cluster, before its elements
  uint32_t elementBits_ = 0;
  IdVector<SiteId, uint64_t> hardSettings_;
  IdVector<SiteId, uint64_t> siteOffsets_;
  std::vector<uint64_t> muxOffsets_;
};

}  // namespace fabc
