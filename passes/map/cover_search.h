// Looks longer for a good cover, among cuts that were already found.
#pragma once

#include "passes/map/cut_mapper.h"
#include "passes/map/delay_model.h"

namespace fabc::map {

/// Gives what `chooseCuts` does.
NodeLeaves searchCover(const CoverTask& task, const CutChoices& choices, const DelayModel& delays);

}  // namespace fabc::map
