// The blocks that move as one in analytic placement: carry chains and hard groups.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include "passes/place/fences.h"
#include "passes/place/flat/density_field.h"
#include "passes/place/place.h"

namespace fabc::place {

constexpr float kMomentum = 0.85F;
constexpr float kFieldStiffness = 4;

/// What pulls at a block, and how fast that changes as it moves.
struct Drive {
  Position force;
  float curvature = 0;
};

/// A chain is an upright rod of elements in the logic's field. A hard group is a point in a field
/// of its own type, until it is given a seat, which then draws it like a spring.
class RigidBodies {
 public:
  RigidBodies(const PlacementProblem& problem, const Fences& fences, CoreSize area);

  /// Gathers each body's blocks about its first.
  void shape(FlatPlacement& positions);
  /// Solves for the hard groups' fields. Returns the overlap of all resources together.
  float solve(const FlatPlacement& positions, float logicOverlap);
  /// Works out each body's next place, which `move` then gives to its blocks.
  void plan(const FlatPlacement& positions, const DensityField& logic, float repulsion,
            llvm::function_ref<Drive(BlockId)> pullOf);
  void move(FlatPlacement& positions) const;

  bool areSeated() const { return seats_.size() == problem_.graph.hardGroups().size(); }
  void chooseSeats(const FlatPlacement& positions);
  void takeSeats(FlatPlacement& positions);

 private:
  struct Body {
    std::vector<BlockId> blocks;
    float rise = 0;    // from each block to the next, in tiles
    float weight = 0;  // of a hard group: the elements that pull as hard
    Position lowest;
    Position velocity;
  };

  Position pushOnGroup(HardGroupId group, Position position) const;

  const PlacementProblem& problem_;
  const Fences& fences_;
  CoreSize area_;
  std::vector<Body> bodies_;  // the hard groups, and then the chains
  std::map<size_t, DensityField> fields_;
  std::vector<Point> seats_;
};

}  // namespace fabc::place
