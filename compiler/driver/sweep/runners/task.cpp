#include "compiler/driver/sweep/runners/task.h"

#include <llvm/ADT/StringExtras.h>

#include "compiler/driver/sweep/state_files.h"
#include "compiler/support/files/output_files.h"

namespace fabc::sweep {
namespace {

// A queued task may be run by a later fabc.
constexpr std::string_view kTaskFormat = "fabc task 1";
constexpr size_t kFixedFields = 5;

}  // namespace

// Not JSON, since paths are bytes.
std::string Task::bytes() const {
  std::string text = concat(kTaskFormat, '\0', sweepFolder, '\0', store, '\0', limits.seconds, '\0',
                            limits.mebibytes, '\0');
  for (const std::string& argument : arguments) text += argument + '\0';
  return text;
}

void TaskFolder::writeTask(const Task& task) const {
  commitOutputs({path_, {{"task", task.bytes()}}}, {});
}

std::string TaskFolder::taskBytes() const { return contentOf(path_ + "/task"); }

Task TaskFolder::task() const {
  const std::vector<std::string> fields = zeroEndedTexts(taskBytes());
  Task task;
  if (fields.size() <= kFixedFields || fields[0] != kTaskFormat ||
      !llvm::to_float(fields[3], task.limits.seconds) ||
      !llvm::to_integer(fields[4], task.limits.mebibytes))
    fail(Code::UnknownFormat, {}, quote(path_), " holds no task that this fabc can run");
  task.sweepFolder = fields[1];
  task.store = fields[2];
  task.arguments.assign(fields.begin() + kFixedFields, fields.end());
  return task;
}

void TaskFolder::writeResult(const PointResult& result) const {
  commitOutputs({path_, {{"result.json", resultJson(result)}}}, {});
}

std::string TaskFolder::lastWords() const {
  constexpr size_t kLongest = 300;
  const std::string log = contentOf(logPath());
  llvm::SmallVector<llvm::StringRef> lines;
  llvm::SplitString(log, lines, "\n");
  if (lines.empty()) return "";
  auto* const error = llvm::find_if(lines, [](llvm::StringRef l) { return l.contains("error"); });
  return ": " + (error != lines.end() ? *error : lines.back()).take_front(kLongest).str();
}

}  // namespace fabc::sweep
