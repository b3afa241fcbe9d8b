// Reads the covers of BLIF, which give a gate's function as a sum of products.
#pragma once

#include "compiler/frontend/netlists/blif/lexer.h"

namespace fabc::blif {

/// Gathers the rows of one `.names` into the model's last gate.
class CoverReader {
 public:
  explicit CoverReader(Model& model);

  void addRow(const Lexer& lexer);
  void finish();

 private:
  std::string outputName() const { return quote(model_.signals[gate_.output].text); }
  std::string_view patternOf(const Lexer& lexer);
  void addProduct(std::string_view pattern, SourceLoc loc);

  Model& model_;
  Gate& gate_;
  bool wide_;
  char value_ = 0;  // of the rows so far
  std::string joined_;
  llvm::SmallVector<std::array<TruthTable, 2>, 6> phases_;
  std::vector<LiteralList> products_;
};

}  // namespace fabc::blif
