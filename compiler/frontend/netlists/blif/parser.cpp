
#include <set>

#include "compiler/frontend/netlists/blif/cover.h"
#include "compiler/frontend/netlists/formats.h"

namespace fabc::blif {
namespace {

/// They say nothing of the circuit's function.
constexpr std::array<std::string_view, 22> kTimingDirectives{".area",
                                                             ".delay",
                                                             ".wire_load_slope",
                                                             ".wire",
                                                             ".input_arrival",
                                                             ".default_input_arrival",
                                                             ".output_required",
                                                             ".default_output_required",
                                                             ".input_drive",
                                                             ".default_input_drive",
                                                             ".max_input_load",
                                                             ".default_max_input_load",
                                                             ".output_load",
                                                             ".default_output_load",
                                                             ".cycle",
                                                             ".clock_event",
                                                             ".input_required",
                                                             ".output_arrival",
                                                             ".and_gate_delay",
                                                             ".latch_order",
                                                             ".code",
                                                             ".no_merge"};

/// What the files of one netlist share.
struct Session {
  Sources& sources;
  Diagnostics& diagnostics;
  Models models;
  std::vector<Token> searches;
};

class Parser {
 public:
  Parser(const SourceFile& file, Session& session) : session_(session), lexer_(file) {}

  void run() {
    more_ = lexer_.advance();
    while (more_) {
      last_ = word(0).loc;
      try {
        readStatement();
      } catch (Diagnostic& error) {
        session_.diagnostics.report(std::move(error));
        skipRows();
      }
    }
    session_.diagnostics.stopIfErrors();
    if (model_ != nullptr) {
      session_.diagnostics.report(
          {Code::MissingEnd, last_, "the file stops with no `.end`; check that it is whole"});
    }
  }

 private:
  struct Directive {
    std::string_view name;
    void (Parser::*read)();
    size_t fewestWords;
    size_t mostWords;
    std::string_view form;
  };

  static std::span<const Directive> directives() {
    constexpr size_t kAny = SIZE_MAX;
    static constexpr std::array kDirectives{
        Directive{".names", &Parser::readNames, 1, kAny, "its inputs and its output"},
        Directive{".latch", &Parser::readLatch, 2, 5, "`input output [type control] [init]`"},
        Directive{".subckt", &Parser::readInstance, 1, kAny, "a model's name and its pins"},
        Directive{".gate", &Parser::readInstance, 1, kAny, "a gate's name and its pins"},
        Directive{".model", &Parser::readModel, 0, 1, "one name"},
        Directive{".inputs", &Parser::readInputs, 0, kAny, ""},
        Directive{".outputs", &Parser::readOutputs, 0, kAny, ""},
        Directive{".clock", &Parser::readClocks, 0, kAny, ""},
        Directive{".end", &Parser::readEnd, 0, 0, "nothing"},
        Directive{".conn", &Parser::readWire, 2, 2, "a source and a target"},
        Directive{".barbuf", &Parser::readWire, 2, 2, "a source and a target"},
        Directive{".cname", &Parser::readCellName, 1, kAny, "a name"},
        Directive{".attr", &Parser::readAttribute, 1, kAny, "a name and a value"},
        Directive{".param", &Parser::ignore, 1, kAny, "a name and a value"},
        Directive{".blackbox", &Parser::readBlackBox, 0, 0, "nothing"},
        Directive{".exdc", &Parser::skipDontCares, 0, kAny, ""},
        Directive{".start_kiss", &Parser::skipStateTable, 0, 0, "nothing"},
        Directive{".search", &Parser::readSearch, 1, 1, "a file's name"},
    };
    return kDirectives;
  }

  const Token& word(size_t index) const { return lexer_.tokens()[index]; }
  std::span<const Token> arguments() const { return std::span(lexer_.tokens()).subspan(1); }
  bool atRow() const { return more_ && word(0).text[0] != '.'; }
  void skipRows() {
    do more_ = lexer_.advance();
    while (atRow());
  }
  void skipUntil(std::string_view directive) {
    do more_ = lexer_.advance();
    while (more_ && word(0).text != directive);
  }

  void readStatement() {
    const Token keyword = word(0);
    if (atRow()) {
      fail(Code::Syntax, keyword.loc, "expected a BLIF directive such as `.names`, found ",
           quote(keyword.text));
    }
    lineTaken_ = true;
    const std::span<const Directive> known = directives();
    if (const Directive* directive = findNamed(known, keyword.text)) {
      if (arguments().size() < directive->fewestWords ||
          arguments().size() > directive->mostWords) {
        fail(Code::Syntax, keyword.loc, quote(keyword.text), " takes ", directive->form,
             ", but has ", counted(arguments().size(), "word"));
      }
      (this->*directive->read)();
    } else if (!llvm::is_contained(kTimingDirectives, keyword.text)) {
      fail(Code::Syntax, keyword.loc, "unknown directive ", quote(keyword.text),
           didYouMean(keyword.text, namesOf(known)));
    } else if (!std::exchange(warnedOfTiming_, true)) {
      session_.diagnostics.report({Code::IgnoredDirective, keyword.loc, quote(keyword.text),
                                   " and other SIS annotations are ignored"});
    }
    if (lineTaken_) more_ = lexer_.advance();
  }

  /// `.model` is optional, but only for the first model of a file.
  Model& model() {
    if (model_ == nullptr && std::exchange(sawModel_, true)) {
      const SourceLoc loc = word(0).loc;
      startModel({"", loc});
      fail(Code::Syntax, loc, quote(word(0).text), " comes after `.end`; expected `.model`");
    }
    if (model_ == nullptr) startModel({"top", word(0).loc});
    return *model_;
  }

  void startModel(Token name) {
    model_ = &session_.models.emplace_back();
    model_->name = name;
    model_->hasLuts = true;
    sawModel_ = true;
    lastCellName_ = nullptr;
    for (auto& list : listed_) list.shrink_and_clear();
  }

  SignalId signal(const Token& name) { return model().signal(name); }

  Gate& addGate(const Token& output) {
    const SignalId driven = signal(output);
    Gate& gate = model().gates.emplace_back();
    gate.output = driven;
    gate.loc = output.loc;
    lastCellName_ = &gate.cellName;
    return gate;
  }

  void readPorts(std::vector<Port>& ports, size_t list, std::string_view kind) {
    for (const Token& name : arguments()) {
      const SignalId port = signal(name);
      const auto [entry, isNew] = listed_[list].try_emplace(port.index(), name.loc);
      if (isNew) {
        ports.push_back({port, name.loc});
        continue;
      }
      session_.diagnostics.report(
          Diagnostic(Code::Duplicate, name.loc, kind, ' ', quote(name.text), " is listed twice")
              .note(entry->second, "first listed here"));
    }
  }

  void readModel() { startModel(arguments().empty() ? Token{"top", word(0).loc} : word(1)); }
  void readInputs() { readPorts(model().inputs, 0, "input"); }
  void readOutputs() { readPorts(model().outputs, 1, "output"); }
  void readClocks() { readPorts(model().clocks, 2, "clock"); }
  void readEnd() { model_ = nullptr; }
  void readBlackBox() { model().blackBox = true; }
  void readSearch() { session_.searches.push_back(word(1)); }
  void ignore() {}

  void readCellName() {
    if (model_ != nullptr && lastCellName_ != nullptr) *lastCellName_ = word(1).text;
  }

  /// BLIF has no field for the initial value of one of Yosys's cells, so we write it as this.
  void readAttribute() {
    const bool onInstance = model_ != nullptr && !model_->instances.empty() &&
                            lastCellName_ == &model_->instances.back().cellName;
    if (!onInstance || word(1).text != "init" || arguments().size() != 2) return;
    if (word(2).text == "0" || word(2).text == "1")
      model_->instances.back().initial = static_cast<InitialValue>(word(2).text[0] - '0');
  }

  void skipDontCares() {
    skipUntil(".end");
    lineTaken_ = false;
  }

  /// The table restates logic that the model must also give as gates.
  void skipStateTable() { skipUntil(".end_kiss"); }

  void readNames() {
    llvm::SmallVector<SignalId, 6> inputs;
    for (const Token& input : arguments().first(arguments().size() - 1))
      inputs.push_back(signal(input));
    addGate(arguments().back()).inputs = std::move(inputs);
    CoverReader cover(*model_);
    for (more_ = lexer_.advance(); atRow(); more_ = lexer_.advance()) cover.addRow(lexer_);
    cover.finish();
    lineTaken_ = false;
  }

  void readWire() {
    Gate& gate = addGate(word(2));
    gate.inputs = {signal(word(1))};
    gate.function = TruthTable::variable(1, 0);
  }

  static Edge edgeOf(const Token& type, std::string_view latch) {
    if (type.text == "re") return Edge::Rising;
    if (type.text == "fe") return Edge::Falling;
    if (type.text == "ah" || type.text == "al" || type.text == "as") {
      fail(Code::UnsupportedCell, type.loc, quote(latch), " is ",
           type.text == "as" ? "an asynchronous" : "a level-sensitive",
           " latch, which the fabric cannot hold; expected a flip-flop, `re` or `fe`");
    }
    fail(Code::Syntax, type.loc, quote(latch), " has latch type ", quote(type.text),
         "; expected `re` or `fe`");
  }

  void readLatch() {
    const size_t words = arguments().size();
    Gate& gate = addGate(word(2));
    gate.isLatch = true;
    gate.inputs = {signal(word(1))};
    if (words >= 4) {
      gate.edge = edgeOf(word(3), word(2).text);
      if (word(4).text != "NIL") gate.inputs.push_back(signal(word(4)));
    }
    if (words % 2 == 0) return;
    const Token& initial = word(words);
    if (initial.text.size() != 1 || initial.text[0] < '0' || initial.text[0] > '3') {
      fail(Code::OutOfRange, initial.loc, quote(word(2).text), " has initial value ",
           quote(initial.text), "; expected 0, 1, 2 (don't care) or 3 (unknown)");
    }
    gate.initial = static_cast<InitialValue>(initial.text[0] - '0');
  }

  void readInstance() {
    Instance instance{.type = word(1)};
    for (const Token& binding : arguments().subspan(1)) {
      const size_t equals = binding.text.find('=');
      if (equals == std::string_view::npos || equals == 0) {
        fail(Code::Syntax, binding.loc, "expected `pin=net`, found ", quote(binding.text));
      }
      const Token net{binding.text.substr(equals + 1), binding.loc};
      if (!net.text.empty())
        instance.bindings.push_back({{binding.text.substr(0, equals), binding.loc}, signal(net)});
    }
    lastCellName_ = &model().instances.emplace_back(std::move(instance)).cellName;
  }

  Session& session_;
  Lexer lexer_;
  bool more_ = false;
  bool lineTaken_ = true;  // false when a directive stopped at a line that is not its own
  bool sawModel_ = false;
  bool warnedOfTiming_ = false;
  SourceLoc last_;
  Model* model_ = nullptr;
  std::string_view* lastCellName_ = nullptr;
  std::array<llvm::DenseMap<uint32_t, SourceLoc>, 3> listed_;
};

}  // namespace
}  // namespace fabc::blif

namespace fabc::parsed {

Models parseBlif(const SourceFile& file, Sources& sources, Diagnostics& diagnostics) {
  using blif::Parser;
  blif::Session session{sources, diagnostics};
  Parser(file, session).run();
  if (session.models.empty())
    fail(Code::Missing, file.start(), "the file holds no netlist; expected `.model`");
  std::set<std::string> searched{canonicalPath(file.name)};
  while (!session.searches.empty()) {
    const Token name = session.searches.back();
    session.searches.pop_back();
    const std::string path = sources.file(name.loc.file).resolve(name.text);
    if (searched.insert(canonicalPath(path)).second)
      Parser(sources.open(path, name.loc), session).run();
  }
  return std::move(session.models);
}

}  // namespace fabc::parsed
