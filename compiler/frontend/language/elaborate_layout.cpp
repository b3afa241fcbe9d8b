#include "compiler/frontend/language/elaborate_layout.h"

#include <set>

#include "compiler/frontend/language/section.h"
#include "compiler/frontend/language/shapes.h"

namespace fabc {
namespace {

constexpr int64_t kLargestGridSide = 32768;
constexpr size_t kMostObstacles = 100'000;

std::vector<Terminal2D> terminalsOf(const ast::Expr& expr, const Scope& scope) {
  const Value list = evaluate(expr, scope);
  if (list.kind != Value::Kind::List || list.items.empty())
    list.reject("net", "a list of points, such as `[(1, 1), (8, 8)]`");
  std::vector<Terminal2D> terminals;
  for (const Value& item : list.items) terminals.push_back({vertexOf(item), item.loc});
  return terminals;
}

LayoutNet netOf(const ast::Member& member, const Scope& scope) {
  const ast::Name name = labelOf(member);
  if (member.origins && member.targets)
    return {name.text, name.loc, terminalsOf(*member.origins, scope),
            terminalsOf(*member.targets, scope)};
  if (!member.value)
    fail(Code::Syntax, member.key.loc,
         "expected `net name = [points];` or `net name = from [points] to [points];`");
  const std::vector<Terminal2D> all = terminalsOf(*member.value, scope);
  return {name.text, name.loc, {all[0]}, {all.begin() + 1, all.end()}};
}

void checkTerminals(const Layout& layout, Diagnostics& diagnostics) {
  const bool isGrid = layout.kind == Layout::Kind::Grid;
  std::vector<std::pair<Vertex, Vertex>> bounds;
  for (const Shape& obstacle : layout.obstacles) bounds.push_back(obstacle.bounds());
  std::map<std::pair<int64_t, int64_t>, const LayoutNet*> owners;
  const auto check = [&](const LayoutNet& net, const Terminal2D& terminal) {
    const auto [x, y] = terminal.at;
    const std::string subject = concat("terminal (", x, ", ", y, ") of net ", quote(net.name));
    if (isGrid && (x < 0 || y < 0 || x >= layout.size.x || y >= layout.size.y)) {
      fail(Code::OutOfRange, terminal.loc, subject, " is off the grid, which ends at (",
           layout.size.x - 1, ", ", layout.size.y - 1, ')');
    }
    const LayoutNet* owner = owners.try_emplace({x, y}, &net).first->second;
    if (isGrid && owner != &net)
      fail(Code::Duplicate, terminal.loc, subject, " is also one of net ", quote(owner->name));
    for (size_t i = 0; i < bounds.size(); ++i) {
      if (x < bounds[i].first.x || x > bounds[i].second.x || y < bounds[i].first.y ||
          y > bounds[i].second.y)
        continue;
      if (layout.obstacles[i].sideOf(terminal.at) <
          (isGrid ? Shape::Side::OnEdge : Shape::Side::Inside))
        continue;
      fail(Code::OutOfRange, terminal.loc, subject, " is inside obstacle ",
           quote(layout.obstacles[i].name));
    }
  };
  for (const LayoutNet& net : layout.nets) {
    for (const auto* terminals : {&net.origins, &net.targets}) {
      for (const Terminal2D& terminal : *terminals)
        diagnostics.attempt([&] { check(net, terminal); });
    }
  }
}

}  // namespace

Layout elaborateLayout(const ast::Declaration& declaration, Scope scope, Diagnostics& diagnostics) {
  const bool isGrid = declaration.kind == "grid";
  Layout layout{.kind = isGrid ? Layout::Kind::Grid : Layout::Kind::Plane,
                .name = declaration.name.text,
                .loc = declaration.name.loc};
  Section section{.name = declaration.kind, .loc = layout.loc};
  ObstacleList obstacles;
  std::set<std::string> netNames;
  for (const ast::Member& member : declaration.members) {
    diagnostics.attempt([&] {
      if (member.key.text == "obstacle") return obstacles.add(member, scope, kMostObstacles);
      if (member.key.text != "net") return section.add(member, scope);
      const LayoutNet& net = layout.nets.emplace_back(netOf(member, scope));
      if (!netNames.insert(net.name).second)
        fail(Code::Duplicate, net.loc, "net ", quote(net.name), " is declared twice");
    });
  }
  layout.obstacles = std::move(obstacles.shapes);
  SectionReader fields(section, diagnostics);
  if (isGrid) {
    fields.require("size");
    fields.read("size", [&](const Value& size) {
      layout.size = vertexOf(size);
      for (const Value& side : size.items) side.asInteger("size", 1, kLargestGridSide);
    });
  }
  fields.finish();
  diagnostics.stopIfErrors();
  checkTerminals(layout, diagnostics);
  diagnostics.stopIfErrors();
  return layout;
}

}  // namespace fabc
