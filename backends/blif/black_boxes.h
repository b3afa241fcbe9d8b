// Hard cells in BLIF, as instances of `.blackbox` models.
#pragma once

#include <llvm/ADT/StringSet.h>

#include "compiler/ir/netlist/net_names.h"

namespace fabc {

class BlackBoxes {
 public:
  BlackBoxes(const Netlist& netlist, const NetNames& names);

  /// The `.subckt` line. Fails for a memory that does not start empty, which BLIF cannot say.
  std::string instance(CellId hard);
  /// The models of the instances so far.
  const std::string& models() const { return models_; }

 private:
  void addModel(const std::string& name, const Primitive& primitive);
  std::string spareNet();

  const Netlist& netlist_;
  const NetNames& names_;
  IdLists<CellId, CellId> outputs_;
  llvm::StringSet<> takenNets_;
  size_t spares_ = 0;
  llvm::StringSet<> written_;
  std::string models_;
};

}  // namespace fabc
