#include "compiler/frontend/netlists/read_netlist.h"

#include "compiler/frontend/netlists/formats.h"

namespace fabc {

bool isVerilog(std::string_view path) {
  return formatExtension(path) == ".v" || formatExtension(path) == ".sv";
}

Netlist readBlif(const SourceFile& file, Sources& sources, Diagnostics& diagnostics) {
  return parsed::flatten(parsed::parseBlif(file, sources, diagnostics), diagnostics);
}

namespace {

parsed::Models parse(const NetlistFiles& files, Sources& sources, Diagnostics& diagnostics) {
  if (llvm::all_of(files.paths, isVerilog)) {
    std::vector<const SourceFile*> opened;
    for (const std::string& path : files.paths) opened.push_back(&sources.open(path, files.loc));
    return parsed::parseVerilog(opened, {files.top, files.includeFolders, files.defines, files.loc},
                                sources, diagnostics);
  }
  if (files.paths.size() > 1 || !files.defines.empty()) {
    fail(files.loc.valid() ? Code::WrongType : Code::Usage, files.loc,
         "only Verilog can come in several files, or take defines");
  }
  const std::string extension = formatExtension(files.paths[0]);
  const bool aiger = extension == ".aig" || extension == ".aag";
  const SourceFile& file = sources.open(files.paths[0], files.loc, aiger);
  if (aiger) return parsed::parseAiger(file);
  if (extension == ".blif" || extension == ".eblif")
    return parsed::parseBlif(file, sources, diagnostics);
  if (extension == ".bench") return parsed::parseBench(file, diagnostics);
  if (extension == ".json") return parsed::parseYosysJson(file, !files.top.empty());
  fail(Code::UnknownFormat, files.loc, "cannot tell the format of ", quote(file.name),
       "; expected a name that ends in ", files.loc.valid() ? "" : ".fab, .fir, .stp, ",
       ".blif, .eblif, .v, .sv, .json, .bench, .aig, .aag or .hgr");
}

}  // namespace

Netlist readNetlist(const NetlistFiles& files, Sources& sources, Diagnostics& diagnostics) {
  const parsed::Models models = parse(files, sources, diagnostics);
  if (files.top.empty()) return parsed::flatten(models, diagnostics);
  std::vector<std::string> names;
  for (const parsed::Model& model : models) {
    if (model.name.text == files.top) return parsed::flatten(models, diagnostics, names.size());
    names.emplace_back(model.name.text);
  }
  fail(Code::UnknownName, files.loc, "there is no module ", quote(files.top),
       suggestOrList(files.top, names));
}

}  // namespace fabc
