#include "compiler/frontend/problems/elaborate_layout.h"

#include <algorithm>
#include <set>

#include "compiler/frontend/language/section.h"
#include "compiler/frontend/language/shapes.h"

namespace fabc {
namespace {

constexpr size_t kMostObstacles = 100'000;

/// `(x, y)`, or on a grid `(x, y, layer)`.
Terminal2D terminalOf(Value point, const Layout& layout) {
  int layer = 0;
  if (layout.isGrid() && point.kind == Value::Kind::Tuple && point.items.size() == 3) {
    layer = static_cast<int>(point.items[2].asInteger("layer", 0, layout.layers - 1));
    point.items.pop_back();
  }
  return {vertexOf(point), point.loc, layer};
}

std::vector<Terminal2D> terminalsOf(const ast::Expr& expr, const Scope& scope,
                                    const Layout& layout) {
  const Value list = evaluate(expr, scope);
  if (list.kind != Value::Kind::List || list.items.empty())
    list.reject("net", "a list of points, such as `[(1, 1), (8, 8)]`");
  std::vector<Terminal2D> terminals;
  for (const Value& item : list.items) terminals.push_back(terminalOf(item, layout));
  return terminals;
}

LayoutNet netOf(const ast::Member& member, const Scope& scope, const Layout& layout) {
  const ast::Name name = labelOf(member);
  if (member.origins && member.targets)
    return {name.text, name.loc, terminalsOf(*member.origins, scope, layout),
            terminalsOf(*member.targets, scope, layout)};
  if (!member.value)
    fail(Code::Syntax, member.key.loc,
         "expected `net name = [points];` or `net name = from [points] to [points];`");
  const std::vector<Terminal2D> all = terminalsOf(*member.value, scope, layout);
  return {name.text, name.loc, {all[0]}, {all.begin() + 1, all.end()}};
}

/// A shape on a grid may end in `layer = n`.
void addObstacle(ast::Member member, const Scope& scope, ObstacleList& obstacles, Layout& layout) {
  std::optional<int> layer;
  if (member.value && !member.value->arguments().empty()) {
    const ast::Expr& last = member.value->arguments().back();
    if (layout.isGrid() && last.label.text == "layer") {
      layer = static_cast<int>(evaluate(last, scope).asInteger("layer", 0, layout.layers - 1));
      member.value->operands.pop_back();
    }
    for (const ast::Expr& corner : member.value->arguments()) {
      if (corner.label.text.empty()) continue;
      fail(Code::UnknownName, corner.label.loc, "a shape takes no ", quote(corner.label.text),
           " here; on a grid, `layer` may follow its corners");
    }
  }
  obstacles.add(member, scope, kMostObstacles);
  if (layer) layout.obstacleLayers[obstacles.shapes.size() - 1] = *layer;
}

bool isField(const ast::Member& member) {
  return member.key.text != "obstacle" && member.key.text != "net";
}

void readFields(const ast::Declaration& declaration, Scope scope, Layout& layout,
                Diagnostics& diagnostics) {
  Section section{.name = declaration.kind, .loc = layout.loc};
  for (const ast::Member& member : declaration.members) {
    if (isField(member)) diagnostics.attempt([&] { section.add(member, scope); });
  }
  SectionReader fields(section, diagnostics);
  if (layout.isGrid()) {
    fields.require("size");
    fields.read("size", [&](const Value& size) {
      layout.size = vertexOf(size);
      for (const Value& side : size.items) side.asInteger("size", 1, kLargestGridSide);
    });
    layout.layers = fields.integer("layers", 1, kMostLayers, layout.layers);
    layout.viaCost = fields.integer("via_cost", 1, kDearestVia, layout.viaCost);
  }
  fields.finish();
}

/// For each terminal's place, the first obstacle that covers it, if any does.
using Covers = std::map<std::tuple<int64_t, int64_t, int>, const Shape*>;

Covers findCovers(const Layout& layout) {
  Covers covers;
  for (const LayoutNet& net : layout.nets) {
    for (const Terminal2D& terminal : net.terminals())
      covers[{terminal.at.x, terminal.at.y, terminal.layer}] = nullptr;
  }
  const Shape::Side covered = layout.isGrid() ? Shape::Side::OnEdge : Shape::Side::Inside;
  for (size_t i = 0; i < layout.obstacles.size(); ++i) {
    const Shape& obstacle = layout.obstacles[i];
    const auto [low, high] = obstacle.bounds();
    const auto last = covers.upper_bound({high.x, high.y, kMostLayers});
    for (auto place = covers.lower_bound({low.x, low.y, 0}); place != last; ++place) {
      const auto [x, y, layer] = place->first;
      if (y >= low.y && y <= high.y && place->second == nullptr && layout.blocks(i, layer) &&
          obstacle.sideOf({x, y}) >= covered)
        place->second = &obstacle;
    }
  }
  return covers;
}

}  // namespace

void checkTerminals(const Layout& layout, Diagnostics& diagnostics) {
  const Covers covers = findCovers(layout);
  std::map<Covers::key_type, const LayoutNet*> owners;
  const auto check = [&](const LayoutNet& net, const Terminal2D& terminal) {
    const auto [x, y] = terminal.at;
    const auto reject = [&](Code code, const auto&... fault) {
      fail(code, terminal.loc, layout.describe(net, terminal), fault...);
    };
    if (layout.isGrid() && (x < 0 || y < 0 || x >= layout.size.x || y >= layout.size.y)) {
      reject(Code::OutOfRange, " is off the grid, which ends at (", layout.size.x - 1, ", ",
             layout.size.y - 1, ')');
    }
    const LayoutNet* owner = owners.try_emplace({x, y, terminal.layer}, &net).first->second;
    if (layout.isGrid() && owner != &net)
      reject(Code::Duplicate, " is also one of net ", quote(owner->name));
    if (const Shape* obstacle = covers.at({x, y, terminal.layer}))
      reject(Code::OutOfRange, " is inside obstacle ", quote(obstacle->name));
  };
  for (const LayoutNet& net : layout.nets) {
    for (const Terminal2D& terminal : net.terminals())
      diagnostics.attempt([&] { check(net, terminal); });
  }
  diagnostics.stopIfErrors();
}

Layout elaborateLayout(const ast::Declaration& declaration, Scope scope, Diagnostics& diagnostics) {
  Layout layout{.kind = declaration.kind == "grid" ? Layout::Kind::Grid : Layout::Kind::Plane,
                .name = declaration.name.text,
                .loc = declaration.name.loc};
  // The fields go first, wherever they stand, since `layers` bounds the rest.
  readFields(declaration, scope, layout, diagnostics);
  diagnostics.stopIfErrors();
  ObstacleList obstacles;
  std::set<std::string> netNames;
  for (const ast::Member& member : declaration.members) {
    diagnostics.attempt([&] {
      if (member.key.text == "obstacle") return addObstacle(member, scope, obstacles, layout);
      if (defineConstant(member, scope) || isField(member)) return;
      const LayoutNet& net = layout.nets.emplace_back(netOf(member, scope, layout));
      if (!netNames.insert(net.name).second)
        fail(Code::Duplicate, net.loc, "net ", quote(net.name), " is declared twice");
    });
  }
  layout.obstacles = std::move(obstacles.shapes);
  diagnostics.stopIfErrors();
  checkTerminals(layout, diagnostics);
  return layout;
}

}  // namespace fabc
