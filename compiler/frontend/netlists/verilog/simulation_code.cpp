#include "compiler/frontend/netlists/verilog/simulation_code.h"

#include "compiler/support/text.h"

namespace fabc::verilog {
namespace {

bool isAssertion(const Token& token) {
  return token.isAny({"assert", "assume", "cover", "restrict"});
}

bool isOutputTask(llvm::StringRef name) {
  for (const char* start : {"$display", "$write", "$strobe", "$monitor", "$fdisplay", "$fwrite",
                            "$fstrobe", "$fmonitor", "$dump", "$assert"}) {
    if (name.startswith(start)) return true;
  }
  return name == "$fflush" || name == "$fclose" || name == "$timeformat" ||
         name == "$printtimescale" || name == "$info" || name == "$warning";
}

class Remover {
 public:
  Remover(const Tokens& tokens, Copies& copies) : tokens_(tokens), copies_(copies) {}

  void run(const Outline::Module* module, size_t from, size_t end) {
    module_ = module;
    blocks_.clear();
    for (size_t i = from; i < end; ++i) {
      if (tokens_[i].kind == Token::Kind::SystemName) i = visitCall(i);
      if (tokens_[i].isWord()) i = visitWord(i);
    }
  }

  std::vector<size_t> checks;

 private:
  size_t afterBrackets(size_t at) const {
    return tokens_[at].is("(") ? tokens_.closerOf(at) + 1 : at;
  }
  size_t afterLabel(size_t at) const { return tokens_[at].is(":") ? at + 2 : at; }

  size_t afterBlock(size_t at, std::initializer_list<llvm::StringRef> opens,
                    std::initializer_list<llvm::StringRef> closes) const {
    for (int depth = 0; at < tokens_.size(); ++at) {
      if (tokens_[at].isAny(opens)) ++depth;
      if (tokens_[at].isAny(closes) && --depth == 0) return afterLabel(at + 1);
    }
    return at;
  }

  size_t afterAssertedCondition(size_t at) const {
    if (tokens_[++at].is("#")) at += 2;
    return afterBrackets(tokens_[at].isAny({"property", "sequence", "final"}) ? at + 1 : at);
  }

  /// Passes over whatever comes before a statement's body, and counts what may take an `else`.
  size_t afterPrefixes(size_t at, size_t& open) const {
    while (true) {
      const Token& token = tokens_[at];
      if (token.isAny({"if", "for", "foreach", "while", "repeat", "wait"})) {
        open += token.is("if") ? 1 : 0;
        at = afterBrackets(at + 1);
      } else if (isAssertion(token)) {
        at = afterAssertedCondition(at);
        if (tokens_[at].is("else"))
          ++at;
        else if (!tokens_[at].is(";"))
          ++open;
      } else if (token.isAny({"@", "#"})) {
        at = std::max(afterBrackets(at + 1), at + 2);
      } else if (token.isAny({"forever", "unique", "unique0", "priority"})) {
        ++at;
      } else if (token.isWord() && tokens_[at + 1].is(":") && !token.isAny({"begin", "fork"})) {
        at += 2;
      } else {
        return at;
      }
    }
  }

  size_t afterStatement(size_t at) const {
    for (size_t open = 0;; ++at, --open) {
      at = afterPrefixes(at, open);
      if (tokens_[at].isAny({"begin", "fork"}))
        at = afterBlock(at, {"begin", "fork"}, {"end", "join", "join_any", "join_none"});
      else if (tokens_[at].isAny({"case", "casez", "casex"}))
        at = afterBlock(at, {"case", "casez", "casex"}, {"endcase"});
      else
        at = tokens_.find(at, {";"}) + 1;
      if (open == 0 || !tokens_[at].is("else")) return at;
    }
  }

  /// Leaves an empty statement in place of the tokens from `first` up to `end`.
  size_t blank(size_t first, size_t end, const std::string& call = "",
               std::optional<Reader> only = std::nullopt) {
    if (end > tokens_.size()) return first;  // Yosys will say what is missing
    size_t last = end - 1;
    while (!tokens_[first].leadsTo(tokens_[last])) --last;
    // The semicolon may be on the other side of a macro.
    const bool hasOwnEnd = last + 1 < end && tokens_[end - 1].is(";");
    copies_.replace(tokens_[first], tokens_[last], hasOwnEnd ? call : call + ';', only);
    return end - 1;
  }

  size_t visitCall(size_t at) {
    const bool stops = tokens_[at].isAny({"$error", "$fatal", "$finish", "$stop"});
    if (!stops && !isOutputTask(tokens_[at].text)) return at;
    const size_t end = afterBrackets(at + 1);
    if (at >= procedureEnd_ || !tokens_[end].is(";")) return at;
    if (!stops || at >= checkEnd_) return blank(at, end + 1);
    checks.push_back(at);
    return blank(at, end + 1, concat(kCheckTask.str(), at), Reader::Verilog);
  }

  /// Whether nothing but parameters decides what the statements do.
  bool isDecidedByParameters(size_t from, size_t end) const {
    for (size_t i = from; i < end; ++i) {
      if (tokens_[i].isAny({"#", "@", "wait", "forever"})) return false;
      if (!tokens_[i].isAny({"if", "case"})) continue;
      for (const size_t last = afterBrackets(++i); i + 1 < last; ++i) {
        const Token& token = tokens_[i];
        if (token.kind == Token::Kind::SystemName &&
            !token.isAny({"$clog2", "$bits", "$signed", "$unsigned"}))
          return false;
        if (token.isWord() && !tokens_[i - 1].is("::") && !tokens_[i + 1].is("::") &&
            findNamed(module_->parameters, token.text) == nullptr)
          return false;
      }
    }
    return true;
  }

  void enterProcedure(size_t at) {
    procedureEnd_ = afterStatement(at + 1);
    mayCheck_ =
        module_ != nullptr && tokens_[at].is("initial") && isDecidedByParameters(at, procedureEnd_);
    const bool isGenerated = !blocks_.empty() || tokens_[at - 1].isAny({")", "else"});
    if (mayCheck_ && isGenerated) checkEnd_ = procedureEnd_;
  }

  /// Where an assertion starts, with its label. That of a case's item is not its own.
  size_t startOfAssertion(size_t at) const {
    if (!tokens_[at - 1].is(":") || !tokens_[at - 2].leadsTo(tokens_[at])) return at;
    const bool isInCase = !blocks_.empty() && blocks_.back() != "begin";
    const bool startsItem = at - 2 == firstItem_ || !tokens_[at - 3].isAny({":", ")", "else"});
    return isInCase && startsItem ? at : at - 2;
  }

  size_t visitWord(size_t at) {
    const Token& word = tokens_[at];
    const Token& before = tokens_[at - 1];
    if (word.isAny({"begin", "case", "casez", "casex"})) blocks_.push_back(word.text);
    if (word.isAny({"case", "casez", "casex"})) firstItem_ = afterBrackets(at + 1);
    if (word.isAny({"end", "endcase"}) && !blocks_.empty()) blocks_.pop_back();
    if (word.isAny({"initial", "always", "always_comb", "always_ff", "always_latch"}))
      enterProcedure(at);
    if (word.isAny({"task", "function"})) {
      procedureEnd_ = tokens_.find(at, {"endtask", "endfunction", "endmodule"});
      mayCheck_ = false;
    }
    if (word.isAny({"if", "case"}) && mayCheck_ && at < procedureEnd_ && at >= checkEnd_)
      checkEnd_ = afterStatement(at);
    // Plain Verilog may use SystemVerilog's keywords as names.
    if (isAssertion(word) && before.isAny({"task", "automatic", "function", "]"}))
      ownNames_.insert(word.text);
    const bool startsItem = before.isAny({";", ")", ":", "*", "else", "begin", "generate"}) ||
                            before.text.startswith("end") || tokens_[at - 2].is(":") ||
                            before.text.startswith("always") || before.is("initial");
    if (!startsItem) return at;
    if (isAssertion(word) && !ownNames_.contains(word.text) &&
        tokens_[at + 1].isAny({"(", "property", "sequence", "final", "#"}) &&
        !tokens_[at + 2].is("."))
      return blank(startOfAssertion(at), afterStatement(at));
    if (word.is("default") && tokens_[at + 1].is("disable") && tokens_[at + 2].is("iff"))
      return blank(at, tokens_.find(at, {";"}) + 1);
    if (word.is("final") && (tokens_[at + 1].is("begin") || tokens_[at + 1].text.startswith("$")))
      return blank(at, afterStatement(at + 1));
    const Token& kind = word.is("default") ? tokens_[at + 1] : word;
    if (!kind.isAny({"property", "sequence", "clocking", "covergroup"})) return at;
    const std::string closer = kind.is("covergroup") ? "endgroup" : "end" + kind.text.str();
    const size_t end = tokens_.find(at, {closer, "endmodule"});
    return tokens_[end].is(closer) ? blank(at, afterLabel(end + 1)) : at;
  }

  const Tokens& tokens_;
  Copies& copies_;
  const Outline::Module* module_ = nullptr;
  std::vector<llvm::StringRef> blocks_;  // the open `begin`s and `case`s
  size_t firstItem_ = 0;                 // of the latest `case`
  llvm::StringSet<> ownNames_;
  size_t procedureEnd_ = 0;
  bool mayCheck_ = false;
  size_t checkEnd_ = 0;
};

}  // namespace

std::vector<size_t> removeSimulationCode(const Tokens& tokens, const Outline& outline,
                                         Copies& copies) {
  Remover remover(tokens, copies);
  size_t done = 0;
  for (const Outline::Module& module : outline.modules) {
    remover.run(nullptr, done, module.at);
    remover.run(&module, module.at, module.end);
    done = module.end;
  }
  remover.run(nullptr, done, tokens.size());
  return std::move(remover.checks);
}

}  // namespace fabc::verilog
