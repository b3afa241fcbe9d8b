#include "compiler/frontend/netlists/verilog/misreadings.h"

#include "compiler/frontend/netlists/verilog/yosys_process.h"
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

/// The `[` of the brackets that end at `close`, or else 0.
size_t openerOf(const Tokens& tokens, size_t close) {
  for (size_t at = close; tokens[close].is("]") && at > 0 && !tokens[at].is(";"); --at) {
    if (tokens[at].is("[") && tokens.closerOf(at) == close) return at;
  }
  return 0;
}

/// The colon of a part-select, and not of a `::` or a `?:`, or else 0.
size_t colonOfPartSelect(const Tokens& tokens, size_t open) {
  int questions = 0;
  size_t at = open;
  while (tokens[at = tokens.find(at + 1, {"?", ":"})].isAny({"?", ":"})) {
    if (tokens[at].is("?"))
      ++questions;
    else if (tokens[at + 1].is(":"))
      ++at;
    else if (questions-- == 0)
      return at;
  }
  return 0;
}

/// An expression for the width of a part-select. It is empty if a macro hides the select.
std::string widthOfPart(const Tokens& tokens, size_t open, size_t colon, size_t close) {
  const std::string left = tokens.textBetween(open, colon);
  std::string right = tokens.textBetween(colon, close);
  if (tokens[colon - 1].isAny({"+", "-"})) return right;
  if (left.empty() || right.empty()) return "";
  return concat("((", left, ") > (", right, ") ? (", left, ") - (", right, ") : (", right, ") - (",
                left, ")) + 1");
}

struct AssignmentTokens {
  size_t start;  // after the semicolon before
  size_t equals;
  size_t end;  // its semicolon
};

/// The first `=` of a statement that stands in no brackets is its assignment's.
std::vector<AssignmentTokens> assignmentsIn(const Tokens& tokens) {
  std::vector<AssignmentTokens> found;
  for (size_t start = 0, end = 0; start < tokens.size(); start = end + 1) {
    const size_t equals = end = tokens.find(start, {"=", ";", "assign", "return"});
    if (!tokens[equals].is(";")) end = tokens.find(equals, {";"});
    if (tokens[equals].is("=") && tokens[end].is(";") && !tokens[equals + 1].is("="))
      found.push_back({start, equals, end});
  }
  return found;
}

/// The first token of what a non-blocking assignment assigns, or null for anything else.
const Token* nonBlockingTarget(const Tokens& tokens, const AssignmentTokens& assignment) {
  const auto [start, equals, end] = assignment;
  const bool isCaseLabel = tokens[tokens.find(equals, {":", "?", ";"})].is(":");
  if (!tokens[equals - 1].is("<") || isCaseLabel) return nullptr;
  size_t first = start;
  for (size_t at = start; at < equals - 1; ++at) {
    if (!tokens[at].isAny({"[", "."}) && !tokens[at - 1].is(".")) first = at;
    if (tokens[at].isAny({"(", "[", "{"})) at = tokens.closerOf(at);
  }
  const Token& target = tokens[first];
  return (target.isWord() || target.is("{")) && target.leadsTo(tokens[end - 1]) ? &target : nullptr;
}

bool losesOrderOfAssignments(const VerilogDesign& design, SourceLoc request) {
  YosysResult result = runYosys(
      {.script =
           concat("read_verilog ", inScratch("probe.v"), "\nwrite_rtlil ", inScratch("probe")),
       .folders = design.folders,
       .files = {{"probe.v",
                  "module probe(input clk, c, d, overridden, output reg q); always @(posedge clk) "
                  "if (c) begin if (d) q <= overridden; q <= 0; end endmodule\n"}},
       .results = {"probe"},
       .whileWaiting = [] {},
       .loc = request});
  return llvm::StringRef(result.files["probe"]).contains("] \\overridden");
}

/// Starts the rewriting of a value that needs it, and returns what must follow that value.
std::string keepWidthAndSign(VerilogDesign& design, const AssignmentTokens& assignment,
                             const llvm::StringSet<>& maybeSigned) {
  const Tokens& tokens = design.tokens;
  const auto mayBeSigned = [&](const Token& token) {
    return maybeSigned.contains(token.text) || token.kind == Token::Kind::Directive ||
           (token.kind == Token::Kind::Number && token.text.contains_insensitive("s"));
  };
  const auto [start, equals, end] = assignment;
  const size_t close = equals - (tokens[equals - 1].is("<") ? 2 : 1);
  const size_t open = openerOf(tokens, close);
  const size_t colon = open > 0 ? colonOfPartSelect(tokens, open) : 0;
  const bool isInWord = tokens[open - 1].is("]");
  if (colon == 0 || !(isInWord || tokens[colon - 1].isAny({"+", "-"}))) return "";
  const std::string width = widthOfPart(tokens, open, colon, close);
  size_t before = equals;
  if (tokens[before + 1].is("#"))
    before = tokens[before + 2].is("(") ? tokens.closerOf(before + 2) : before + 2;
  if (width.empty() || before + 1 >= end || !tokens[before].leadsTo(tokens[end - 1])) return "";
  const bool mayGrow =
      isInWord && tokens.find(before + 1, {"+", "-", "*", "~", "<", "(", ";"}) < end;
  if (!mayGrow && std::none_of(&tokens[before + 1], &tokens[end], mayBeSigned)) return "";
  design.copies.insertAfter(tokens[before], " $unsigned((");
  return concat(" ) + $signed({(", width, "){1'b0}}))");
}

}  // namespace

void protectAssignments(VerilogDesign& design, SourceLoc request) {
  const Tokens& tokens = design.tokens;
  const llvm::StringSet<> maybeSigned = wordsThatMayBeSigned(tokens);
  const std::vector<AssignmentTokens> assignments = assignmentsIn(tokens);
  const auto targetOf = [&](const auto& one) { return nonBlockingTarget(tokens, one); };
  const bool needsOrder =
      llvm::any_of(assignments, targetOf) && losesOrderOfAssignments(design, request);
  for (const AssignmentTokens& assignment : assignments) {
    std::string ending = keepWidthAndSign(design, assignment, maybeSigned);
    if (const Token* target = needsOrder ? targetOf(assignment) : nullptr) {
      design.copies.insertBefore(*target, " if (1) ");
      ending += " ; else ";
    }
    if (!ending.empty()) design.copies.insertAfter(tokens[assignment.end - 1], std::move(ending));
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
