#include "compiler/frontend/language/design/stimulus_reader.h"

#include "compiler/frontend/language/design/name_patterns.h"
#include "compiler/power/net_sources.h"

namespace fabc {
namespace {

double shareOf(const Value& value, std::string_view what) {
  if (value.kind == Value::Kind::Real && value.dimension == Dimension::Percent)
    return value.asQuantity(what, Dimension::Percent, 0, 100) / 100;
  return value.asQuantity(what, Dimension::None, 0, 1);
}

}  // namespace

bool StimulusReader::takes(const ast::Member& member) {
  const std::string& key = member.key.text;
  return key == "probability" || key == "toggle_rate" || key == "constant";
}

/// A wildcard leaves clocks and asynchronous resets alone, which it is seldom meant for.
std::vector<NetFinder::Net> StimulusReader::findInputs(const ast::Expr& expr,
                                                       const std::string& pattern) const {
  IdVector<CellId, bool> spared(netlist_.cells.size(), false);
  if (pattern.find('*') != std::string::npos) {
    const NetSources sources = findSources(netlist_);
    for (const ClockSource& clock : sources.clocks) spared[clock.net] = true;
    for (const NetSource& source : sources.random)
      spared[source.net] = source.origin == NetSource::Origin::Reset;
  }
  const auto isOpen = [&](CellId id) {
    return netlist_.cells[id].kind == CellKind::Input && !spared[id];
  };
  std::vector<NetFinder::Net> found = finder_.find(pattern, NetFinder::Instances::ByName).nets;
  llvm::erase_if(found, [&](const NetFinder::Net& net) { return !isOpen(net.cell); });
  if (!found.empty()) return found;
  std::vector<std::string> others;
  for (const CellId id : netlist_.cells.ids()) {
    if (isOpen(id)) finder_.listNames(id, others);
  }
  failToMatch(expr, pattern, "input", std::move(others));
}

/// A bus takes the bits of the value. Whatever else a pattern matches takes 0 or 1.
void StimulusReader::holdConstant(const std::string& pattern,
                                  std::span<const NetFinder::Net> inputs, const Value& value) {
  const bool isBus = pattern.find('*') == std::string::npos && inputs[0].name != pattern;
  const int64_t bits = value.kind == Value::Kind::Boolean
                           ? value.integer
                           : value.asInteger("constant", 0, isBus ? INT64_MAX : 1);
  int64_t left = bits;
  for (const NetFinder::Net& input : inputs) {
    unsigned index = 0;
    const llvm::StringRef name = input.name;
    if (isBus && name.substr(pattern.size() + 1).drop_back().getAsInteger(10, index) && bits != 0) {
      fail(Code::WrongWidth, value.loc, quote(pattern), " is no plain bus, since it holds ",
           quote(name), "; give each of its words a `constant`");
    }
    const int64_t bit = index < 63 ? int64_t{1} << index : 0;
    settings_[input.cell] = {(bits & bit) != 0 ? 1 : 0, {}, value.loc};
    left &= ~bit;
  }
  if (left != 0)
    fail(Code::WrongWidth, value.loc, bits, " does not fit the ", counted(inputs.size(), "bit"),
         " of ", quote(pattern));
}

void StimulusReader::apply(const std::string& key, const ast::Expr& inputs, const Value& value) {
  if (inputs.is(ast::Expr::Kind::List) && !inputs.operands.empty()) {
    for (const ast::Expr& item : inputs.operands) apply(key, item, value);
    return;
  }
  const std::string pattern = patternOf(inputs, scope_);
  const std::vector<NetFinder::Net> found = findInputs(inputs, pattern);
  if (key == "constant") return holdConstant(pattern, found, value);
  const double share = shareOf(value, key);
  for (const ClockSource& clock : findSources(netlist_).clocks) {
    if (llvm::none_of(found, [&](const NetFinder::Net& net) { return net.cell == clock.net; }))
      continue;
    fail(Code::CannotObey, inputs.loc, quote(netlist_.cells[clock.net].name),
         " is a clock; give it a `period`, or stop it with `constant`");
  }
  for (const NetFinder::Net& input : found) {
    GivenRate& setting = settings_[input.cell];
    (key == "probability" ? setting.probability : setting.toggles) = share;
    setting.loc = value.loc;
  }
}

void StimulusReader::read(const ast::Member& member) {
  if (!member.subject || !member.value)
    fail(Code::Syntax, member.key.loc, "expected ", quote(member.key.text + " name = value;"));
  apply(member.key.text, *member.subject, evaluate(*member.value, scope_));
}

std::shared_ptr<const Stimulus> StimulusReader::finish() const {
  constexpr double kRounding = 1e-9;
  if (settings_.empty()) return nullptr;
  Stimulus stimulus;
  for (const auto& [input, setting] : settings_) {
    const std::string& name = netlist_.cells[input].name;
    const double high = setting.probability.value_or(0.5);
    const double toggles = setting.toggles.value_or(2 * high * (1 - high));
    if (const double most = 2 * std::min(high, 1 - high); toggles > most + kRounding) {
      fail(Code::OutOfRange, setting.loc, quote(name), " is 1 with probability ", high,
           ", so its toggle rate can be at most ", fixedDecimal(most, 3), ", not ", toggles);
    }
    stimulus.given[name] = {static_cast<float>(high), static_cast<float>(toggles)};
  }
  return std::make_shared<const Stimulus>(std::move(stimulus));
}

}  // namespace fabc
