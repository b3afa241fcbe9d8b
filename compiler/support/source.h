// Input texts, and places in them.
#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

namespace fabc {

struct SourceLoc {
  uint32_t line = 0;    // from 1; 0 means no location
  uint32_t column = 0;  // in bytes, from 1
  uint16_t file = 0;
  uint16_t length = 0;

  bool valid() const { return line != 0; }
};

struct SourceFile {
  uint16_t id = 0;
  std::string name;
  std::string_view text;  // UTF-8, with no byte-order mark
  bool onDisk = false;

  SourceLoc at(size_t line, size_t column, size_t length = 1) const;
  SourceLoc start() const { return at(1, 1, 0); }
  std::string_view lineText(uint32_t line) const;
  /// Where a path that this file names leads.
  std::string resolve(std::string_view path) const;
};

/// Owns every input of one compilation. Safe to use from several threads.
class Sources {
 public:
  Sources();
  ~Sources();

  /// Maps a file, undoing gzip, UTF-16 and a byte-order mark. Errors point at `namedAt`.
  /// Only a `binary` file may hold zero bytes.
  const SourceFile& open(const std::string& path, SourceLoc namedAt = {}, bool binary = false);
  /// Opens a path that is relative to the file in which it is written.
  const SourceFile& openNamed(std::string_view path, SourceLoc namedAt) {
    return open(namedAt.valid() ? file(namedAt.file).resolve(path) : std::string(path), namedAt);
  }
  const SourceFile& add(std::string name, std::string_view text);
  /// Adds a string of another file, to be parsed by itself. Its locations are those in that file.
  const SourceFile& addExcerpt(SourceLoc start, std::string_view text);

  std::vector<std::string> names() const;
  const SourceFile& file(uint16_t id) const;
  std::vector<std::string> pathsOnDisk() const;
  /// The text of an option is added under a name such as `<--fabric>`.
  bool isOnCommandLine(SourceLoc loc) const {
    return loc.valid() && !file(loc.file).onDisk && file(loc.file).name.starts_with("<-");
  }

 private:
  struct Entry;
  const SourceFile& insert(std::unique_ptr<Entry> entry);

  mutable std::mutex mutex_;
  std::vector<std::unique_ptr<Entry>> entries_;
};

/// The extension that tells a file's format: in lower case, and from before any `.gz`.
std::string formatExtension(std::string_view path);
/// The file's name without its folder and extensions, for formats that name no model.
std::string stemOf(const SourceFile& file);

/// One spelling for each file, however it was reached.
std::string canonicalPath(const std::string& path);

/// A file's bytes as they are.
std::string readBinaryFile(const std::string& path);

}  // namespace fabc
