// The page that a picture is drawn on. It knows nothing of what is drawn.
#pragma once

#include "compiler/geometry/plane_geometry.h"

namespace fabc {

/// An `svg` element with a white ground.
std::string svgElement(double width, double height, std::string_view title, std::string_view body);
/// One line of text, which starts at a place in pixels.
std::string svgText(double x, double y, std::string_view colour, std::string_view text);

/// Turns a layout's coordinates into pixels, with y upwards. Viewers keep only about seven digits,
/// so they cannot be given the coordinates themselves. Layers stand side by side, in rows.
class Canvas {
 public:
  /// `border` is in the layout's units: half a cell around a grid.
  Canvas(const PlaneBox& box, double border, int layers);

  /// The number of pixels in one unit of the layout.
  double scale() const { return scale_; }
  double x(Vertex point, int layer) const;
  double y(Vertex point, int layer) const;
  /// Gives "x y", for an SVG path.
  std::string at(Vertex point, int layer) const;
  /// Path data for a box, with the border around it.
  std::string outline(const PlaneBox& box, int layer) const;
  /// `radius` is in pixels, and a viewer shows `title` under the pointer.
  std::string dot(Vertex point, int layer, double radius, std::string_view attributes,
                  std::string_view title) const;

  /// The size in pixels of all the layers with their margins.
  double width() const;
  double height() const;

  static std::string number(double pixels);
  static constexpr double kMargin = 24;

 private:
  PlaneBox box_;
  double border_;
  int layers_;
  int columns_ = 1;
  double scale_;
  double panelWidth_;
  double panelHeight_;
};

}  // namespace fabc
