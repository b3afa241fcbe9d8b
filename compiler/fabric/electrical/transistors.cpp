#include "compiler/fabric/electrical/transistors.h"

#include <algorithm>
#include <cmath>

namespace fabc {
namespace {

constexpr double kMultiplexerWidth = 3;
/// The metal from a wire to a multiplexer's input, in feature sizes.
constexpr double kStubLength = 40;
/// An nMOS passes a 0 at its full strength, and a 1 at about a third of it.
constexpr double kPassSlowness = 2;
/// A pass transistor leaks when it is off and its ends differ.
constexpr double kPassLeakageShare = 0.25;
/// Growing with the root of the load gives a fixed rate of exchange between delay and area.
constexpr double kDriverGrowth = 0.8;
constexpr double kMemoryCellArea = 6;
constexpr double kSquareFeaturesPerArea = 70;
constexpr double kMicrometresPerNanometre = 1e-3;

double areaOf(double width) { return 0.5 + width / 2; }

}  // namespace

double Transistors::tap() const {
  return drain(kMultiplexerWidth) + wire(kStubLength * process_.feature * kMicrometresPerNanometre);
}

double Transistors::inverterInput(double width) const {
  return (process_.nGate + process_.pToN * process_.pGate) * width;
}

double Transistors::fanoutOfFour() const { return inverter(1, inverterInput(4)).delay; }

double Transistors::side(double area) const {
  return std::sqrt(area * kSquareFeaturesPerArea) * process_.feature * kMicrometresPerNanometre;
}

CircuitCost Transistors::inverter(double width, double load) const {
  const double pWidth = process_.pToN * width;
  const double drains = drain(width) + process_.pDrainEdge + process_.pDrain * pWidth;
  return {process_.resistance / width * (drains + load) * kPsPerOhmFemtofarad,
          inverterInput(width) + drains, areaOf(width) + areaOf(pWidth),
          (process_.nLeakage * width + process_.pLeakage * pWidth) / 2};
}

CircuitCost Transistors::pass(double width, double load) const {
  return {kPassSlowness * process_.resistance / width * load * kPsPerOhmFemtofarad,
          2 * drain(width), areaOf(width), kPassLeakageShare * process_.nLeakage * width};
}

CircuitCost Transistors::configuration(double bits) { return {.area = kMemoryCellArea * bits}; }

double Transistors::driverWidth(double load) const {
  return std::max(1.0, kDriverGrowth * std::sqrt(load / inverterInput(1)));
}

CircuitCost Transistors::buffer(double load) const {
  const double width = driverWidth(load);
  return inverter(std::sqrt(width), inverterInput(width)) + inverter(width, load);
}

CircuitCost Transistors::multiplexer(int inputs, double load) const {
  constexpr int kMostInOneLevel = 4;
  const double first = inputs <= kMostInOneLevel ? inputs : std::ceil(std::sqrt(inputs));
  const double second = inputs <= kMostInOneLevel ? 0 : std::ceil(inputs / first);
  const double sense = inverterInput(std::sqrt(driverWidth(load)));
  const double drains = (first + (second > 0 ? second + 1 : 0)) * drain(kMultiplexerWidth);
  CircuitCost selection = pass(kMultiplexerWidth, 0).times(inputs + second);
  selection.capacitance = drains;
  selection.delay = pass(kMultiplexerWidth, drains + sense).delay;
  if (second > 0)
    selection.delay += pass(kMultiplexerWidth, second * drain(kMultiplexerWidth) + sense).delay;
  return selection + configuration(first + second) + buffer(load);
}

}  // namespace fabc
