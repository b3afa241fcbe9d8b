// Finds the nets that a pattern means, by any of their names and by their instances.
#pragma once

#include <llvm/ADT/StringSet.h>

#include "compiler/ir/netlist/netlist.h"

namespace fabc {

class NetFinder {
 public:
  /// What a pattern that covers an instance, such as `u` or `"u.*"`, stands for.
  enum class Instances : uint8_t {
    /// Only the nets whose names it matches.
    ByName,
    /// All that is inside, named or not, and nothing that is merely wired to the instance's ports.
    Whole,
  };
  struct Net {
    std::string_view name;  // the one that matched, or else the net's own
    CellId cell;
  };
  struct Output {
    std::string_view name;
    size_t port = 0;
  };
  /// Each net and port comes once, in the netlist's order. If the pattern matches the name of some
  /// port, then other ports do not match by the further names of their nets. A port's enable never
  /// matches, and a hard cell does as a net would.
  struct Matches {
    std::vector<Net> nets;
    std::vector<Output> outputs;
  };

  explicit NetFinder(const Netlist& netlist);

  Matches find(std::string_view pattern, Instances instances) const;
  /// Adds every name of a net to a list of what the user may have meant.
  void listNames(CellId net, std::vector<std::string>& names) const;
  void listInstances(std::vector<std::string>& names) const;

 private:
  /// The paths of the instances that the pattern covers. That of the top is empty.
  llvm::StringSet<> coveredBy(std::string_view pattern) const;
  bool matchesPort(std::string_view pattern) const;
  std::string_view pathOf(InstanceId instance) const;

  const Netlist& netlist_;
  IdVector<CellId, llvm::SmallVector<std::string_view, 0>> aliases_;
};

}  // namespace fabc
