#include "compiler/frontend/defines.h"

#include <llvm/ADT/Sequence.h>
#include <llvm/Support/Regex.h>

#include "compiler/frontend/language/evaluate.h"

namespace fabc {
namespace {

bool isMentioned(const std::string& name, const Sources& sources) {
  const llvm::Regex word("(^|[^A-Za-z0-9_])" + llvm::Regex::escape(name) + "($|[^A-Za-z0-9_])");
  return llvm::any_of(llvm::seq<size_t>(0, sources.names().size()), [&](size_t id) {
    const SourceFile& file = sources.file(static_cast<uint16_t>(id));
    return file.onDisk && word.match(file.text);
  });
}

}  // namespace

Defines::Defines(std::span<const std::string> given, std::span<const NamedValue> defaults,
                 bool forVerilog, Sources& sources, Diagnostics& diagnostics)
    : sources_(sources), diagnostics_(diagnostics), defaults_(defaults) {
  for (const std::string& define : given) {
    const size_t equals = define.find('=');
    if (equals == 0 || (equals == std::string::npos && !forVerilog))
      fail(Code::Usage, {}, "`-D` takes `NAME=VALUE`, not ", quote(define));
    if (equals != std::string::npos) given_[define.substr(0, equals)] = define.substr(equals + 1);
  }
  if (!forVerilog) return;
  for (const auto& [name, loc, value] : defaults) {
    if (!given_.contains(name))
      forVerilog_.push_back(concat(
          name, '=', value.kind == Value::Kind::String ? value.text : concat(value.number())));
  }
  llvm::append_range(forVerilog_, given);
}

std::vector<NamedValue> Defines::applyTo(std::vector<NamedValue> arguments,
                                         std::span<const std::string> parameters) {
  const auto valueOf = [&](const SourceFile& text) {
    return evaluate(ast::parseExpression(text, diagnostics_), Scope());
  };
  for (const std::string& parameter : parameters) {
    definable_.insert(parameter);
    const NamedValue* fallback = findNamed(defaults_, parameter);
    if ((!given_.contains(parameter) && fallback == nullptr) ||
        llvm::is_contained(designParameters_, parameter))
      continue;
    llvm::erase_if(arguments,
                   [&](const NamedValue& argument) { return argument.name == parameter; });
    if (given_.contains(parameter))
      arguments.push_back(
          {parameter,
           {},
           valueOf(sources_.add(concat("<-D ", parameter, '>'), given_[parameter]))});
    else if (fallback->value.kind == Value::Kind::String)
      arguments.push_back(
          {parameter, {}, valueOf(sources_.addExcerpt(fallback->value.loc, fallback->value.text))});
    else
      arguments.push_back(*fallback);
  }
  return arguments;
}

void Defines::rejectUnused() const {
  const std::vector<std::string> known(definable_.begin(), definable_.end());
  for (const auto& [name, value] : given_) {
    if (definable_.contains(name)) continue;
    if (!forVerilog_.empty()) {
      // One list of defines often serves many designs, so this is no error.
      if (!isMentioned(name, sources_))
        diagnostics_.report({Code::NoEffect,
                             {},
                             "`-D` sets ",
                             quote(name),
                             ", which neither the Verilog nor the fabric has",
                             didYouMean(name, known)});
      continue;
    }
    fail(Code::Usage, {}, "`-D` sets ", quote(name),
         ", which is no parameter of the design, its netlist or its fabric",
         suggestOrList(name, known));
  }
}

}  // namespace fabc
