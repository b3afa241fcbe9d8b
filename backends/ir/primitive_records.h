// Writes the primitives of hard cells to saved IR.
#pragma once

#include <llvm/ADT/DenseMap.h>

#include "backends/ir/record_writer.h"

namespace fabc {

/// Primitives are numbered through the whole file, so that a memory's contents are there once.
class PrimitiveWriter {
 public:
  explicit PrimitiveWriter(RecordWriter& out) : out_(out) {}

  /// Leaves out those that are written already.
  void writeThoseOf(const Netlist& netlist);
  size_t numberOf(const Primitive& primitive) const { return numbers_.lookup(&primitive); }

 private:
  void write(const Primitive& primitive);

  RecordWriter& out_;
  llvm::DenseMap<const Primitive*, size_t> numbers_;
};

}  // namespace fabc
