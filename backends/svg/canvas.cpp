#include "backends/svg/canvas.h"

#include <cmath>

#include "compiler/support/text.h"

namespace fabc {
namespace {

constexpr double kSide = 960;
constexpr double kLargestCell = 48;

}  // namespace

std::string svgElement(double width, double height, std::string_view title, std::string_view body) {
  const std::string wide = Canvas::number(std::ceil(width));
  const std::string high = Canvas::number(std::ceil(height));
  return concat("<svg xmlns='http://www.w3.org/2000/svg' width='", wide, "' height='", high,
                "' viewBox='0 0 ", wide, ' ', high,
                "' font-family='sans-serif' font-size='14'>\n<title>", xmlText(title),
                "</title>\n<rect width='100%' height='100%' fill='#fff'/>\n", body, "</svg>\n");
}

std::string svgText(double x, double y, std::string_view colour, std::string_view text) {
  return concat("<text x='", Canvas::number(x), "' y='", Canvas::number(y), "' fill='", colour,
                "'>", xmlText(text), "</text>\n");
}

Canvas::Canvas(const PlaneBox& box, double border, int layers)
    : box_(box), border_(border), layers_(layers) {
  while (columns_ * columns_ < layers) ++columns_;
  const double wide = static_cast<double>(box.high.x - box.low.x) + 2 * border;
  const double high = static_cast<double>(box.high.y - box.low.y) + 2 * border;
  scale_ = kSide / std::max({wide, high, 1.0});
  if (border > 0) scale_ = std::min(scale_, kLargestCell);
  panelWidth_ = wide * scale_ + 2 * kMargin;
  panelHeight_ = high * scale_ + 2 * kMargin;
}

double Canvas::x(Vertex point, int layer) const {
  const int column = layer % columns_;
  return column * panelWidth_ + kMargin +
         (static_cast<double>(point.x - box_.low.x) + border_) * scale_;
}

double Canvas::y(Vertex point, int layer) const {
  const int row = layer / columns_;
  return row * panelHeight_ + kMargin +
         (static_cast<double>(box_.high.y - point.y) + border_) * scale_;
}

std::string Canvas::at(Vertex point, int layer) const {
  return concat(number(x(point, layer)), ' ', number(y(point, layer)));
}

std::string Canvas::outline(const PlaneBox& box, int layer) const {
  const double border = border_ * scale_;
  const std::string left = number(x(box.low, layer) - border);
  return concat('M', left, ' ', number(y(box.low, layer) + border), 'H',
                number(x(box.high, layer) + border), 'V', number(y(box.high, layer) - border), 'H',
                left, 'Z');
}

std::string Canvas::dot(Vertex point, int layer, double radius, std::string_view attributes,
                        std::string_view title) const {
  return concat("<circle ", attributes, " cx='", number(x(point, layer)), "' cy='",
                number(y(point, layer)), "' r='", number(radius), "'><title>", xmlText(title),
                "</title></circle>\n");
}

double Canvas::width() const { return columns_ * panelWidth_; }

double Canvas::height() const {
  const int rows = (layers_ + columns_ - 1) / columns_;
  return rows * panelHeight_;
}

std::string Canvas::number(double pixels) {
  std::string text = fixedDecimal(pixels, 2);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

}  // namespace fabc
