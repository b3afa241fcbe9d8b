#include "compiler/frontend/language/design/constraint_reader.h"

#include <llvm/ADT/STLExtras.h>

#include <set>

#include "compiler/frontend/language/design/name_patterns.h"
#include "compiler/frontend/language/design/net_finder.h"
#include "compiler/frontend/language/design/stimulus_reader.h"
#include "compiler/frontend/language/shapes.h"
#include "compiler/logic/cone_sources.h"
#include "compiler/support/graph/graph.h"

namespace fabc {
namespace {

class ConstraintReader {
 public:
  ConstraintReader(const Scope& scope, const Fabric& fabric, Netlist& netlist,
                   const NetFinder& finder)
      : scope_(scope),
        fabric_(fabric),
        finder_(finder),
        netlist_(netlist),
        constraints_(netlist.constraints),
        hardOutputs_(hardOutputsOf(netlist)) {
    for (const CellId id : netlist.cells.ids()) roots_.add(id);
    for (const CellId id : netlist.cells.ids()) {
      if (netlist.cells[id].isWire()) roots_[id] = roots_[netlist.cells[id].inputs[0]];
    }
    for (const CellId id : netlist.cells.ids()) {
      for (const CellId clock : clocksOf(netlist.cells[id])) clocked_[roots_[clock]].push_back(id);
    }
  }

  void read(const ast::Member& member) {
    const std::string& key = member.key.text;
    if (key == "false_path") return readFalsePath(member);
    if (!member.subject || !member.value)
      fail(Code::Syntax, member.key.loc, "expected ", quote(key + " name = value;"));
    if (key == "pin")
      readPin(*member.subject, evaluate(*member.value, scope_));
    else if (key == "period")
      readPeriod(*member.subject, evaluate(*member.value, scope_));
    else if (key == "keep_in" || key == "keep_out")
      readRegion(member);
    else
      readDelay(key, *member.subject, evaluate(*member.value, scope_));
  }

  /// A derived clock with no period of its own takes the shortest of those that it is made from.
  void spreadPeriods() {
    if (periods_.empty()) return;
    const graph::Digraph makings = graph::digraphOf(netlist_.cells.ids(), [&](CellId id) {
      return periods_.contains(id) ? CellList() : makingsOf(netlist_.cells[id]);
    });
    for (const auto& [net, cells] : clocked_) {
      const ConstraintSet* shortest = nullptr;
      for (const graph::Node source :
           graph::breadthFirst(makings, std::array{net.index()}).reached) {
        const auto given = periods_.find(CellId(source));
        if (given != periods_.end() &&
            (shortest == nullptr || given->second.period < shortest->period))
          shortest = &given->second;
      }
      if (shortest == nullptr) continue;
      for (const CellId cell : cells) {
        ConstraintSet& constraintSet = constraintSetOf(netlist_.cells[cell].constraintSet);
        // A hard cell with several clocks is held to the fastest.
        if (constraintSet.period > 0 && constraintSet.period < shortest->period) continue;
        constraintSet.period = shortest->period;
        constraintSet.periodLoc = shortest->periodLoc;
      }
    }
  }

  /// Logic with no name belongs to the named net that it computes.
  void spreadRegions() {
    for (size_t index = netlist_.cells.size(); index-- > 0;) {
      const Cell& cell = netlist_.cells[CellId(index)];
      if (!isLogic(cell) || !cell.constraintSet.valid()) continue;
      for (const CellId id : cell.inputs) {
        Cell& input = netlist_.cells[id];
        if (isLogic(input) && (input.name.empty() || input.isHard()) &&
            !input.constraintSet.valid() && input.instance == cell.instance)
          input.constraintSet = cell.constraintSet;
      }
    }
  }

 private:
  /// A hard cell with a clock counts among the flip-flops, and so do the outputs that it launches.
  /// The rest of the hard cells count among the LUTs.
  enum Wanted : uint8_t { kInputs = 1, kOutputs = 2, kFlipFlops = 4, kLuts = 8, kClocks = 16 };

  static bool isLogic(const Cell& cell) {
    return cell.isLut() || cell.isOfAdder() ||
           (cell.primitive && cell.primitive->as<Product>() != nullptr);
  }

  CellList clocksOf(const Cell& cell) const {
    if (cell.isFlipFlop()) return {cell.clock()};
    if (!cell.isHardOutput()) return hardClocksOf(netlist_, cell);
    const int port = cell.primitive->ports[cell.primitive->portOfOutput(cell.bit)].clock;
    if (port == HardPort::kNone) return {};
    return {netlist_.cells[cell.inputs[0]].netsOn(port)[0]};
  }

  ConstraintSet& constraintSetOf(ConstraintSetId& id) {
    if (!id.valid()) id = constraints_.sets.add({});
    return constraints_.sets[id];
  }

  /// The marks of all that a name, a pattern or a list of them matches.
  std::vector<ConstraintSetId*> find(const ast::Expr& expr, int wanted, std::string_view what) {
    std::vector<ConstraintSetId*> found;
    if (expr.is(ast::Expr::Kind::List) && !expr.operands.empty()) {
      for (const ast::Expr& item : expr.operands)
        llvm::append_range(found, find(item, wanted, what));
      return found;
    }
    const std::string pattern = patternOf(expr, scope_);
    const bool wantsCells = (wanted & kFlipFlops) != 0;
    const NetFinder::Matches matches = finder_.find(
        pattern, wantsCells ? NetFinder::Instances::Whole : NetFinder::Instances::ByName);
    std::vector<std::pair<llvm::StringRef, ConstraintSetId*>> named;
    for (const auto& [name, net] : matches.nets) {
      for (const CellId cell : cellsMeantBy(net, wanted))
        named.emplace_back(name, &netlist_.cells[cell].constraintSet);
    }
    for (const auto& [name, index] : matches.outputs) {
      OutputPort& port = netlist_.outputs[index];
      // A path to a register ends at its input, and not at a port that it drives.
      const bool isRegister =
          wantsCells && name != port.name && netlist_.cells[port.driver].isFlipFlop();
      // An `inout` has one pad, for which its input stands.
      const bool isInputToo = (wanted & kInputs) != 0 && port.role != OutputPort::Role::Plain &&
                              llvm::any_of(matches.nets, [&](const NetFinder::Net& net) {
                                const Cell& cell = netlist_.cells[net.cell];
                                return cell.isSource() && cell.name == port.name;
                              });
      if ((wanted & kOutputs) != 0 && !isRegister && !isInputToo)
        named.emplace_back(name, &port.constraintSet);
    }
    // A bus is in the order of its bits' numbers, however its file lists them.
    if (pattern.find('*') == std::string::npos)
      llvm::stable_sort(
          named, [](const auto& a, const auto& b) { return a.first.compare_numeric(b.first) < 0; });
    llvm::append_range(found, llvm::make_second_range(named));
    if ((wanted & kClocks) != 0) findClocked(driversOf(matches, pattern), found);
    if (found.empty()) failToMatch(expr, pattern, what, candidates(wanted));
    return found;
  }

  /// A hard cell brings its outputs. A register that went into a RAM is now a wire from one of
  /// them.
  CellList cellsMeantBy(CellId net, int wanted) const {
    CellList cells{net};
    llvm::append_range(cells, hardOutputs_[net]);
    const Cell& root = netlist_.cells[roots_[net]];
    if ((wanted & kClocks) != 0 && root.isHardOutput() &&
        root.instance == netlist_.cells[net].instance)
      cells = {roots_[net]};
    llvm::erase_if(cells, [&](CellId cell) { return !isWanted(cell, wanted); });
    return cells;
  }

  /// A hard cell has one mark for all of its inputs, so one that has other clocks too is left out.
  void findClocked(const std::vector<CellId>& nets, std::vector<ConstraintSetId*>& found) {
    const auto isNamed = [&](CellId clock) { return llvm::is_contained(nets, roots_[clock]); };
    for (const CellId net : nets) {
      if (!clocked_.contains(net)) continue;
      for (const CellId id : clocked_[net]) {
        Cell& cell = netlist_.cells[id];
        if (!cell.isHard() || llvm::all_of(clocksOf(cell), isNamed))
          found.push_back(&cell.constraintSet);
      }
    }
  }

  bool isWanted(CellId net, int wanted) const {
    const Cell& cell = netlist_.cells[net];
    if (cell.isSource()) return (wanted & kInputs) != 0;
    // No path ends at the output of a hard cell.
    if (cell.isHardOutput() && (wanted & kOutputs) != 0) return false;
    return (wanted & (clocksOf(cell).empty() ? kLuts : kFlipFlops)) != 0;
  }

  std::vector<std::string> candidates(int wanted) const {
    std::vector<std::string> names;
    for (const CellId id : netlist_.cells.ids()) {
      if (isWanted(id, wanted)) finder_.listNames(id, names);
    }
    for (const OutputPort& port : netlist_.outputs) {
      if ((wanted & kOutputs) != 0 && port.role != OutputPort::Role::Enable)
        names.push_back(port.name);
    }
    if ((wanted & kFlipFlops) != 0) finder_.listInstances(names);
    return names;
  }

  const Floorplan& floorplan(SourceLoc loc) {
    if (!fabric_.size)
      fail(Code::CannotObey, loc,
           "a place on the fabric means nothing until the fabric has a `size`; give it one");
    if (!floorplan_) floorplan_ = fabric_.floorplan(*fabric_.size);
    return *floorplan_;
  }

  PadPin padOf(const Value& place) {
    const Floorplan& plan = floorplan(place.loc);
    if (place.kind != Value::Kind::Tuple || place.items.size() > 3)
      place.reject("pin", "`(x, y)` or `(x, y, pad)`");
    PadPin pin{{place.items[0].asInteger("x", 0, plan.width - 1),
                place.items[1].asInteger("y", 0, plan.height - 1)},
               {},
               place.loc};
    if (place.items.size() == 3) pin.pad = place.items[2].asInteger("pad", 0, plan.io.pads - 1);
    if (!plan.holds(Point::at(static_cast<int>(pin.tile.x), static_cast<int>(pin.tile.y)),
                    kPadSites)) {
      fail(Code::OutOfRange, place.loc, "this tile has no pads; they are where x is 0 or ",
           plan.width - 1, ", or y is 0 or ", plan.height - 1, ", but not in the corners");
    }
    std::vector<PadPin>& neighbours = pinsByTile_[{pin.tile.x, pin.tile.y}];
    for (const PadPin& other : neighbours) {
      if (pin.pad && other.pad == pin.pad)
        Diagnostic(Code::CannotObey, place.loc, "two ports are pinned to this pad")
            .note(other.loc, "first pinned here")
            .raise();
    }
    if (std::ssize(neighbours) == plan.io.pads)
      fail(Code::CannotObey, place.loc, "this tile has only ", counted(plan.io.pads, "pad"));
    return neighbours.emplace_back(pin);
  }

  void readPin(const ast::Expr& ports, const Value& places) {
    const std::vector<ConstraintSetId*> found = find(ports, kInputs | kOutputs, "port");
    const bool oneEach = places.kind == Value::Kind::List;
    if (oneEach && places.items.size() != found.size()) {
      fail(Code::WrongWidth, places.loc, "there are ", counted(found.size(), "port"), " and ",
           counted(places.items.size(), "place"));
    }
    for (size_t i = 0; i < found.size(); ++i) {
      std::optional<PadPin>& pin = constraintSetOf(*found[i]).pin;
      if (pin)
        Diagnostic(Code::Duplicate, ports.loc, "a port is pinned twice")
            .note(pin->loc, "first pinned here")
            .raise();
      pin = padOf(oneEach ? places.items[i] : places);
    }
  }

  uint64_t nextRule(size_t rules, SourceLoc loc) const {
    if (rules >= kMaxRules)
      fail(Code::LimitExceeded, loc, "a design may have ", kMaxRules,
           " of these; one can take a list of names");
    return uint64_t{1} << rules;
  }

  void readRegion(const ast::Member& member) {
    const uint64_t rule = nextRule(constraints_.regions.size(), member.key.loc);
    const Shape shape = evaluateShape(*member.value, scope_);
    const Floorplan& plan = floorplan(shape.loc);
    const auto [low, high] = shape.bounds();
    if (low.x < 0 || low.y < 0 || high.x >= plan.width || high.y >= plan.height) {
      fail(Code::OutOfRange, shape.loc,
           "the region is off the fabric, whose logic tiles are (1, 1) to (", plan.width - 2, ", ",
           plan.height - 2, ')');
    }
    constraints_.regions.push_back({shape, member.key.text == "keep_in"});
    for (ConstraintSetId* id : find(*member.subject, kLuts | kFlipFlops, "cell"))
      constraintSetOf(*id).regions |= rule;
    // A name may be only a wire from the cell that drives it. But a register's next value may come
    // from a named cell anywhere, which is not the register's.
    bool bindsAny = false;
    for (const CellId id : netlist_.cells.ids()) {
      const Cell& cell = netlist_.cells[id];
      if ((constraints_[cell.constraintSet].regions & rule) == 0 ||
          netlist_.cells[roots_[id]].isSource())
        continue;
      bindsAny = true;
      const bool isNext = cell.isWire() && cell.name.find("next(") != std::string::npos;
      Cell& driver = netlist_.cells[isNext ? cell.inputs[0] : roots_[id]];
      if ((!isNext || driver.name.empty()) && driver.instance == cell.instance) {
        constraintSetOf(driver.constraintSet).regions |= rule;
        if (driver.isHardOutput())
          constraintSetOf(netlist_.cells[driver.inputs[0]].constraintSet).regions |= rule;
      }
      if (isNext) netlist_.cells[id].constraintSet = {};
    }
    if (!bindsAny)
      fail(Code::NoMatch, member.subject->loc,
           "this matches no cell, only wires from inputs; `pin` places those");
  }

  /// The drivers of the nets that match, through wires.
  std::vector<CellId> driversOf(const NetFinder::Matches& matches, std::string_view pattern) const {
    std::vector<CellId> nets;
    for (const NetFinder::Net& net : matches.nets) nets.push_back(roots_[net.cell]);
    for (const CellId id : netlist_.cells.ids()) {
      if (pattern == "*" && netlist_.cells[id].kind == CellKind::ImplicitClock) nets.push_back(id);
    }
    return nets;
  }

  /// Where a cell's net serves as a clock, the nets that it is made from.
  CellList makingsOf(const Cell& cell) const {
    CellList makings = cell.isHard() ? CellList() : clocksOf(cell);
    llvm::append_range(makings, cell.combinationalInputs());
    return makings;
  }

  void readPeriod(const ast::Expr& clock, const Value& value) {
    if (clock.is(ast::Expr::Kind::List) && !clock.operands.empty()) {
      for (const ast::Expr& item : clock.operands) readPeriod(item, value);
      return;
    }
    const ConstraintSet given{
        .period = static_cast<float>(value.asQuantity("period", Dimension::Time, 1, kLongestTime)),
        .periodLoc = value.loc};
    IdVector<CellId, bool> makesClock(netlist_.cells.size(), false);
    for (const auto& [net, cells] : clocked_) makesClock[net] = true;
    graph::spreadMarks(makesClock, netlist_.cells,
                       [&](const Cell& cell) { return makingsOf(cell); });
    std::set<CellId> matched;
    const std::string pattern = patternOf(clock, scope_);
    for (const CellId net :
         driversOf(finder_.find(pattern, NetFinder::Instances::ByName), pattern)) {
      if (!makesClock[net] || !matched.insert(net).second) continue;
      if (const auto [first, isNew] = periods_.emplace(net, given); !isNew) {
        Diagnostic(Code::Duplicate, value.loc, "this clock already has a period")
            .note(first->second.periodLoc, "given here")
            .raise();
      }
    }
    std::vector<std::string> names;
    for (const CellId net : netlist_.cells.ids()) {
      if (makesClock[net]) finder_.listNames(net, names);
    }
    if (matched.empty()) failToMatch(clock, pattern, "clock", std::move(names));
  }

  void readDelay(const std::string& key, const ast::Expr& ports, const Value& value) {
    const bool inputs = key == "input_delay";
    const auto delay = static_cast<float>(value.asQuantity(key, Dimension::Time, 0, kLongestTime));
    for (ConstraintSetId* id :
         find(ports, inputs ? kInputs : kOutputs, inputs ? "input" : "output"))
      constraintSetOf(*id).outsideDelay = delay;
  }

  void readFalsePath(const ast::Member& member) {
    if (member.subject || (!member.origins && !member.targets))
      fail(Code::Syntax, member.key.loc,
           "expected `false_path from names to names;`, or one half of that");
    const uint64_t rule = nextRule(falsePaths_++, member.key.loc);
    const ast::Expr anything{.loc = member.key.loc,
                             .value = Value::ofText(Value::Kind::String, "*", {})};
    for (ConstraintSetId* id : find(member.origins.value_or(anything),
                                    kInputs | kFlipFlops | kClocks, "input, flip-flop or clock"))
      constraintSetOf(*id).falseFrom |= rule;
    for (ConstraintSetId* id : find(member.targets.value_or(anything),
                                    kOutputs | kFlipFlops | kClocks, "output, flip-flop or clock"))
      constraintSetOf(*id).falseTo |= rule;
  }

  const Scope& scope_;
  const Fabric& fabric_;
  const NetFinder& finder_;
  Netlist& netlist_;
  Constraints& constraints_;
  IdLists<CellId, CellId> hardOutputs_;
  IdVector<CellId, CellId> roots_;  // through wires
  std::optional<Floorplan> floorplan_;
  std::map<std::pair<int64_t, int64_t>, std::vector<PadPin>> pinsByTile_;
  std::map<CellId, std::vector<CellId>> clocked_;  // by their clock
  std::map<CellId, ConstraintSet> periods_;
  size_t falsePaths_ = 0;
};

/// An instance may have a million gates, and every netlist that is made from this one copies the
/// sets. A LUT has nothing but regions, so those with the same ones can share a set.
void shareRegionSets(Netlist& netlist) {
  auto& sets = netlist.constraints.sets;
  const auto separate = std::exchange(sets, {});
  std::map<uint64_t, ConstraintSetId> byRegions;
  for (Cell& cell : netlist.cells) {
    if (!cell.constraintSet.valid()) continue;
    const ConstraintSet& own = separate[cell.constraintSet];
    cell.constraintSet = {};
    ConstraintSetId& shared = cell.isLut() ? byRegions[own.regions] : cell.constraintSet;
    if (!shared.valid()) shared = sets.add(own);
    cell.constraintSet = shared;
  }
  for (OutputPort& port : netlist.outputs) {
    if (port.constraintSet.valid()) port.constraintSet = sets.add(separate[port.constraintSet]);
  }
}

}  // namespace

const std::vector<std::string>& constraintKeys() {
  static const std::vector<std::string> kKeys{
      "pin",          "keep_in",    "keep_out",    "period",      "input_delay",
      "output_delay", "false_path", "probability", "toggle_rate", "constant"};
  return kKeys;
}

void applyConstraints(std::span<const ast::Member* const> members, const Scope& scope,
                      const Fabric& fabric, Netlist& netlist, Diagnostics& diagnostics) {
  if (members.empty()) return;
  const NetFinder finder(netlist);
  ConstraintReader reader(scope, fabric, netlist, finder);
  StimulusReader stimulus(scope, netlist, finder);
  for (const ast::Member* member : members)
    diagnostics.attempt(
        [&] { StimulusReader::takes(*member) ? stimulus.read(*member) : reader.read(*member); });
  diagnostics.stopIfErrors();
  reader.spreadRegions();
  reader.spreadPeriods();
  if (netlist.isRaw) shareRegionSets(netlist);
  netlist.constraints.stimulus = stimulus.finish();
}

}  // namespace fabc
