#include "compiler/bitstream/bitstream.h"

#include <zlib.h>

#include <algorithm>

#include "compiler/support/diagnostics.h"

namespace fabc {
namespace {

constexpr std::string_view kMagic = "FABCBITS";
constexpr uint32_t kBitstreamVersion = 1;
constexpr size_t kVersionAt = 8;
constexpr size_t kHashAt = 12;
constexpr size_t kCountAt = 20;
constexpr size_t kHeaderBytes = 28;
constexpr size_t kChecksumBytes = 4;

void appendLittleEndian(std::string& out, uint64_t value, size_t bytes) {
  for (size_t i = 0; i < bytes; ++i) out += static_cast<char>(value >> (8 * i));
}

uint64_t readLittleEndian(std::string_view bytes) {
  uint64_t value = 0;
  for (size_t i = 0; i < bytes.size(); ++i)
    value |= uint64_t{static_cast<uint8_t>(bytes[i])} << (8 * i);
  return value;
}

uint64_t checksum(std::string_view bytes) {
  return crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

uint64_t bytesFor(uint64_t bits) { return bits / 8 + (bits % 8 != 0 ? 1 : 0); }

}  // namespace

Bitstream::Bitstream(uint64_t fabricHash, uint64_t bitCount)
    : fabricHash_(fabricHash), bitCount_(bitCount), bytes_(bytesFor(bitCount)) {}

void Bitstream::setBit(uint64_t index, bool value) {
  if (bit(index) != value) bytes_[index / 8] ^= 1 << (index % 8);
}

uint32_t Bitstream::read(BitField field) const {
  uint32_t value = 0;
  for (uint32_t i = 0; i < field.width; ++i)
    value |= static_cast<uint32_t>(bit(field.offset + i)) << i;
  return value;
}

void Bitstream::write(BitField field, uint64_t value) {
  for (uint32_t i = 0; i < field.width; ++i) setBit(field.offset + i, ((value >> i) & 1) != 0);
}

std::string Bitstream::serialise() const {
  std::string file(kMagic);
  appendLittleEndian(file, kBitstreamVersion, 4);
  appendLittleEndian(file, fabricHash_, 8);
  appendLittleEndian(file, bitCount_, 8);
  file.append(bytes_.begin(), bytes_.end());
  appendLittleEndian(file, checksum(file), kChecksumBytes);
  return file;
}

Bitstream Bitstream::parse(std::string_view file, std::string_view path) {
  const auto require = [&](bool holds, std::string_view fault) {
    if (!holds) fail(Code::DamagedBitstream, {}, quote(path), ' ', fault);
  };
  require(file.starts_with(kMagic), "is not a fabc bitstream");
  require(file.size() >= kHeaderBytes + kChecksumBytes, "is damaged: it ends inside its header");
  const std::string_view body = file.substr(0, file.size() - kChecksumBytes);
  require(checksum(body) == readLittleEndian(file.substr(body.size())),
          "is damaged or cut short: its checksum does not match");
  const uint64_t version = readLittleEndian(file.substr(kVersionAt, 4));
  if (version != kBitstreamVersion) {
    fail(Code::NewerFormat, {}, quote(path), " has format version ", version,
         ", and this fabc reads version ", kBitstreamVersion);
  }
  const uint64_t bitCount = readLittleEndian(file.substr(kCountAt, 8));
  require(bytesFor(bitCount) == body.size() - kHeaderBytes,
          "is damaged: its length disagrees with its header");
  Bitstream bitstream(readLittleEndian(file.substr(kHashAt, 8)), bitCount);
  std::copy(body.begin() + kHeaderBytes, body.end(), bitstream.bytes_.begin());
  return bitstream;
}

}  // namespace fabc
