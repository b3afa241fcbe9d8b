// What simulation knows around one LUT: when its value matters, and which nets it could read.
#pragma once

#include "compiler/proof/window_prover.h"
#include "compiler/support/random.h"
#include "passes/guard/workspace.h"

namespace fabc::guard {

class Neighbourhood {
 public:
  Neighbourhood(Workspace& workspace, uint64_t seed);

  void focus(CellId lut, size_t reach);

  const Window& window() const { return window_; }
  CellId lut() const { return window_.lut(); }
  /// The patterns on which a root of the window would notice the LUT's value change.
  const Wave& care() const { return care_; }
  /// The nets that the LUT may gain as inputs, quietest first.
  const std::vector<CellId>& candidates() const { return candidates_; }
  bool isCandidate(CellId cell) const;

  /// What the LUT's net and those after it would cost more if it had this wave.
  float fanoutCost(const Wave& wave) const;
  /// Adds the prover's counterexample, and 63 patterns near it.
  void learn(const WindowProver& prover);

 private:
  /// `Upstream` cells are known not to depend on the LUT.
  enum class Mark : uint8_t { None, Member, Upstream };

  void addMember(CellId cell, Mark mark);
  void collectWindow();
  void collectSiblings();
  void rankCandidates();
  void findCare(size_t words);
  WavePins flippedInputs(CellId lut) const;

  Workspace& workspace_;
  const LutNetwork& network_;
  Window window_;
  Random random_;
  IdVector<CellId, Mark> marks_;
  std::vector<CellId> members_;  // the window, and then the siblings; each after its inputs
  std::vector<CellId> candidates_;
  std::vector<Wave> flipped_;  // the window's fan-out, with the LUT inverted
  Wave care_;
  size_t counterexamples_ = 0;
};

}  // namespace fabc::guard
