// Lists of files and options, as simulators take them with `-f`.
#pragma once

#include "compiler/frontend/netlists/read_netlist.h"

namespace fabc::verilog {

/// Puts what each list says in its place. What the request itself says wins over a list.
NetlistFiles expandLists(const NetlistFiles& request, Sources& sources, Diagnostics& diagnostics);

}  // namespace fabc::verilog
