// What became of one point, and the file that keeps it.
#pragma once

#include <map>
#include <optional>

#include "compiler/driver/sweep/sweep_file.h"

namespace fabc::sweep {

/// These are the statuses. A point that fails with a diagnostic has its code instead.
namespace status {
constexpr std::string_view kOk = "ok";
constexpr std::string_view kTimeLimit = "time-limit";
constexpr std::string_view kMemoryLimit = "memory-limit";
constexpr std::string_view kCrashed = "crashed";
constexpr std::string_view kCancelled = "cancelled";
constexpr std::string_view kLost = "lost";
}  // namespace status

/// The text of each number and Boolean in a report, by `section.key`.
using Figures = std::map<std::string, std::string>;

struct PointResult {
  std::string status;
  std::string reason;
  Figures figures;
  /// The version and the digest of the fabc that made it; empty if none did.
  std::string program;
  std::vector<std::string> arguments;
  /// The digest of each input file, by its path from the sweep's folder.
  std::map<std::string, std::string> inputs;
  Limits limits;

  bool isOk() const { return status == status::kOk; }
  /// Returns nothing unless the figure is a number.
  std::optional<double> number(const std::string& figure) const;
};

std::string resultJson(const PointResult& result);
/// Returns nothing for a file that is missing, damaged or of another format.
std::optional<PointResult> readResult(const std::string& path);

Figures figuresOfReport(const SourceFile& report);

}  // namespace fabc::sweep
