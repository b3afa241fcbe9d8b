// The fabrics that fabc's own generators make, behind the interface that passes use.
#pragma once

#include <mutex>

#include "compiler/fabric/generate/fabric_spec.h"

namespace fabc {

class GeneratedFabric final : public Fabric {
 public:
  explicit GeneratedFabric(FabricSpec spec) : Fabric(spec), spec_(std::move(spec)) {}

  const FabricSpec& spec() const { return spec_; }

  CoreSize smallestCore() const override;
  Floorplan floorplan(CoreSize core) const override;
  std::optional<Floorplan> smallestFor(const Demand& demand) const override;
  Floorplan sketchFor(const Demand& demand) const override;
  WidthRange widths(const Floorplan& plan) const override;
  Device device(const Floorplan& plan, int width) const override;
  const Device& sample() const override;
  std::string text() const override;
  std::string frozenText(const Device& made) const override;

 private:
  /// Whether a square with no holes has the sites.
  bool mayMeet(const Demand& demand, int side) const;
  /// The side of the smallest square with no holes that meets the demand.
  int sideFor(const Demand& demand) const;

  FabricSpec spec_;
  mutable std::once_flag sampled_;
  mutable Device sample_;
};

}  // namespace fabc
