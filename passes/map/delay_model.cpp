#include "passes/map/delay_model.h"

#include <bit>

namespace fabc::map {

DelayModel::DelayModel(const ClusterType& cluster) : DelayModel() {
  std::vector<double> delays = cluster.lutDelays;
  std::sort(delays.begin(), delays.end());
  if (delays.empty() || delays.back() <= 0) return;
  // A wire between clusters takes about as long as a LUT's slowest pin.
  const double level = delays[0] + cluster.lutOutputDelay + delays.back();
  for (size_t pin = 0; pin < pins_.size(); ++pin) {
    const double slower = delays[std::min(pin, delays.size() - 1)] - delays[0];
    pins_[pin] += static_cast<int>(kLevel * slower / level);
  }
}

int DelayModel::ofNet(float readers) {
  constexpr float kPerDoubling = 2;
  // The bits of a float rise as its logarithm does, and alike on every machine.
  constexpr float kMantissa = 1 << 23;
  const auto bits = std::bit_cast<int32_t>(std::max(readers, 1.0F)) - std::bit_cast<int32_t>(1.0F);
  return static_cast<int>(kPerDoubling * static_cast<float>(bits) / kMantissa);
}

}  // namespace fabc::map
