#include "compiler/bitstream/configuration.h"

#include <bit>

#include "compiler/bitstream/fabric_hash.h"
#include "compiler/support/diagnostics.h"

namespace fabc {

Configuration::Configuration(const Device& device)
    : positions_(device), bits_(fabricHash(device), positions_.bitCount()) {}

Configuration::Configuration(const Device& device, Bitstream bits)
    : positions_(device), bits_(std::move(bits)) {
  const uint64_t hash = fabricHash(device);
  if (bits_.fabricHash() == hash && bits_.bitCount() == positions_.bitCount()) return;
  fail(Code::WrongFabric, {}, "the bitstream is for another fabric: it has hash ",
       hex64(bits_.fabricHash()), " and ", bits_.bitCount(), " bits, and this fabric has ",
       hex64(hash), " and ", positions_.bitCount());
}

TruthTable Configuration::table(ElementSettings element) const {
  const BitField field = positions_[element(Setting::Kind::LutTable)];
  TruthTable table(std::countr_zero(field.width));
  for (uint32_t row = 0; row < field.width; ++row) {
    if (bits_.bit(field.offset + row)) table.set(row);
  }
  return table;
}

void Configuration::setTable(ElementSettings element, const TruthTable& table) {
  const BitField field = positions_[element(Setting::Kind::LutTable)];
  for (uint32_t row = 0; row < field.width; ++row) bits_.setBit(field.offset + row, table.get(row));
}

}  // namespace fabc
