#include "compiler/frontend/netlists/verilog/preprocessor.h"

#include <llvm/Support/FileSystem.h>

#include <utility>

#include "compiler/frontend/netlists/verilog/yosys_process.h"
#include "compiler/support/diagnostics.h"

namespace fabc::verilog {
namespace {

constexpr size_t kDeepestExpansion = 200;
constexpr size_t kMostExpandedTokens = 20'000'000;

}  // namespace

Preprocessor::Preprocessor(std::span<const std::string> folders, Sources& sources, Copies& copies)
    : folders_(folders), sources_(sources), copies_(copies) {
  macros_["SYNTHESIS"] = macros_["YOSYS"] = {};
}

Preprocessor::MacroNames Preprocessor::read(const SourceFile& file, Tokens& out) {
  out_ = &out;
  branches_.clear();
  isTranslating_ = true;
  readFile(file, 0);
  return std::exchange(names_, {});
}

void Preprocessor::readFile(const SourceFile& file, size_t depth) {
  copies_.add(file);
  const Tokens in{tokenize(file.text, file.id)};
  for (size_t i = 0; i < in.size(); ++i) {
    if (in[i].kind != Token::Kind::Directive) continue;
    if (in[i].is("`define"))
      names_.defined.insert(in[i + 1].text);
    else if (in[i].isAny({"`ifdef", "`ifndef", "`elsif"}))
      names_.used.insert(in[i + 1].text);
    else
      names_.used.insert(in[i].text.drop_front());
  }
  expand(in, depth);
}

void Preprocessor::expand(const Tokens& in, size_t depth) {
  // Yosys would go on until memory ran out.
  if (depth > 0) expanded_ += in.size();
  if (in.size() > 0 && (depth > kDeepestExpansion || expanded_ > kMostExpandedTokens)) {
    fail(Code::LimitExceeded, copies_.locOf(in[0]),
         "macros and includes expand without end here; does one use itself?");
  }
  for (size_t i = 0; i < in.size(); ++i) {
    if (in[i].kind == Token::Kind::Directive)
      i = obey(in, i, depth);
    else if (isActive())
      emit(in[i]);
  }
}

void Preprocessor::emit(const Token& token) {
  if (token.kind == Token::Kind::TranslateOff || token.kind == Token::Kind::TranslateOn) {
    isTranslating_ = token.kind == Token::Kind::TranslateOn;
  } else if (isTranslating_) {
    std::vector<Token>& out = out_->all;
    const bool keepsAttributes = token.kind == Token::Kind::Attribute || token.is("module");
    while (!keepsAttributes && !out.empty() && out.back().kind == Token::Kind::Attribute)
      out.pop_back();
    out.push_back(token);
  }
}

size_t Preprocessor::obey(const Tokens& in, size_t at, size_t depth) {
  const Token& directive = in[at];
  const bool isDefined = macros_.count(in[at + 1].text) != 0;
  if (directive.isAny({"`ifdef", "`ifndef"})) {
    const bool holds = isDefined == directive.is("`ifdef");
    branches_.push_back({isActive() && holds, !isActive() || holds});
    return at + 1;
  }
  if (directive.isAny({"`elsif", "`else"}) && !branches_.empty()) {
    Branch& branch = branches_.back();
    branch.isActive = !branch.wasTaken && (directive.is("`else") || isDefined);
    branch.wasTaken |= branch.isActive;
    return directive.is("`else") ? at : at + 1;
  }
  if (directive.is("`endif") && !branches_.empty()) branches_.pop_back();
  if (directive.is("`define")) return define(in, at);
  if (!isActive()) return at;
  if (directive.is("`undef")) macros_.erase(in[at + 1].text);
  if (directive.is("`include")) include(directive, in[at + 1], depth);
  if (directive.isAny({"`undef", "`include", "`default_nettype"})) return at + 1;
  const auto macro = macros_.find(directive.text.drop_front());
  return macro != macros_.end() ? call(macro->second, in, at, depth) : at;
}

size_t Preprocessor::define(const Tokens& in, size_t at) {
  const Token& name = in[at + 1];
  size_t end = at + 1;
  while (end < in.size() && in[end].define == in[at].define) ++end;
  if (!isActive() || end == at + 1) return end - 1;
  Macro macro{in[at + 2].is("(") && in[at + 2].text.begin() == name.text.end()};
  size_t next = at + 2;
  for (; macro.takesArguments && in[next].isAny({"(", ","}); next = in.find(next + 1, {","}))
    macro.formals.push_back(in[next + 1].text);
  for (next += macro.takesArguments ? 1 : 0; next < end; ++next) macro.body.push_back(in[next]);
  macros_[name.text] = std::move(macro);
  return end - 1;
}

size_t Preprocessor::call(const Macro& macro, const Tokens& in, size_t at, size_t depth) {
  std::vector<size_t> marks;  // the brackets and commas around the arguments
  if (macro.takesArguments && in[at + 1].is("(")) {
    marks.push_back(at + 1);
    do marks.push_back(in.find(marks.back() + 1, {","}));
    while (in[marks.back()].is(","));
  }
  Tokens body;
  for (const Token& token : macro.body) {
    const size_t formal = llvm::find(macro.formals, token.text) - macro.formals.begin();
    if (formal == macro.formals.size()) {
      body.all.push_back(token);
    } else if (formal + 1 < marks.size()) {
      for (size_t i = marks[formal] + 1; i < marks[formal + 1]; ++i) body.all.push_back(in[i]);
    }
  }
  expand(body, depth + 1);
  return marks.empty() ? at : marks.back();
}

void Preprocessor::include(const Token& directive, const Token& operand, size_t depth) {
  Token name = operand;
  for (size_t i = 0; i < kDeepestExpansion && name.kind == Token::Kind::Directive; ++i) {
    const auto macro = macros_.find(name.text.drop_front());
    if (macro == macros_.end() || macro->second.body.size() != 1) return;
    name = macro->second.body[0];
  }
  if (name.kind != Token::Kind::String || !directive.leadsTo(operand)) return;
  const std::string relative = name.text.trim('"').str();
  std::string path = copies_.fileOf(directive).resolve(relative);
  for (const std::string& folder : folders_) {
    if (!llvm::sys::fs::is_regular_file(path)) path = concat(folder, '/', relative);
  }
  if (!llvm::sys::fs::is_regular_file(path)) return;
  const SourceFile*& file = included_[canonicalPath(path)];
  if (file == nullptr) file = &sources_.open(path, copies_.locOf(operand));
  copies_.replace(operand, operand, concat(" \"", inScratch(Copies::nameOf(file->id)), '"'));
  readFile(*file, depth + 1);
}

}  // namespace fabc::verilog
