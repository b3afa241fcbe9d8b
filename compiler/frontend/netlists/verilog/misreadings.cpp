#include "compiler/frontend/netlists/verilog/misreadings.h"

#include "compiler/support/diagnostics.h"

namespace fabc::verilog {
namespace {

/// Every word of a declaration that may make something signed. One too many does no harm.
llvm::StringSet<> wordsThatMayBeSigned(const Tokens& tokens) {
  llvm::StringSet<> words{"$signed"};
  bool isDeclaring = false;
  for (const Token& token : tokens.all) {
    if (token.isAny({";", "input", "output"})) isDeclaring = false;
    if (token.isAny(
            {"signed", "integer", "int", "byte", "shortint", "longint", "parameter", "localparam"}))
      isDeclaring = true;
    if (isDeclaring && token.isWord()) words.insert(token.text);
  }
  return words;
}

/// The colon of the `+:` or `-:` in the brackets that end at `close`, or else 0.
size_t colonOfPartSelect(const Tokens& tokens, size_t close) {
  for (size_t at = close; tokens[close].is("]") && at > 0 && !tokens[at].is(";"); --at) {
    if (tokens[at].is(":") && tokens[at - 1].isAny({"+", "-"}) && tokens.find(at, {}) == close)
      return at;
  }
  return 0;
}

}  // namespace

void keepSignsInPartWrites(VerilogDesign& design) {
  const Tokens& tokens = design.tokens;
  const llvm::StringSet<> maybeSigned = wordsThatMayBeSigned(tokens);
  const auto mayBeSigned = [&](const Token& token) {
    return maybeSigned.contains(token.text) || token.kind == Token::Kind::Directive ||
           (token.kind == Token::Kind::Number && token.text.contains_insensitive("s"));
  };
  // The first `=` of a statement that stands in no brackets is its assignment's.
  for (size_t start = 0, end = 0; start < tokens.size(); start = end + 1) {
    const size_t equals = end = tokens.find(start, {"=", ";", "assign"});
    if (!tokens[equals].is(";")) end = tokens.find(equals, {";"});
    if (!tokens[equals].is("=") || !tokens[end].is(";") || tokens[equals + 1].is("=")) continue;
    const size_t close = equals - (tokens[equals - 1].is("<") ? 2 : 1);
    const size_t colon = colonOfPartSelect(tokens, close);
    const std::string width = colon > 0 ? tokens.textBetween(colon, close) : "";
    size_t before = equals;
    if (tokens[before + 1].is("#"))
      before = tokens[before + 2].is("(") ? tokens.closerOf(before + 2) : before + 2;
    if (width.empty() || before + 1 >= end || !tokens[before].leadsTo(tokens[end - 1]) ||
        std::none_of(&tokens[before + 1], &tokens[end], mayBeSigned))
      continue;
    design.copies.insertAfter(tokens[before], " $unsigned((");
    design.copies.insertAfter(tokens[end - 1], concat(" ) + $signed({(", width, "){1'b0}}))"));
  }
}

void refuseNotif0(const VerilogDesign& design, const llvm::StringSet<>& used) {
  for (const Outline::Module& module : design.outline.modules) {
    if (!module.hasTristateGates || !used.contains(module.name)) continue;
    for (size_t at = module.at; at < module.end; ++at) {
      if (design.tokens[at].is("notif0"))
        fail(Code::UnsupportedCell, design.locAt(at),
             "Yosys reads `notif0` as `notif1`; use `bufif0` on the inverted input");
    }
  }
}

}  // namespace fabc::verilog
