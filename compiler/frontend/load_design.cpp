#include "compiler/frontend/load_design.h"

#include <llvm/ADT/STLExtras.h>

#include <set>

#include "compiler/frontend/language/elaborate_fabric.h"
#include "compiler/frontend/language/section.h"
#include "compiler/frontend/read_netlist.h"

namespace fabc {
namespace {

constexpr std::string_view kDefaultFabric = "k6_n10";

std::vector<const ast::Declaration*> declarationsOf(const Module& module, std::string_view kind) {
  std::vector<const ast::Declaration*> found;
  for (const ast::Declaration& declaration : module.file.declarations) {
    if (declaration.kind == kind) found.push_back(&declaration);
  }
  return found;
}

Definition onlyFabricOf(const Module& module) {
  const auto fabrics = declarationsOf(module, "fabric");
  if (fabrics.size() != 1) {
    fail(Code::Missing, module.source->start(), "expected one fabric in this file, found ",
         fabrics.size());
  }
  return {fabrics[0], &module};
}

std::vector<PassCall> passCalls(std::span<const ast::Expr> calls, const Scope& scope) {
  std::vector<PassCall> pipeline;
  for (const ast::Expr& call : calls) {
    if (call.callee() == nullptr)
      fail(Code::WrongType, call.loc, "expected a pass, such as `map` or `route(iterations = 80)`");
    pipeline.push_back({call.callee()->text, call.callee()->loc, evaluateArguments(call, scope)});
  }
  return pipeline;
}

class Loader {
 public:
  Loader(const LoadRequest& request, Sources& sources, Diagnostics& diagnostics)
      : request_(request),
        sources_(sources),
        diagnostics_(diagnostics),
        modules_(sources, diagnostics, request.searchPath) {
    for (const std::string& define : request.defines) readDefine(define);
    if (formatExtension(request.input) == ".fab") {
      input_ = &modules_.load(request.input);
      diagnostics.stopIfErrors();
    } else if (!request.design.empty()) {
      fail(Code::Usage, {}, "`--design` chooses among the designs of a .fab file, and ",
           quote(request.input), " is a netlist");
    }
  }

  LoadedDesign loadChosen() {
    LoadedDesign loaded = load(input_ != nullptr ? &chosenDesign() : nullptr);
    rejectUnusedDefines();
    return loaded;
  }

  std::vector<LoadedDesign> loadAll() {
    std::vector<LoadedDesign> designs;
    if (input_ == nullptr || !request_.design.empty()) {
      designs.push_back(loadChosen());
      return designs;
    }
    for (const ast::Declaration& declaration : input_->file.declarations) {
      if (declaration.kind == "design")
        designs.push_back(load(&declaration));
      else
        checkAlone({&declaration, input_});
    }
    rejectUnusedDefines();
    return designs;
  }

 private:
  std::vector<ast::Expr> parseOption(std::string_view option, std::string_view text) {
    return ast::parseExpressions(sources_.add(concat('<', option, '>'), text), diagnostics_);
  }

  ast::Expr parseSingle(std::string_view option, std::string_view text) {
    std::vector<ast::Expr> parsed = parseOption(option, text);
    if (parsed.size() != 1)
      fail(Code::Usage, {}, quote(option), " takes one value, not ", quote(text));
    return std::move(parsed[0]);
  }

  void readDefine(std::string_view define) {
    const size_t equals = define.find('=');
    if (equals == std::string_view::npos || equals == 0)
      fail(Code::Usage, {}, "`-D` takes `NAME=VALUE`, not ", quote(define));
    const std::string name(define.substr(0, equals));
    llvm::erase_if(defines_, [&](const NamedValue& earlier) { return earlier.name == name; });
    defines_.push_back(
        {name, {}, evaluate(parseSingle("-D " + name, define.substr(equals + 1)), Scope())});
  }

  /// `-D` wins over an argument. It stops at the design if that has a parameter of the name.
  std::vector<NamedValue> withDefines(std::vector<NamedValue> arguments,
                                      std::span<const std::string> parameters,
                                      const Scope& design) {
    for (const std::string& parameter : parameters) {
      definable_.insert(parameter);
      const NamedValue* define = findNamed(defines_, parameter);
      if (define == nullptr || design.find(parameter) != nullptr) continue;
      llvm::erase_if(arguments,
                     [&](const NamedValue& argument) { return argument.name == parameter; });
      arguments.push_back(*define);
    }
    return arguments;
  }

  void rejectUnusedDefines() const {
    const std::vector<std::string> known(definable_.begin(), definable_.end());
    for (const NamedValue& define : defines_) {
      if (definable_.contains(define.name)) continue;
      fail(Code::Usage, {}, "`-D` sets ", quote(define.name),
           ", which is no parameter of the design, its netlist or its fabric",
           suggestOrList(define.name, known));
    }
  }

  const ast::Declaration& chosenDesign() const {
    const auto designs = declarationsOf(*input_, "design");
    if (designs.empty())
      fail(Code::Missing, input_->source->start(), "the file declares no `design` to build");
    std::vector<std::string> names;
    for (const ast::Declaration* design : designs) {
      if (design->name.text == request_.design || (request_.design.empty() && designs.size() == 1))
        return *design;
      names.push_back(design->name.text);
    }
    if (request_.design.empty())
      fail(Code::Usage, {}, "the file has several designs; choose ", alternatives(names),
           " with `--design`");
    fail(Code::Usage, {}, "the file has no design ", quote(request_.design),
         suggestOrList(request_.design, names));
  }

  void checkAlone(Definition definition) {
    const ast::Declaration& declaration = *definition.declaration;
    if (!llvm::all_of(declaration.parameters,
                      [](const ast::Parameter& p) { return p.fallback.has_value(); }))
      return;
    if (declaration.kind == "fabric") fabricOf(definition, {}, Scope(), declaration.name.loc);
  }

  FabricSpec fabricOf(Definition fabric, std::vector<NamedValue> arguments, const Scope& scope,
                      SourceLoc loc) {
    return elaborateFabric(
        modules_, fabric,
        withDefines(std::move(arguments), fabricParameters(modules_, fabric), scope), loc);
  }

  FabricSpec fabricOf(const Module& module, const ast::Expr& use, const Scope& scope) {
    const Definition fabric =
        modules_.find(module, use.callee() != nullptr ? *use.callee() : use, {"fabric"});
    return fabricOf(fabric, evaluateArguments(use, scope), scope, use.loc);
  }

  FabricSpec chooseFabric(const ast::Expr* declared, const Scope& scope) {
    if (!request_.fabric && declared != nullptr) return fabricOf(*input_, *declared, scope);
    if (!request_.fabric) {
      return fabricOf(modules_.commandLine(nullptr),
                      {.kind = ast::Expr::Kind::Name, .text = std::string(kDefaultFabric)}, scope);
    }
    if (formatExtension(*request_.fabric) == ".fab") {
      const Definition fabric = onlyFabricOf(modules_.load(*request_.fabric));
      return fabricOf(fabric, {}, Scope(), fabric.declaration->name.loc);
    }
    return fabricOf(modules_.commandLine(input_), parseSingle("--fabric", *request_.fabric),
                    Scope());
  }

  Netlist netlistOf(const ast::Expr& use, const Scope& scope) {
    if (use.callee() == nullptr || use.callee()->text != "load" || use.arguments().size() != 1) {
      fail(Code::WrongType, use.loc, "expected `load(\"file\")`");
    }
    const Value path = evaluate(use.arguments()[0], scope);
    return readNetlist(input_->source->resolve(path.asString("load")), path.loc, sources_,
                       diagnostics_);
  }

  std::map<std::string, const ast::Expr*> fieldsOf(const ast::Declaration& design, Scope& scope) {
    static const std::vector<std::string> kFields{"netlist", "fabric", "pipeline"};
    std::map<std::string, const ast::Expr*> fields;
    for (const ast::Member& member : design.members) {
      diagnostics_.attempt([&] {
        const ast::Name& key = member.key;
        if (defineConstant(member, scope)) return;
        if (!llvm::is_contained(kFields, key.text)) {
          fail(Code::UnknownName, key.loc, "`design` has no field ", quote(key.text),
               suggestOrList(key.text, kFields));
        }
        if (member.subject || !member.value)
          fail(Code::Syntax, key.loc, "expected ", quote(key.text + " = value;"));
        if (!fields.emplace(key.text, &*member.value).second)
          fail(Code::Duplicate, key.loc, quote(key.text), " is given twice");
      });
    }
    diagnostics_.stopIfErrors();
    if (!fields.contains("netlist"))
      fail(Code::Missing, design.name.loc, "design ", quote(design.name.text),
           " needs a `netlist`");
    return fields;
  }

  /// `declaration` is null for a bare netlist.
  LoadedDesign load(const ast::Declaration* declaration) {
    Scope scope;
    std::map<std::string, const ast::Expr*> fields;
    if (declaration != nullptr) {
      scope = bindParameters(*declaration, withDefines({}, parameterNames(*declaration), Scope()),
                             declaration->name.loc);
      fields = fieldsOf(*declaration, scope);
    }
    LoadedDesign loaded;
    if (request_.passes) {
      loaded.pipeline = passCalls(parseOption("--passes", *request_.passes), Scope());
    } else if (const ast::Expr* pipeline = fields["pipeline"]) {
      if (!pipeline->is(ast::Expr::Kind::List))
        fail(Code::WrongType, pipeline->loc, "expected a list of passes, such as `[map, pack]`");
      loaded.pipeline = passCalls(pipeline->operands, scope);
    }
    Design& design = loaded.design;
    design.fabric = chooseFabric(fields["fabric"], scope);
    design.source = std::make_shared<const Netlist>(
        declaration != nullptr ? netlistOf(*fields["netlist"], scope)
                               : readNetlist(request_.input, {}, sources_, diagnostics_));
    design.netlist = design.source;
    return loaded;
  }

  const LoadRequest& request_;
  Sources& sources_;
  Diagnostics& diagnostics_;
  Modules modules_;
  const Module* input_ = nullptr;
  std::vector<NamedValue> defines_;
  std::set<std::string> definable_;
};

}  // namespace

LoadedDesign loadDesign(const LoadRequest& request, Sources& sources, Diagnostics& diagnostics) {
  return Loader(request, sources, diagnostics).loadChosen();
}

std::vector<LoadedDesign> loadEverything(const LoadRequest& request, Sources& sources,
                                         Diagnostics& diagnostics) {
  return Loader(request, sources, diagnostics).loadAll();
}

FabricSpec loadFabricFile(const std::string& path, Sources& sources, Diagnostics& diagnostics) {
  Modules modules(sources, diagnostics);
  const Definition fabric = onlyFabricOf(modules.load(path));
  return elaborateFabric(modules, fabric, {}, fabric.declaration->name.loc);
}

bool isOnCommandLine(SourceLoc loc, const Sources& sources) {
  return loc.valid() && !sources.file(loc.file).onDisk &&
         sources.file(loc.file).name.starts_with("<-");
}

}  // namespace fabc
