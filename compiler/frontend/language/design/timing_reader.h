// Reads a design's declared clocks, and its rules on paths.
#pragma once

#include "compiler/frontend/timing/timing_builder.h"

namespace fabc {

class TimingReader {
 public:
  TimingReader(const Scope& scope, ConstraintTargets& targets, TimingBuilder& builder)
      : scope_(scope), targets_(targets), builder_(builder) {}

  void readClock(const ast::Member& member);
  /// Whether `read` is for this member. It depends on the clocks, so those come first.
  bool takes(const ast::Member& member) const;
  void read(const ast::Member& member);

 private:
  class Fields;

  double timeOf(const ast::Expr& expr, std::string_view what, double least) const;
  std::vector<double> timesOf(const ast::Expr* expr, std::string_view what) const;
  ClockId clockOf(const ast::Expr& expr) const;
  ClockPlaces placesOf(const ast::Expr& expr, bool mustMatch);
  ClockRatio ratioOf(const Fields& fields) const;
  void addTargets(const ast::Expr& expr, bool isStart, PathTargets& end);
  void readPortDelay(const ast::Member& member);
  void readRule(const ast::Member& member);
  void readUnrelated(const ast::Member& member);

  const Scope& scope_;
  ConstraintTargets& targets_;
  TimingBuilder& builder_;
};

}  // namespace fabc
