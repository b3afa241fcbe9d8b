#pragma once

#include "compiler/pipeline/pipeline.h"
#include "compiler/support/diagnostics.h"

namespace fabc {

/// A design's `require` lines, bound to the figures that its pipeline will report.
class Requirements {
 public:
  /// Fails for a figure that will not be there, and for a bound in the wrong unit.
  Requirements(const Design& design, const Pipeline& pipeline);

  /// Reports each one that is missed, and lists them all in the report.
  void check(Figure& report, Diagnostics& diagnostics) const;

 private:
  struct Bound {
    Requirement requirement;
    std::string section;
    std::string key;
    bool isFrequency;
    double limit;
  };

  std::vector<Bound> bounds_;
};

/// Whether a requirement is about the critical path.
bool concernsTiming(const Requirement& requirement);

}  // namespace fabc
