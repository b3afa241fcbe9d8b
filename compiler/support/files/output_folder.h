// The protocol by which one run's files replace another's. docs/reference/formats.md says what it
// promises.
#pragma once

#include "compiler/support/files/output_files.h"

namespace fabc {

/// A folder that no other run writes to while this object lives. It is for a run whose `OutputSet`
/// depends on what the folder holds; other runs use `commitOutputs`.
class OutputFolder {
 public:
  /// Makes the folder, waits for its turn, and finishes or undoes what a killed run was doing.
  explicit OutputFolder(std::string path);
  OutputFolder(const OutputFolder&) = delete;
  OutputFolder& operator=(const OutputFolder&) = delete;
  ~OutputFolder();

  void commit(const OutputSet& outputs, std::span<const std::string> inputs) const;

 private:
  std::string path_;
  int lock_ = -1;
};

}  // namespace fabc
