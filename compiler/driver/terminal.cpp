#include "compiler/driver/terminal.h"

#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <utility>

#include "compiler/support/text.h"

namespace fabc {
namespace {

constexpr std::string_view kClearLine = "\r\x1b[K";

Terminal::Stream streamOf(std::FILE* file) {
  return [file](std::string_view text) {
    std::fwrite(text.data(), 1, text.size(), file);
    std::fflush(file);
  };
}

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

}  // namespace

Terminal Terminal::standard() {
  return {streamOf(stdout), streamOf(stderr),
          isatty(STDERR_FILENO) != 0 && environment("TERM") != "dumb"};
}

bool Terminal::wantsColour() const { return interactive_ && environment("NO_COLOR").empty(); }

void Terminal::clearProgress() {
  if (std::exchange(progressShown_, false)) err_(kClearLine);
}

void Terminal::print(std::string_view text) {
  clearProgress();
  out_(text);
}

void Terminal::printError(std::string_view text) {
  clearProgress();
  err_(text);
}

void Terminal::showProgress(const std::string& doing) {
  constexpr double kInterval = 0.1;
  const double now = watch_.seconds();
  if (!interactive_ || now < nextProgress_) return;
  nextProgress_ = now + kInterval;
  progressShown_ = true;
  err_(concat(kClearLine, '[', fixedDecimal(now, 1), " s] ", doing));
}

}  // namespace fabc
