// The pass manager.
#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc {

class Pipeline {
 public:
  /// Checks names, options and order, so that nothing runs unless all of it can.
  Pipeline(const Registry& registry, std::span<const PassCall> calls, const Design& design);

  /// Fails, with the passes to add, unless the pipeline brings the design as far as `stage`.
  void require(Stage stage, std::string_view user, SourceLoc loc) const;
  Stage finalStage() const { return stage_; }
  /// `section.key`, for each number that the report will have.
  std::vector<std::string> figures(const Design& design) const;

  /// Drops what each pass makes stale, and checks what it leaves.
  void run(Design& design, const Context& context) const;

 private:
  struct Step {
    const PassInfo* pass;
    PassRunner run;
  };

  const Registry& registry_;
  std::vector<Step> steps_;
  Stage stage_ = Stage::Read;
};

}  // namespace fabc
