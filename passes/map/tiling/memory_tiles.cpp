// A memory as columns of RAMs, with decoders before them, and multiplexers and bypasses after.
#include <bit>

#include "compiler/logic/arithmetic/shifter.h"
#include "passes/map/tiling/glue.h"
#include "passes/map/tiling/tiles.h"

namespace fabc::map {
namespace {

constexpr int kNone = MemoryPlan::kNone;

class MemoryTiler {
 public:
  MemoryTiler(const Primitive& primitive, std::span<const Literal> pins, const RamType& ram)
      : primitive_(primitive),
        memory_(*primitive.as<Memory>()),
        pins_(pins),
        ram_(ram),
        glue_(primitive.inputs),
        outputs_(primitive.outputs) {}

  Tiles build(const MemoryPlan& plan) {
    for (const MemoryPlan::Copy& copy : plan.copies) {
      for (const MemoryPlan::Column& column : copy.columns) addColumn(column, copy.ports);
    }
    return {glue_.finish(outputs_), std::move(guide_)};
  }

 private:
  /// One RAM of a column.
  struct Row {
    const MemoryPlan::Column& column;
    const Memory& shape;
    uint32_t number = 0;

    uint32_t firstWord() const { return number * shape.words; }
  };

  /// What is written to one bit of a word.
  struct Write {
    Literal enable;
    Literal data;
  };

  std::span<const Literal> on(int access, Memory::Part part) const {
    const HardPort& port = primitive_.ports[Memory::port(access, part)];
    return pins_.subspan(port.first, port.width);
  }
  Word address(int access) const {
    return Word::ofBits({on(access, Memory::kAddress).begin(), on(access, Memory::kAddress).end()});
  }
  /// The bits of the address above those that a RAM takes.
  std::span<const Literal> rowBits(int access, const Memory& shape) const {
    return on(access, Memory::kAddress).subspan(std::min(shape.addressBits, memory_.addressBits));
  }
  static int leaderOf(const MemoryPlan::Port& port) {
    return port.writers.empty() ? port.reader : port.writers[0];
  }

  Literal isNumber(std::span<const Literal> bits, uint32_t number) {
    LiteralList agreeing;
    for (const Literal bit : bits) {
      agreeing.push_back(bit ^ (number % 2 == 0));
      number /= 2;
    }
    return gates_.reduce('&', agreeing);
  }

  Literal isBelow(const Word& word, uint32_t bound) {
    Literal below;
    for (const Literal bit : word.bits) {
      below = bound % 2 != 0 ? gates_.either(!bit, below) : gates_.both(!bit, below);
      bound /= 2;
    }
    return bound > 0 ? Literal::constant(true) : below;
  }

  /// Lets `writer` win over the writes so far, where `condition` holds.
  void addWrite(Write& write, int writer, int bit, Literal condition) {
    const Literal enable =
        gates_.both(on(writer, Memory::kWriteEnables)[bit / memory_.lane], condition);
    const Literal data = on(writer, Memory::kData)[bit];
    if (enable == Literal()) return;
    write.data = write.enable == Literal() ? data : gates_.mux(enable, data, write.data);
    write.enable = gates_.either(write.enable, enable);
  }

  /// The value that the signal had when the access last read.
  Literal held(Literal signal, int reader) {
    if (signal == Literal()) return signal;
    const auto [entry, isNew] = registers_.try_emplace({signal, reader});
    if (isNew) {
      entry->second =
          glue_.addRegister(signal, on(reader, Memory::kReadEnable)[0],
                            on(reader, Memory::kClock)[0], memory_.accesses[reader].edge);
    }
    return entry->second;
  }

  PrimitiveRef primitiveOf(const Row& row, std::span<const MemoryPlan::Port> ports) const {
    Memory tile = row.shape;
    for (size_t i = 0; i < ports.size(); ++i) {
      if (const int leader = leaderOf(ports[i]); leader != kNone)
        tile.accesses[i].edge = memory_.accesses[leader].edge;
    }
    tile.contents.resize(size_t{tile.words} * tile.width);
    const size_t words = std::min(tile.words, memory_.words - row.firstWord());
    for (size_t word = 0; word < words; ++word) {
      const size_t first = (row.firstWord() + word) * memory_.width;
      for (int bit = 0; bit < tile.width; ++bit) {
        if (row.column.bits[bit] != kNone && memory_.contents[first + row.column.bits[bit]])
          tile.contents[word * tile.width + bit] = true;
      }
    }
    return makePrimitive(std::move(tile));
  }

  /// Fills in the pins of one port of a RAM, whose ports start with `parts`.
  void connect(const Row& row, const MemoryPlan::Port& port, const HardPort* parts,
               std::vector<Literal>& inputs) {
    const int leader = leaderOf(port);
    if (leader == kNone) return;
    const Word word = address(leader).resized(row.shape.addressBits);
    const Literal isChosen = isNumber(rowBits(leader, row.shape), row.number);
    inputs[parts[Memory::kClock].first] = on(leader, Memory::kClock)[0];
    llvm::copy(word.bits, inputs.begin() + parts[Memory::kAddress].first);
    if (port.reader != kNone) {
      // Only the chosen row reads, which saves the energy of the others.
      inputs[parts[Memory::kReadEnable].first] =
          gates_.both(on(port.reader, Memory::kReadEnable)[0], isChosen);
    }
    if (port.writers.empty()) return;
    // Spare words are never written, so that they read as 0.
    const Literal exists = gates_.both(isChosen, isBelow(word, memory_.words - row.firstWord()));
    for (int bit = 0; bit < row.shape.width; ++bit) {
      if (row.column.bits[bit] == kNone) continue;
      Write write;
      for (const int writer : port.writers)
        addWrite(write, writer, row.column.bits[bit], Literal::constant(true));
      inputs[parts[Memory::kData].first + bit] = write.data;
      inputs[parts[Memory::kWriteEnables].first + bit / row.shape.lane] =
          gates_.both(write.enable, exists);
    }
  }

  void addColumn(const MemoryPlan::Column& column, std::span<const MemoryPlan::Port> ports) {
    const Memory shape = ram_.shape(column.mode);
    // For each port, the outputs of one row after another.
    std::vector<Word> read(ports.size());
    for (Row row{column, shape}; row.number < column.rows; ++row.number) {
      const PrimitiveRef tile = primitiveOf(row, ports);
      std::vector<Literal> inputs(tile->inputs);
      for (size_t i = 0; i < ports.size(); ++i)
        connect(row, ports[i], &tile->ports[Memory::port(i, Memory::kClock)], inputs);
      const std::vector<Literal> outputs = glue_.addHard(tile, inputs, "$ram");
      for (size_t i = 0; i < outputs.size(); ++i) read[i / shape.width].bits.push_back(outputs[i]);
      guide_.push_back(row.firstWord());
      for (const int bit : column.bits) guide_.push_back(bit + 1);
    }
    for (size_t i = 0; i < ports.size(); ++i) {
      if (ports[i].reader != kNone) addOutputs({column, shape}, ports[i].reader, read[i]);
    }
  }

  /// The number of the row that was read. If it was none, the number is too high.
  Word rowRead(const Row& any, int reader) {
    const std::span<const Literal> bits = rowBits(reader, any.shape);
    const size_t needed = std::bit_width(any.column.rows - 1);
    std::vector<Literal> number;
    for (const Literal bit : bits.first(needed)) number.push_back(held(bit, reader));
    number.push_back(held(!isNumber(bits.subspan(needed), 0), reader));
    return Word::ofBits(std::move(number));
  }

  void addOutputs(const Row& any, int reader, const Word& rows) {
    const Word word = arithmetic::pickElement(gates_, rows, any.shape.width, rowRead(any, reader));
    const std::vector<std::pair<int, Literal>> shown = writersShownBy(reader);
    const int first = primitive_.ports[Memory::port(reader, Memory::kOut)].first;
    for (size_t i = 0; i < any.column.bits.size(); ++i) {
      const int bit = any.column.bits[i];
      if (bit == kNone) continue;
      Write write;
      for (const auto& [writer, collides] : shown) addWrite(write, writer, bit, collides);
      const Literal isNew = held(write.enable, reader);
      outputs_[first + bit] = gates_.mux(isNew, held(write.data, reader), word.bit(i));
    }
  }

  /// The writers whose data the reader shows at once, and when each has the reader's word.
  std::vector<std::pair<int, Literal>> writersShownBy(int reader) {
    std::vector<std::pair<int, Literal>> shown;
    if (!memory_.accesses[reader].showsNew) return shown;
    const Literal exists = isBelow(address(reader), memory_.words);
    for (int writer = 0; writer < std::ssize(memory_.accesses); ++writer) {
      const Memory::Access& access = memory_.accesses[writer];
      if (!access.writes || access.edge != memory_.accesses[reader].edge ||
          on(writer, Memory::kClock)[0] != on(reader, Memory::kClock)[0])
        continue;
      const Literal same = gates_.equal(on(writer, Memory::kAddress), on(reader, Memory::kAddress));
      shown.emplace_back(writer, gates_.both(same, exists));
    }
    return shown;
  }

  const Primitive& primitive_;
  const Memory& memory_;
  std::span<const Literal> pins_;
  const RamType& ram_;
  Glue glue_;
  arithmetic::Gates& gates_ = glue_.gates();
  std::map<std::pair<Literal, int>, Literal> registers_;
  std::vector<Literal> outputs_;
  std::vector<uint32_t> guide_;
};

}  // namespace

Tiles tileMemory(const Primitive& memory, std::span<const Literal> pins, const RamType& ram,
                 const MemoryPlan& plan) {
  return MemoryTiler(memory, pins, ram).build(plan);
}

}  // namespace fabc::map
