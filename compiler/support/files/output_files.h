// Writing results whole or not at all.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace fabc {

struct OutputFile {
  std::string name;
  std::string bytes;
};

/// One run's results, to replace an earlier run's in a folder.
struct OutputSet {
  std::string folder;
  /// The last file describes the rest: its old version goes first, and its new one comes last.
  std::vector<OutputFile> files;
  /// Earlier results that would be taken for this run's if they stayed.
  std::vector<std::string> stale;
};

/// Fails unless files of these names can be put in `folder` without touching an input.
void checkOutputs(const std::string& folder, std::span<const std::string> names,
                  std::span<const std::string> inputs);

/// Writes every file aside, and only then moves them all into place, with signals held back.
/// Runs that share a folder take turns.
void commitOutputs(const OutputSet& outputs, std::span<const std::string> inputs);

}  // namespace fabc
