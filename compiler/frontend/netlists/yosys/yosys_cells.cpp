#include "compiler/frontend/netlists/yosys/yosys_cells.h"

#include <llvm/ADT/StringRef.h>

#include <array>

namespace fabc {
namespace {

struct GateType {
  std::string_view name;
  std::string_view pins;
  uint64_t rows;
};

constexpr std::array kGates{
    GateType{"BUF", "AY", 0b10},       GateType{"NOT", "AY", 0b01},
    GateType{"AND", "ABY", 0b1000},    GateType{"NAND", "ABY", 0b0111},
    GateType{"OR", "ABY", 0b1110},     GateType{"NOR", "ABY", 0b0001},
    GateType{"XOR", "ABY", 0b0110},    GateType{"XNOR", "ABY", 0b1001},
    GateType{"ANDNOT", "ABY", 0b0010}, GateType{"ORNOT", "ABY", 0b1011},
    GateType{"MUX", "ABSY", 0xca},     GateType{"NMUX", "ABSY", 0x35},
    GateType{"AOI3", "ABCY", 0x07},    GateType{"OAI3", "ABCY", 0x1f},
    GateType{"AOI4", "ABCDY", 0x0777}, GateType{"OAI4", "ABCDY", 0x111f},
};

/// `flags` says what each letter of the type's suffix sets: a pin's polarity, or the reset Value.
struct FlipFlopType {
  std::string_view family;
  std::string_view flags;
  std::string_view pins;
};

constexpr std::array kFlipFlops{
    FlipFlopType{"FF", "", "DQ"},           FlipFlopType{"DFF", "C", "DCQ"},
    FlipFlopType{"DFFE", "CE", "DCEQ"},     FlipFlopType{"SDFF", "CRV", "DCRQ"},
    FlipFlopType{"SDFFE", "CRVE", "DCERQ"}, FlipFlopType{"SDFFCE", "CRVE", "DCERQ"},
    FlipFlopType{"DFF", "CRV", "DCRQ"},     FlipFlopType{"DFFE", "CRVE", "DCERQ"},
    FlipFlopType{"DFFSR", "CSR", "DCRSQ"},  FlipFlopType{"DFFSRE", "CSRE", "DCERSQ"},
};

void refuseIfUnsupported(llvm::StringRef family, std::string_view type, SourceLoc loc) {
  const auto refuse = [&](std::string_view what, std::string_view advice) {
    fail(Code::UnsupportedCell, loc, quote(type), " is ", what, ", which the fabric cannot hold; ",
         advice);
  };
  if (family.startswith("DLATCH") || family == "SR")
    refuse("a level-sensitive latch", "use a flip-flop");
  if (family.startswith("ALDFF"))
    refuse("a flip-flop with an asynchronous load", "reset it to a constant");
  if (family == "TBUF") refuse("a tri-state buffer", "use a multiplexer");
}

}  // namespace

std::optional<YosysCell> YosysCell::findFlipFlop(std::string_view family, std::string_view flags) {
  for (const FlipFlopType& type : kFlipFlops) {
    if (type.family != family || type.flags.size() != flags.size()) continue;
    YosysCell cell;
    cell.pins = type.pins;
    cell.enableGatesReset = family == "SDFFCE";
    cell.asynchronous = family.starts_with("DFF");
    for (size_t i = 0; i < flags.size(); ++i) {
      const size_t level = std::string_view(type.flags[i] == 'V' ? "01" : "NP").find(flags[i]);
      if (level == std::string_view::npos) return std::nullopt;
      if (type.flags[i] == 'C') cell.edge = level == 1 ? Edge::Rising : Edge::Falling;
      if (type.flags[i] == 'E') cell.enableLevel = level == 1;
      if (type.flags[i] == 'R') cell.resetLevel = level == 1;
      if (type.flags[i] == 'S') cell.setLevel = level == 1;
      if (type.flags[i] == 'V') cell.resetValue = level == 1;
    }
    return cell;
  }
  return std::nullopt;
}

std::optional<YosysCell> YosysCell::find(std::string_view type, SourceLoc loc) {
  llvm::StringRef name(type);
  if (!name.consume_front("$_") || !name.consume_back("_")) return std::nullopt;
  if (const GateType* gate = findNamed(kGates, name)) {
    YosysCell cell;
    cell.pins = gate->pins;
    cell.gate = TruthTable::fromRows(static_cast<int>(gate->pins.size()) - 1, gate->rows);
    return cell;
  }
  const auto [family, flags] = name.split('_');
  std::optional<YosysCell> cell = findFlipFlop(family, flags);
  if (!cell) refuseIfUnsupported(family, type, loc);
  return cell;
}

CellId YosysCell::nextState(NetlistBuilder& builder, std::span<const CellId> nets,
                            SourceLoc loc) const {
  const size_t enablePin = pins.find('E');
  const size_t resetPin = asynchronous ? std::string::npos : pins.find('R');
  if (enablePin == std::string::npos && resetPin == std::string::npos) return nets[0];
  constexpr int kWidth = 4;
  CellList inputs{nets[0], nets.back(), nets[0], nets[0]};
  const auto control = [&](int input, size_t pin, bool level, bool otherwise) {
    if (pin == std::string::npos) return TruthTable(kWidth, otherwise);
    inputs[input] = nets[pin];
    return level ? TruthTable::variable(kWidth, input) : ~TruthTable::variable(kWidth, input);
  };
  const TruthTable enable = control(2, enablePin, enableLevel, true);
  TruthTable reset = control(3, resetPin, resetLevel, false);
  if (enableGatesReset) reset &= enable;
  const TruthTable loaded =
      (enable & TruthTable::variable(kWidth, 0)) | (~enable & TruthTable::variable(kWidth, 1));
  TruthTable next = resetValue ? loaded | reset : loaded & ~reset;
  dropRedundantInputs(inputs, next);
  return builder.addLut(std::move(inputs), std::move(next), loc);
}

void YosysCell::build(NetlistBuilder& builder, std::span<const CellId> nets, InitialValue initial,
                      SourceLoc loc) const {
  if (pins.back() == 'Y') {
    builder.driveByLut(nets.back(), CellList(nets.begin(), nets.end() - 1), gate, loc);
    return;
  }
  const CellId data = nextState(builder, nets, loc);
  Cell cell{.edge = edge,
            .initial = initial,
            .loc = loc,
            .inputs = {data, pins[1] == 'C' ? nets[1] : builder.implicitClock()}};
  const auto attach = [&](char pin, Trigger& trigger, bool level) {
    if (!asynchronous || pins.find(pin) == std::string::npos) return;
    trigger = level ? Trigger::High : Trigger::Low;
    cell.inputs.push_back(nets[pins.find(pin)]);
  };
  attach('R', resetValue ? cell.preset : cell.clear, resetLevel);
  attach('S', cell.preset, setLevel);
  builder.driveByFlipFlop(nets.back(), std::move(cell));
}

}  // namespace fabc
