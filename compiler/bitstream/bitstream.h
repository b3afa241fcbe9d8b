// Configuration bits, and the `design.bit` file that holds them. See docs/reference/formats.md.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "compiler/bitstream/bit_positions.h"

namespace fabc {

class Bitstream {
 public:
  Bitstream(uint64_t fabricHash, uint64_t bitCount);

  uint64_t fabricHash() const { return fabricHash_; }
  uint64_t bitCount() const { return bitCount_; }

  bool bit(uint64_t index) const { return ((bytes_[index / 8] >> (index % 8)) & 1) != 0; }
  void setBit(uint64_t index, bool value);
  /// Fields are stored low bit first.
  uint32_t read(BitField field) const;
  void write(BitField field, uint64_t value);

  std::string serialise() const;
  /// Refuses anything but a whole, undamaged file. `path` is for messages.
  static Bitstream parse(std::string_view file, std::string_view path);

 private:
  uint64_t fabricHash_;
  uint64_t bitCount_;
  std::vector<uint8_t> bytes_;
};

}  // namespace fabc
