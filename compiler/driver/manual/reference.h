// The reference page, the manual page and shell completion, all from the declarations.
#pragma once

#include "compiler/pipeline/pass.h"

namespace fabc {

constexpr std::string_view kPurpose =
    "compiles a netlist onto an FPGA fabric, and proves the bitstream";
constexpr std::string_view kStatuses =
    "0 done; 1 bad input; 2 bad command line; 3 does not fit, cannot be routed or misses a "
    "requirement; 4 internal fault, a failed proof included.";

/// A sentence on what the pass or back end needs, and what it leaves or writes.
std::string contractOf(const PassInfo& pass);
std::string contractOf(const BackendInfo& backend);

/// `format` is `markdown`, `man` or `bash`.
std::string referenceAs(std::string_view format, const Registry& registry);

}  // namespace fabc
