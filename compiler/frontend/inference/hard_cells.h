// The hard cells of a design while its gates are built. Their outputs are inputs of the graph.
//
// Until `inferHardware` has chosen what holds it, a memory is made of stand-ins. Its store takes
// each write's clock, address, data and enables, and has one output. Each read takes an address and
// that output. So the reader's own checks find the loops through a memory, and whether it is dead.
#pragma once

#include <deque>
#include <map>
#include <set>

#include "compiler/frontend/inference/memories/source_memory.h"
#include "compiler/frontend/netlists/netlist_builder.h"

namespace fabc::inference {

/// What a netlist's hard cells cannot say of themselves, by their primitives.
struct HardNotes {
  /// The signals of their writes are those of the graph in which they were built.
  std::map<PrimitiveRef, SourceMemory> stores;
  std::set<PrimitiveRef> demandedProducts;
};

enum StorePort : uint8_t { kStoreClock, kStoreAddress, kStoreData, kStoreEnables, kStorePorts };
enum ReadPort : uint8_t { kReadAddress, kReadStore, kReadOut };

class HardCells {
 public:
  struct Instance {
    PrimitiveRef primitive;
    Literals inputs;
    uint32_t firstOutput = 0;  // a node
    std::string name;          // if it is empty, `inferHardware` makes one up
    SourceLoc loc;
    InstanceId instance;

    Literal output(int bit) const { return {firstOutput + bit, false}; }
    Literals outputs() const;
  };

  explicit HardCells(Aig& aig) : aig_(aig) {}

  /// The next cells belong to this line and this instance.
  void workFor(SourceLoc loc, InstanceId instance) { place_ = {loc, instance}; }
  /// Inputs that are left out are 0 until they are set. The reference stays valid.
  Instance& add(PrimitiveRef primitive, Literals inputs = {}, std::string name = {});
  void demand(PrimitiveRef product) { notes_.demandedProducts.insert(std::move(product)); }

  /// Returns the memory's number.
  size_t addMemory(SourceMemory memory);
  size_t memoryCount() const { return memories_.size(); }
  SourceMemory& memory(size_t number) { return memories_[number].first; }
  /// Reads of one address are one.
  Literals read(size_t memory, Literals address);
  /// Makes the stores, after which no memory may change.
  void finishMemories();

  const std::deque<Instance>& all() const { return instances_; }
  /// The cell that has this node as an output, or null.
  const Instance* ownerOf(uint32_t node) const;
  const HardNotes& notes() const { return notes_; }

 private:
  Aig& aig_;
  std::deque<Instance> instances_;
  std::deque<std::pair<SourceMemory, Instance*>> memories_;
  std::map<std::pair<size_t, Literals>, Literals> reads_;
  std::pair<SourceLoc, InstanceId> place_;
  HardNotes notes_;
};

/// Adds the cell to a netlist, with the outputs for which `isUsed` holds.
void emit(const HardCells::Instance& hard, NetlistBuilder& builder,
          llvm::function_ref<CellId(Literal)> netOf, llvm::function_ref<bool(Literal)> isUsed);

}  // namespace fabc::inference
