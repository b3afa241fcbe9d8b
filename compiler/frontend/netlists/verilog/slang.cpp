#include "compiler/frontend/netlists/verilog/slang.h"

#include "compiler/frontend/netlists/verilog/yosys_log.h"
#include "compiler/support/formats/json.h"

namespace fabc::verilog {
namespace {

/// One unit shares macros between files, as `read_verilog` does.
constexpr std::string_view kSlangOptions = R"(-j 1 --single-unit -D YOSYS=1
--best-effort-hierarchy --no-proc --empty-blackboxes --unroll-limit 1000000
--ignore-timing --ignore-assertions --timescale 1ns/1ns
--allow-use-before-declare --relax-enum-conversions
-Wimplicit-net -Wport-width-trunc -Wport-width-expand
-Wno-unconnected-port -Wno-unconnected-input-port -Wno-unconnected-output-port
-Wno-empty-body -Wno-empty-member -Wno-empty-stmt -Wno-misleading-indentation
)";

/// The token at which each name first stands in a module.
llvm::StringMap<size_t> declarationsIn(const Outline::Module& module, const Tokens& tokens) {
  llvm::StringMap<size_t> names;
  for (size_t i = module.at + 1; i < module.end; ++i) {
    if (tokens[i].isWord() && !tokens[i - 1].is(".")) names.try_emplace(tokens[i].text, i);
  }
  return names;
}

/// Rewrites the lines of one module.
void addDeclarations(std::span<std::string> lines, const llvm::StringMap<size_t>& names,
                     const VerilogDesign& design) {
  struct Port {
    size_t declaredAt = 0;
    std::string* line = nullptr;
    size_t number = 0;  // where it stands in the line
  };
  std::vector<Port> ports;
  for (std::string& line : lines) {
    if (!line.starts_with("  wire ")) continue;
    const llvm::StringRef path = llvm::StringRef(line).split('\\').second;
    const size_t at = names.lookup(path.substr(path.rfind('.') + 1).split('[').first);
    if (at != 0) {
      const SourceLoc loc = design.locAt(at);
      line.insert(0, concat("  attribute \\src \"", Copies::nameOf(loc.file), ':', loc.line, '.',
                            loc.column, "\"\n"));
    }
    for (const std::string_view direction : {" input ", " output ", " inout "}) {
      if (const size_t found = line.find(direction); found != std::string::npos)
        ports.push_back({at != 0 ? at : SIZE_MAX, &line, found + direction.size()});
    }
  }
  llvm::stable_sort(ports,
                    [](const Port& a, const Port& b) { return a.declaredAt < b.declaredAt; });
  for (size_t i = 0; i < ports.size(); ++i) {
    const auto [declaredAt, line, number] = ports[i];
    line->replace(number, line->find(' ', number) - number, concat(i + 1));
  }
}

}  // namespace

std::string slangCommand(std::span<const std::string> paths, const std::string& top,
                         const Settings& settings, YosysJob& job) {
  std::string options =
      concat(kSlangOptions, "--diag-json ", inScratch(kSlangReport), "\n--top ", top, '\n');
  for (size_t i = 0; i < job.folders.size(); ++i) options += concat("-I ", pathOfFolder(i), '\n');
  for (const auto& [name, literal] : settings.parameters) {
    const char mark = literal.starts_with('"') ? '\'' : '"';
    options += concat("-G ", mark, name, '=', literal, mark, '\n');
  }
  job.files.push_back({"slang.f", options + join(paths, "\n") + '\n'});
  job.results.emplace_back(kSlangReport);
  return concat("read_slang -f ", inScratch("slang.f"), '\n');
}

std::vector<Diagnostic> slangDiagnostics(const std::string& report, std::span<const size_t> checks,
                                         const VerilogDesign& design, Places& places) {
  std::vector<Diagnostic> found;
  if (report.empty()) return found;
  Sources own;
  JsonReader json(own.add("", report));
  const auto readOne = [&] {
    std::map<std::string, std::string> fields;
    json.object([&](const std::string& key, SourceLoc) {
      fields[key] = json.peek() == '"' ? json.string() : std::string(json.skip());
    });
    const SourceLoc loc = places.locate(fields["location"]);
    const std::string message = places.inUsersTerms(fields["message"]);
    const auto check = llvm::find_if(checks, [&](size_t at) {
      return design.locAt(at).file == loc.file && design.locAt(at).line == loc.line;
    });
    if (fields["severity"] == "warning") {
      if (loc.valid()) found.emplace_back(Code::YosysWarning, loc, message);
    } else if (check != checks.end() && message.starts_with("unsupported system task")) {
      found.push_back(failedCheck(design, *check));
    } else if (fields["severity"] != "note") {
      found.emplace_back(Code::YosysError, loc.valid() ? loc : design.start(), message);
    }
  };
  try {
    json.array(readOne);
  } catch (const Diagnostic&) {
    // If slang crashed, the list is cut short.
  }
  return found;
}

std::string withDeclarations(llvm::StringRef rtlil, const VerilogDesign& design) {
  std::map<const Outline::Module*, llvm::StringMap<size_t>> declarations;
  std::string out;
  std::vector<std::string> lines;
  const Outline::Module* module = nullptr;
  for (llvm::StringRef rest = rtlil; !rest.empty(); rest = rest.split('\n').second) {
    llvm::StringRef line = rest.split('\n').first;
    lines.push_back(line.str());
    // Each instance has a module of its own, called `type$path`.
    if (line.consume_front("module \\")) module = design.outline.find(line.split('$').first);
    if (line != "end") continue;
    if (module != nullptr) {
      const auto [entry, isNew] = declarations.try_emplace(module);
      if (isNew) entry->second = declarationsIn(*module, design.tokens);
      addDeclarations(lines, entry->second, design);
    }
    out += join(lines, "\n") + '\n';
    lines.clear();
  }
  return out;
}

}  // namespace fabc::verilog
