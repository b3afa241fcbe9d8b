#include "compiler/driver/sweep/results/pareto_plot.h"

#include <cmath>

#include "compiler/support/text.h"

namespace fabc::sweep {
namespace {

constexpr double kWidth = 380;
constexpr double kHeight = 300;
constexpr double kLeft = 66;
constexpr double kRight = kWidth - 16;
constexpr double kTop = 10;
constexpr double kBottom = kHeight - 44;
constexpr double kRadius = 4;
constexpr double kLetterWidth = 6.4;
constexpr double kLetterHeight = 11;
constexpr size_t kLongestLabel = 14;
/// With more dots than this, only those on the front are named.
constexpr size_t kMostLabels = 30;

std::string pixels(double value) { return fixedDecimal(value, 1); }

/// From the values of one metric to pixels.
class Scale {
 public:
  Scale(const std::vector<double>& values, double from, double to) : from_(from), to_(to) {
    const auto [least, most] = std::minmax_element(values.begin(), values.end());
    const double margin = std::max((*most - *least) / 8, *most / 500);
    low_ = std::max(*least - margin, 0.0);
    high_ = *most + margin;
  }

  double at(double value) const { return from_ + (value - low_) / (high_ - low_) * (to_ - from_); }

  /// Round values, with their texts.
  std::vector<std::pair<double, std::string>> ticks() const {
    const double rough = (high_ - low_) / 6;
    const int exponent = static_cast<int>(std::floor(std::log10(rough)));
    const double power = std::pow(10, exponent);
    const double step = power * (rough > 6 * power ? 10 : (rough > 2.5 * power ? 5 : 2));
    const int decimals = std::max(step > 5 * power ? -exponent - 1 : -exponent, 0);
    std::vector<std::pair<double, std::string>> ticks;
    for (int64_t i = std::ceil(low_ / step); i * step <= high_; ++i) {
      const double value = i * step;
      ticks.emplace_back(value, step >= 1e6   ? concat(value / 1e6, 'M')
                                : step >= 1e3 ? concat(value / 1e3, 'k')
                                              : fixedDecimal(value, decimals));
    }
    return ticks;
  }

 private:
  double from_;
  double to_;
  double low_;
  double high_;
};

struct Dot {
  size_t configuration;
  double x;
  double y;
  bool isOnFront;
};

struct Box {
  double x;
  double y;
  double width;
  double height;

  bool overlaps(const Box& other) const {
    return x < other.x + other.width && other.x < x + width && y < other.y + other.height &&
           other.y < y + height;
  }
};

std::string text(double x, double y, std::string_view style, std::string_view words) {
  return concat("<text x='", pixels(x), "' y='", pixels(y), "' class='", style, "'>",
                xmlText(words), "</text>");
}

std::string titleOf(const Metric& metric) { return concat(metric.name, " (", metric.unit, ')'); }

std::string grid(const Scale& x, const Scale& y, const Metric& across, const Metric& up) {
  std::string lines;
  std::string words;
  for (const auto& [value, label] : x.ticks()) {
    lines += concat('M', pixels(x.at(value)), ' ', kTop, 'V', kBottom);
    words += text(x.at(value), kBottom + 16, "tick middle", label);
  }
  for (const auto& [value, label] : y.ticks()) {
    lines += concat('M', kLeft, ' ', pixels(y.at(value)), 'H', kRight);
    words += text(kLeft - 6, y.at(value) + 4, "tick end", label);
  }
  return concat("<path class='grid' d='", lines, "'/><path class='axes' d='M", kLeft, ' ', kTop,
                'V', kBottom, 'H', kRight, "'/>", words,
                text((kLeft + kRight) / 2, kHeight - 8, "middle", titleOf(across)),
                "<g transform='rotate(-90)'>",
                text(-(kTop + kBottom) / 2, 14, "middle", titleOf(up)), "</g>\n");
}

/// The edge of what the front beats.
std::string staircase(std::vector<Dot> dots) {
  llvm::erase_if(dots, [](const Dot& dot) { return !dot.isOnFront; });
  std::sort(dots.begin(), dots.end(), [](const Dot& a, const Dot& b) { return a.x < b.x; });
  std::string path = concat('M', pixels(dots[0].x), ' ', kTop);
  for (const Dot& dot : dots) path += concat('H', pixels(dot.x), 'V', pixels(dot.y));
  return concat("<path class='stairs' d='", path, 'H', kRight, "'/>\n");
}

/// Each configuration's choices where they are all short, and otherwise its row in the table.
std::vector<std::string> labelsOf(const Means& means) {
  std::vector<std::string> labels;
  for (const auto& choices : means.configurations) labels.push_back(join(choices, ", "));
  if (llvm::all_of(labels, [](const std::string& label) { return label.size() <= kLongestLabel; }))
    return labels;
  for (size_t i = 0; i < labels.size(); ++i) labels[i] = concat('#', i + 1);
  return labels;
}

/// A label goes on the first side of its dot that is free, and is left out if none is.
std::string labels(const Means& means, std::vector<Dot> dots) {
  if (dots.size() > kMostLabels)
    llvm::erase_if(dots, [](const Dot& dot) { return !dot.isOnFront; });
  const std::vector<std::string> names = labelsOf(means);
  std::vector<Box> taken;
  for (const Dot& dot : dots)
    taken.push_back({dot.x - kRadius, dot.y - kRadius, 2 * kRadius, 2 * kRadius});
  std::string svg;
  for (const Dot& dot : llvm::reverse(dots)) {
    const std::string& name = names[dot.configuration];
    const double width = kLetterWidth * name.size();
    const double gap = kRadius + 1;
    for (const auto& [x, y] : {std::pair(gap, -kLetterHeight - 1), std::pair(-gap - width, 1.0),
                               std::pair(gap, 1.0), std::pair(-gap - width, -kLetterHeight - 1)}) {
      const Box box{dot.x + x, dot.y + y, width, kLetterHeight};
      if (box.x < kLeft || box.x + width > kWidth ||
          llvm::any_of(taken, [&](const Box& other) { return box.overlaps(other); }))
        continue;
      taken.push_back(box);
      svg += text(box.x, box.y + kLetterHeight - 2, dot.isOnFront ? "label" : "label tick", name);
      break;
    }
  }
  return svg;
}

std::string circle(const Means& means, const Scores& scores, const Dot& dot) {
  std::string tip = concat('#', dot.configuration + 1);
  for (size_t i = 0; i < means.axes.size(); ++i)
    tip += '\n' + xmlText(concat(means.axes[i], " = ", means.configurations[dot.configuration][i]));
  for (size_t i = 0; i < kMetrics.size(); ++i) {
    if (scores[i])
      tip += concat('\n', kMetrics[i].name, ' ', scoreText(*scores[i]), ' ', kMetrics[i].unit);
  }
  return concat("<circle class='", dot.isOnFront ? "front" : "beaten", "' cx='", pixels(dot.x),
                "' cy='", pixels(dot.y), "' r='", kRadius, "'><title>", tip, "</title></circle>\n");
}

}  // namespace

std::string paretoPlot(const Means& means, const Standings& standings, size_t across, size_t up) {
  const std::vector<bool> front = standings.paretoFront(std::array{across, up});
  std::vector<Dot> dots;
  std::vector<double> xs;
  std::vector<double> ys;
  for (size_t i = 0; i < standings.scores.size(); ++i) {
    const Scores& scores = standings.scores[i];
    if (!scores[across] || !scores[up]) continue;
    dots.push_back({i, xs.emplace_back(*scores[across]), ys.emplace_back(*scores[up]), front[i]});
  }
  if (dots.empty()) return "";
  const Scale x(xs, kLeft, kRight);
  const Scale y(ys, kBottom, kTop);
  for (Dot& dot : dots) dot = {dot.configuration, x.at(dot.x), y.at(dot.y), dot.isOnFront};
  // The front is drawn last, over the rest.
  std::stable_partition(dots.begin(), dots.end(), [](const Dot& dot) { return !dot.isOnFront; });
  std::string svg = concat("<svg viewBox='0 0 ", kWidth, ' ', kHeight, "' role='img' aria-label='",
                           kMetrics[up].name, " against ", kMetrics[across].name, "'>\n",
                           grid(x, y, kMetrics[across], kMetrics[up]), staircase(dots));
  for (const Dot& dot : dots) svg += circle(means, standings.scores[dot.configuration], dot);
  return svg + labels(means, dots) + "</svg>\n";
}

}  // namespace fabc::sweep
