// Temporary.
#pragma once
#include <cstdlib>
#include <string>
inline int knob(const char* n, int d) {
  const char* v = getenv(n);
  return v ? atoi(v) : d;
}
inline std::string knobText(const char* n, const char* d) {
  const char* v = getenv(n);
  return v ? v : d;
}
