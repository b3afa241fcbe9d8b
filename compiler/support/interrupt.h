// Lets work that starts other programs clean up before a signal ends it.
#pragma once

#include <csignal>
#include <exception>
#include <functional>
#include <string_view>
#include <vector>

namespace fabc {

/// Thrown by the functions below, so that what was started is stopped on the way out.
class Interrupted : public std::exception {};

/// Runs `work` with `signals` put off. If one comes, it has its usual effect once `work`
/// has ended. A second one has it at once. `what` names the work in a message.
void runInterruptibly(std::string_view what, const std::vector<int>& signals,
                      const std::function<void()>& work);

void throwIfInterrupted();
/// Sleeps, unless it is interrupted.
void waitFor(double seconds);

}  // namespace fabc
