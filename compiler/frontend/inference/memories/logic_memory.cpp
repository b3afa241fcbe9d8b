#include "compiler/frontend/inference/memories/logic_memory.h"

#include <bit>

#include "compiler/support/diagnostics.h"

namespace fabc::inference {

std::string nameOfBit(const std::string& memory, const MemoryShape& shape, size_t bit) {
  std::string name =
      concat(memory, '[', shape.offset + static_cast<int64_t>(bit / shape.width), ']');
  if (shape.width > 1) name += concat('[', bit % shape.width, ']');
  return name;
}

Word indexOf(WordOps& words, const MemoryShape& shape, const Word& address) {
  Word given = Word::ofBits(address.bits, shape.offset < 0);
  if (shape.offset == 0) return given;
  const Word offset = Word::ofInteger(shape.offset);
  const size_t width = std::max({given.width(), offset.width(),
                                 static_cast<size_t>(std::bit_width(shape.words / 2))}) +
                       2;
  return words.sumOf(std::array{Term{given}, Term{offset, std::nullopt, true}}, width)
      .resized(width);
}

Literals readWord(WordOps& words, const MemoryShape& shape, const Word& contents,
                  Literals address) {
  const Word given = Word::ofBits(std::move(address));
  if (shape.offset <= 0 || shape.offset > static_cast<int64_t>(shape.words))
    return words.pick(contents, shape.width, indexOf(words, shape, given)).bits;
  // A few words of zeros cost less than a subtraction before the address.
  Literals padded(shape.offset * shape.width);
  llvm::append_range(padded, contents.bits);
  return words.pick(Word::ofBits(std::move(padded)), shape.width, given).bits;
}

void WordWriter::store(size_t bit, Literal value, const MemoryWrite& write) {
  if (std::exchange(next_[bit], value) == value ||
      std::exchange(clocks_[bit], write.clock).value_or(write.clock) == write.clock)
    return;
  Diagnostic(Code::UnsupportedCell, write.loc, "memory ", quote(name_),
             " is written on two clocks or edges, which the fabric cannot hold")
      .note(first_->second, "it is first written here")
      .raise();
}

void WordWriter::add(const MemoryWrite& write) {
  if (!first_) first_ = {write.clock, write.loc};
  const Literals& address = write.address;
  for (size_t word = 0; word < shape_.words; ++word) {
    const int64_t number = shape_.offset + static_cast<int64_t>(word);
    if (number >= 0 &&
        static_cast<size_t>(std::bit_width(static_cast<uint64_t>(number))) > address.size())
      break;
    // All words share the decoding of the address's low bits, and of the rest with the enable.
    constexpr size_t kLowBits = 3;
    std::array<LiteralList, 2> halves;
    for (size_t i = 0; i < address.size(); ++i)
      halves[i < kLowBits ? 0 : 1].push_back(address[i] ^
                                             (((number >> std::min<size_t>(i, 63)) & 1) == 0));
    const Literal low = allOf(aig_, halves[0]);
    const Literal high = allOf(aig_, halves[1]);
    for (size_t bit = 0; bit < shape_.width; ++bit) {
      const size_t at = word * shape_.width + bit;
      const Literal written = aig_.makeAnd(low, aig_.makeAnd(high, write.enables[bit]));
      store(at, mux(aig_, written, write.data[bit], next_[at]), write);
    }
  }
}

}  // namespace fabc::inference
