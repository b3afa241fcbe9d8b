// Turns Yosys's flip-flops, latches, single-bit cells and memory ports into operations.
#include "compiler/frontend/netlists/yosys/yosys_cells.h"
#include "compiler/frontend/rtl/module.h"

namespace fabc::rtl {
namespace {

/// Any of Yosys's flip-flops.
struct Storage {
  struct Pin {
    Bit signal = kZero;
    bool level = true;
  };

  Signal data;
  Signal output;
  Pin clock;
  std::optional<Pin> enable;
  std::optional<Pin> syncReset;
  Signal syncValue;
  bool enableGatesReset = false;
  /// The asynchronous controls, with the value that each forces. The first wins.
  std::vector<std::pair<Pin, Signal>> forces;

  void addTo(Body& body, SourceLoc loc) const {
    Signal next = resized(data, output.size());
    const auto reset = [&] {
      if (syncReset) next = body.choose(syncReset->signal, syncReset->level, syncValue, next, loc);
    };
    if (enableGatesReset) reset();
    if (enable) next = body.choose(enable->signal, !enable->level, output, next, loc);
    if (!enableGatesReset) reset();
    Op op{OpKind::Register, {next, {clock.signal}}, output, loc, clock.level ? 1U : 0U};
    for (const auto& [control, value] : forces) {
      op.detail |= (control.level ? 1U : 0U) << op.in[1].size();
      op.in[1].push_back(control.signal);
    }
    for (unsigned active = 1; active < 1U << forces.size(); ++active)
      op.in.push_back(resized(forces[std::countr_zero(active)].second, output.size()));
    body.ops.push_back(std::move(op));
  }
};

std::optional<Storage::Pin> controlOf(const WordCell& cell, const std::string& name,
                                      size_t bit = 0) {
  if (findNamed(cell.pins, name) == nullptr) return std::nullopt;
  return Storage::Pin{slice(cell.pin(name), bit, 1)[0], cell.flag(name + "_POLARITY")};
}

void addFlipFlops(const WordCell& cell, Body& body) {
  Storage storage{cell.pin("D"),
                  cell.pin("Q"),
                  {cell.pinBit("CLK"), cell.flag("CLK_POLARITY")},
                  controlOf(cell, "EN"),
                  controlOf(cell, "SRST"),
                  cell.parameter("SRST_VALUE"),
                  cell.type == "$sdffce"};
  if (const auto reset = controlOf(cell, "ARST"))
    storage.forces.emplace_back(*reset, cell.parameter("ARST_VALUE"));
  if (const auto load = controlOf(cell, "ALOAD"))
    storage.forces.emplace_back(*load, cell.pin("AD"));
  if (!controlOf(cell, "SET") || !controlOf(cell, "CLR")) return storage.addTo(body, cell.loc);
  for (size_t bit = 0; bit < cell.pin("Q").size(); ++bit) {
    storage.data = slice(cell.pin("D"), bit, 1);
    storage.output = {cell.pin("Q")[bit]};
    storage.forces = {{*controlOf(cell, "CLR", bit), {kZero}},
                      {*controlOf(cell, "SET", bit), {kOne}}};
    storage.addTo(body, cell.loc);
  }
}

void addLatch(const WordCell& cell, Body& body) {
  const size_t width = cell.pin("Q").size();
  Signal data = resized(cell.pin("D"), width);
  Signal open = body.choose(cell.pinBit("EN"), cell.flag("EN_POLARITY"), {kOne}, {kZero}, cell.loc);
  if (const auto reset = controlOf(cell, "ARST")) {
    data = body.choose(reset->signal, reset->level, cell.parameter("ARST_VALUE"), data, cell.loc);
    open = body.choose(reset->signal, reset->level, {kOne}, open, cell.loc);
  }
  body.ops.push_back({OpKind::Latch, {data, Signal(width, open[0])}, cell.pin("Q"), cell.loc});
}

void addSingleBitCell(const WordCell& cell, const YosysCell& type, Body& body) {
  if (type.pins.back() == 'Y') {
    Op op{OpKind::Pick, {{}, {}}, {cell.pinBit("Y")}, cell.loc};
    for (uint32_t row = 0; row < type.gate.rows(); ++row)
      op.in[0].push_back(type.gate.get(row) ? kOne : kZero);
    for (const char pin : type.pins.substr(0, type.pins.size() - 1))
      op.in[1].push_back(cell.pinBit({&pin, 1}));
    body.ops.push_back(std::move(op));
    return;
  }
  const auto has = [&](char pin) { return type.pins.find(pin) != std::string::npos; };
  Storage storage{.data = {cell.pinBit("D")},
                  .output = {cell.pinBit("Q")},
                  .clock = {cell.pinBit("C"), type.edge == Edge::Rising},
                  .syncValue = {type.resetValue ? kOne : kZero},
                  .enableGatesReset = type.enableGatesReset};
  if (has('E')) storage.enable = {cell.pinBit("E"), type.enableLevel};
  if (has('R') && !type.asynchronous) storage.syncReset = {cell.pinBit("R"), type.resetLevel};
  if (has('R') && type.asynchronous)
    storage.forces.push_back({{cell.pinBit("R"), type.resetLevel}, storage.syncValue});
  if (has('S')) storage.forces.push_back({{cell.pinBit("S"), type.setLevel}, {kOne}});
  storage.addTo(body, cell.loc);
}

/// Reads the fields of one port, which a cell has either alone or beside those of its like.
class MemoryPort {
 public:
  MemoryPort(const WordCell& cell, Module& module, uint32_t memory, std::string prefix = "",
             size_t index = 0)
      : cell_(cell),
        body_(module.body),
        memory_(memory),
        prefix_(std::move(prefix)),
        index_(index) {
    if (cell.number("WIDTH") != memoryOf().width || cell.number("ABITS") > kMostAddressBits) {
      fail(Code::UnsupportedCell, cell.loc, "a port of memory ", quote(memoryOf().name),
           " is not as wide as its words, or has too wide an address");
    }
  }

  void addWrite(int64_t order) {
    if (!flag("CLK_ENABLE"))
      fail(Code::UnsupportedCell, cell_.loc, "memory ", quote(memoryOf().name),
           " is written with no clock, which would take latches");
    memoryOf().writes.push_back({pin("CLK", 1)[0], flag("CLK_POLARITY"), address(),
                                 pin("DATA", width()), pin("EN", width()), cell_.loc, order});
  }

  void addRead() {
    const Signal result = pin("DATA", width());
    Signal word = body_.add({OpKind::Read, {address()}, {}, cell_.loc, memory_}, width());
    if (!flag("CLK_ENABLE")) return body_.assignments.push_back({result, word});
    std::vector<Memory::Write>& writes = memoryOf().writes;
    llvm::stable_sort(writes, [](const auto& a, const auto& b) { return a.order < b.order; });
    const Signal seen = prefix_.empty() ? cell_.parameter("TRANSPARENCY_MASK")
                                        : parameter("TRANSPARENCY_MASK", writes.size());
    for (const Memory::Write& write : writes) {
      if (flag("TRANSPARENT") || slice(seen, write.order, 1)[0] == kOne) word = bypass(word, write);
    }
    Storage storage{word, result, {pin("CLK", 1)[0], flag("CLK_POLARITY")}};
    storage.enable = {pin("EN", 1)[0]};
    if (findNamed(cell_.pins, prefix_ + "SRST") != nullptr) {
      storage.syncReset = {pin("SRST", 1)[0]};
      storage.syncValue = parameter("SRST_VALUE", width());
      storage.enableGatesReset = flag("CE_OVER_SRST");
      storage.forces = {{{pin("ARST", 1)[0]}, parameter("ARST_VALUE", width())}};
      body_.initials.push_back({result, parameter("INIT_VALUE", width())});
    }
    storage.addTo(body_, cell_.loc);
  }

 private:
  static constexpr size_t kMostAddressBits = 1024;

  Memory& memoryOf() const { return body_.memories[memory_]; }
  size_t width() const { return memoryOf().width; }
  Signal address() const { return pin("ADDR", cell_.number("ABITS")); }
  Signal pin(const std::string& name, size_t bits) const {
    return slice(cell_.pin(prefix_ + name), index_ * bits, bits);
  }
  Signal parameter(const std::string& name, size_t bits) const {
    return slice(cell_.parameter(prefix_ + name), index_ * bits, bits);
  }
  bool flag(const std::string& name) const { return parameter(name, 1)[0] == kOne; }

  /// What the word is once the write has happened.
  Signal bypass(Signal word, const Memory::Write& write) {
    const size_t bits = std::max(address().size(), write.address.size()) + 1;
    const Signal same = body_.add(
        {OpKind::Equal, {resized(address(), bits), resized(write.address, bits)}, {}, cell_.loc},
        1);
    Signal written;
    for (size_t bit = 0; bit < word.size(); ++bit)
      written.push_back(
          body_.choose(write.enables[bit], true, {write.data[bit]}, {word[bit]}, cell_.loc)[0]);
    return body_.choose(same[0], true, written, std::move(word), cell_.loc);
  }

  const WordCell& cell_;
  Body& body_;
  uint32_t memory_;
  std::string prefix_;
  size_t index_;
};

void addWholeMemory(const WordCell& cell, Module& module) {
  const auto index = static_cast<uint32_t>(module.body.memories.size());
  Memory& memory = module.body.memories.emplace_back(
      Memory{cell.memory, cell.loc, cell.number("WIDTH"), cell.number("SIZE"),
             static_cast<int32_t>(cell.number("OFFSET"))});
  memory.wishes = cell.wishes;
  if (memory.width == 0 || cell.pin("RD_DATA").size() != cell.number("RD_PORTS") * memory.width ||
      cell.pin("WR_DATA").size() != cell.number("WR_PORTS") * memory.width)
    fail(Code::WrongWidth, cell.loc, "the ports of memory ", quote(memory.name), " do not fit it");
  memory.fills.push_back({.address = constantOf(memory.offset, 32),
                          .data = cell.parameter("INIT"),
                          .enables = Signal(memory.width, kOne),
                          .loc = cell.loc});
  for (size_t port = 0; port < cell.pin("WR_DATA").size() / memory.width; ++port)
    MemoryPort(cell, module, index, "WR_", port).addWrite(static_cast<int64_t>(port));
  for (size_t port = 0; port < cell.pin("RD_DATA").size() / memory.width; ++port)
    MemoryPort(cell, module, index, "RD_", port).addRead();
}

}  // namespace

bool translateStorage(const WordCell& cell, Module& module) {
  constexpr std::array<std::string_view, 11> kFlipFlops{"$dff",    "$dffe",  "$sdff",  "$sdffe",
                                                        "$sdffce", "$adff",  "$adffe", "$aldff",
                                                        "$aldffe", "$dffsr", "$dffsre"};
  if (llvm::is_contained(kFlipFlops, cell.type))
    addFlipFlops(cell, module.body);
  else if (cell.type == "$dlatch" || cell.type == "$adlatch")
    addLatch(cell, module.body);
  else if (const std::optional<YosysCell> type = YosysCell::find(cell.type, cell.loc))
    addSingleBitCell(cell, *type, module.body);
  else
    return false;
  return true;
}

bool translateMemory(const WordCell& cell, Module& module) {
  if (!cell.type.starts_with("$mem")) return false;
  if (cell.type == "$mem" || cell.type == "$mem_v2") {
    addWholeMemory(cell, module);
    return true;
  }
  const uint32_t index = module.memoryCalled(cell.memory, cell.loc);
  const auto order = static_cast<int32_t>(cell.number("PORTID") + cell.number("PRIORITY"));
  if (cell.type.starts_with("$memrd")) {
    MemoryPort(cell, module, index).addRead();
  } else if (cell.type.starts_with("$memwr")) {
    MemoryPort(cell, module, index).addWrite(order);
  } else {
    module.body.memories[index].fills.push_back(
        {.address = cell.pin("ADDR"),
         .data = cell.pin("DATA"),
         .enables = cell.type == "$meminit" ? Signal{kOne} : cell.pin("EN"),
         .loc = cell.loc,
         .order = order});
  }
  return true;
}

}  // namespace fabc::rtl
