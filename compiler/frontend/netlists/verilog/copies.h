// The copies of the user's files that Yosys reads. They are plain UTF-8 under plain names, and
// whatever is edited in them, each line keeps its number.
#pragma once

#include <map>
#include <optional>

#include "compiler/frontend/netlists/verilog/tokens.h"
#include "compiler/support/files/output_files.h"
#include "compiler/support/source.h"

namespace fabc::verilog {

/// Yosys has two readers: `read_verilog` and `read_slang`.
enum class Reader : uint8_t { Verilog, Slang };

class Copies {
 public:
  explicit Copies(const Sources& sources) : sources_(sources) {}

  static std::string nameOf(uint16_t file);
  /// The id of the file whose copy is at `path`, if it is one.
  std::optional<uint16_t> fileAt(llvm::StringRef path) const;

  void add(const SourceFile& file) { copies_.try_emplace(file.id); }
  /// Puts `text` in place of the tokens from `first` to `last`, for one reader or for both.
  void replace(const Token& first, const Token& last, std::string text,
               std::optional<Reader> only = std::nullopt);
  /// A second insertion at the same place replaces the first.
  void insertBefore(const Token& token, std::string text);
  void insertAfter(const Token& token, std::string text);
  std::vector<OutputFile> files(Reader reader) const;

  const SourceFile& fileOf(const Token& token) const { return sources_.file(token.file); }
  SourceLoc locOf(const Token& token) const;

 private:
  struct Edit {
    const char* end = nullptr;
    std::string text;
    std::optional<Reader> only;
  };
  struct Copy {
    std::map<const char*, Edit> edits;  // by where they start
    mutable std::vector<const char*> lineStarts;
  };

  const Sources& sources_;
  std::map<uint16_t, Copy> copies_;
};

}  // namespace fabc::verilog
