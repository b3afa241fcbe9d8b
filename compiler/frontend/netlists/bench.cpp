// ISCAS .bench.
#include <llvm/ADT/StringExtras.h>

#include "compiler/frontend/netlists/formats.h"

namespace fabc::parsed {
namespace {

enum class Fold : uint8_t { And, Or, Xor };

struct GateType {
  std::string_view name;
  Fold fold;
  bool inverted;
  size_t mostInputs = SIZE_MAX;
};

constexpr std::array kGates{
    GateType{"AND", Fold::And, false},     GateType{"NAND", Fold::And, true},
    GateType{"OR", Fold::Or, false},       GateType{"NOR", Fold::Or, true},
    GateType{"XOR", Fold::Xor, false},     GateType{"XNOR", Fold::Xor, true},
    GateType{"NXOR", Fold::Xor, true},     GateType{"BUF", Fold::And, false, 1},
    GateType{"BUFF", Fold::And, false, 1}, GateType{"NOT", Fold::And, true, 1},
    GateType{"INV", Fold::And, true, 1}};

class BenchParser {
 public:
  BenchParser(const SourceFile& file, Model& model, Diagnostics& diagnostics)
      : file_(file), model_(model), diagnostics_(diagnostics) {}

  void run() {
    for (llvm::StringRef rest = file_.text; !rest.empty(); rest = rest.split('\n').second) {
      ++lineNumber_;
      line_ = rest.split('\n').first.split('#').first;
      if (!line_.trim().empty()) diagnostics_.attempt([&] { readLine(); });
    }
  }

 private:
  Token token(llvm::StringRef text) const {
    const llvm::StringRef word = text.trim();
    return {word, file_.at(lineNumber_, (word.empty() ? text : word).data() - line_.data() + 1,
                           word.size())};
  }

  SignalId signal(llvm::StringRef text) {
    const Token name = token(text);
    if (name.text.empty() || name.text.find_first_of(" \t(),=") != std::string_view::npos) {
      fail(Code::Syntax, name.loc, "expected the name of a net, found ", quote(name.text));
    }
    return model_.signal(name);
  }

  /// What stands between the brackets that end `call`.
  llvm::StringRef inBrackets(llvm::StringRef call) const {
    llvm::StringRef inside = call.split('(').second.rtrim();
    if (!inside.consume_back(")"))
      fail(Code::Syntax, token(call).loc,
           "expected `INPUT(net)`, `OUTPUT(net)` or `net = GATE(inputs)`");
    return inside;
  }

  void readLine() {
    // A net may be called INPUT1, so the sign decides.
    if (line_.contains('=')) return readGate(line_.split('=').first, line_.split('=').second);
    const llvm::StringRef name = inBrackets(line_);
    const Token keyword = token(line_.split('(').first);
    const std::string upper = llvm::StringRef(keyword.text).upper();
    if (upper != "INPUT" && upper != "OUTPUT")
      fail(Code::Syntax, keyword.loc, "expected `INPUT` or `OUTPUT`, found ", quote(keyword.text));
    const Port port{signal(name), token(name).loc};
    if (upper == "INPUT")
      model_.inputs.push_back(port);
    else
      model_.outputs.push_back(port);
  }

  void readGate(llvm::StringRef target, llvm::StringRef call) {
    const SourceLoc loc = token(target).loc;
    const SignalId output = signal(target);
    const Token type = token(call.split('(').first);
    const std::string upper = llvm::StringRef(type.text).upper();
    if (upper == "VDD" || upper == "GND") {
      model_.addLut(output, {}, TruthTable(0, upper == "VDD"), loc);
      return;
    }
    llvm::SmallVector<llvm::StringRef> names;
    inBrackets(call).split(names, ',');
    if (upper == "DFFRSE") {
      // ABC writes every flip-flop so, and ties off the four controls.
      if (names.size() != 5 || !llvm::all_of(llvm::drop_begin(names), [](llvm::StringRef name) {
            return name.trim() == "gnd";
          }))
        fail(Code::UnsupportedCell, type.loc,
             "expected `DFFRSE(data, gnd, gnd, gnd, gnd)`, which is a plain flip-flop");
      names.resize(1);
    }
    llvm::SmallVector<SignalId, 6> inputs;
    for (const llvm::StringRef name : names) inputs.push_back(signal(name));
    const auto requireInputs = [&](bool enough, std::string_view expected) {
      if (!enough)
        fail(Code::Syntax, type.loc, quote(type.text), " takes ", expected, ", not ",
             inputs.size());
    };
    if (const GateType* gate = findNamed(kGates, upper)) {
      requireInputs(inputs.size() <= gate->mostInputs, "one input");
      addTree(*gate, output, inputs, loc);
    } else if (upper == "DFF" || upper == "DFFRSE") {
      requireInputs(inputs.size() == 1, "one input");
      model_.gates.push_back({.output = output, .loc = loc, .inputs = inputs, .isLatch = true});
    } else if (upper == "MUX") {
      requireInputs(inputs.size() == 3, "three inputs");
      constexpr uint64_t kFirstSelects = 0xd8;
      model_.addLut(output, inputs, TruthTable::fromRows(3, kFirstSelects), loc);
    } else if (upper.starts_with("LUT")) {
      requireInputs(inputs.size() <= kMaxLutSize, concat("at most ", kMaxLutSize, " inputs"));
      model_.hasLuts = true;
      model_.addLut(output, inputs, tableOf(type, static_cast<int>(inputs.size())), loc);
    } else {
      fail(Code::UnknownModel, type.loc, "unknown gate ", quote(type.text),
           didYouMean(upper, namesOf(kGates)));
    }
  }

  static TruthTable tableOf(const Token& type, int inputs) {
    llvm::StringRef digits = llvm::StringRef(type.text).drop_front(3).trim();
    TruthTable table(inputs);
    bool valid = digits.consume_front_insensitive("0x") && !digits.empty() &&
                 llvm::all_of(digits, llvm::isHexDigit);
    for (size_t row = 0; valid && row < 4 * digits.size(); ++row) {
      if (((llvm::hexDigitValue(digits[digits.size() - 1 - row / 4]) >> (row % 4)) & 1) == 0)
        continue;
      valid = row < table.rows();
      if (valid) table.set(row);
    }
    if (!valid)
      fail(Code::BadCover, type.loc, "expected a hexadecimal table of ", table.rows(),
           " rows, as in `LUT 0x8 (a, b)`");
    return table;
  }

  /// A gate of any width, halved until each part fits a table.
  void addTree(const GateType& gate, SignalId output, llvm::ArrayRef<SignalId> inputs,
               SourceLoc loc) {
    llvm::SmallVector<SignalId, 6> operands(inputs.begin(), inputs.end());
    if (inputs.size() > kMaxLutSize) {
      operands.clear();
      for (const auto half :
           {inputs.take_front(inputs.size() / 2), inputs.drop_front(inputs.size() / 2)}) {
        operands.push_back(model_.signals.add({"", loc}));
        addTree({"", gate.fold, false}, operands.back(), half, loc);
      }
    }
    const auto width = static_cast<int>(operands.size());
    TruthTable function(width, gate.fold == Fold::And);
    for (int i = 0; i < width; ++i) {
      const TruthTable input = TruthTable::variable(width, i);
      if (gate.fold == Fold::Xor)
        function = (function & ~input) | (~function & input);
      else
        function = gate.fold == Fold::And ? function & input : function | input;
    }
    model_.addLut(output, operands, gate.inverted ? ~function : function, loc);
  }

  const SourceFile& file_;
  Model& model_;
  Diagnostics& diagnostics_;
  llvm::StringRef line_;
  size_t lineNumber_ = 0;
};

}  // namespace

Models parseBench(const SourceFile& file, Diagnostics& diagnostics) {
  Models models(1);
  Model& model = models[0];
  model.name = {model.keep(stemOf(file)), file.start()};
  BenchParser(file, model, diagnostics).run();
  diagnostics.stopIfErrors();
  if (model.signals.empty()) fail(Code::Missing, file.start(), "the file holds no netlist");
  return models;
}

}  // namespace fabc::parsed
