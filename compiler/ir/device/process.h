// A process, as the few numbers that the transistor model needs.
#pragma once

#include <array>
#include <string_view>

namespace fabc {

/// Widths are in feature sizes, and the figures of a transistor are for each unit of its width.
struct Process {
  double feature = 0;      // nm
  double voltage = 0;      // V
  double temperature = 0;  // degrees Celsius, at which the leakage holds
  double resistance = 0;   // ohm, of an nMOS
  double pToN = 0;         // widths that give equal drive
  double nGate = 0;        // fF
  double pGate = 0;
  double nDrain = 0;
  double pDrain = 0;
  double nDrainEdge = 0;  // fF, at any width
  double pDrainEdge = 0;
  double nLeakage = 0;  // nA
  double pLeakage = 0;
  double wireCapacitance = 0;  // fF for each micrometre
  double wireResistance = 0;   // ohm for each micrometre
};

struct ProcessField {
  std::string_view name;
  double Process::*member;
  double low;
  double high;
};

/// The fields, under the names that technology files and `process` sections give them.
inline constexpr std::array<ProcessField, 15> kProcessFields{{
    {"feature_nm", &Process::feature, 1, 1e4},
    {"voltage_v", &Process::voltage, 0.01, 100},
    {"temperature_c", &Process::temperature, -273, 1000},
    {"resistance_ohm", &Process::resistance, 1, 1e6},
    {"p_to_n", &Process::pToN, 0.1, 10},
    {"n_gate_ff", &Process::nGate, 1e-4, 100},
    {"p_gate_ff", &Process::pGate, 1e-4, 100},
    {"n_drain_ff", &Process::nDrain, 0, 100},
    {"p_drain_ff", &Process::pDrain, 0, 100},
    {"n_drain_edge_ff", &Process::nDrainEdge, 0, 100},
    {"p_drain_edge_ff", &Process::pDrainEdge, 0, 100},
    {"n_leakage_na", &Process::nLeakage, 0, 1e6},
    {"p_leakage_na", &Process::pLeakage, 0, 1e6},
    {"wire_ff_per_um", &Process::wireCapacitance, 0, 100},
    {"wire_ohm_per_um", &Process::wireResistance, 0, 1e4},
}};

}  // namespace fabc
