// The files that a point's result depends on, and their content.
#pragma once

#include <map>
#include <set>
#include <span>
#include <string>

namespace fabc::sweep {

/// A digest is sixteen hexadecimal digits.
std::string digestOf(std::string_view bytes);
/// Returns "absent" if there is no file to read.
std::string digestOfFile(const std::string& path);

/// Digests of files by their paths from one folder. Each file is read once.
class Digests {
 public:
  explicit Digests(std::string folder) : folder_(std::move(folder)) {}

  const std::string& of(const std::string& path);

 private:
  std::string folder_;
  std::map<std::string, std::string> known_;
};

/// Every path whose content or absence decides what `fabc build ARGUMENTS` makes, given the files
/// that it opened. Paths are from the current folder.
std::set<std::string> inputsOf(std::span<const std::string> arguments,
                               std::span<const std::string> opened);

}  // namespace fabc::sweep
