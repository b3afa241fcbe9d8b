#include "compiler/frontend/language/design/net_finder.h"

#include "compiler/frontend/language/design/name_patterns.h"
#include "compiler/ir/netlist/net_names.h"

namespace fabc {
namespace {

/// Whether `holds` is true of the start of `name` up to and with any of its dots.
bool anyScopeOf(std::string_view name, llvm::function_ref<bool(std::string_view)> holds) {
  for (size_t end = 0; (end = name.find('.', end) + 1) != 0;) {
    if (holds(name.substr(0, end))) return true;
  }
  return false;
}

}  // namespace

NetFinder::NetFinder(const Netlist& netlist) : netlist_(netlist), aliases_(netlist.cells.size()) {
  for (const auto& [alias, net] : aliasedNets(netlist)) aliases_[net].push_back(alias);
}

std::string_view NetFinder::pathOf(InstanceId instance) const {
  return instance.valid() ? netlist_.sourceNames->instances[instance] : std::string_view();
}

llvm::StringSet<> NetFinder::coveredBy(std::string_view pattern) const {
  llvm::StringSet<> covered;
  if (!netlist_.sourceNames) return covered;
  if (pattern == "*") covered.insert("");
  for (const std::string& path : netlist_.sourceNames->instances) {
    if (anyScopeOf(path, [&](std::string_view scope) {
          return matchesPattern(pattern, scope.substr(0, scope.size() - 1)) ||
                 (pattern.ends_with('*') && matchesPattern(pattern, scope));
        }))
      covered.insert(path);
  }
  return covered;
}

bool NetFinder::matchesPort(std::string_view pattern) const {
  return llvm::any_of(netlist_.outputs,
                      [&](const OutputPort& port) {
                        return port.role != OutputPort::Role::Enable &&
                               matchesPattern(pattern, port.name);
                      }) ||
         llvm::any_of(netlist_.cells, [&](const Cell& cell) {
           return cell.isSource() && matchesPattern(pattern, cell.name);
         });
}

NetFinder::Matches NetFinder::find(std::string_view pattern, Instances instances) const {
  const auto covered = instances == Instances::Whole ? coveredBy(pattern) : llvm::StringSet<>();
  const auto fits = [&](std::string_view name) {
    return matchesPattern(pattern, name) &&
           !anyScopeOf(name, [&](std::string_view scope) { return covered.contains(scope); });
  };
  const auto fittingName = [&](CellId net) -> std::string_view {
    if (fits(netlist_.cells[net].name)) return netlist_.cells[net].name;
    const auto* const alias = llvm::find_if(aliases_[net], fits);
    return alias != aliases_[net].end() ? *alias : std::string_view();
  };
  const bool portsByOwnName = !netlist_.sourceNames || matchesPort(pattern);
  Matches matches;
  for (const CellId id : netlist_.cells.ids()) {
    const Cell& cell = netlist_.cells[id];
    if (cell.isSource() && portsByOwnName) {
      if (matchesPattern(pattern, cell.name)) matches.nets.push_back({cell.name, id});
    } else if (!cell.isSource() && !covered.empty() && covered.contains(pathOf(cell.instance))) {
      matches.nets.push_back({cell.name, id});
    } else if (const std::string_view name = fittingName(id); !name.empty()) {
      matches.nets.push_back({name, id});
    }
  }
  for (size_t i = 0; i < netlist_.outputs.size(); ++i) {
    const OutputPort& port = netlist_.outputs[i];
    if (port.role == OutputPort::Role::Enable) continue;
    // What a tri-state port drives is not the net on its pad.
    const bool byOwnName = portsByOwnName || port.role == OutputPort::Role::TriState;
    const std::string_view name = byOwnName ? port.name : fittingName(port.driver);
    if (matchesPattern(pattern, name)) matches.outputs.push_back({name, i});
  }
  return matches;
}

void NetFinder::listNames(CellId net, std::vector<std::string>& names) const {
  if (!netlist_.cells[net].name.empty()) names.push_back(netlist_.cells[net].name);
  names.insert(names.end(), aliases_[net].begin(), aliases_[net].end());
}

void NetFinder::listInstances(std::vector<std::string>& names) const {
  if (!netlist_.sourceNames) return;
  for (const std::string& path : netlist_.sourceNames->instances) {
    names.push_back(path.substr(0, path.size() - 1));
    names.push_back(path + '*');
  }
}

}  // namespace fabc
