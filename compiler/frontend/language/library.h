// The files of the standard library, which are built into the program.
#pragma once

#include <span>
#include <string_view>

namespace fabc {

/// A file `stdlib/<module>/<name>.*`, embedded at build time. It defines `name` and nothing else,
/// so it is read only when that name is used.
struct LibraryFile {
  std::string_view module;
  std::string_view name;
  std::string_view extension;
  std::string_view text;
};

std::span<const LibraryFile> libraryFiles();

}  // namespace fabc
