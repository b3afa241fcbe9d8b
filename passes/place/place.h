// The `place` pass, which gives each block a site, and the flat placer that `pack` shares.
#pragma once

#include "compiler/pipeline/pass.h"
#include "compiler/power/power_weights.h"
#include "compiler/timing/distances.h"

namespace fabc::place {

/// What a placement is made for.
struct PlacementProblem {
  const Netlist& netlist;
  const BlockGraph& graph;
  const Floorplan& floorplan;
  const DelayTable& delays;
  /// What 1% of the critical path is worth, in percent of wirelength.
  double timing = 1;
  PowerWeights weights;
};

/// Analytic placement of single elements, chains, hard blocks and pads: smooth wirelength and
/// delay, against the repulsion of an electrostatic field.
FlatPlacement placeFlat(const PlacementProblem& problem, const Context& context, double effort = 1);

/// Whether the graph's carry chains can all stand on the floorplan's clusters.
bool chainsFit(const BlockGraph& graph, const Floorplan& floorplan);

enum class PlaceStart : uint8_t { Analytic, MinCut };

struct PlaceOptions {
  double effort = 1;
  double timing = 1;
  double activity = 0;
  PlaceStart start = PlaceStart::Analytic;
};

/// Puts the clusters near where `flat` has their elements, anneals them, and then anneals single
/// elements, which changes `packing`.
Placement place(const PlacementProblem& problem, const FlatPlacement& flat, Packing& packing,
                double effort, const Context& context);

PassInfo placePass();

}  // namespace fabc::place
