// The electrostatic field that spreads elements out in analytic placement.
#pragma once

#include "compiler/ir/design.h"

namespace fabc::place {

/// Elements as charges (Lu and others, ePlace, 2015). Only charge above what a place can hold
/// repels, so a small design on a large fabric stays together with no filler cells.
class DensityField {
 public:
  /// The field covers `area`, at the core's lower left. `fill` is the share of each cluster that
  /// should be used.
  DensityField(const Floorplan& floorplan, CoreSize area, size_t elements, float fill);
  /// A field for the hard groups of one type, each of which is a unit of charge.
  DensityField(const Floorplan& floorplan, CoreSize area, SiteTypeId type);

  /// Solves for the field of `elements`, and returns the share of them that does not fit.
  float solve(std::span<const Position> elements);
  /// The displacement, in tiles, that would even the density out if all elements followed it.
  Position push(Position position) const;

 private:
  /// Row-major, with rows padded to whole vectors.
  struct Matrix {
    Matrix() = default;
    Matrix(int rowCount, int columnCount);
    float& at(int row, int column) { return values[static_cast<size_t>(row) * stride + column]; }

    int rows = 0;
    int columns = 0;
    int stride = 0;
    std::vector<float> values;
  };

  struct Axis {
    Axis(int tiles, float binsPerTile);
    /// The bin at or before a coordinate, and how far past its centre that is.
    std::pair<int, float> locate(float coordinate) const;

    int bins;
    float scale;     // bins per tile
    Matrix forward;  // the orthonormal cosine transform
    Matrix backward;
    std::vector<float> eigenvalues;  // of the second difference, per tile squared
  };

  DensityField(CoreSize core, float binsPerTile);
  void setCapacity(float capacity);
  void deposit(Position position, Matrix& charge) const;
  static void multiply(const Matrix& left, const Matrix& right, Matrix& product);
  void findPotential();
  void findField();

  Axis x_;
  Axis y_;
  float binCapacity_ = 0;
  Matrix grid_;  // the charge, and then the potential
  Matrix scratch_;
  Matrix gain_;
  Matrix holes_;  // the charge that fills the room which a bin lacks
  std::vector<Position> field_;
};

}  // namespace fabc::place
