#include "compiler/frontend/activity/recording.h"

#include <cmath>

#include "compiler/ir/netlist/net_names.h"

namespace fabc {
namespace {

constexpr size_t kExamples = 4;

}  // namespace

NetMatcher::NetMatcher(const Netlist& netlist, std::optional<std::string> scope)
    : netlist_(netlist), scope_(std::move(scope)) {
  if (scope_) std::replace(scope_->begin(), scope_->end(), '/', '.');
  for (const auto& [alias, net] : aliasedNets(netlist)) nets_[alias] = net;
  for (const OutputPort& port : netlist.outputs) nets_[port.name] = port.driver;
  for (const CellId id : netlist.cells.ids()) {
    if (!netlist.cells[id].name.empty()) nets_[netlist.cells[id].name] = id;
  }
  for (llvm::StringRef name : nets_.keys()) {
    longestName_ = std::max(longestName_, name.size());
    int64_t index = 0;
    if (name.consume_back("]") && !name.rsplit('[').second.getAsInteger(10, index))
      indices_.insert(index);
  }
}

bool NetMatcher::offer(std::string_view name, uint32_t trace) {
  if (examples_.size() < kExamples) examples_.emplace_back(name);
  bool matched = false;
  size_t start = 0;
  do {
    const std::string_view scope = name.substr(0, start == 0 ? 0 : start - 1);
    const auto net =
        name.size() - start <= longestName_ ? nets_.find(name.substr(start)) : nets_.end();
    if (net != nets_.end() && (!scope_ || scope == *scope_)) {
      byScope_[std::string(scope)].push_back({net->second, trace});
      matched = true;
    }
    start = name.find('.', start) + 1;
  } while (start != 0);
  return matched;
}

const std::vector<NetMatcher::Match>& NetMatcher::matches(SourceLoc loc) const {
  const std::vector<Match>* best = nullptr;
  for (const auto& [scope, found] : byScope_) {
    if (best == nullptr || found.size() >= best->size()) best = &found;
  }
  if (best != nullptr) return *best;
  std::vector<std::string> ours;
  for (const Cell& cell : netlist_.cells) {
    if (ours.size() < kExamples && !cell.name.empty()) ours.push_back(cell.name);
  }
  Diagnostic(Code::NoMatch, loc, "no name in this file", scope_ ? " under " + quote(*scope_) : "",
             " is a net of the design")
      .note({}, "the file has ",
            examples_.empty() ? "no names" : "names such as " + alternatives(examples_))
      .note({}, "the design has names such as ", alternatives(ours))
      .raise();
}

double readTimescale(const TokenStream& words, std::string_view text) {
  const size_t digits = std::min(text.find_first_not_of("0123456789."), text.size());
  const std::string unit = llvm::StringRef(text.substr(digits)).lower();
  double scale = 1e-3;
  for (const char* known : {"fs", "ps", "ns", "us", "ms", "s"}) {
    if (unit == known) return words.number(text.substr(0, digits), "a time scale") * scale;
    scale *= 1e3;
  }
  words.reject("expected a time scale such as `1 ns`; found ", quote(text));
}

}  // namespace fabc
