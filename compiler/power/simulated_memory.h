// A memory in sixty-four runs at once. Only the words that some run has written take room.
#pragma once

#include <llvm/ADT/DenseMap.h>

#include "compiler/ir/netlist/netlist.h"

namespace fabc {

class SimulatedMemory {
 public:
  using Values = IdVector<CellId, uint64_t>;

  /// `outputs` are those of the memory's that are to be computed. The netlist must outlive this.
  SimulatedMemory(const Netlist& netlist, CellId memory, std::span<const CellId> outputs);

  /// Takes the clocks as they are, with no edge.
  void seeClocks(const Values& clocks);
  /// Writes and reads where a clock has had its edge, and keeps what was read for `launch`.
  void capture(const Values& clocks, const Values& values);
  /// Returns whether any output changed.
  bool launch(Values& values) const;

  CellId cell() const { return id_; }
  /// The edges so far at which a port read or wrote, in all runs.
  uint64_t accesses() const { return accesses_; }

 private:
  struct Port {
    uint64_t lastClock = 0;
    uint64_t edge = 0;
    std::vector<uint64_t> word;  // that it last read
  };

  std::span<const CellId> netsOn(size_t access, Memory::Part part) const {
    return cell_.netsOn(Memory::port(access, part));
  }
  uint64_t clockOf(size_t access, const Values& clocks) const;
  template <class Visit>
  void forEachAddress(size_t access, uint64_t runs, const Values& values, Visit visit) const;
  uint64_t initialBit(uint32_t address, size_t bit) const;
  /// These return the runs in which the port does so.
  uint64_t read(size_t access, const Values& values);
  uint64_t write(size_t access, const Values& values);

  CellId id_;
  const Cell& cell_;
  const Memory& memory_;
  std::vector<Port> ports_;
  struct Output {
    CellId net;
    size_t access;
    int bit;
  };
  std::vector<Output> outputs_;
  llvm::DenseMap<uint64_t, size_t> starts_;  // of each written word in `bits_`, by its address
  std::vector<uint64_t> bits_;
  uint64_t accesses_ = 0;
};

}  // namespace fabc
