// Turns the log of Yosys into diagnostics that point at the user's files.
#pragma once

#include <llvm/ADT/StringRef.h>

#include <map>

#include "compiler/support/diagnostics.h"

namespace fabc::parsed {

/// Yosys sees folder `i` as `/dev/fd/N`, where N is this number plus `i`.
constexpr int kFirstDescriptor = 3;

/// Puts what Yosys says into the user's terms.
class YosysLog {
 public:
  /// The first folder is the scratch one, where file `i` is `i.v`.
  YosysLog(std::span<const SourceFile* const> files, std::span<const std::string> folders,
           Sources& sources)
      : files_(files), folders_(folders), sources_(sources) {}

  /// Stops the run if Yosys failed.
  void relay(llvm::StringRef log, int status, Diagnostics& diagnostics);
  /// Makes a location from `file:line`, which `.column` or more may follow.
  SourceLoc locate(llvm::StringRef place);
  /// Makes inputs of the files in Yosys's list of what it read, so that no output replaces one.
  void openAll(llvm::StringRef makeRule);

 private:
  std::string inUsersTerms(llvm::StringRef text) const;
  /// Returns null if the file is not one of the user's.
  const SourceFile* fileOf(llvm::StringRef inner);
  SourceLoc firstMention(llvm::StringRef message) const;
  void relayLine(llvm::StringRef line, Diagnostics& diagnostics);

  std::span<const SourceFile* const> files_;
  std::span<const std::string> folders_;
  Sources& sources_;
  std::map<std::string, const SourceFile*> located_;
};

}  // namespace fabc::parsed
