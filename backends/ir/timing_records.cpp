#include "backends/ir/timing_records.h"

#include "compiler/ir/saved_words.h"

namespace fabc {
namespace {

void writeRuleEnd(std::string_view keyword, const PathRule::End& end, RecordWriter& out) {
  out.line(keyword, end.any, word(saved::kRuleEdges, end.edge ? static_cast<size_t>(*end.edge) : 2),
           end.clocks);
}

}  // namespace

void writeTimingRules(const TimingRules& rules, RecordWriter& out) {
  out.lineSince(saved::kTimingVersion, "timing", rules.earlyDerate, rules.lateDerate);
  for (const DeclaredClock& clock : rules.clocks)
    out.line("clock", clock.name, clock.period, clock.rise, clock.fall, clock.master, clock.early,
             clock.late, clock.loc);
  for (const PathRule& rule : rules.rules) {
    out.line("rule", word(saved::kPathRules, rule.kind), word(saved::kChecks, rule.check),
             rule.value, rule.countsLaunches, rule.ignoresClocks, rule.loc);
    writeRuleEnd("from", rule.from, out);
    writeRuleEnd("to", rule.to, out);
  }
  for (const TimingMark& mark : std::span(rules.marks).subspan(1)) {
    out.line("timing_mark", mark.rules);
    for (const PortDelay& delay : mark.delays)
      out.line("outside", delay.clock, word(saved::kEdges, delay.edge),
               word(saved::kChecks, delay.check), delay.time);
    for (const ClockId clock : mark.defines) out.line("defines", clock);
    for (const auto& [clock, inverted] : mark.clockedBy) out.line("clocked_by", clock, inverted);
    if (mark.level) out.line("level", *mark.level);
  }
}

}  // namespace fabc
