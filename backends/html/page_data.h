// What the page's script needs beside the report. Long lists are columns of whole numbers.
#pragma once

#include "compiler/ir/design.h"

namespace fabc {

class ChipMap;

/// The design must be placed. A legal routing is timed, and an illegal one has its faults shown.
void describeFabric(const Design& design, ReportNode& data);
void describeTiming(const Design& design, const ChipMap& map, ReportNode& data);
/// Terminals and nets that one of `errors` points at are marked.
void describeLayoutScene(const Design& design, const ReportNode* errors, ReportNode& data);
void describeCut(const Partition& partition, ReportNode& data);

using Column = std::vector<int64_t>;

/// Returns null if the report lacks the figure.
inline const ReportNode* figureOf(const Design& design, std::string_view section,
                                  std::string_view key) {
  const ReportNode* found = design.report.find(section);
  return found != nullptr ? found->find(key) : nullptr;
}

}  // namespace fabc
