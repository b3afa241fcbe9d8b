#include "compiler/driver/sweep/results/result_store.h"

#include "compiler/driver/sweep/state_files.h"
#include "compiler/support/files/output_files.h"

namespace fabc::sweep {
namespace {

std::string folderFor(const std::string& store, const std::string& program,
                      std::span<const std::string> arguments) {
  return concat(store, '/', digestOf(concat(program, '\0', join(arguments, {"\0", 1}))));
}

}  // namespace

void storeResult(const std::string& store, const PointResult& result) {
  std::string inputs;
  for (const auto& [path, digest] : result.inputs) inputs += concat(path, '\0', digest, '\0');
  commitOutputs({folderFor(store, result.program, result.arguments),
                 {{digestOf(inputs) + ".json", resultJson(result)}}},
                {});
}

std::optional<PointResult> ResultFinder::find(const Point& point) {
  std::optional<PointResult> stopped;
  for (const std::string& path : pathsIn(folderFor(store_, program_, point.arguments))) {
    std::optional<PointResult> result = readResult(path);
    if (!result || result->arguments != point.arguments || !isCurrent(*result)) continue;
    const bool outOfTime = result->status == status::kTimeLimit;
    if (!outOfTime && result->status != status::kMemoryLimit) return result;
    // It had not read all its inputs, so a whole result may lie beside it.
    if (outOfTime ? limits_.seconds <= result->limits.seconds
                  : limits_.mebibytes <= result->limits.mebibytes)
      stopped = std::move(result);
  }
  return stopped;
}

bool ResultFinder::isCurrent(const PointResult& result) {
  return result.program == program_ && llvm::all_of(result.inputs, [&](const auto& input) {
           return digests_.of(input.first) == input.second;
         });
}

}  // namespace fabc::sweep
