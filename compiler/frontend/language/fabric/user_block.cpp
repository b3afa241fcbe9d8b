#include "compiler/frontend/language/fabric/user_block.h"

#include <llvm/ADT/StringExtras.h>

#include <cmath>

#include "compiler/fabric/generate/block_text.h"
#include "compiler/frontend/language/fabric/block_fields.h"
#include "compiler/frontend/language/fabric/block_model.h"

namespace fabc {
namespace {

constexpr int kMaxPortWidth = 4096;
constexpr int kMaxBlockPins = 8192;

class UserBlockReader {
 public:
  using Role = HardPort::Role;

  UserBlockReader(const Section& block, Diagnostics& diagnostics)
      : block_(block), diagnostics_(diagnostics) {}

  UserType read(SectionReader& fields, std::span<const BlockType> others, Sources& sources) {
    const size_t reported = diagnostics_.all().size();
    for (const std::string& key : portKeys()) fields.sections(key);
    for (const Section& section : block_.sections) declare(section);
    for (int port = 0; port < std::ssize(ports_); ++port) readPort(port);
    constexpr double kSteps = 1e6;
    const double percent =
        fields.quantity("activity", Dimension::Percent, 0, 100, user_.activity * 100);
    user_.activity = std::round(percent / 100 * kSteps) / kSteps;
    fields.require("output");
    fields.require("model");
    if (diagnostics_.all().size() == reported) diagnostics_.attempt([&] { checkPins(); });
    std::string model;
    fields.read("model", [&](const Value& value) {
      if (diagnostics_.all().size() == reported)
        model = readBlockModel(value, {block_.label, block_.loc, ports_, locs_}, others, sources);
    });
    user_.primitive = makePrimitive(UserBlock{block_.label, std::move(model)}, ports_);
    return std::move(user_);
  }

 private:
  void declare(const Section& section) {
    const auto key = llvm::find(portKeys(), section.name);
    if (key == portKeys().end()) return;
    const std::string& name = section.label;
    if (name.empty() || llvm::isDigit(name[0]) ||
        !llvm::all_of(name, [](char letter) { return llvm::isAlnum(letter) || letter == '_'; })) {
      diagnostics_.report({Code::Syntax, section.loc, quote(section.name),
                           " needs a name of letters, digits and `_`"});
    } else if (const HardPort* first = findNamed(ports_, name)) {
      diagnostics_.report(
          Diagnostic(Code::Duplicate, section.loc, "port ", quote(name), " is declared twice")
              .note(locs_[first - ports_.data()], "first declared here"));
    }
    ports_.push_back({name, static_cast<Role>(key - portKeys().begin())});
    sections_.push_back(&section);
    locs_.push_back(section.loc);
  }

  int findPort(const Value& name, Role role, std::string_view field) const {
    const std::string& key = portKeys()[static_cast<size_t>(role)];
    if (name.kind != Value::Kind::Word && name.kind != Value::Kind::String)
      name.reject(field, "the name of a port");
    std::vector<std::string> known;
    for (int port = 0; port < std::ssize(ports_); ++port) {
      if (ports_[port].role != role) continue;
      if (ports_[port].name == name.text) return port;
      known.push_back(ports_[port].name);
    }
    fail(Code::UnknownName, name.loc, quote(block_.label), " has no ", key, ' ', quote(name.text),
         known.empty() ? "" : suggestOrList(name.text, known));
  }

  void readPort(int number) {
    HardPort& port = ports_[number];
    SectionReader fields(*sections_[number], diagnostics_);
    if (port.role != Role::Clock) port.width = fields.integer("width", 1, kMaxPortWidth, 1);
    if (port.role == Role::Input || port.role == Role::Output) {
      fields.read("clock",
                  [&](const Value& name) { port.clock = findPort(name, Role::Clock, "clock"); });
    }
    if (port.role == Role::Output) readArcs(fields, number);
    fields.finish();
  }

  void readArcs(SectionReader& fields, int output) {
    std::vector<int>& follows = ports_[output].follows;
    fields.read("follows", [&](const Value& names) {
      for (const Value& name : names.kind == Value::Kind::List ? names.items : std::vector{names}) {
        const int input = findPort(name, Role::Input, "follows");
        if (llvm::is_contained(follows, input))
          fail(Code::Duplicate, name.loc, quote(name.text), " is given twice");
        follows.push_back(input);
      }
    });
    if (!follows.empty()) fields.require("delay");
    fields.read("delay", [&](const Value& value) {
      if (findNamed(sections_[output]->fields, "follows") == nullptr) {
        fail(Code::Missing, value.loc,
             "`delay` needs `follows`; the block's `clock_to_q` times an output from its clock");
      }
      if (follows.empty()) return;
      const std::vector<double> delays = readDelays(value, "delay", follows.size(), "inputs");
      for (size_t i = 0; i < follows.size(); ++i)
        user_.arcs.push_back({follows[i], output, delays[i]});
    });
  }

  /// A pin with no timing would hide every path through it.
  void checkPins() const {
    int pins = 0;
    for (int number = 0; number < std::ssize(ports_); ++number) {
      const HardPort& port = ports_[number];
      pins += port.role == Role::Setting ? 0 : port.width;
      if (port.clock != HardPort::kNone) continue;
      if (port.role == Role::Output && findNamed(sections_[number]->fields, "follows") == nullptr) {
        fail(Code::Missing, locs_[number], "output ", quote(port.name),
             " needs the `clock` that launches it, or the inputs that it `follows`");
      }
      const auto isFrom = [&](const UserType::Arc& arc) { return arc.from == number; };
      if (port.role == Role::Input && llvm::none_of(user_.arcs, isFrom)) {
        fail(Code::Missing, locs_[number], "input ", quote(port.name),
             " needs the `clock` that samples it, or an output that `follows` it");
      }
    }
    if (pins > kMaxBlockPins)
      fail(Code::LimitExceeded, block_.loc, "a block may have ", kMaxBlockPins, " pins");
  }

  const Section& block_;
  Diagnostics& diagnostics_;
  std::vector<HardPort> ports_;
  std::vector<const Section*> sections_;
  std::vector<SourceLoc> locs_;
  UserType user_;
};

}  // namespace

UserType readUserBlock(const Section& section, SectionReader& fields,
                       std::span<const BlockType> others, Sources& sources,
                       Diagnostics& diagnostics) {
  return UserBlockReader(section, diagnostics).read(fields, others, sources);
}

}  // namespace fabc
