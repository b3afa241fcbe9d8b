// Slurm, through its commands. An array is known by its name, which is chosen before it is
// submitted: its number would be lost to a kill just after.
#pragma once

#include <map>
#include <optional>

#include "compiler/driver/sweep/sweep_file.h"

namespace fabc::sweep {

struct Reply {
  bool succeeded = false;
  std::string output;
  std::string complaint;  // on one line
};

struct QueuedTask {
  std::string state;   // as Slurm spells it, such as `PENDING` or `NODE_FAIL`
  std::string reason;  // why it waits

  bool hasEnded() const;
};

/// The tasks that Slurm remembers, by the array's name and then by index.
using Queue = std::map<std::string, std::map<size_t, QueuedTask>>;

struct ArrayRequest {
  std::string name;
  /// Holds the folder of each task, named by its index.
  std::string folder;
  size_t size = 0;
  std::optional<size_t> atOnce;
};

class SlurmClient {
 public:
  /// The commands' output passes through `scratch`.
  explicit SlurmClient(std::string scratch) : scratch_(std::move(scratch)) {}

  size_t largestArray() const;
  /// The reply's output is the job's number.
  Reply submit(const ArrayRequest& array, const Sweep& sweep, const std::string& program) const;
  Reply list(std::span<const std::string> names, Queue& queue) const;
  Reply cancel(const std::string& name) const;

 private:
  Reply call(const std::vector<std::string>& command) const;

  std::string scratch_;
};

}  // namespace fabc::sweep
