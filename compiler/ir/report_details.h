// Figures that passes leave for pictures. Their keys start with a dot, and `report.json` leaves
// them out, so they may change.
#pragma once

#include <string_view>

namespace fabc::details {

constexpr char kMark = '.';

/// In `power`: each block's dynamic power, in nW.
constexpr std::string_view kBlockPower = ".block_nw";
/// In `power`: the index of each block's instance in the list of instances.
constexpr std::string_view kBlockInstance = ".block_instance";
/// In `route`: how many wires and pins, or cells of a grid, were shared after each round.
constexpr std::string_view kOverusedByRound = ".overused_by_round";
/// In `route`: a connection for which the fabric has no path.
constexpr std::string_view kUnreachable = ".unreachable";
/// In each entry of `require`: the figure's value with its unit, and whether it is met.
constexpr std::string_view kFound = ".found";
constexpr std::string_view kMet = ".met";
/// A list of the errors that ended the run, each with `text` and the `places` that it points at.
/// With it, the design is as far as it came, and its routing or its trees may be illegal.
constexpr std::string_view kErrors = ".errors";

}  // namespace fabc::details
