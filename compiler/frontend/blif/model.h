// BLIF models as parsed, before they are flattened. Names point into the source text.
#pragma once

#include <llvm/ADT/Hashing.h>
#include <llvm/ADT/StringRef.h>

#include <deque>

#include "compiler/frontend/blif/lexer.h"
#include "compiler/frontend/netlist/netlist_builder.h"

namespace fabc::blif {

using SignalId = Id<struct SignalTag>;

struct Port {
  SignalId signal;
  SourceLoc loc;
};

/// A `.names`, a `.conn` or a `.latch`.
struct Gate {
  SignalId output;
  SourceLoc loc;
  std::string_view cellName;
  /// A latch has its data, and then its clock if it names one.
  llvm::SmallVector<SignalId, 6> inputs;
  bool isLatch = false;
  Edge edge = Edge::Rising;
  InitialValue initial = InitialValue::Unknown;
  TruthTable function;
  int wideCover = -1;  // in `Model::wideCovers`, when the cover is too wide for a table
};

struct WideCover {
  Aig aig;
  Literal root;
};

struct Instance {
  struct Binding {
    Token pin;
    SignalId signal;
  };

  Token type;
  std::string_view cellName;
  std::vector<Binding> bindings;
};

struct Model {
  Token name;
  bool blackBox = false;
  /// Each with its first mention.
  IdVector<SignalId, Token> signals;
  llvm::DenseMap<llvm::StringRef, SignalId> signalsByName;
  std::vector<Port> inputs;
  std::vector<Port> outputs;
  std::vector<Port> clocks;
  std::vector<Gate> gates;
  std::vector<WideCover> wideCovers;
  std::vector<Instance> instances;
};

/// The first is the top.
using Models = std::deque<Model>;

Models parse(const SourceFile& file, Sources& sources, Diagnostics& diagnostics);
Netlist flatten(const Models& models, Diagnostics& diagnostics);

}  // namespace fabc::blif
