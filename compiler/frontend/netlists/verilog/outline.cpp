#include "compiler/frontend/netlists/verilog/outline.h"

namespace fabc::verilog {
namespace {

/// Reads a list of declarations up to its `;`, or up to the bracket that closes the header's list.
void addParameters(const Tokens& tokens, size_t from, Outline::Module& module) {
  bool isLocal = false;
  for (size_t start = from;;) {
    if (tokens[start].isAny({"parameter", "localparam"})) isLocal = tokens[start].is("localparam");
    const size_t value = tokens.find(start, {"=", ",", ";"});
    if (value > start && tokens[value - 1].isWord()) {
      module.parameters.push_back(
          {tokens[value - 1].text, value - 1, isLocal,
           tokens[value + 1].kind == Token::Kind::String || tokens[value - 2].is("string")});
    }
    const size_t end = tokens.find(value, {",", ";"});
    if (!tokens[end].is(",")) return;
    start = end + 1;
  }
}

/// Looks for `type [#(...)] name [range] (`, which more names may follow.
void addInstances(const Tokens& tokens, size_t at, bool isInBlock, Outline::Module& module) {
  const Token& before = tokens[at - 1];
  if (before.is(".") || (before.is(":") && tokens[at - 2].isAny({"begin", "end"}))) return;
  size_t next = at + 1;
  if (tokens[next].is("#"))
    next = (tokens[next + 1].is("(") ? tokens.closerOf(next + 1) : next + 1) + 1;
  while (tokens[next].isWord() && !tokens[next].isAny({"if", "for", "case"})) {
    const size_t ports = (tokens[next + 1].is("[") ? tokens.closerOf(next + 1) : next) + 1;
    if (!tokens[ports].is("(")) return;
    module.instances.push_back({tokens[next].text, tokens[at].text, at, ports,
                                isInBlock || before.isAny({")", "else", ":"})});
    module.isEmpty = false;
    next = tokens.closerOf(ports) + 1;
    if (!tokens[next++].is(",")) return;
  }
}

bool hasAttribute(const Tokens& tokens, size_t keyword, llvm::StringRef name) {
  for (size_t i = keyword - 1; tokens[i].kind == Token::Kind::Attribute; --i) {
    const Tokens inside{tokenize(tokens[i].text.drop_front(2), 0)};
    for (size_t j = 0; j < inside.size(); ++j) {
      if (inside[j].is(name) && !(inside[j + 1].is("=") && inside[j + 2].is("0"))) return true;
    }
  }
  return false;
}

Outline::Module moduleAt(const Tokens& tokens, size_t keyword) {
  const size_t name = keyword + (tokens[keyword + 1].isAny({"automatic", "static"}) ? 2 : 1);
  Outline::Module module{.name = tokens[name].text,
                         .at = name,
                         .isInterface = tokens[keyword].is("interface"),
                         .isMarkedTop = hasAttribute(tokens, keyword, "top")};
  const size_t body = tokens.find(name, {";"});
  const size_t hash = tokens.find(name, {"#", ";"});
  if (hash < body) addParameters(tokens, hash + 2, module);
  int blocks = 0;
  size_t i = body;
  for (; i < tokens.size() && !tokens[i].isAny({"endmodule", "endinterface"}); ++i) {
    const Token& token = tokens[i];
    if (token.isAny({"=", "and", "nand", "or", "nor", "xor", "xnor", "not", "buf"}))
      module.isEmpty = false;
    if (!token.isWord()) continue;
    blocks += static_cast<int>(token.is("begin")) - static_cast<int>(token.is("end"));
    if (token.isAny({"parameter", "localparam"})) {
      addParameters(tokens, i, module);
      i = tokens.find(i, {";"});
    } else if (token.isAny({"bufif0", "bufif1", "notif0", "notif1"})) {
      module.hasTristateGates = true;
      module.isEmpty = false;
    } else {
      addInstances(tokens, i, blocks > 0, module);
    }
  }
  module.end = i;
  module.isEmpty |= hasAttribute(tokens, keyword, "blackbox");
  return module;
}

}  // namespace

void Outline::add(const Tokens& tokens, size_t from) {
  size_t outside = from;
  for (size_t i = from; i < tokens.size(); ++i) {
    if (!tokens[i].isWord()) continue;
    if (tokens[i + 1].is("::")) packageUses.push_back(i);
    if (tokens[i].is("defparam")) {
      for (size_t j = i, end = tokens.find(i, {";"}); j < end; ++j) {
        if (tokens[j + 1].isAny({".", "["})) defparamTargets.insert(tokens[j].text);
      }
    }
    if (i < outside || !tokens[i + 1].isWord()) continue;
    if (tokens[i].is("package")) packages.push_back(i + 1);
    if (!tokens[i].isAny({"module", "macromodule", "interface"})) continue;
    modules.push_back(moduleAt(tokens, i));
    modulesByName.try_emplace(modules.back().name, modules.size() - 1);
    outside = modules.back().end;
  }
}

const Outline::Module* Outline::find(llvm::StringRef name) const {
  const auto found = modulesByName.find(name);
  return found != modulesByName.end() ? &modules[found->second] : nullptr;
}

}  // namespace fabc::verilog
