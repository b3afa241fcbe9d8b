#include "passes/place/flat/rigid_bodies.h"

#include "passes/place/seats.h"

namespace fabc::place {
namespace {

Position middleOf(Point tile) { return {static_cast<float>(tile.x), static_cast<float>(tile.y)}; }

}  // namespace

RigidBodies::RigidBodies(const PlacementProblem& problem, const Fences& fences, CoreSize area)
    : problem_(problem), fences_(fences), area_(area) {
  constexpr float kElementsPerPin = 0.125F;
  const BlockGraph& graph = problem.graph;
  for (const HardGroup& group : graph.hardGroups()) {
    Body& body = bodies_.emplace_back();
    for (const BlockId block : group.blocks) {
      body.blocks.push_back(block);
      body.weight += kElementsPerPin * static_cast<float>(graph.inputs(block).size() + 1);
    }
    fields_.try_emplace(group.type, problem.floorplan, area, hardSites(group.type));
  }
  for (const ChainId chain : graph.chains().ids()) {
    bodies_.push_back({{graph.chains()[chain].begin(), graph.chains()[chain].end()},
                       1 / static_cast<float>(problem.floorplan.cluster.luts)});
  }
}

void RigidBodies::shape(FlatPlacement& positions) {
  for (Body& body : bodies_) {
    body.lowest = positions[body.blocks[0]];
    body.lowest.y -= body.rise * static_cast<float>(body.blocks.size()) / 2;
  }
  move(positions);
}

float RigidBodies::solve(const FlatPlacement& positions, float logicOverlap) {
  if (areSeated()) return logicOverlap;
  auto weight = static_cast<float>(problem_.graph.elements().size());
  float overlap = weight * logicOverlap;
  for (auto& [type, field] : fields_) {
    std::vector<Position> charges;
    float ofType = 0;
    for (const HardGroupId id : problem_.graph.hardGroups().ids()) {
      if (problem_.graph.hardGroups()[id].type != type) continue;
      charges.push_back(positions[bodies_[id.index()].blocks[0]]);
      ofType += bodies_[id.index()].weight;
    }
    overlap += ofType * field.solve(charges);
    weight += ofType;
  }
  return overlap / weight;
}

Position RigidBodies::pushOnGroup(HardGroupId group, Position position) const {
  if (!areSeated()) return fields_.at(problem_.graph.hardGroups()[group].type).push(position);
  const Position seat = middleOf(seats_[group.index()]);
  return {kFieldStiffness * (seat.x - position.x), kFieldStiffness * (seat.y - position.y)};
}

void RigidBodies::plan(const FlatPlacement& positions, const DensityField& logic, float repulsion,
                       llvm::function_ref<Drive(BlockId)> pullOf) {
  for (size_t index = 0; index < bodies_.size(); ++index) {
    Body& body = bodies_[index];
    const bool isChain = index >= problem_.graph.hardGroups().size();
    const auto count = static_cast<float>(body.blocks.size());
    Drive total;
    const auto add = [&](Position force, float scale, float curvature) {
      total = {{total.force.x + scale * force.x, total.force.y + scale * force.y},
               total.curvature + scale * curvature};
    };
    // Regions may have moved single blocks since the last step.
    Position lowest{0, -body.rise * (count - 1) / 2};
    for (const BlockId block : body.blocks) {
      lowest = {lowest.x + positions[block].x / count, lowest.y + positions[block].y / count};
      const Drive pull = pullOf(block);
      add(pull.force, 1, pull.curvature);
      if (isChain) add(logic.push(positions[block]), repulsion, kFieldStiffness);
    }
    if (!isChain)
      add(pushOnGroup(HardGroupId(index), lowest), repulsion * body.weight, kFieldStiffness);
    body.velocity = {kMomentum * body.velocity.x + total.force.x / total.curvature,
                     kMomentum * body.velocity.y + total.force.y / total.curvature};
    const float top = static_cast<float>(area_.height) + 0.5F - body.rise * (count - 1);
    body.lowest = {
        std::clamp(lowest.x + body.velocity.x, 0.5F, static_cast<float>(area_.width) + 0.5F),
        std::max(std::min(lowest.y + body.velocity.y, top), 0.5F)};
  }
}

void RigidBodies::move(FlatPlacement& positions) const {
  for (const Body& body : bodies_) {
    Position next = body.lowest;
    for (const BlockId block : body.blocks) {
      positions[block] = next;
      next.y += body.rise;
    }
  }
}

void RigidBodies::chooseSeats(const FlatPlacement& positions) {
  if (!fields_.empty())
    seats_ = seatHardGroups(problem_.graph, problem_.floorplan, positions, fences_);
}

void RigidBodies::takeSeats(FlatPlacement& positions) {
  chooseSeats(positions);
  for (size_t group = 0; group < seats_.size(); ++group) {
    for (const BlockId block : bodies_[group].blocks) positions[block] = middleOf(seats_[group]);
  }
}

}  // namespace fabc::place
