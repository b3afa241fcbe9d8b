#include "compiler/frontend/netlists/verilog/places.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/FileSystem.h>

#include <cstring>
#include <utility>

#include "compiler/frontend/netlists/verilog/yosys_process.h"

namespace fabc::verilog {

SourceLoc Places::locate(llvm::StringRef place) {
  // Where cells were merged, their places are listed.
  auto [path, position] = place.substr(place.rfind('|') + 1).rsplit(':');
  if (const size_t colon = path.find_last_not_of("0123456789");
      colon != llvm::StringRef::npos && path[colon] == ':') {
    position = llvm::StringRef(path.begin() + colon + 1, position.end() - path.begin() - colon - 1);
    path = path.take_front(colon);
  }
  size_t line = 0;
  size_t column = 1;
  if (position.consumeInteger(10, line) || line == 0) return {};
  if (position.consume_front(".") || position.consume_front(":"))
    position.consumeInteger(10, column);
  const SourceFile* file = fileOf(path);
  return file != nullptr ? file->at(line, std::max<size_t>(column, 1)) : SourceLoc();
}

const SourceFile* Places::fileOf(llvm::StringRef path) {
  const auto [entry, isNew] = files_.try_emplace(path);
  if (!isNew) return entry->second;
  if (const std::optional<uint16_t> id = design_.copies.fileAt(path))
    return entry->second = &sources_.file(*id);
  if (path.startswith(inScratch("")) || path.contains("share/yosys/")) return nullptr;
  const std::string outer =
      path.startswith("/") ? inUsersTerms(path) : concat(design_.folders[0], '/', path.str());
  if (llvm::sys::fs::is_regular_file(outer)) entry->second = &sources_.open(outer, {}, true);
  return entry->second;
}

std::string Places::inUsersTerms(llvm::StringRef text) const {
  std::string out;
  for (size_t at = 0; (at = text.find("/dev/fd/")) != llvm::StringRef::npos;) {
    out += text.take_front(at);
    text = text.drop_front(at);
    const std::string folder = text.substr(0, text.find('/', std::strlen("/dev/fd/"))).str();
    const llvm::StringRef name = text.substr(folder.size() + 1).take_while([](char c) {
      return llvm::isAlnum(c) || c == '.';
    });
    if (folder + '/' == inScratch("")) {
      const std::optional<uint16_t> id = design_.copies.fileAt(name);
      out += id ? sources_.file(*id).name : name.str();
      text = text.substr(folder.size() + 1 + name.size());
      continue;
    }
    size_t index = 0;
    while (index < design_.folders.size() && pathOfFolder(index) != folder) ++index;
    out += index < design_.folders.size() ? design_.folders[index] : folder;
    text = text.drop_front(folder.size());
  }
  return out + text.str();
}

void Places::openAll(llvm::StringRef makeRule) {
  std::string path;
  for (llvm::StringRef rest = makeRule; !rest.empty();) {
    if (rest.consume_front("\\ ")) {
      path += ' ';
      continue;
    }
    if (rest[0] != ' ' && rest[0] != '\n')
      path += rest[0];
    else
      fileOf(std::exchange(path, ""));
    rest = rest.drop_front();
  }
}

llvm::StringRef declaredName(llvm::StringRef module) {
  if (module.startswith("$paramod")) return module.split('\\').second.split('\\').first;
  module.consume_front("\\");
  return module;
}

}  // namespace fabc::verilog
