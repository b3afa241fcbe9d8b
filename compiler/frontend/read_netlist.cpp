#include "compiler/frontend/read_netlist.h"

#include <llvm/Support/Path.h>

#include "compiler/frontend/blif/model.h"

namespace fabc {

std::string formatExtension(std::string_view path) {
  const std::string lower = llvm::StringRef(path).lower();
  llvm::StringRef name(lower);
  name.consume_back(".gz");
  return llvm::sys::path::extension(name).str();
}

Netlist readBlif(const SourceFile& file, Sources& sources, Diagnostics& diagnostics) {
  return blif::flatten(blif::parse(file, sources, diagnostics), diagnostics);
}

Netlist readNetlist(const std::string& path, SourceLoc namedAt, Sources& sources,
                    Diagnostics& diagnostics) {
  const SourceFile& file = sources.open(path, namedAt);
  const std::string extension = formatExtension(path);
  if (extension != ".blif" && extension != ".eblif") {
    fail(Code::UnknownFormat, namedAt, "cannot tell the format of ", quote(path),
         "; expected a name that ends in `.fab`, `.blif` or `.eblif`");
  }
  return readBlif(file, sources, diagnostics);
}

}  // namespace fabc
