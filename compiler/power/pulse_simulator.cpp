#include "compiler/power/pulse_simulator.h"

#include <bit>
#include <cmath>

namespace fabc {
namespace {

constexpr PulseSimulator::Time kNever = PulseSimulator::Time{1} << 62;

uint32_t whole(double picoseconds) { return static_cast<uint32_t>(std::lround(picoseconds)); }

}  // namespace

PulseDelays::PulseDelays(const Parasitics& parasitics)
    : launch(parasitics.graph.size(), 0),
      transport(parasitics.graph.connections().size(), 0),
      inertia(parasitics.graph.size(), 0) {
  const BlockGraph& graph = parasitics.graph;
  const ClusterType& cluster = parasitics.floorplan.cluster;
  const double fastest = *std::min_element(cluster.lutDelays.begin(), cluster.lutDelays.end());
  for (const BlockId id : graph.blocks()) {
    const bool isElement = graph[id].isElement();
    launch[id] = whole(isElement ? cluster.clockToQ + cluster.ffOutputDelay
                                 : parasitics.floorplan.io.inputDelay +
                                       std::min(graph.constraintsOf(id).outsideDelay, 1e9F));
    inertia[id] =
        std::max(1U, whole(fastest + (graph[id].isRegistered() ? 0 : cluster.lutOutputDelay)));
    for (const ConnectionId input : graph.inputs(id))
      transport[input] = whole(parasitics.delays[input]);
    if (!isElement) continue;
    for (const ConnectionId input : graph.lutInputs(id)) update(parasitics, input);
  }
}

void PulseDelays::update(const Parasitics& parasitics, ConnectionId input) {
  const ClusterType& cluster = parasitics.floorplan.cluster;
  const double fastest = *std::min_element(cluster.lutDelays.begin(), cluster.lutDelays.end());
  const double tap =
      parasitics.taps.empty() ? 0 : parasitics.taps[input] * cluster.delayElement.step;
  transport[input] =
      whole(parasitics.delays[input] + tap + cluster.lutDelays[parasitics.pins[input]] - fastest);
}

PulseSimulator::PulseSimulator(const Parasitics& parasitics, const PulseDelays& delays)
    : graph_(parasitics.graph),
      netlist_(parasitics.netlist),
      delays_(delays),
      starts_(graph_.size(), 0),
      counts_(graph_.size(), 0) {}

void PulseSimulator::start(const Transitions& sample, uint64_t lanes) {
  sample_ = &sample;
  times_.clear();
  kept_ = pinEvents_ = 0;
  for (const BlockId id : graph_.blocks()) {
    const Block& block = graph_[id];
    if (!block.isRegistered() && block.kind != BlockKind::InputPad) continue;
    for (uint64_t left = sample.changes(block.output) & lanes; left != 0; left &= left - 1)
      times_.push_back(Time(std::countr_zero(left)) << kTimeBits | delays_.launch[id]);
    times_.push_back(kNever);
    keep(id);
  }
}

void PulseSimulator::keep(BlockId element) {
  starts_[element] = std::exchange(kept_, times_.size());
  counts_[element] = kept_ - starts_[element] - 1;
}

std::span<const PulseSimulator::Time> PulseSimulator::evaluate(BlockId element) {
  constexpr int kPinBits = 4;
  constexpr size_t kFewToggles = 16;
  const IdRange<ConnectionId> inputs = graph_.lutInputs(element);
  const CellId lut = graph_[element].lut;
  const TruthTable& table = lut.valid() ? netlist_.cells[lut].function : wire_;
  // The next event of each pin, with the pin's number in its low bits.
  std::array<Time, kMaxLutSize> next{};
  std::array<size_t, kMaxLutSize> places{};
  std::array<uint64_t, kMaxLutSize> initial{};
  const auto fetch = [&](size_t pin) {
    const Time time = times_[places[pin]++];
    next[pin] = time == kNever ? kNever : (time + delays_.transport[inputs[pin]]) << kPinBits | pin;
  };
  const auto earliest = [&] {
    Time first = kNever;
    for (size_t pin = 0; pin < inputs.size(); ++pin) first = std::min(first, next[pin]);
    return first;
  };
  for (size_t pin = 0; pin < inputs.size(); ++pin) {
    const BlockId driver = graph_[inputs[pin]].driver;
    places[pin] = starts_[driver];
    initial[pin] = sample_->before[graph_[driver].output];
    fetch(pin);
  }
  const size_t start = kept_;
  times_.resize(start);
  Time lane = kNever;
  size_t full = SIZE_MAX;
  uint32_t row = 0;
  bool value = false;
  for (Time event = earliest(); event != kNever; ++pinEvents_) {
    const Time now = event >> kPinBits;
    if (now >> kTimeBits != lane) {
      lane = now >> kTimeBits;
      if (saturated()) full = times_.size() + kFewToggles;
      row = 0;
      for (size_t pin = 0; pin < inputs.size(); ++pin) row |= ((initial[pin] >> lane) & 1) << pin;
      value = table.get(row);
    }
    const size_t pin = event % (1 << kPinBits);
    row ^= 1U << pin;
    fetch(pin);
    event = earliest();
    if (event >> kPinBits == now || table.get(row) == value) continue;
    value = !value;
    if ((times_.size() > start && times_.back() > now) || times_.size() == full)
      times_.pop_back();
    else
      times_.push_back(now + delays_.inertia[element]);
  }
  times_.push_back(kNever);
  return std::span(times_).subspan(start, times_.size() - start - 1);
}

}  // namespace fabc
