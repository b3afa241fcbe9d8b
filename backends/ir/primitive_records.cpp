#include "backends/ir/primitive_records.h"

#include "compiler/ir/netlist/hardware.h"
#include "compiler/ir/saved_words.h"

namespace fabc {
namespace {

void writeAccessesAndContents(const Memory& memory, RecordWriter& out) {
  constexpr size_t kBitsInALine = 256;
  for (const Memory::Access& access : memory.accesses)
    out.line("access", access.reads, access.writes, access.showsNew,
             word(saved::kEdges, access.edge));
  for (size_t first = 0; first < memory.contents.size(); first += kBitsInALine) {
    const std::string digits =
        hexDigits(memory.contents, first, std::min(kBitsInALine, memory.contents.size() - first));
    if (digits.find_first_not_of('0') != std::string::npos)
      out.line("contents", first, RecordWriter::Word{digits});
  }
}

}  // namespace

void PrimitiveWriter::writeThoseOf(const Netlist& netlist) {
  for (const Cell& cell : netlist.cells) {
    if (cell.isHard() && numbers_.try_emplace(cell.primitive.get(), numbers_.size()).second)
      write(*cell.primitive);
  }
}

void PrimitiveWriter::write(const Primitive& primitive) {
  const auto line = [&](const auto&... values) {
    out_.lineSince(saved::kHardwareVersion, "primitive", numberOf(primitive),
                   word(saved::kPrimitives, primitive.what.index()), values...);
  };
  if (const auto* memory = primitive.as<Memory>()) {
    line(memory->words, memory->width, memory->addressBits, memory->lane);
    writeAccessesAndContents(*memory, out_);
  } else if (const auto* product = primitive.as<Product>()) {
    line(product->widthA, product->widthB, product->signedA, product->signedB);
  } else if (const auto* block = primitive.as<UserBlock>()) {
    line(block->name, block->model);
    for (const HardPort& port : primitive.ports) {
      out_.line("pins", port.name, word(saved::kHardPortRoles, port.role), port.width, port.clock,
                port.follows);
    }
  } else {
    line();
  }
}

}  // namespace fabc
