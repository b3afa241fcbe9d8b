// The report as `report.json`, and as a summary for the terminal.
#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc {

enum class JsonLayout : uint8_t { Indented, Compact };

std::string reportJson(const ReportNode& report, JsonLayout layout = JsonLayout::Indented);
/// The few lines that the terminal gets.
std::string summaryText(const ReportNode& report, std::string_view folder);
/// The files that the report in `folder` lists, if there is one.
std::vector<std::string> filesOfReportIn(const std::string& folder);

BackendInfo reportBackend();

}  // namespace fabc
