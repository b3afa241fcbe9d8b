// The circuits of a fabric, sized and priced from a process. Every kind of fabric uses these and no
// others. docs/internals/power-model.md gives the reasons for the sizes.
#pragma once

#include "compiler/ir/device/process.h"

namespace fabc {

constexpr double kPsPerOhmFemtofarad = 1e-3;

struct CircuitCost {
  double delay = 0;        // ps
  double capacitance = 0;  // fF that a toggle switches inside it; its load is not counted
  double area = 0;         // in the areas of the smallest transistor
  double leakage = 0;      // nA

  CircuitCost operator+(const CircuitCost& other) const {
    return {delay + other.delay, capacitance + other.capacitance, area + other.area,
            leakage + other.leakage};
  }
  /// The area and the leakage of `count` such circuits.
  CircuitCost times(double count) const { return {0, 0, area * count, leakage * count}; }
};

class Transistors {
 public:
  explicit Transistors(const Process& process) : process_(process) {}

  /// The load of a multiplexer's input on its source, whether on or off.
  double tap() const;
  double gate(double width) const { return process_.nGate * width; }
  double drain(double width) const { return process_.nDrainEdge + process_.nDrain * width; }
  double inverterInput(double width) const;
  /// The delay of an inverter that drives four like it.
  double fanoutOfFour() const;
  /// The side, in micrometres, of a square of this area.
  double side(double area) const;
  double wire(double micrometres) const { return process_.wireCapacitance * micrometres; }

  /// An inverter, whose delay is that of driving `load`.
  CircuitCost inverter(double width, double load) const;
  /// A pass transistor that drives `load`. Its capacitance is that of its two ends.
  CircuitCost pass(double width, double load) const;
  static CircuitCost configuration(double bits);
  /// The width of the last stage of `buffer`.
  double driverWidth(double load) const;
  CircuitCost buffer(double load) const;
  /// Two levels of pass transistors, their configuration, and a buffer.
  CircuitCost multiplexer(int inputs, double load) const;

 private:
  Process process_;
};

}  // namespace fabc
