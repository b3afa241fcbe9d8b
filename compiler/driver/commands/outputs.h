// Running the back ends, and putting their files in place.
#pragma once

#include "compiler/driver/commands/commands.h"
#include "compiler/pipeline/flows/edit.h"
#include "compiler/pipeline/pipeline.h"

namespace fabc {

/// The files that an earlier run left in the folder and that `outputs` do not replace. Only names
/// that a back end writes count, whatever the old report says. A bitstream counts even if no report
/// lists it, since a killed run may have left it.
std::vector<std::string> staleFiles(const OutputSet& outputs, const Registry& registry);

class Outputs {
 public:
  /// Chooses the default back ends and those of `calls`. Fails unless the pipeline leaves what they
  /// need, and the folder can take their files.
  Outputs(const PassList& calls, const Pipeline& pipeline, std::string folder,
          const Invocation& invocation);

  /// Completes the report, which is written last.
  void write(Design& design, const Stopwatch& watch) const;
  /// If the design is infeasible, writes the page if that was asked for, and the figures if it
  /// `isWhole` and only misses what it requires. The results of an earlier build stay.
  void writeFailure(Design& design, const Stopwatch& watch, bool isWhole) const;

 private:
  struct Chosen {
    const BackendInfo* info;
    Emitter emit;
  };

  void describeRun(Design& design) const;

  std::string folder_;
  const Invocation& invocation_;
  std::vector<Chosen> backends_;
};

}  // namespace fabc
