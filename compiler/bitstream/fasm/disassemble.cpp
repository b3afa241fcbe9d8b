#include <algorithm>

#include "compiler/bitstream/fasm/fasm.h"
#include "compiler/bitstream/features.h"

namespace fabc {
namespace {

void addFeatures(const std::string& prefix, const std::vector<Feature>& features,
                 const Bitstream& bitstream, std::vector<std::string>& lines) {
  for (const Feature& feature : features) {
    if (!feature.isSelect()) {
      for (uint32_t bit = 0; bit < feature.field.width; ++bit) {
        if (bitstream.bit(feature.field.offset + bit))
          lines.push_back(concat(prefix, feature.name, bit == 0 ? "" : concat('[', bit, ']')));
      }
    } else if (const uint32_t value = bitstream.read(feature.field); value > feature.choiceCount) {
      fail(Code::BadConfiguration, {}, quote(prefix + feature.name),
           " selects an input that does not exist");
    } else if (value > 0) {
      lines.push_back(concat(prefix, feature.name, '.', feature.choice(value - 1)));
    }
  }
}

}  // namespace

std::string disassemble(const Device& device, const Bitstream& bitstream) {
  const Features features(device);
  std::vector<std::string> lines;
  addFeatures("", features.global(), bitstream, lines);
  for (int y = 0; y < device.floorplan.height; ++y) {
    for (int x = 0; x < device.floorplan.width; ++x) {
      const Point tile = Point::at(x, y);
      addFeatures(tileName(tile) + '.', features.at(tile), bitstream, lines);
    }
  }
  std::sort(lines.begin(), lines.end());
  return lines.empty() ? "" : join(lines, "\n") + '\n';
}

}  // namespace fabc
