#include "compiler/frontend/inference/hard_cells.h"

namespace fabc::inference {
namespace {

HardPort inputPort(size_t width) { return {.width = static_cast<int>(width)}; }

PrimitiveRef storeFor(const SourceMemory& memory) {
  std::vector<HardPort> ports;
  for (const MemoryWrite& write : memory.writes) {
    for (const size_t width :
         {size_t{1}, write.address.size(), write.data.size(), write.data.size()})
      ports.push_back(inputPort(width));
  }
  ports.push_back({.role = HardPort::Role::Output});
  return makePrimitive(UserBlock(), std::move(ports));
}

}  // namespace

Literals HardCells::Instance::outputs() const {
  Literals bits;
  for (int bit = 0; bit < primitive->outputs; ++bit) bits.push_back(output(bit));
  return bits;
}

HardCells::Instance& HardCells::add(PrimitiveRef primitive, Literals inputs, std::string name) {
  const uint32_t first = aig_.size();
  for (int bit = 0; bit < primitive->outputs; ++bit) aig_.addInput();
  inputs.resize(primitive->inputs);
  return instances_.emplace_back(Instance{std::move(primitive), std::move(inputs), first,
                                          std::move(name), place_.first, place_.second});
}

size_t HardCells::addMemory(SourceMemory memory) {
  Instance& store = add(storeFor({}));
  memories_.emplace_back(std::move(memory), &store);
  return memories_.size() - 1;
}

Literals HardCells::read(size_t memory, Literals address) {
  const auto [known, isNew] = reads_.try_emplace({memory, address});
  if (!isNew) return known->second;
  const auto& [source, store] = memories_[memory];
  const PrimitiveRef read =
      makePrimitive(UserBlock(), {inputPort(address.size()),
                                  inputPort(1),
                                  {.role = HardPort::Role::Output,
                                   .width = static_cast<int>(source.shape.width),
                                   .follows = {kReadAddress}}});
  address.push_back(store->output(0));
  return known->second = add(read, std::move(address)).outputs();
}

void HardCells::finishMemories() {
  for (auto& [memory, store] : memories_) {
    store->primitive = storeFor(memory);
    for (const MemoryWrite& write : memory.writes) {
      store->inputs.push_back(write.clock);
      for (const Literals* part : {&write.address, &write.data, &write.enables})
        llvm::append_range(store->inputs, *part);
    }
    notes_.stores.emplace(store->primitive, std::move(memory));
  }
  memories_.clear();
}

const HardCells::Instance* HardCells::ownerOf(uint32_t node) const {
  const auto after = llvm::partition_point(
      instances_, [&](const Instance& hard) { return hard.firstOutput <= node; });
  if (after == instances_.begin()) return nullptr;
  const Instance& last = *std::prev(after);
  return node < last.firstOutput + last.primitive->outputs ? &last : nullptr;
}

void emit(const HardCells::Instance& hard, NetlistBuilder& builder,
          llvm::function_ref<CellId(Literal)> netOf, llvm::function_ref<bool(Literal)> isUsed) {
  CellList inputs;
  for (const Literal input : hard.inputs) inputs.push_back(netOf(input));
  const CellId cell = builder.addHard(hard.primitive, std::move(inputs), hard.name, hard.loc);
  builder.describe(cell, hard.instance, Keep::No);
  for (int bit = 0; bit < hard.primitive->outputs; ++bit) {
    if (isUsed(hard.output(bit))) builder.driveByHardOutput(netOf(hard.output(bit)), cell, bit);
  }
}

}  // namespace fabc::inference
