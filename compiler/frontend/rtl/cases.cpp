// Turns the nested cases of a process into selections. Pragmas such as `parallel_case` are left
// aside, as a simulator leaves them.
#include <llvm/ADT/DenseMap.h>

#include <map>

#include "compiler/frontend/rtl/decisions.h"
#include "compiler/frontend/rtl/module.h"

namespace fabc::rtl {
namespace {

/// Bits that the same statements assign form a group, which is then treated as one word.
class CaseTranslator {
 public:
  explicit CaseTranslator(Body& body) : body_(body) {}

  void run(const Process::Case& root) {
    splitGroups(root);
    std::map<uint32_t, uint32_t> numbers;
    for (const Bit bit : assigned_) {
      Member& member = members_[bit];
      const auto [entry, isNew] = numbers.try_emplace(member.group, groups_.size());
      if (isNew) groups_.emplace_back();
      member = {entry->second, static_cast<uint32_t>(groups_[entry->second].size())};
      groups_[entry->second].push_back(bit);
    }
    for (const Signal& group : groups_) current_.emplace_back(group.size(), kAny);
    for (auto& [group, value] : effectOf(root))
      body_.assignments.push_back({groups_[group], std::move(value)});
  }

 private:
  struct Member {
    uint32_t group = 0;
    uint32_t position = 0;
  };
  /// The value of each group that a case assigns.
  using Effect = std::map<uint32_t, Signal>;

  void splitGroups(const Process::Case& within) {
    for (const Assignment& assignment : within.assignments) {
      llvm::SmallDenseMap<uint32_t, uint32_t> renumbered;
      for (const Bit bit : assignment.to) {
        const auto [member, isNew] = members_.try_emplace(bit);
        if (isNew) assigned_.push_back(bit);
        const auto [entry, isFirst] = renumbered.try_emplace(member->second.group, groupCount_);
        groupCount_ += isFirst ? 1 : 0;
        member->second.group = entry->second;
      }
    }
    for (const Process::Switch& choice : within.switches) {
      for (const Process::Case& arm : choice.cases) splitGroups(arm);
    }
  }

  /// Leaves `current_` as it found it.
  Effect effectOf(const Process::Case& within) {
    Effect before;
    for (const Assignment& assignment : within.assignments) {
      for (size_t i = 0; i < assignment.to.size(); ++i) {
        const auto [group, position] = members_[assignment.to[i]];
        before.try_emplace(group, current_[group]);
        current_[group][position] = assignment.from[i];
      }
    }
    for (const Process::Switch& choice : within.switches) {
      for (auto& [group, value] : effectOf(choice)) {
        before.try_emplace(group, current_[group]);
        current_[group] = std::move(value);
      }
    }
    for (auto& [group, value] : before) std::swap(value, current_[group]);
    return before;
  }

  Effect effectOf(const Process::Switch& choice) {
    Decision decision{choice.selector};
    std::vector<Effect> effects;
    for (const Process::Case& arm : choice.cases) {
      effects.push_back(effectOf(arm));
      if (arm.patterns.empty()) break;
      decision.arms.push_back(arm.patterns);
    }
    effects.resize(decision.arms.size() + 1);
    // A default that cannot be reached must not look like a latch.
    if (const std::optional<DecisionTable> table = tableOf(decision)) {
      decision.arms.resize(*std::max_element(table->armOfRow.begin(), table->armOfRow.end()));
      effects.resize(decision.arms.size() + 1);
    }
    const auto number = static_cast<uint32_t>(body_.decisions.size());
    body_.decisions.push_back(std::move(decision));
    Effect merged;
    for (const Effect& effect : effects) {
      for (const auto& [group, value] : effect) {
        if (!merged.contains(group)) merged[group] = select(group, effects, number, choice.loc);
      }
    }
    return merged;
  }

  Signal select(uint32_t group, const std::vector<Effect>& effects, uint32_t decision,
                SourceLoc loc) {
    Op op{.kind = OpKind::Select, .loc = loc, .detail = decision};
    Signal only(groups_[group].size(), kAny);
    bool differ = false;
    for (const Effect& effect : effects) {
      const auto found = effect.find(group);
      const Signal& value =
          op.in.emplace_back(found != effect.end() ? found->second : current_[group]);
      if (isAll(value, kAny)) continue;
      differ = differ || (value != only && !isAll(only, kAny));
      only = value;
    }
    return differ ? body_.add(std::move(op), only.size()) : only;
  }

  Body& body_;
  llvm::DenseMap<Bit, Member> members_;
  Signal assigned_;
  uint32_t groupCount_ = 1;
  std::vector<Signal> groups_;
  std::vector<Signal> current_;
};

}  // namespace

void translateCases(const Process& process, Body& body) { CaseTranslator(body).run(process.root); }

}  // namespace fabc::rtl
