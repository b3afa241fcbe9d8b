// The values of a device's settings. The encoder and the decoder work on this and never on bits, so
// a device whose bits lie another way needs only another `BitPositions`.
#pragma once

#include "compiler/bitstream/bitstream.h"
#include "compiler/ir/netlist/truth_table.h"

namespace fabc {

class Configuration {
 public:
  /// Every setting starts as 0.
  explicit Configuration(const Device& device);
  /// Refuses a bitstream that is for another device.
  Configuration(const Device& device, Bitstream bits);

  /// A setting that the device lacks reads as 0, and writing it changes nothing.
  uint32_t operator[](Setting setting) const { return bits_.read(positions_[setting]); }
  void set(Setting setting, uint64_t value) { bits_.write(positions_[setting], value); }
  TruthTable table(ElementSettings element) const;
  void setTable(ElementSettings element, const TruthTable& table);

  /// The output pins that a `GlobalSource` setting chooses among.
  const std::vector<NodeId>& globalSources() const { return positions_.globalSources(); }
  const Bitstream& bits() const { return bits_; }
  Bitstream takeBits() && { return std::move(bits_); }

 private:
  BitPositions positions_;
  Bitstream bits_;
};

}  // namespace fabc
