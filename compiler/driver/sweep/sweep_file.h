// A sweep's TOML file, and the points that it describes.
#pragma once

#include "compiler/support/diagnostics.h"

namespace fabc::sweep {

/// The time and the memory that one point may take.
struct Limits {
  double seconds = 1800;
  uint64_t mebibytes = 4096;
};

/// One value of an axis.
struct Choice {
  std::string name;
  std::vector<std::string> arguments;  // of `fabc build`
};

struct Axis {
  std::string name;
  std::vector<Choice> choices;
};

struct Point {
  /// An index into the choices of each axis.
  std::vector<size_t> choices;
  /// The arguments of `fabc build`, which runs in the sweep's folder.
  std::vector<std::string> arguments;
};

constexpr std::string_view kSeedAxis = "seed";

struct Sweep {
  std::string name;    // of the file
  std::string folder;  // that holds the file; absolute
  /// The designs come first, and the seeds, if there are any, last.
  std::vector<Axis> axes;
  /// The product of the axes, with the last changing fastest.
  std::vector<Point> points;
  Limits limits;
  std::vector<std::string> sbatchOptions;

  /// Gives a text such as "alu, define.tracks = 40, seed = 2".
  std::string describe(const Point& point) const;
};

/// Also checks what can be checked without reading a design, for which it loads the plugins.
Sweep readSweep(const SourceFile& file, Sources& sources, Diagnostics& diagnostics);

}  // namespace fabc::sweep
