// The pass manager.
#pragma once

#include "compiler/pipeline/pass.h"
#include "compiler/support/diagnostics.h"

namespace fabc {

class Pipeline {
 public:
  /// Checks names, options and order, so that nothing runs unless all of it can.
  Pipeline(const Registry& registry, std::span<const PassCall> calls, const Design& design);

  /// Fails, with the passes to add, unless the pipeline leaves one of `needs`.
  void require(Stages needs, std::string_view user, SourceLoc loc) const;
  bool reaches(Stages stages) const { return !(stages & stages_).empty(); }
  /// Lists as `section.key` each number that the report will have.
  std::vector<std::string> figures(const Design& design) const;

  /// Runs the passes, drops what each makes stale, and checks what each leaves.
  void run(Design& design, const Context& context) const;
  /// Runs one step as `run` does. `addDesignFigures` must follow the last step. A period that is
  /// missed does not end the run, and is left in `miss`.
  void runStep(size_t index, Design& design, const Context& context,
               std::optional<Diagnostic>& miss) const;
  const std::vector<PassCall>& calls() const { return calls_; }
  bool changesDesign(size_t index) const { return steps_[index].provides.has_value(); }

 private:
  struct Step {
    const PassInfo* pass;
    PassRunner run;
    std::optional<Stage> provides;
    Stages drops;

    /// Whether what `earlier` reported no longer holds once this has run.
    bool outdates(const Step& earlier) const;
  };

  const Registry& registry_;
  std::vector<PassCall> calls_;
  std::vector<Step> steps_;
  Stages possible_;
  Stages stages_;
};

/// Runs a legality check, and names the pass if that fails.
void blamingPass(const std::string& name, llvm::function_ref<void()> check);

}  // namespace fabc
