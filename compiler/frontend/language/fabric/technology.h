// Reads technology files.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "compiler/ir/device/process.h"
#include "compiler/support/source.h"

namespace fabc {

constexpr double kLargestQuantity = 1e6;

/// A technology file: a process, and perhaps tables of published delays and loads.
class Technology {
 public:
  explicit Technology(const SourceFile& toml);

  const Process& process() const { return process_; }
  bool hasTables() const { return !tables_.empty(); }
  /// Finds a value by table and key: "cluster.setup_ps", or "lut.pins_ps.0" for a list's item.
  std::optional<double> find(const std::string& key) const;

 private:
  Process process_;
  std::map<std::string, double> tables_;
};

}  // namespace fabc
