// A netlist as any reader parsed it, before it is flattened. Names point into the source text, or
// into the model's own store.
#pragma once

#include <llvm/ADT/Hashing.h>
#include <llvm/ADT/StringRef.h>

#include <deque>

#include "compiler/frontend/netlists/netlist_builder.h"

namespace fabc {
class Fabric;
}

namespace fabc::parsed {

struct Token {
  std::string_view text;
  SourceLoc loc;
};

using SignalId = Id<struct SignalTag>;

struct Port {
  SignalId signal;
  SourceLoc loc;
};

/// A LUT, a cover too wide for one, or a plain flip-flop.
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
  InitialValue initial = InitialValue::Unknown;  // if it is a flip-flop
};

struct Model {
  Token name;
  bool blackBox = false;
  /// Whether its gates are LUTs that somebody mapped, and may be worth keeping.
  bool hasLuts = false;
  /// Why the model cannot be used. A file may hold such models beside those that matter.
  std::optional<Diagnostic> fault;
  /// Each signal has the token that first mentions it. A signal with no name is internal.
  IdVector<SignalId, Token> signals;
  llvm::DenseMap<llvm::StringRef, SignalId> signalsByName;
  std::vector<Port> inputs;
  std::vector<Port> outputs;
  std::vector<Port> clocks;
  std::vector<Gate> gates;
  std::vector<WideCover> wideCovers;
  std::vector<Instance> instances;
  std::deque<std::string> store;

  /// The signal of that name, added if it is new.
  SignalId signal(Token token) {
    const auto [entry, isNew] = signalsByName.try_emplace(token.text);
    if (isNew) entry->second = signals.add(token);
    return entry->second;
  }
  std::string_view keep(std::string text) { return store.emplace_back(std::move(text)); }
  SignalId addLut(SignalId output, llvm::SmallVector<SignalId, 6> from, TruthTable function,
                  SourceLoc loc) {
    gates.push_back(
        {.output = output, .loc = loc, .inputs = std::move(from), .function = std::move(function)});
    return output;
  }
};

using Models = std::deque<Model>;

/// A model that bears the name of one of the fabric's own blocks is that block.
Netlist flatten(const Models& models, Diagnostics& diagnostics, size_t top = 0,
                const Fabric* fabric = nullptr);

}  // namespace fabc::parsed
