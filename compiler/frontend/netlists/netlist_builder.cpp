#include "compiler/frontend/netlists/netlist_builder.h"

#include <algorithm>

#include "compiler/support/graph/graph.h"

namespace fabc {
namespace {

bool hasRepeats(const CellList& inputs) {
  return llvm::any_of(inputs, [&](CellId input) { return llvm::count(inputs, input) > 1; });
}

constexpr size_t kMostLoopsShown = 10;
constexpr size_t kMostLoopNetsShown = 100;

/// One loop from each tangle of live LUTs that all depend on one another.
std::vector<std::vector<CellId>> findLoops(const Netlist& netlist) {
  const std::vector<CellId> first = findLoop(netlist);
  if (first.empty()) return {};
  const IdVector<CellId, bool> live = liveCells(netlist);
  std::vector<std::vector<CellId>> loops;
  for (const auto& cycle :
       graph::cyclesOf(graph::digraphOf(netlist.cells, &Cell::combinationalInputs))) {
    if (live[CellId(cycle[0])]) loops.emplace_back(cycle.begin(), cycle.end());
  }
  return loops.size() == 1 ? std::vector(1, first) : loops;
}

/// Adds up to `most` of the loop's named nets to the error, and returns where the loop starts.
SourceLoc describeLoop(Diagnostic& error, const Netlist& netlist, std::vector<CellId> loop,
                       size_t most) {
  const auto name = [&](size_t i) { return quote(netlist.cells[loop[i % loop.size()]].name); };
  const SourceLoc start = netlist.cells[loop[0]].loc;
  std::erase_if(loop, [&](CellId net) { return netlist.cells[net].name.empty(); });
  for (size_t i = 0; i < std::min(loop.size(), most); ++i) {
    if (i == 0) error.message += (error.notes.empty() ? ": " : "; ") + name(0);
    error.message += " -> " + name(i + 1);
    SourceLoc loc = netlist.cells[loop[(i + 1) % loop.size()]].loc;
    loc.length = 0;
    error.note(loc, name(i + 1), " depends on ", name(i));
  }
  if (loop.size() > most) error.message += concat(" -> and ", loop.size() - most, " more");
  return loop.empty() ? start : netlist.cells[loop[0]].loc;
}

}  // namespace

NetlistBuilder::NetlistBuilder(std::string name, Diagnostics& diagnostics)
    : diagnostics_(diagnostics), netlist_{.name = name.empty() ? "top" : std::move(name)} {}

CellId NetlistBuilder::addNet(std::string name, SourceLoc loc) {
  if (driven_.size() >= kMaxNets)
    fail(Code::LimitExceeded, loc, "the netlist has more than ", kMaxNets, " nets");
  driven_.add(false);
  return netlist_.cells.add({.loc = loc, .name = std::move(name)});
}

void NetlistBuilder::drive(CellId net, Cell driver) {
  Cell& cell = netlist_.cells[net];
  if (driven_[net]) {
    diagnostics_.report(Diagnostic(Code::TwoDrivers, driver.loc, "net ",
                                   quote(netlist_.displayName(net)), " has two drivers")
                            .note(cell.loc, "first driven here"));
    return;
  }
  driven_[net] = true;
  driver.name = std::move(cell.name);
  cell = std::move(driver);
}

void NetlistBuilder::driveByInput(CellId net, SourceLoc loc) {
  if (nameOf(net).empty()) fail(Code::Missing, loc, "an input has no name");
  drive(net, {.kind = CellKind::Input, .loc = loc});
}

void NetlistBuilder::driveByLut(CellId net, CellList inputs, TruthTable function, SourceLoc loc) {
  if (hasRepeats(inputs)) dropRedundantInputs(inputs, function);
  drive(net, {.loc = loc, .inputs = std::move(inputs), .function = std::move(function)});
}

void NetlistBuilder::driveByWire(CellId net, CellId source, SourceLoc loc) {
  driveByLut(net, {source}, TruthTable::variable(1, 0), loc);
}

void NetlistBuilder::driveByFlipFlop(CellId net, Cell flipFlop) {
  flipFlop.kind = CellKind::FlipFlop;
  // Flip-flops are matched by name, so each needs one.
  if (nameOf(net).empty()) netlist_.cells[net].name = concat("$ff$", net.index());
  drive(net, std::move(flipFlop));
}

void NetlistBuilder::driveByHardOutput(CellId net, CellId hard, int bit) {
  const Cell& owner = netlist_.cells[hard];
  drive(net, {.kind = CellKind::HardOutput,
              .bit = bit,
              .instance = owner.instance,
              .loc = owner.loc,
              .inputs = {hard},
              .primitive = owner.primitive});
}

void NetlistBuilder::driveByLogic(CellId net, const Aig& aig, Literal root,
                                  std::span<const CellId> inputs, SourceLoc loc) {
  std::vector<CellId> nets{constant(false)};
  nets.insert(nets.end(), inputs.begin(), inputs.end());
  const auto phase = [](int width, int input, Literal literal) {
    return literal.inverted() ? ~TruthTable::variable(width, input)
                              : TruthTable::variable(width, input);
  };
  while (nets.size() <= root.node()) {
    const Aig::Node& gate = aig[static_cast<uint32_t>(nets.size())];
    nets.push_back(addLut({nets[gate.left.node()], nets[gate.right.node()]},
                          phase(2, 0, gate.left) & phase(2, 1, gate.right), loc));
  }
  driveByLut(net, {nets[root.node()]}, phase(1, 0, root), loc);
}

CellId NetlistBuilder::addLut(CellList inputs, TruthTable function, SourceLoc loc) {
  const CellId net = addNet({}, loc);
  driveByLut(net, std::move(inputs), std::move(function), loc);
  return net;
}

CellId NetlistBuilder::addHard(PrimitiveRef primitive, CellList inputs, std::string name,
                               SourceLoc loc) {
  const CellId hard = addNet(std::move(name), loc);
  drive(hard, {.kind = CellKind::Hard,
               .loc = loc,
               .inputs = std::move(inputs),
               .primitive = std::move(primitive)});
  return hard;
}

CellId NetlistBuilder::constant(bool value) {
  CellId& net = constants_[value ? 1 : 0];
  if (!net.valid()) net = addLut({}, TruthTable(0, value), {});
  return net;
}

CellId NetlistBuilder::implicitClock() {
  if (!implicitClock_.valid()) {
    implicitClock_ = addNet({});
    drive(implicitClock_, {.kind = CellKind::ImplicitClock});
  }
  return implicitClock_;
}

void NetlistBuilder::addOutput(std::string name, CellId net, SourceLoc loc) {
  if (name.empty()) fail(Code::Missing, loc, "an output has no name");
  if (!outputNames_.insert(name).second)
    fail(Code::Duplicate, loc, "output ", quote(name), " is listed twice");
  netlist_.outputs.push_back({std::move(name), loc, net});
}

void NetlistBuilder::addTriStateOutput(const std::string& name, CellId value, CellId enable,
                                       SourceLoc loc) {
  addOutput(name, value, loc);
  netlist_.outputs.back().role = OutputPort::Role::TriState;
  addOutput(enableName(name), enable, loc);
  netlist_.outputs.back().role = OutputPort::Role::Enable;
}

void NetlistBuilder::nameCell(CellId net, std::string cellName) {
  netlist_.cellNames[nameOf(net)] = std::move(cellName);
}

void NetlistBuilder::noteLutWidth(size_t inputs, SourceLoc loc) {
  if (static_cast<int>(inputs) <= netlist_.mappedWidth) return;
  netlist_.mappedWidth = static_cast<int>(inputs);
  netlist_.widestLoc = loc;
}

void NetlistBuilder::reportUndriven(const IdVector<CellId, bool>& live) {
  constexpr size_t kMostCandidates = 10'000;
  // A misspelt reader usually leaves the net that it meant unread.
  std::vector<std::string> unread;
  const auto report = [&](CellId net, std::string_view what, SourceLoc reader) {
    if (driven_[net]) return;
    if (unread.empty()) {
      for (const CellId id : netlist_.cells.ids()) {
        if (driven_[id] && !live[id] && unread.size() < kMostCandidates)
          unread.push_back(nameOf(id));
      }
    }
    driven_[net] = true;
    // The first mention is the more exact place, if it is on the reader's line.
    const SourceLoc mention = netlist_.cells[net].loc;
    diagnostics_.report({Code::Undriven, mention.line == reader.line ? mention : reader, what, ' ',
                         quote(netlist_.displayName(net)), " has no driver",
                         didYouMean(nameOf(net), unread)});
  };
  for (const OutputPort& port : netlist_.outputs) report(port.driver, "output", port.loc);
  for (const CellId id : netlist_.cells.ids()) {
    if (!live[id]) continue;
    for (const CellId input : netlist_.cells[id].inputs)
      report(input, "net", netlist_.cells[id].loc);
  }
}

void NetlistBuilder::reportLoop() {
  const std::vector<std::vector<CellId>> loops = findLoops(netlist_);
  if (loops.empty()) return;
  Diagnostic error(
      Code::CombinationalLoop, {},
      loops.size() == 1 ? "combinational loop" : counted(loops.size(), "combinational loop"));
  const size_t shown = std::min(loops.size(), kMostLoopsShown);
  for (size_t i = 0; i < shown; ++i) {
    const SourceLoc start = describeLoop(error, netlist_, loops[i], kMostLoopNetsShown / shown);
    if (i == 0) error.loc = start;
  }
  if (loops.size() > shown) error.message += concat("; and ", loops.size() - shown, " more");
  diagnostics_.report(std::move(error));
}

void NetlistBuilder::reportDeadLogic(const IdVector<CellId, bool>& live) {
  size_t luts = 0;
  size_t flipFlops = 0;
  CellId first;
  for (const CellId id : netlist_.cells.ids()) {
    const Cell& cell = netlist_.cells[id];
    // Synthesis tools leave spare constants and aliases behind, which nobody wants to hear of.
    const bool trivial = cell.inputs.empty() || cell.isWire() || cell.primitive;
    if (live[id] || trivial || cell.name.empty()) continue;
    ++(cell.isLut() ? luts : flipFlops);
    if (!first.valid()) first = id;
  }
  if (!first.valid()) return;
  diagnostics_.report({Code::DeadLogic, netlist_.cells[first].loc, "removed ", counted(luts, "LUT"),
                       " and ", counted(flipFlops, "flip-flop"), " that reach no output, such as ",
                       quote(nameOf(first))});
}

Netlist NetlistBuilder::finish() {
  diagnostics_.stopIfErrors();  // a cell that was refused would show up as a missing driver
  const IdVector<CellId, bool> live = liveCells(netlist_);
  reportUndriven(live);
  reportLoop();
  diagnostics_.stopIfErrors();
  reportDeadLogic(live);
  return withoutDeadCells(std::move(netlist_));
}

}  // namespace fabc
