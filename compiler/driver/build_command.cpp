// `fabc build`, and `fabc check`, which stops before the first pass.
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <sys/resource.h>

#include <fstream>

#include "backends/report/report_writer.h"
#include "compiler/driver/builtins.h"
#include "compiler/driver/commands.h"
#include "compiler/frontend/load_design.h"
#include "compiler/pipeline/requirements.h"

namespace fabc {
namespace {

constexpr uint64_t kMostThreads = 1024;

LoadRequest loadRequest(const Arguments& arguments) {
  if (arguments.operands().empty()) fail(Code::Usage, {}, "expected an input file");
  return {.inputs = arguments.operands(),
          .top = arguments.get("--top").value_or(""),
          .minimize = arguments.get("--minimize"),
          .design = arguments.get("--design").value_or(""),
          .fabric = arguments.get("--fabric"),
          .passes = arguments.get("--passes"),
          .defines = arguments.all("-D"),
          .searchPath = arguments.all("-I")};
}

std::vector<std::string> requestedBackends(const Arguments& arguments, const Registry& registry) {
  std::vector<std::string> names;
  for (const std::string& list : arguments.all("--emit")) {
    llvm::SmallVector<llvm::StringRef> words;
    llvm::SplitString(list, words, ", \t");
    for (const llvm::StringRef name : words) {
      if (findNamed(registry.backends(), name) == nullptr) {
        fail(Code::Usage, {}, "there is no back end ", quote(name),
             suggestOrList(name, namesOf(registry.backends())));
      }
      names.push_back(name.str());
    }
  }
  return names;
}

/// The report comes last, since it lists the other files.
std::vector<const BackendInfo*> chooseBackends(const Registry& registry,
                                               std::span<const std::string> requested,
                                               const Pipeline& pipeline) {
  std::vector<const BackendInfo*> chosen;
  for (const BackendInfo& backend : registry.backends()) {
    const bool wanted = backend.byDefault && backend.needs <= pipeline.finalStage();
    if (!wanted && !llvm::is_contained(requested, backend.name)) continue;
    pipeline.require(backend.needs, "--emit " + backend.name, {});
    chosen.push_back(&backend);
  }
  std::stable_partition(chosen.begin(), chosen.end(),
                        [](const BackendInfo* b) { return b->name != "report"; });
  return chosen;
}

/// Only names that a back end writes, whatever the old report says. A bitstream goes even if no
/// report lists it, since a killed run may have left it.
std::vector<std::string> staleFiles(const std::string& folder, const Registry& registry,
                                    std::span<const std::string> fresh) {
  std::vector<std::string> earlier = filesOfReportIn(folder);
  earlier.insert(earlier.end(), {"design.bit", "design.sym"});
  std::vector<std::string> stale;
  for (const BackendInfo& backend : registry.backends()) {
    llvm::copy_if(backend.files, std::back_inserter(stale), [&](const std::string& name) {
      return llvm::is_contained(earlier, name) && !llvm::is_contained(fresh, name);
    });
  }
  return stale;
}

double peakMib() {
  constexpr double kKibPerMib = 1024;
  // Where it can be had, this is ours alone; the other figure may be that of whoever started us.
  std::ifstream status("/proc/self/status");
  for (std::string word; status >> word;) {
    if (double kib = 0; word == "VmHWM:" && status >> kib) return kib / kKibPerMib;
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) / kKibPerMib;
}

}  // namespace

void buildCommand(const Arguments& arguments, Invocation& invocation) {
  const Stopwatch watch;
  ThreadPool pool(static_cast<unsigned>(
      arguments.number("-j", ThreadPool::availableThreads(), 1, kMostThreads)));
  const Context context{pool, arguments.number("--seed", 1, 0, UINT32_MAX),
                        [&](const std::string& doing) { invocation.terminal.showProgress(doing); }};
  const std::vector<std::string> requested = requestedBackends(arguments, invocation.registry);
  OutputSet outputs{.folder = arguments.get("-o").value_or("out")};

  LoadedDesign loaded =
      loadDesign(loadRequest(arguments), invocation.sources, invocation.diagnostics);
  Design& design = loaded.design;
  const Pipeline pipeline(invocation.registry,
                          pipelineFor(design, loaded.pipeline, invocation.diagnostics), design);
  if (design.layout) fail(Code::CannotObey, design.layout->loc, "no pass routes a plane or a grid");
  const Requirements requirements(design, pipeline);
  const std::vector<const BackendInfo*> backends =
      chooseBackends(invocation.registry, requested, pipeline);
  std::vector<std::string> names;
  for (const BackendInfo* backend : backends) llvm::append_range(names, backend->files);
  const std::vector<std::string> inputs = invocation.sources.pathsOnDisk();
  checkOutputs(outputs.folder, names, inputs);

  invocation.showDiagnostics();
  pipeline.run(design, context);
  requirements.check(design.report, invocation.diagnostics);
  design.report.set("seed", context.seed);
  Figure& files = design.report.list("files");
  for (const std::string& name : names) files.append() = {.kind = Figure::Kind::Text, .text = name};
  for (const BackendInfo* backend : backends) {
    design.report["runtime"].set("seconds", watch.seconds()).set("peak_mib", peakMib());
    std::vector<std::string> contents = backend->emit(design);
    for (size_t i = 0; i < contents.size(); ++i)
      outputs.files.push_back({backend->files[i], std::move(contents[i])});
  }
  outputs.stale = staleFiles(outputs.folder, invocation.registry, names);
  commitOutputs(outputs, inputs);
  invocation.terminal.print(summaryText(design.report, outputs.folder));
}

void checkCommand(const Arguments& arguments, Invocation& invocation) {
  for (const LoadedDesign& loaded :
       loadEverything(loadRequest(arguments), invocation.sources, invocation.diagnostics)) {
    invocation.diagnostics.attempt([&] {
      const Pipeline checked(invocation.registry,
                             pipelineFor(loaded.design, loaded.pipeline, invocation.diagnostics),
                             loaded.design);
      if (loaded.design.netlist) Requirements(loaded.design, checked);
    });
  }
}

}  // namespace fabc
