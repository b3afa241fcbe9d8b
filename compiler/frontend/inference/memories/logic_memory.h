// The gates of a memory that is made of flip-flops and multiplexers.
#pragma once

#include "compiler/frontend/inference/memories/source_memory.h"
#include "compiler/logic/words.h"

namespace fabc::inference {

/// How many flip-flops all the memories of a design may become.
constexpr size_t kMostWrittenBits = 1 << 21;

std::string nameOfBit(const std::string& memory, const MemoryShape& shape, size_t bit);

/// The address as a word's number from 0. Below the first word it is past the last.
Word indexOf(WordOps& words, const MemoryShape& shape, const Word& address);
Literals readWord(WordOps& words, const MemoryShape& shape, const Word& contents, Literals address);

/// Works out the next value and the clock of each stored bit.
class WordWriter {
 public:
  WordWriter(Aig& aig, std::string name, const MemoryShape& shape, const Literals& stored)
      : aig_(aig), name_(std::move(name)), shape_(shape), next_(stored), clocks_(stored.size()) {}

  /// Fails if a bit would then have two clocks.
  void add(const MemoryWrite& write);
  const Literals& next() const { return next_; }
  Literal clockOf(size_t bit) const { return clocks_[bit].value_or(first_->first); }

 private:
  void store(size_t bit, Literal value, const MemoryWrite& write);

  Aig& aig_;
  std::string name_;
  MemoryShape shape_;
  Literals next_;
  std::vector<std::optional<Literal>> clocks_;
  std::optional<std::pair<Literal, SourceLoc>> first_;  // the first write's clock and place
};

}  // namespace fabc::inference
