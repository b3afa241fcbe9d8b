#include "compiler/frontend/netlists/blif/cover.h"

#include "compiler/logic/factor.h"

namespace fabc::blif {

CoverReader::CoverReader(Model& model)
    : model_(model), gate_(model.gates.back()), wide_(gate_.inputs.size() > kMaxLutSize) {
  if (wide_) return;
  const auto inputs = static_cast<int>(gate_.inputs.size());
  gate_.function = TruthTable(inputs);
  for (int i = 0; i < inputs; ++i)
    phases_.push_back({~TruthTable::variable(inputs, i), TruthTable::variable(inputs, i)});
}

std::string_view CoverReader::patternOf(const Lexer& lexer) {
  const std::vector<Token>& tokens = lexer.tokens();
  if (tokens.size() == 1 && !gate_.inputs.empty()) {
    fail(Code::BadCover, tokens[0].loc, "a row of ", outputName(), " is incomplete",
         lexer.atEndOfFile() ? " at end of file" : "", ": expected ",
         counted(gate_.inputs.size(), "input column"), ", a blank and an output value");
  }
  if (tokens.size() == 2) return tokens[0].text;
  // SIS continues a long row on the next line.
  joined_.clear();
  for (size_t i = 0; i + 1 < tokens.size(); ++i) {
    if (i > 0 && tokens[i].loc.line == tokens[i - 1].loc.line) {
      fail(Code::BadCover, tokens[i].loc, "a row of ", outputName(), " has ", tokens.size(),
           " words; expected the input columns, a blank and an output value");
    }
    joined_ += tokens[i].text;
  }
  return joined_;
}

void CoverReader::addRow(const Lexer& lexer) {
  const std::string_view pattern = patternOf(lexer);
  const Token& value = lexer.tokens().back();
  const SourceLoc loc = lexer.tokens()[0].loc;
  if (pattern.size() != gate_.inputs.size()) {
    fail(Code::BadCover, loc, "a row of ", outputName(),
         " has the wrong number of input columns: expected ", gate_.inputs.size(), ", found ",
         pattern.size());
  }
  if (value.text != "0" && value.text != "1") {
    fail(Code::BadCover, value.loc, "a row of ", outputName(), " ends in ", quote(value.text),
         "; expected `0` or `1`");
  }
  if (value_ != 0 && value_ != value.text[0]) {
    fail(Code::BadCover, value.loc, "the cover of ", outputName(),
         " mixes 1 and 0 rows; expected all to end in ", value_);
  }
  value_ = value.text[0];
  addProduct(pattern, loc);
}

void CoverReader::addProduct(std::string_view pattern, SourceLoc loc) {
  TruthTable product(gate_.function.inputs(), true);
  if (wide_) products_.emplace_back();
  for (uint32_t i = 0; i < pattern.size(); ++i) {
    if (pattern[i] == '-') continue;
    if (pattern[i] != '0' && pattern[i] != '1') {
      fail(Code::BadCover, loc, "column ", i + 1, " of a row of ", outputName(),
           " is not `0`, `1` or `-`");
    }
    if (wide_)
      products_.back().emplace_back(i + 1, pattern[i] == '0');
    else
      product &= phases_[i][pattern[i] - '0'];
  }
  gate_.function |= product;
}

void CoverReader::finish() {
  const bool listsOffSet = value_ == '0';
  if (!wide_) {
    if (listsOffSet) gate_.function = ~gate_.function;
    return;
  }
  gate_.wideCover = static_cast<int>(model_.wideCovers.size());
  WideCover& cover = model_.wideCovers.emplace_back();
  for (size_t i = 0; i < gate_.inputs.size(); ++i) cover.aig.addInput();
  cover.root = buildCover(cover.aig, std::move(products_)) ^ listsOffSet;
}

}  // namespace fabc::blif
