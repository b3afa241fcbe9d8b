// Laying out Verilog modules and instances.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace fabc {

/// These delays, in ps, are for simulation only; the testbench gives the source design the same.
/// Data comes last, and at an odd time, so that it never meets a clock edge, however many
/// flip-flops the clock has come through.
constexpr int kSimulatedClockDelay = 4;
constexpr int kSimulatedResetDelay = 6;
constexpr int kSimulatedDataDelay = 17;

constexpr std::string_view kPreloadedParameter = "parameter [0:0] PRELOADED = 0";

/// A width of 0 is a scalar, which unlike a vector of one bit takes no index.
std::string inputPort(std::string_view name, size_t width = 0);
std::string outputPort(std::string_view name, size_t width = 0);

/// Gives `name[12:9]`, or `name[9]` for one bit.
std::string verilogSlice(std::string_view name, uint64_t low, uint64_t width);
/// Gives `{c, b, a}` for parts that are listed from the low end.
std::string concatenation(std::span<const std::string> parts);
/// Gives `.port(net)`. By default the net has the port's name.
std::string connect(std::string_view port, std::string_view net = {});

/// These break their lines to fit a page.
std::string statementText(std::string_view statement);
std::string wireList(std::span<const std::string> names);
std::string instanceText(std::string_view module, std::string_view name,
                         const std::vector<std::string>& connections);

/// All of a module that follows its name.
std::string moduleText(std::string_view parameters, std::span<const std::string> ports,
                       std::string_view body);

}  // namespace fabc
