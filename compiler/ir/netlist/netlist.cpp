#include "compiler/ir/netlist/netlist.h"

#include <algorithm>

#include "compiler/support/text.h"

namespace fabc {
namespace {

struct Schedule {
  std::vector<CellId> order;
  std::vector<CellId> loop;
};

/// Depth-first, with a stack of its own, since chains may be a million cells deep.
Schedule schedule(const Netlist& netlist) {
  enum class State : uint8_t { New, Open, Done };
  struct Frame {
    CellId cell;
    size_t nextInput;
  };
  const IdVector<CellId, bool> live = liveCells(netlist);
  IdVector<CellId, State> state(netlist.cells.size(), State::New);
  Schedule result;
  std::vector<Frame> stack;
  for (const CellId root : netlist.cells.ids()) {
    if (state[root] != State::New || !(live[root] || netlist.cells[root].kind == CellKind::Input)) {
      continue;
    }
    state[root] = State::Open;
    stack.push_back({root, 0});
    while (!stack.empty()) {
      Frame& frame = stack.back();
      const std::span<const CellId> inputs = netlist.cells[frame.cell].combinationalInputs();
      if (frame.nextInput == inputs.size()) {
        state[frame.cell] = State::Done;
        result.order.push_back(frame.cell);
        stack.pop_back();
        continue;
      }
      const CellId input = inputs[frame.nextInput++];
      const Cell& source = netlist.cells[input];
      if ((source.isBoundary() && !source.primitive) || state[input] == State::Done) continue;
      if (state[input] == State::Open) {
        result.loop.push_back(input);
        for (; stack.back().cell != input; stack.pop_back())
          result.loop.push_back(stack.back().cell);
        return result;
      }
      state[input] = State::Open;
      stack.push_back({input, 0});
    }
  }
  return result;
}

}  // namespace

CellId Netlist::addLut(CellList inputs, TruthTable function, std::string lutName, SourceLoc loc) {
  return cells.add({.loc = loc,
                    .name = std::move(lutName),
                    .inputs = std::move(inputs),
                    .function = std::move(function)});
}

CellId Netlist::addHard(PrimitiveRef primitive, CellList inputs, std::string hardName,
                        SourceLoc loc) {
  const CellId hard = cells.add({.kind = CellKind::Hard,
                                 .loc = loc,
                                 .name = std::move(hardName),
                                 .inputs = std::move(inputs),
                                 .primitive = std::move(primitive)});
  for (int bit = 0; bit < cells[hard].primitive->outputs; ++bit) {
    cells.add({.kind = CellKind::HardOutput,
               .bit = bit,
               .loc = loc,
               .inputs = {hard},
               .primitive = cells[hard].primitive});
  }
  return hard;
}

bool Netlist::usesHardware() const {
  return std::any_of(cells.begin(), cells.end(),
                     [](const Cell& cell) {
                       return cell.isHard() || cell.load != Trigger::None ||
                              cell.syncReset != Trigger::None;
                     }) ||
         std::any_of(outputs.begin(), outputs.end(),
                     [](const OutputPort& port) { return port.role != OutputPort::Role::Plain; });
}

size_t Netlist::count(CellKind kind) const {
  return std::count_if(cells.begin(), cells.end(), [&](const Cell& c) { return c.kind == kind; });
}

int Netlist::widestLut() const {
  int widest = 0;
  for (const Cell& cell : cells) widest = std::max(widest, cell.function.inputs());
  return widest;
}

int Netlist::depth() const {
  int deepest = 0;
  for (const int level : levelsOf(*this)) deepest = std::max(deepest, level);
  return deepest;
}

std::string Netlist::displayName(CellId cell) const {
  if (cells[cell].kind == CellKind::ImplicitClock) return "(implicit clock)";
  if (const Cell& output = cells[cell]; output.isHardOutput() && output.name.empty()) {
    const HardPort& port = output.primitive->ports[output.primitive->portOfOutput(output.bit)];
    return concat(cells[output.inputs[0]].name, '.', port.name,
                  port.width > 1 ? concat('[', output.bit - port.first, ']') : "");
  }
  return cells[cell].name.empty() ? concat("(lut ", cell.index(), ')') : cells[cell].name;
}

IdVector<CellId, int> countReaders(const Netlist& netlist) {
  IdVector<CellId, int> readers(netlist.cells.size());
  for (const Cell& cell : netlist.cells) {
    for (const CellId input : cell.inputs) ++readers[input];
  }
  for (const OutputPort& port : netlist.outputs) ++readers[port.driver];
  return readers;
}

IdLists<CellId, CellId> hardOutputsOf(const Netlist& netlist) {
  return IdLists<CellId, CellId>::gather(netlist.cells.size(), [&](auto emit) {
    for (const CellId id : netlist.cells.ids()) {
      if (netlist.cells[id].isHardOutput()) emit(netlist.cells[id].inputs[0], id);
    }
  });
}

IdVector<CellId, int> levelsOf(const Netlist& netlist) {
  IdVector<CellId, int> levels(netlist.cells.size());
  for (const CellId id : netlist.cells.ids()) {
    const Cell& cell = netlist.cells[id];
    for (const CellId input : cell.combinationalInputs())
      levels[id] = std::max(levels[id], levels[input] + (cell.isLut() ? 1 : 0));
  }
  return levels;
}

void markAsGuarded(Netlist& netlist, CellId lut) {
  constexpr std::string_view kSuffix = "$guarded";
  std::string& name = netlist.cells[lut].name;
  if (name.empty() || name.ends_with(kSuffix)) return;
  auto cellName = netlist.cellNames.extract(name);
  name += kSuffix;
  if (cellName) netlist.cellNames[name] = std::move(cellName.mapped());
}

IdVector<CellId, bool> liveCells(const Netlist& netlist) {
  IdVector<CellId, bool> live(netlist.cells.size(), false);
  std::vector<CellId> pending;
  const auto reach = [&](CellId cell) {
    if (!live[cell]) pending.push_back(cell);
    live[cell] = true;
  };
  for (const OutputPort& port : netlist.outputs) reach(port.driver);
  for (const CellId id : netlist.cells.ids()) {
    if (netlist.cells[id].keep == Keep::Always) reach(id);
  }
  while (!pending.empty()) {
    const CellId cell = pending.back();
    pending.pop_back();
    for (const CellId input : netlist.cells[cell].inputs) reach(input);
  }
  return live;
}

Netlist withoutDeadCells(Netlist netlist, IdVector<CellId, CellId>* newIds) {
  const std::vector<CellId> order = schedule(netlist).order;
  IdVector<CellId, CellId> renamed(netlist.cells.size());
  IdVector<CellId, Cell> kept;
  kept.reserve(order.size());
  for (const CellId cell : order) renamed[cell] = kept.add(std::move(netlist.cells[cell]));
  for (Cell& cell : kept) {
    for (CellId& input : cell.inputs) input = renamed[input];
  }
  for (OutputPort& port : netlist.outputs) port.driver = renamed[port.driver];
  netlist.cells = std::move(kept);
  if (newIds != nullptr) *newIds = std::move(renamed);
  return netlist;
}

std::vector<CellId> findLoop(const Netlist& netlist) { return schedule(netlist).loop; }

void dropRedundantInputs(CellList& inputs, TruthTable& function) {
  // Merging two inputs can make a third one redundant, as in (a ^ a) & b.
  while (true) {
    CellList kept;
    llvm::SmallVector<int, kMaxLutSize> source(inputs.size(), -1);
    for (int i = 0; i < function.inputs(); ++i) {
      if (!function.dependsOn(i)) continue;
      source[i] = static_cast<int>(std::find(kept.begin(), kept.end(), inputs[i]) - kept.begin());
      if (source[i] == static_cast<int>(kept.size())) kept.push_back(inputs[i]);
    }
    if (kept.size() == inputs.size()) return;
    function = function.rewired(static_cast<int>(kept.size()), source);
    inputs = std::move(kept);
  }
}

}  // namespace fabc
