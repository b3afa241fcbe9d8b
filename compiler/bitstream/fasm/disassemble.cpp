#include <algorithm>

#include "compiler/bitstream/fasm/fasm.h"
#include "compiler/bitstream/features.h"

namespace fabc {
namespace {

void addFeatures(const std::string& prefix, const std::vector<Setting>& settings,
                 const Bitstream& bitstream, std::vector<std::string>& lines) {
  for (const Setting& setting : settings) {
    if (!setting.isSelect()) {
      for (uint32_t bit = 0; bit < setting.field.width; ++bit) {
        if (bitstream.bit(setting.field.offset + bit))
          lines.push_back(concat(prefix, setting.name, bit == 0 ? "" : concat('[', bit, ']')));
      }
    } else if (const uint32_t value = bitstream.read(setting.field); value > setting.choiceCount) {
      fail(Code::BadConfiguration, {}, quote(prefix + setting.name),
           " selects an input that does not exist");
    } else if (value > 0) {
      lines.push_back(concat(prefix, setting.name, '.', setting.choice(value - 1)));
    }
  }
}

}  // namespace

std::string disassemble(const Device& device, const Bitstream& bitstream) {
  const Settings settings(device);
  std::vector<std::string> lines;
  addFeatures("", settings.global(), bitstream, lines);
  for (int y = 0; y < device.floorplan.height; ++y) {
    for (int x = 0; x < device.floorplan.width; ++x) {
      const Point tile = Point::at(x, y);
      addFeatures(tileName(tile) + '.', settings.at(tile), bitstream, lines);
    }
  }
  std::sort(lines.begin(), lines.end());
  return lines.empty() ? "" : join(lines, "\n") + '\n';
}

}  // namespace fabc
