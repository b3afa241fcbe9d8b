// Reads the primitives of hard cells from saved IR.
#pragma once

#include "compiler/frontend/saved/record_reader.h"

namespace fabc {

/// Primitives are numbered through the whole file.
class PrimitiveReader {
 public:
  /// Reads all `primitive` records that come next.
  void readRecords(RecordReader& in);
  /// Reads the number of a primitive.
  const PrimitiveRef& readNumber(RecordReader& in) const;

 private:
  PrimitiveRef readMemory(RecordReader& in);

  std::vector<PrimitiveRef> known_;
  uint64_t memoryBits_ = 0;
};

}  // namespace fabc
