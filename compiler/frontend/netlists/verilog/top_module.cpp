#include "compiler/frontend/netlists/verilog/top_module.h"

#include <llvm/Support/Regex.h>

namespace fabc::verilog {
namespace {

using Depths = std::map<const Outline::Module*, size_t>;

size_t depthOf(const Outline& outline, const Outline::Module& module, Depths& depths,
               bool& isGenerated) {
  if (const auto [entry, isNew] = depths.try_emplace(&module); !isNew) return entry->second;
  size_t depth = 0;
  for (const Outline::Instance& instance : module.instances) {
    const Outline::Module* inner = outline.find(instance.type);
    if (inner == nullptr) continue;
    isGenerated |= instance.isGenerated;
    depth = std::max(depth, depthOf(outline, *inner, depths, isGenerated) + 1);
  }
  return depths[&module] = depth;
}

std::string literalFor(const Outline::Parameter& parameter, llvm::StringRef value, SourceLoc loc,
                       Settings& settings) {
  const auto matches = [&](const char* pattern) { return llvm::Regex(pattern).match(value); };
  if (matches("^[-+]?[0-9][0-9_]*$") ||
      matches("^[-+]?([0-9][0-9_]*)?'[sS]?[bodhBODH][0-9a-fA-FxXzZ_]+$"))
    return value.str();
  if (matches("^0[xX][0-9a-fA-F_]+$")) return "'h" + value.drop_front(2).str();
  if (double real = 0;
      matches("^[-+]?[0-9]+(\\.[0-9]+)?([eE][-+]?[0-9]+)?$") && !value.getAsDouble(real)) {
    double kept = 0;
    if (llvm::StringRef(fixedDecimal(real, 6)).getAsDouble(kept) || kept != real) {
      fail(Code::CannotObey, loc, "Yosys keeps six decimals of a real parameter, so ",
           quote(parameter.name), " cannot be ", quote(value));
    }
    return value.str();
  }
  const bool isQuoted = value.size() > 1 && value.front() == '"' && value.back() == '"';
  // A shell takes the quotes off.
  if (!isQuoted && !parameter.isString) {
    fail(Code::CannotObey, loc, "the parameter ", quote(parameter.name),
         " takes a number, such as `-3` or `8'hff`, or a string in double quotes; found ",
         quote(value));
  }
  settings.strings.push_back((isQuoted ? value.drop_front().drop_back() : value).str());
  return stringLiteral(settings.strings.back());
}

/// Speaks up if the name is a parameter that `-D` cannot reach.
void rejectOtherParameter(const std::string& name, const VerilogDesign& design,
                          const TopChoice& top, Diagnostics& diagnostics) {
  for (const Outline::Module& module : design.outline.modules) {
    const Outline::Parameter* parameter = findNamed(module.parameters, name);
    if (parameter == nullptr || design.unitAt(module.at).isLibrary) continue;
    if (parameter->isLocal) {
      return diagnostics.report({Code::NoEffect, design.locAt(parameter->at), "`-D` cannot set ",
                                 quote(name), ", which is a `localparam`"});
    }
    fail(Code::CannotObey, design.locAt(parameter->at), "`-D` sets only parameters of the top, ",
         quote(top.name), ", and ", quote(name), " belongs to ", quote(module.name));
  }
}

}  // namespace

TopChoice chooseTop(const VerilogDesign& design) {
  const Outline& outline = design.outline;
  llvm::StringSet<> instantiated;
  std::vector<const Outline::Module*> roots;
  for (const Outline::Module& module : outline.modules) {
    if (module.isInterface || design.unitAt(module.at).isLibrary) continue;
    roots.push_back(&module);
    for (const Outline::Instance& instance : module.instances) {
      if (instance.type != module.name) instantiated.insert(instance.type);
    }
  }
  const auto prefer = [&](auto isBetter) {
    if (llvm::any_of(roots, isBetter)) llvm::erase_if(roots, std::not_fn(isBetter));
  };
  prefer([](const Outline::Module* module) { return module->isMarkedTop; });
  prefer([](const Outline::Module* module) { return !module->isEmpty; });
  prefer([&](const Outline::Module* module) { return !instantiated.contains(module->name); });
  TopChoice choice;
  if (roots.size() == 1) return {roots[0]->name.str()};
  Depths depths;
  size_t deepest = 0;
  for (const Outline::Module* root : roots) {
    choice.candidates.push_back(root->name.str());
    const size_t depth = depthOf(outline, *root, depths, choice.dependsOnParameters);
    if (depth >= deepest) choice.name = root->name.str();
    deepest = std::max(deepest, depth);
  }
  return choice;
}

Settings sortDefines(const NetlistFiles& request, const VerilogDesign& design, const TopChoice& top,
                     Diagnostics& diagnostics) {
  Settings settings;
  const Outline::Module* module = design.outline.find(top.name);
  for (const std::string& define : request.defines) {
    const auto [word, value] = llvm::StringRef(define).split('=');
    const std::string name = word.str();
    const bool isMacro = module == nullptr || llvm::any_of(design.units, [&](const auto& unit) {
                           return unit.macros.used.contains(name);
                         });
    const Outline::Parameter* parameter = isMacro ? nullptr : findNamed(module->parameters, name);
    if (parameter == nullptr || parameter->isLocal) {
      if (!isMacro) rejectOtherParameter(name, design, top, diagnostics);
      settings.macros.push_back(define);
      continue;
    }
    if (!top.candidates.empty()) {
      fail(Code::CannotObey, request.loc, "to set the parameter ", quote(name),
           ", name the top module: ", alternatives(top.candidates));
    }
    llvm::erase_if(settings.parameters, [&](const auto& other) { return other.name == name; });
    settings.parameters.push_back(
        {name, literalFor(*parameter, define == name ? "1" : value, request.loc, settings)});
  }
  return settings;
}

}  // namespace fabc::verilog
