// What an activity file says of the design's nets, and the reader of each format.
#pragma once

#include <llvm/ADT/StringMap.h>

#include <set>

#include "compiler/frontend/activity/token_stream.h"
#include "compiler/ir/netlist/netlist.h"

namespace fabc {

struct Trace {
  /// The times for which the net is 1 and for which it is known, in the file's unit.
  double high = 0;
  double known = 0;
  double toggles = 0;
};

/// Matches a file's names to a netlist's. Unless a scope is given, it is the one that matches most.
class NetMatcher {
 public:
  struct Match {
    CellId net;
    uint32_t trace;
  };

  NetMatcher(const Netlist& netlist, std::optional<std::string> scope);

  /// Whether a variable, named from the top with dots, may be a net of the design. If so, it is
  /// noted as the one that `trace` follows.
  bool offer(std::string_view name, uint32_t trace);
  /// Every `i` for which some net's name ends in `[i]`, in order. No other bit of a bus can match.
  const std::set<int64_t>& indices() const { return indices_; }
  /// Fails, with names from both sides, if nothing matched.
  const std::vector<Match>& matches(SourceLoc loc) const;

 private:
  const Netlist& netlist_;
  std::optional<std::string> scope_;
  llvm::StringMap<CellId> nets_;
  size_t longestName_ = 0;
  std::set<int64_t> indices_;
  std::map<std::string, std::vector<Match>, std::less<>> byScope_;
  std::vector<std::string> examples_;
};

struct Recording {
  std::vector<Trace> traces;
  std::vector<NetMatcher::Match> matches;
  /// These are set if the file counts its own cycles, and if it has a length in ps.
  std::optional<double> cycles;
  std::optional<double> duration;
  /// The number of moments at which some input changed.
  std::optional<double> inputSteps;
};

Recording readVcd(TokenStream& words, NetMatcher& matcher, const Netlist& netlist);
Recording readSaif(TokenStream& words, NetMatcher& matcher);
Recording readAce(TokenStream& words, NetMatcher& matcher);

/// Converts "10ps" or "1 ns" to ps.
double readTimescale(const TokenStream& words, std::string_view text);

}  // namespace fabc
