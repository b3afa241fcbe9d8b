// What the parts may weigh, and how to meet that when the vertices' weights are awkward.
#pragma once

#include "passes/partition/partition.h"

namespace fabc::partition {

/// Gives bounds within twice `percent` of the average, so that 2% lets each of two parts hold 48 to
/// 52%. Where that leaves out a whole number next to the average, it is let in if it is within
/// `percent` of the total. Fails, at `loc`, if `parts` whole numbers in the range cannot add up to
/// `total`.
WeightRange evenBounds(int64_t total, int parts, double percent, SourceLoc loc);

/// The problem's bounds, with each part's least raised to what is fixed in it. Fails if a single
/// vertex, or the fixed ones, already rule them out.
std::vector<WeightRange> workingBounds(const PartitionProblem& problem);

/// Changes `partOf`, little if it can, until the parts meet the bounds. It heeds only weights.
/// Fails if that is impossible, or if its search is too long, and says which.
void meetBounds(const PartitionProblem& problem, VertexParts& partOf);

}  // namespace fabc::partition
