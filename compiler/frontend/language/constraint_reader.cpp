#include "compiler/frontend/language/constraint_reader.h"

#include <llvm/ADT/STLExtras.h>

#include "compiler/fabric/generate.h"
#include "compiler/frontend/language/shapes.h"

namespace fabc {
namespace {

constexpr double kLongestTime = 1e12;

/// `*` stands for any text. The name of a bus stands for each of its bits.
bool matches(std::string_view pattern, std::string_view name) {
  size_t star = std::string_view::npos;
  size_t resume = 0;
  for (size_t p = 0, n = 0; !name.empty();) {
    if (p == pattern.size() && (n == name.size() || (name[n] == '[' && name.back() == ']' &&
                                                     name.find('.', n) == std::string_view::npos)))
      return true;
    if (p < pattern.size() && pattern[p] == '*') {
      star = ++p;
      resume = n;
    } else if (p < pattern.size() && n < name.size() && pattern[p] == name[n]) {
      ++p;
      ++n;
    } else if (star != std::string_view::npos && resume < name.size()) {
      p = star;
      n = ++resume;
    } else {
      break;
    }
  }
  return false;
}

class ConstraintReader {
 public:
  ConstraintReader(const Scope& scope, const FabricSpec& fabric, Netlist& netlist)
      : scope_(scope), fabric_(fabric), netlist_(netlist), constraints_(netlist.constraints) {
    for (const CellId id : netlist.cells.ids()) roots_.add(id);
    for (const CellId id : netlist.cells.ids()) {
      if (netlist.cells[id].isWire()) roots_[id] = roots_[netlist.cells[id].inputs[0]];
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

  /// Logic with no name belongs to the named net that it computes.
  void spreadRegions() {
    for (size_t index = netlist_.cells.size(); index-- > 0;) {
      const Cell& cell = netlist_.cells[CellId(index)];
      if (!cell.isLut() || !cell.marks.valid()) continue;
      for (const CellId id : cell.inputs) {
        Cell& input = netlist_.cells[id];
        if (input.isLut() && input.name.empty() && !input.marks.valid()) input.marks = cell.marks;
      }
    }
  }

 private:
  enum Wanted : uint8_t { kInputs = 1, kOutputs = 2, kFlipFlops = 4, kLuts = 8 };

  Marks& marksOf(MarksId& id) {
    if (!id.valid()) id = constraints_.marks.add({});
    return constraints_.marks[id];
  }

  std::string patternOf(const ast::Expr& expr) const {
    if (expr.is(ast::Expr::Kind::Name) && scope_.find(expr.text) == nullptr) return expr.text;
    if (expr.is(ast::Expr::Kind::Field)) return concat(patternOf(expr.operands[0]), '.', expr.text);
    if (!expr.is(ast::Expr::Kind::Index)) return evaluate(expr, scope_).asString("name");
    return concat(patternOf(expr.operands[0]), '[',
                  evaluate(expr.operands[1], scope_).asInteger("index", 0, INT64_MAX), ']');
  }

  [[noreturn]] static void noMatch(const ast::Expr& expr, const std::string& pattern,
                                   std::string_view what, std::vector<std::string> names) {
    for (std::string& name : names)
      name.resize(pattern.find('[') == std::string::npos ? std::min(name.find('['), name.size())
                                                         : name.size());
    fail(Code::NoMatch, expr.loc, quote(pattern), " matches no ", what, didYouMean(pattern, names));
  }

  /// The marks of all that a name, a pattern or a list of them matches.
  std::vector<MarksId*> find(const ast::Expr& expr, int wanted, std::string_view what) {
    std::vector<MarksId*> found;
    if (expr.is(ast::Expr::Kind::List) && !expr.operands.empty()) {
      for (const ast::Expr& item : expr.operands)
        llvm::append_range(found, find(item, wanted, what));
      return found;
    }
    const std::string pattern = patternOf(expr);
    std::vector<std::string> others;
    const auto offer = [&](const std::string& name, MarksId& marks) {
      if (matches(pattern, name))
        found.push_back(&marks);
      else if (found.empty())
        others.push_back(name);
    };
    for (Cell& cell : netlist_.cells) {
      const Wanted kind = cell.isLut() ? kLuts : (cell.isFlipFlop() ? kFlipFlops : kInputs);
      if ((wanted & kind) != 0) offer(cell.name, cell.marks);
    }
    for (OutputPort& port : netlist_.outputs) {
      if ((wanted & kOutputs) != 0) offer(port.name, port.marks);
    }
    if (found.empty()) noMatch(expr, pattern, what, std::move(others));
    return found;
  }

  const Floorplan& floorplan(SourceLoc loc) {
    if (!fabric_.size)
      fail(Code::CannotObey, loc,
           "a place on the fabric means nothing until the fabric has a `size`; give it one");
    if (!floorplan_) floorplan_ = makeFloorplan(fabric_, *fabric_.size);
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
                    SiteKind::Pad)) {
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
    const std::vector<MarksId*> found = find(ports, kInputs | kOutputs, "port");
    const bool oneEach = places.kind == Value::Kind::List;
    if (oneEach && places.items.size() != found.size()) {
      fail(Code::WrongWidth, places.loc, "there are ", counted(found.size(), "port"), " and ",
           counted(places.items.size(), "place"));
    }
    for (size_t i = 0; i < found.size(); ++i) {
      std::optional<PadPin>& pin = marksOf(*found[i]).pin;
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
    for (MarksId* id : find(*member.subject, kLuts | kFlipFlops, "cell"))
      marksOf(*id).regions |= rule;
    // A name may be only a wire from the cell that drives it.
    for (const CellId id : netlist_.cells.ids()) {
      Cell& root = netlist_.cells[roots_[id]];
      const bool isPortOfInstance = netlist_.cells[id].name.find('.') != std::string::npos ||
                                    netlist_.cells[id].name.starts_with("next(");
      if ((constraints_[netlist_.cells[id].marks].regions & rule) == 0 || root.isSource() ||
          isPortOfInstance)
        continue;
      marksOf(root.marks).regions |= rule;
    }
  }

  void readPeriod(const ast::Expr& clock, const Value& value) {
    const auto period =
        static_cast<float>(value.asQuantity("period", Dimension::Time, 1, kLongestTime));
    const std::string pattern = patternOf(clock);
    IdVector<CellId, bool> named(netlist_.cells.size(), false);
    for (const CellId id : netlist_.cells.ids()) {
      const Cell& cell = netlist_.cells[id];
      if (matches(pattern, cell.name) || (pattern == "*" && cell.kind == CellKind::ImplicitClock))
        named[roots_[id]] = true;
    }
    std::vector<std::string> clocks;
    bool matched = false;
    for (Cell& cell : netlist_.cells) {
      if (!cell.isFlipFlop()) continue;
      if (!named[roots_[cell.clock()]]) {
        clocks.push_back(netlist_.cells[roots_[cell.clock()]].name);
        continue;
      }
      Marks& marks = marksOf(cell.marks);
      if (marks.period > 0)
        Diagnostic(Code::Duplicate, value.loc, "this clock already has a period")
            .note(marks.periodLoc, "given here")
            .raise();
      marks.period = period;
      marks.periodLoc = value.loc;
      matched = true;
    }
    if (!matched) noMatch(clock, pattern, "clock", std::move(clocks));
  }

  void readDelay(const std::string& key, const ast::Expr& ports, const Value& value) {
    const bool inputs = key == "input_delay";
    const auto delay = static_cast<float>(value.asQuantity(key, Dimension::Time, 0, kLongestTime));
    for (MarksId* id : find(ports, inputs ? kInputs : kOutputs, inputs ? "input" : "output"))
      marksOf(*id).outsideDelay = delay;
  }

  void readFalsePath(const ast::Member& member) {
    if (member.subject || (!member.origins && !member.targets))
      fail(Code::Syntax, member.key.loc,
           "expected `false_path from names to names;`, or one half of that");
    const uint64_t rule = nextRule(falsePaths_++, member.key.loc);
    const ast::Expr anything{.loc = member.key.loc,
                             .value = Value::ofText(Value::Kind::String, "*", {})};
    for (MarksId* id :
         find(member.origins.value_or(anything), kInputs | kFlipFlops, "input or flip-flop"))
      marksOf(*id).falseFrom |= rule;
    for (MarksId* id :
         find(member.targets.value_or(anything), kOutputs | kFlipFlops, "output or flip-flop"))
      marksOf(*id).falseTo |= rule;
  }

  const Scope& scope_;
  const FabricSpec& fabric_;
  Netlist& netlist_;
  Constraints& constraints_;
  IdVector<CellId, CellId> roots_;  // through wires
  std::optional<Floorplan> floorplan_;
  std::map<std::pair<int64_t, int64_t>, std::vector<PadPin>> pinsByTile_;
  size_t falsePaths_ = 0;
};

}  // namespace

const std::vector<std::string>& constraintKeys() {
  static const std::vector<std::string> kKeys{"pin",         "keep_in",      "keep_out",  "period",
                                              "input_delay", "output_delay", "false_path"};
  return kKeys;
}

void applyConstraints(std::span<const ast::Member* const> members, const Scope& scope,
                      const FabricSpec& fabric, Netlist& netlist, Diagnostics& diagnostics) {
  if (members.empty()) return;
  ConstraintReader reader(scope, fabric, netlist);
  for (const ast::Member* member : members) diagnostics.attempt([&] { reader.read(*member); });
  diagnostics.stopIfErrors();
  reader.spreadRegions();
}

}  // namespace fabc
