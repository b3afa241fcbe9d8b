// What the patterns demand of a LUT that is to rest at one value whenever it may.
#pragma once

#include <optional>

#include "passes/guard/wave.h"

namespace fabc::guard {

/// Two patterns that need different outputs, and that some inputs do not tell apart.
struct Clash {
  size_t active = 0;
  size_t resting = 0;
};

/// The fewest rows and patterns on which a LUT with given inputs must leave its resting value.
struct Fit {
  std::optional<Clash> clash;  // if there is one, the other members mean nothing
  TruthTable rows;
  Wave active;
};

class Demand {
 public:
  Demand(const Wave& values, const Wave& care, bool rest);

  bool rest() const { return rest_; }
  Fit fit(const WavePins& inputs) const;
  /// The value that `guard` has whenever the LUT must be active, if it has only one.
  std::optional<bool> enablingValue(const Wave& guard) const;
  /// The fit's rows, widened to whole cubes within `plausible`, wherever that costs next to no
  /// toggles. The patterns miss rare rows, and cubes are the best guess at those.
  TruthTable generalise(const WavePins& inputs, const TruthTable& plausible) const;

 private:
  bool rest_;
  Wave mustAct_;
  Wave mustRest_;
  llvm::SmallVector<uint8_t, Wave::kWords> activeWords_;
};

}  // namespace fabc::guard
