// A memory of the source in a `GateView`, while it is open what will hold it.
#pragma once

#include "compiler/frontend/inference/gate_view.h"
#include "compiler/frontend/inference/hard_cells.h"

namespace fabc::inference {

/// A read with no clock.
struct OpenRead {
  Literals address;
  /// For each bit of the word, its net, which is invalid if nothing reads it.
  std::vector<CellId> outputs;
  SourceLoc loc;
};

/// A read as a RAM makes it. Its outputs start as 0.
struct ClockedRead {
  Literal clock;
  Literal enable;
  bool showsNew = false;
  OpenRead word;
};

struct OpenMemory {
  /// Its writes have the view's signals.
  SourceMemory source;
  CellId store;
  std::vector<OpenRead> reads;
  std::vector<ClockedRead> clockedReads;

  /// The clock of the writes, unless there are none, or they differ in it.
  std::optional<Literal> writeClock() const;
};

/// Lists the memories whose stand-ins the netlist has.
std::vector<OpenMemory> openMemories(GateView& view, const HardNotes& notes);

/// The word at a constant address, in flip-flops of its own unless nothing writes it.
Literals copyOfWord(GateView& view, const SourceMemory& memory, const Literals& address);
/// What the word at a constant address holds at the start.
Literals initialWord(const SourceMemory& memory, const Literals& address);

/// Gives every read its value from flip-flops and multiplexers.
void buildInLogic(GateView& view, const OpenMemory& memory);

}  // namespace fabc::inference
