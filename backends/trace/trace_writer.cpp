#include "backends/trace/trace_writer.h"

#include "compiler/support/formats/json.h"

namespace fabc {
namespace {

std::string traceText(const Design& design) {
  constexpr double kMicroseconds = 1e6;
  std::vector<std::string> events;
  for (const TimeSpan& span : design.trace) {
    events.push_back(concat(R"(  {"name": )", jsonString(span.name),
                            R"(, "ph": "X", "pid": 1, "tid": 1, "ts": )",
                            fixedDecimal(span.start * kMicroseconds, 3), R"(, "dur": )",
                            fixedDecimal(span.length * kMicroseconds, 3), '}'));
  }
  return concat("{\"traceEvents\": [\n", join(events, ",\n"), "\n]}\n");
}

}  // namespace

BackendInfo traceBackend() {
  return BackendBuilder({.name = "trace",
                         .summary = "where the time went, for Perfetto or chrome://tracing",
                         .needs = kAnyInput,
                         .files = {"trace.json"}})
      .emitText(traceText);
}

}  // namespace fabc
