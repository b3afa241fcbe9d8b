// Lets a sweep clean up before Ctrl-C or SIGTERM ends it.
#pragma once

#include <exception>
#include <functional>

namespace fabc::sweep {

/// Thrown by `waitFor`, so that what was started is stopped on the way out.
class Interrupted : public std::exception {};

/// Runs `work` with Ctrl-C and SIGTERM put off. If one comes, it has its usual effect once `work`
/// has ended. A second one has it at once.
void runInterruptibly(const std::function<void()>& work);

void throwIfInterrupted();
/// Sleeps, unless it is interrupted.
void waitFor(double seconds);

}  // namespace fabc::sweep
