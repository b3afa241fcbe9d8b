#include "compiler/frontend/language/elaborate_fabric.h"

#include <llvm/ADT/STLExtras.h>

#include "compiler/frontend/language/fabric_fields.h"

namespace fabc {
namespace {

constexpr size_t kLongestLineage = 100;
constexpr std::string_view kDefaultTechnology = "n45";

/// The fabric, its base, that one's base, and so on.
std::vector<Definition> lineageOf(Modules& modules, Definition fabric) {
  std::vector<Definition> lineage{fabric};
  while (const std::optional<ast::Expr>& base = lineage.back().declaration->base) {
    const Definition next = modules.find(
        *lineage.back().module, base->callee() != nullptr ? *base->callee() : *base, {"fabric"});
    if (llvm::any_of(lineage, [&](const Definition& seen) {
          return seen.declaration == next.declaration;
        })) {
      fail(Code::Cycle, base->loc, "fabric ", quote(next.declaration->name.text),
           " extends itself");
    }
    if (lineage.size() >= kLongestLineage)
      fail(Code::LimitExceeded, base->loc, "`extends` goes more than ", kLongestLineage, " deep");
    lineage.push_back(next);
  }
  return lineage;
}

std::vector<std::string> parametersOf(std::span<const Definition> lineage) {
  const ast::Declaration& declaration = *lineage[0].declaration;
  std::vector<std::string> names = parameterNames(declaration);
  if (!declaration.base) return names;
  for (std::string& inherited : parametersOf(lineage.subspan(1))) {
    const bool bound = llvm::any_of(declaration.base->arguments(),
                                    [&](const ast::Expr& a) { return a.label.text == inherited; });
    if (!bound && !llvm::is_contained(names, inherited)) names.push_back(std::move(inherited));
  }
  return names;
}

struct Evaluated {
  Section section;
  std::vector<NamedValue> parameters;
  const LibraryFile* technology = nullptr;
};

Evaluated evaluateFabric(std::span<const Definition> lineage, std::span<const NamedValue> arguments,
                         SourceLoc usedAt) {
  const ast::Declaration& declaration = *lineage[0].declaration;
  Scope parameters = bindParameters(declaration, arguments, usedAt);
  Evaluated result;
  if (declaration.base) {
    // The first of a name wins: what `extends` says, then our own parameters, then our caller's.
    std::vector<NamedValue> passed = evaluateArguments(*declaration.base, parameters);
    rejectUnknownArguments(lineage[1].declaration->name.text, passed,
                           parametersOf(lineage.subspan(1)));
    llvm::append_range(passed, parameters.own());
    llvm::append_range(passed, arguments);
    result = evaluateFabric(lineage.subspan(1), passed, declaration.base->loc);
    for (const NamedValue& inherited : result.parameters) {
      if (parameters.find(inherited.name) == nullptr)
        parameters.define({inherited.name, inherited.loc}, inherited.value);
    }
  }
  result.parameters = parameters.own();
  Section own{.loc = declaration.name.loc};
  for (const ast::Member& member : declaration.members) own.add(member, parameters);
  if (const NamedValue* tech = findNamed(own.fields, "tech")) {
    result.technology = &Modules::findLibraryFile(*lineage[0].module, "tech", tech->value);
  }
  result.section.override(own);
  result.section.name = "fabric";
  result.section.label = declaration.name.text;
  return result;
}

}  // namespace

std::vector<std::string> fabricParameters(Modules& modules, Definition fabric) {
  return parametersOf(lineageOf(modules, fabric));
}

FabricSpec elaborateFabric(Modules& modules, Definition fabric,
                           std::span<const NamedValue> arguments, SourceLoc usedAt) {
  const std::vector<Definition> lineage = lineageOf(modules, fabric);
  rejectUnknownArguments(fabric.declaration->name.text, arguments, parametersOf(lineage));
  const Evaluated evaluated = evaluateFabric(lineage, arguments, usedAt);
  const std::span<const LibraryFile> files = libraryFiles();
  const LibraryFile& file = evaluated.technology != nullptr ? *evaluated.technology
                                                            : *findNamed(files, kDefaultTechnology);
  const Technology technology(
      modules.sources().add(concat("std/tech/", file.name, ".toml"), file.text));
  return readFabricFields(evaluated.section, technology, modules.diagnostics());
}

}  // namespace fabc
