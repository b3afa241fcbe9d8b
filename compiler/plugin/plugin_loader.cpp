#include <dlfcn.h>
#include <link.h>

#include <cstring>

#include "compiler/plugin/plugin.h"
#include "compiler/support/diagnostics.h"

namespace fabc {
namespace {

/// The loader maps a library without looking at its length, and faults on what is missing.
bool isCutOff(std::string_view bytes) {
  ElfW(Ehdr) header{};
  if (!bytes.starts_with(ELFMAG) || bytes.size() < sizeof header) return false;
  std::memcpy(&header, bytes.data(), sizeof header);
  return header.e_shoff > bytes.size() ||
         size_t{header.e_shnum} * header.e_shentsize > bytes.size() - header.e_shoff;
}

}  // namespace

void loadPlugin(const std::string& path, SourceLoc namedAt, Registry& registry) {
  try {
    if (isCutOff(readBinaryFile(path)))
      fail(Code::BadPlugin, {}, "cannot load ", quote(path), ": the file is cut off");
  } catch (Diagnostic& error) {
    error.loc = namedAt;
    throw;
  }
  // With no slash, the loader would search the system's folders.
  void* library =
      dlopen((path.starts_with('/') ? path : "./" + path).c_str(), RTLD_NOW | RTLD_LOCAL);
  if (library == nullptr)
    fail(Code::BadPlugin, namedAt, "cannot load ", quote(path), ": ", dlerror());
  const auto entry = reinterpret_cast<const FabcPlugin* (*)()>(dlsym(library, "fabc_plugin"));
  if (entry == nullptr) {
    fail(Code::BadPlugin, namedAt, quote(path),
         " is no plugin: it lacks the entry point that `FABC_PLUGIN` defines");
  }
  addPlugin(
      [&](api::Registry& declarations) {
        const FabcPlugin* plugin = entry();
        if (plugin != nullptr && (plugin->apiVersion == 0 || plugin->apiVersion > api::kVersion)) {
          fail(Code::BadPlugin, namedAt, quote(path), " is for version ", plugin->apiVersion,
               " of the plugin API, and this fabc takes versions up to ", api::kVersion,
               "; build it again");
        }
        if (plugin == nullptr || plugin->declare == nullptr)
          fail(Code::BadPlugin, namedAt, quote(path),
               " is no plugin: its entry point gives nothing");
        plugin->declare(&declarations);
      },
      path, namedAt, registry);
}

}  // namespace fabc
