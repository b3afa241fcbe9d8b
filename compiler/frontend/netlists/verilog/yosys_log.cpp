#include "compiler/frontend/netlists/verilog/yosys_log.h"

#include <llvm/Support/Regex.h>

#include "compiler/frontend/netlists/verilog/simulation_code.h"

namespace fabc::verilog {
namespace {

constexpr llvm::StringLiteral kTristateNotice = "Yosys has only limited support for tri-state";

/// Notes on how Yosys works, which say nothing about the circuit.
bool isInternal(llvm::StringRef warning) {
  for (const char* start :
       {kTristateNotice.data(), "Replacing memory", "Replacing floating point",
        "converting real value", "Deep recursion", "Expanding array assignment", "Path delay",
        "System task", "Ignoring call to system task", "Encountered `translate_off",
        "Encountered `full_case", "Encountered `parallel_case", "Found one of those horrible"}) {
    if (warning.startswith(start)) return true;
  }
  return false;
}

/// Takes `module.cell.port` apart.
llvm::SmallVector<llvm::StringRef> pinIn(llvm::StringRef message) {
  return groupsOf("^(Resizing cell|Output) port ([^. ]+)\\.([^ ]+)\\.([^. ]+) (.*)$", message);
}

/// The `always` block that waits for three edges or more, and names the register.
std::optional<SourceLoc> blockWithSetAndReset(const VerilogDesign& design, llvm::StringRef name,
                                              const llvm::StringSet<>& used) {
  for (const Outline::Module& module : design.outline.modules) {
    size_t block = 0;
    size_t edges = 0;
    for (size_t i = module.at; used.contains(module.name) && i < module.end; ++i) {
      const Token& token = design.tokens[i];
      if (token.isAny({"always", "always_ff"})) {
        block = i;
        edges = 0;
      }
      edges += token.isAny({"posedge", "negedge"}) ? 1 : 0;
      if (edges > 2 && token.is(name)) return design.locAt(block);
    }
  }
  return std::nullopt;
}

}  // namespace

llvm::SmallVector<llvm::StringRef> groupsOf(const char* pattern, llvm::StringRef text) {
  llvm::SmallVector<llvm::StringRef> groups;
  llvm::Regex(pattern).match(text, &groups);
  return groups;
}

Diagnostic failedCheck(const VerilogDesign& design, size_t at) {
  const Tokens& tokens = design.tokens;
  std::string said;
  for (size_t i = at, end = tokens.find(at, {";"}); i < end && said.empty(); ++i) {
    if (tokens[i].kind == Token::Kind::String) said = ": " + tokens[i].text.str();
  }
  return {Code::YosysError, design.locAt(at), "with these parameters the design stops itself by ",
          quote(tokens[at].text), said};
}

YosysLog::YosysLog(llvm::StringRef log, const VerilogDesign& design, Places& places)
    : design_(design), places_(places) {
  llvm::StringSet<> seen;
  for (llvm::StringRef rest = log; !rest.empty(); rest = rest.split('\n').second) {
    const llvm::StringRef line = rest.split('\n').first;
    const bool isError = line.find("ERROR: ") < line.find("Warning: ");
    auto [before, text] = line.split(isError ? "ERROR: " : "Warning: ");
    if (text.empty() || !seen.insert(line).second) continue;
    Message message{before.rtrim(": "), text};
    // The place may also end the message, or stand in it.
    if (const size_t at = text.find("/dev/fd/"); before.empty() && at != llvm::StringRef::npos) {
      message.place =
          text.substr(at).take_until([](char c) { return c == ' ' || c == '$' || c == ')'; });
      llvm::StringRef start = text.take_front(at);
      if (start.consume_back(" (") || start.consume_back(" at ")) message.text = start;
    }
    if (isError)
      error_ = message;
    else
      warnings_.push_back(message);
  }
}

std::optional<std::string> YosysLog::errorMatch(const char* pattern) const {
  const auto groups = groupsOf(pattern, error_ ? error_->text : "");
  return groups.empty() ? std::nullopt : std::optional(groups[1].str());
}

const SourceFile* YosysLog::fileOfError() const {
  return error_ ? places_.fileOf(error_->place.rsplit(':').first) : nullptr;
}

Diagnostic YosysLog::error() const {
  if (!error_) {
    return {Code::YosysError, design_.start(),
            "Yosys stopped with no message, as it does for a module that instantiates itself"};
  }
  llvm::StringRef check = error_->text.split(kCheckTask).second;
  if (size_t at = 0; !check.consumeInteger(10, at) && at < design_.tokens.size())
    return failedCheck(design_, at);
  if (const auto top = errorMatch("^Module `(.*)' not found")) {
    return {Code::YosysError, design_.start(), "there is no module ", quote(*top),
            didYouMean(*top, namesOf(design_.outline.modules))};
  }
  return {Code::YosysError, locOf(*error_), plainText(error_->text)};
}

std::vector<Diagnostic> YosysLog::warnings(const llvm::StringSet<>& used) const {
  std::vector<Diagnostic> found;
  for (const Message& message : warnings_) {
    if (isInternal(message.text) || isUnused(places_.locate(message.place), used)) continue;
    const SourceLoc loc = locOf(message);
    // Yosys would go on with a net of that name.
    if (const auto name = groupsOf("`\\\\(.*::.*)' is implicitly", message.text); !name.empty()) {
      found.emplace_back(Code::UnknownName, loc, quote(name[1]),
                         " is in no package that comes before this module");
    } else if (const auto reg =
                   groupsOf("^Complex async reset.*[\\.]([A-Za-z0-9_$]+)", message.text);
               !reg.empty()) {
      found.emplace_back(Code::UnsupportedCell,
                         blockWithSetAndReset(design_, reg[1], used).value_or(loc),
                         plainText(message.text),
                         ": in a design with tri-states, Yosys before 0.26 may get the priority of "
                         "a set and a reset wrong; use a newer one, or only one of the two");
    } else {
      found.emplace_back(Code::YosysWarning, loc, plainText(message.text));
    }
  }
  return found;
}

bool YosysLog::showsTristates(const llvm::StringSet<>& used) const {
  return llvm::any_of(design_.outline.modules,
                      [&](const Outline::Module& module) {
                        return module.hasTristateGates && used.contains(module.name);
                      }) ||
         llvm::any_of(warnings_, [&](const Message& message) {
           return message.text.startswith(kTristateNotice) &&
                  !isUnused(places_.locate(message.place), used);
         });
}

bool YosysLog::isUnused(SourceLoc loc, const llvm::StringSet<>& used) const {
  bool isInUnused = false;
  for (const Outline::Module& module : design_.outline.modules) {
    if (module.end >= design_.tokens.size()) continue;
    const SourceLoc first = design_.locAt(module.at);
    const SourceLoc last = design_.locAt(module.end);
    if (first.file != loc.file || last.file != loc.file || loc.line < first.line ||
        loc.line > last.line)
      continue;
    if (used.contains(module.name)) return false;
    isInUnused = true;
  }
  return isInUnused;
}

SourceLoc YosysLog::locOf(const Message& message) const {
  SourceLoc loc = places_.locate(message.place);
  if (const auto pin = pinIn(message.text); !pin.empty()) loc = locOfPin(pin[2], pin[3], pin[4]);
  if (const auto cell =
          groupsOf("in module `([^ ]+)' in cell `([^ ]+)'(.* named '(.*)')?", message.text);
      !cell.empty())
    loc = locOfPin(cell[1], cell[2], cell[4]);
  return loc.valid() ? loc : firstMention(message);
}

SourceLoc YosysLog::locOfPin(llvm::StringRef module, llvm::StringRef cell,
                             llvm::StringRef pin) const {
  const Outline::Module* parent = design_.outline.find(declaredName(module));
  if (parent == nullptr) return {};
  // Generate blocks come before the name, and an array's index after it.
  const llvm::StringRef name = cell.substr(cell.rfind('.') + 1).ltrim('\\').split('[').first;
  const Outline::Instance* instance = findNamed(parent->instances, name);
  if (instance == nullptr) return {};
  const Tokens& tokens = design_.tokens;
  for (size_t i = instance->at, end = tokens.closerOf(instance->ports); i < end; ++i) {
    if (tokens[i - 1].is(".") && tokens[i].is(pin)) return design_.locAt(i);
  }
  return design_.locAt(instance->at);
}

/// For a message with no line: where the name that it is about first stands.
SourceLoc YosysLog::firstMention(const Message& message) const {
  const SourceFile* file = places_.fileOf(message.place.rsplit(':').first);
  const auto subject = groupsOf("[`\\\\](\\$?[A-Za-z0-9_]+)", message.text);
  for (const Token& token : design_.tokens.all) {
    if (!subject.empty() && token.text.trim('"') == subject[1] &&
        (file == nullptr || token.file == file->id))
      return design_.copies.locOf(token);
  }
  return file != nullptr ? file->start() : design_.start();
}

/// Leaves out the backslashes with which Yosys marks names.
std::string YosysLog::plainText(llvm::StringRef text) const {
  text = text.rtrim(":. ");
  if (const auto pin = pinIn(text); !pin.empty()) {
    return concat(pin[1].str(), " port ", declaredName(pin[2]).str(), '.', pin[3].str(), '.',
                  pin[4].str(), ' ', places_.inUsersTerms(pin[5]));
  }
  std::string plain;
  for (llvm::SmallVector<llvm::StringRef> name;
       !(name = groupsOf("[`']([^ `']+|\\$paramod[^ `]+)[`']", text)).empty();) {
    plain += concat(std::string_view(text.begin(), name[0].begin()), quote(declaredName(name[1])));
    text = text.drop_front(name[0].end() - text.begin());
  }
  return places_.inUsersTerms(plain + text.str());
}

}  // namespace fabc::verilog
