#include <llvm/ADT/StringExtras.h>

#include <map>

#include "compiler/ir/netlist/hardware.h"
#include "compiler/pipeline/pipeline.h"
#include "compiler/plugin/plugin.h"
#include "compiler/plugin/plugin_design.h"
#include "compiler/support/diagnostics.h"

namespace fabc {
namespace {

using OptionValue = decltype(api::Option::fallback);

/// Sections of the report that no pass has for its name.
constexpr std::array kReserved{"format",  "netlist", "device", "runtime",    "files",    "seed",
                               "require", "trees",   "layout", "hypergraph", "pipeline", "savings"};

class PluginOptions final : public api::Options {
 public:
  std::map<std::string, OptionValue> values;

  bool flag(const std::string& name) const override { return get<bool>(name); }
  int integer(const std::string& name) const override { return get<int>(name); }
  double real(const std::string& name) const override { return get<double>(name); }
  std::string text(const std::string& name) const override { return get<std::string>(name); }

  PluginOptions withDefaults(const std::vector<api::Option>& options) const {
    PluginOptions all = *this;
    for (const api::Option& option : options) all.values.emplace(option.name, option.fallback);
    return all;
  }

 private:
  template <class T>
  T get(const std::string& name) const {
    const auto found = values.find(name);
    if (found == values.end() || !std::holds_alternative<T>(found->second))
      throw std::logic_error(
          concat("it declares no option ", quote(name), " of the type that it reads"));
    return std::get<T>(found->second);
  }
};

OptionInfo describe(const api::Option& option) {
  const std::string range = concat(option.low, " to ", option.high);
  if (const bool* truth = std::get_if<bool>(&option.fallback))
    return {option.name, "true, false", *truth ? "true" : "false", option.help};
  if (const int* integer = std::get_if<int>(&option.fallback))
    return {option.name, range, concat(*integer), option.help};
  if (const double* real = std::get_if<double>(&option.fallback))
    return {option.name, "a number, " + range, concat(*real), option.help};
  return {option.name, "text", concat('"', std::get<std::string>(option.fallback), '"'),
          option.help};
}

OptionValue read(const api::Option& option, const Value& value) {
  if (std::holds_alternative<bool>(option.fallback)) return value.asBoolean(option.name);
  if (std::holds_alternative<std::string>(option.fallback)) return value.asString(option.name);
  if (std::holds_alternative<double>(option.fallback))
    return value.asQuantity(option.name, Dimension::None, option.low, option.high);
  const auto limit = [](double bound) {
    return static_cast<int64_t>(std::clamp<double>(bound, INT32_MIN, INT32_MAX));
  };
  return static_cast<int>(value.asInteger(option.name, limit(option.low), limit(option.high)));
}

/// Whatever a plugin throws becomes an error that names it.
template <class Body>
auto guarded(const std::string& who, Body body) {
  try {
    return body();
  } catch (const std::exception& error) {
    fail(Code::PluginFailed, {}, who, " failed: ", error.what());
  } catch (...) {
    fail(Code::PluginFailed, {}, who, " failed: it threw something that is no `std::exception`");
  }
}

std::optional<Stage> stageOf(api::Provides provides) {
  switch (provides) {
    case api::Provides::Netlist: return Stage::Read;
    case api::Provides::Mapped: return Stage::Mapped;
    case api::Provides::Placed: return Stage::Placed;
    case api::Provides::Routed: return Stage::Routed;
    default: return std::nullopt;
  }
}

/// The interface has no words for hard cells, load controls or two-way ports, nor for the sites and
/// pins that hold them, which a plugin sees from the packing on.
Admission admissionOf(const std::string& who, Stage lastSeen) {
  return [who, lastSeen](const Design& design) {
    if (design.netlist) refuseHardware(*design.netlist, who);
    if (!design.fabric || lastSeen < Stage::Packed) return;
    const Fabric& fabric = *design.fabric;
    if (!fabric.blocks.empty()) {
      fail(Code::UnsupportedCell, fabric.blocks[0].loc, who, " cannot handle the block ",
           quote(fabric.blocks[0].name), " of ", quote(fabric.name),
           "; it takes only fabrics of clusters and pads");
    }
    if (fabric.io.twoWay && lastSeen == Stage::Routed)
      fail(Code::UnsupportedCell, fabric.loc, who, " cannot handle the two-way pads of ",
           quote(fabric.name));
  };
}

/// One line for the terminal.
std::string summaryOf(const ReportNode& figures) {
  std::vector<std::string> parts;
  for (const ReportNode& figure : figures.children) {
    parts.push_back(
        concat(figure.name, ' ',
               figure.kind == ReportNode::Kind::Text
                   ? figure.text
                   : fixedDecimal(figure.number, figure.kind == ReportNode::Kind::Real ? 3 : 0)));
  }
  return join(parts, ", ");
}

class Declarations final : public api::Registry {
 public:
  Declarations(const std::string& origin, SourceLoc loc, fabc::Registry& registry)
      : origin_(origin), loc_(loc), registry_(registry) {}

  void addPass(const api::Pass& pass) override {
    const std::optional<Stage> provides = stageOf(pass.provides);
    const Stage needs = checkedStage(pass.name, pass.needs);
    require(static_cast<bool>(pass.run), pass.name, "has nothing to `run`");
    require(!provides || (needs <= std::max(*provides, Stage::Mapped) &&
                          static_cast<int>(needs) + 1 >= static_cast<int>(*provides)),
            pass.name, "must need the stage that it provides, or the one before");
    PassBuilder<PluginOptions> builder(
        {.name = pass.name,
         .summary = pass.summary,
         .details = concat("From the plugin ", origin_, '.'),
         .needs = needs,
         .provides = provides ? Stages(*provides) : Stages(),
         .figures = pass.figures,
         .lasting = true,
         .admit =
             admissionOf(nameOf("pass", pass.name), std::max(needs, provides.value_or(needs)))});
    addOptions(pass.options, builder);
    registry_.add(builder.run(
        [pass, provides, who = nameOf("pass", pass.name)](
            Design& design, const PluginOptions& options, Context&, ReportNode& figures) {
          PluginEditor editor(design, provides, figures);
          guarded(who, [&] { pass.run(editor, options.withDefaults(pass.options)); });
          blamingPass(pass.name, [&] { editor.finish(); });
          figures.text = summaryOf(figures);
        }));
  }

  void addBackend(const api::Backend& backend) override {
    const Stage needs = checkedStage(backend.name, backend.needs);
    require(static_cast<bool>(backend.emit), backend.name, "has nothing to `emit`");
    require(!backend.file.empty() && backend.file[0] != '.' &&
                backend.file.find_first_of(std::string_view("/\\*?[\0", 6)) == std::string::npos,
            backend.name, "needs the plain name of a `file`");
    for (const BackendInfo& other : registry_.backends())
      require(!other.writes(backend.file), backend.name,
              "writes the same file as " + quote(other.name));
    BackendBuilder<PluginOptions> builder(
        {.name = backend.name,
         .summary = backend.summary,
         .details = concat("From the plugin ", origin_, '.'),
         .needs = needs,
         .files = {backend.file},
         .admit = admissionOf(nameOf("back end", backend.name), needs)});
    addOptions(backend.options, builder);
    registry_.add(builder.emit([backend, who = nameOf("back end", backend.name)](
                                   const Design& design, const PluginOptions& options) {
      Design copy = design;
      ReportNode unused;
      const PluginEditor view(copy, std::nullopt, unused);
      return std::vector<OutputFile>{{backend.file, guarded(who, [&] {
                                        return backend.emit(view,
                                                            options.withDefaults(backend.options));
                                      })}};
    }));
  }

 private:
  std::string nameOf(std::string_view kind, const std::string& name) const {
    return concat(kind, ' ', quote(name), " of the plugin ", quote(origin_));
  }

  void require(bool holds, const std::string& name, std::string_view fault) const {
    if (!holds)
      fail(Code::BadPlugin, loc_, "in the plugin ", quote(origin_), ", ", quote(name), ' ', fault);
  }

  void requireName(const std::string& name) const {
    require(!name.empty() && !llvm::isDigit(name[0]) &&
                llvm::all_of(name, [](char c) { return llvm::isAlnum(c) || c == '_'; }),
            name, "is no name: it may have letters, digits and `_`");
  }

  Stage checkedStage(const std::string& name, api::Stage needs) const {
    requireName(name);
    require(!llvm::is_contained(kReserved, name), name, "is a section of the report");
    if (registry_.has(name)) {
      fail(Code::Duplicate, loc_, "the plugin ", quote(origin_), " declares ", quote(name),
           ", and there already is a pass or a back end of that name");
    }
    require(needs <= api::Stage::Routed, name, "needs a stage that does not exist");
    return static_cast<Stage>(needs);
  }

  template <class Builder>
  void addOptions(const std::vector<api::Option>& options, Builder& builder) const {
    for (const api::Option& option : options) {
      requireName(option.name);
      require(findNamed(builder.options(), option.name) == nullptr, option.name,
              "is an option twice");
      builder.custom(describe(option), [option](PluginOptions& given, const Value& value) {
        given.values[option.name] = read(option, value);
      });
    }
  }

  const std::string& origin_;
  SourceLoc loc_;
  fabc::Registry& registry_;
};

}  // namespace

void addPlugin(const std::function<void(api::Registry&)>& declare, const std::string& origin,
               SourceLoc namedAt, Registry& registry) {
  Declarations declarations(origin, namedAt, registry);
  std::optional<Diagnostic> refusal;
  guarded(concat("the plugin ", quote(origin)), [&] {
    try {
      declare(declarations);
    } catch (Diagnostic& ours) {
      refusal = std::move(ours);
    }
  });
  if (refusal) refusal->raise();
}

}  // namespace fabc
