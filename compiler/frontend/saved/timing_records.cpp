#include "compiler/frontend/saved/timing_records.h"

namespace fabc {
namespace {

/// A waveform or a latency may be the sum of a few times.
double readTime(RecordReader& in) { return in.number<double>(-4 * kLongestTime, 4 * kLongestTime); }
bool readTruth(RecordReader& in) { return in.number<int>(0, 1) != 0; }

PathRule::End readRuleEnd(RecordReader& in, std::string_view keyword, const TimingRules& rules) {
  in.expect(keyword);
  PathRule::End end{readTruth(in)};
  if (const auto edge = in.choice<size_t>(saved::kRuleEdges); edge < saved::kEdges.size())
    end.edge = static_cast<Edge>(edge);
  while (in.more()) end.clocks.push_back(in.id<ClockId>(rules.clocks.size()));
  return end;
}

TimingMark readTimingMark(RecordReader& in, const TimingRules& rules) {
  const size_t clocks = rules.clocks.size();
  TimingMark mark;
  while (in.more()) {
    const uint32_t rule = in.id<Id<PathRule>>(rules.rules.size()).index();
    if (!mark.rules.empty() && rule <= mark.rules.back())
      in.reject("the rules must be in rising order");
    mark.rules.push_back(rule);
  }
  while (in.take("outside")) {
    mark.delays.push_back({in.optionalId<ClockId>(clocks), in.choice<Edge>(saved::kEdges),
                           in.choice<TimingCheck>(saved::kChecks), readTime(in)});
  }
  while (in.take("defines")) mark.defines.push_back(in.id<ClockId>(clocks));
  while (in.take("clocked_by")) {
    const auto clock = in.id<ClockId>(clocks);
    mark.clockedBy.emplace_back(clock, readTruth(in));
  }
  if (in.take("level")) mark.level = readTruth(in);
  return mark;
}

}  // namespace

std::shared_ptr<const TimingRules> readTimingRules(RecordReader& in) {
  TimingRules rules;
  rules.earlyDerate = in.number<double>(kLeastDerate, kMostDerate);
  rules.lateDerate = in.number<double>(kLeastDerate, kMostDerate);
  while (in.take("clock")) {
    rules.clocks.add({in.name(), in.number<double>(0, kLongestTime), readTime(in), readTime(in),
                      in.optionalId<ClockId>(rules.clocks.size()), readTime(in), readTime(in),
                      in.origin()});
  }
  while (in.take("rule")) {
    PathRule rule{in.choice<PathRule::Kind>(saved::kPathRules),
                  in.choice<TimingCheck>(saved::kChecks), readTime(in), readTruth(in),
                  readTruth(in)};
    rule.loc = in.origin();
    rule.from = readRuleEnd(in, "from", rules);
    rule.to = readRuleEnd(in, "to", rules);
    rules.rules.push_back(std::move(rule));
  }
  while (in.take("timing_mark")) rules.marks.push_back(readTimingMark(in, rules));
  return std::make_shared<const TimingRules>(std::move(rules));
}

}  // namespace fabc
