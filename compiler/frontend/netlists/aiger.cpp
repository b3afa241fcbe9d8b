// AIGER, ASCII and binary, with version 1.9's reset values and bad-state outputs.
#include <llvm/ADT/StringExtras.h>

#include "compiler/frontend/netlists/formats.h"

namespace fabc::parsed {
namespace {

class AigerParser {
 public:
  AigerParser(const SourceFile& file, Model& model)
      : file_(file), model_(model), rest_(file.text) {}

  void run() {
    readHeader();
    for (uint32_t i = 0; i < count_[kInputs]; ++i) {
      const uint32_t literal = binary_ ? 2 * (i + 1) : numbers(1, 1, "an input")[0];
      model_.inputs.push_back({define(literal), here()});
    }
    for (uint32_t i = 0; i < count_[kLatches]; ++i) readLatch(i);
    for (uint32_t i = 0; i < count_[kOutputs] + count_[kBad]; ++i) {
      const uint32_t literal = numbers(1, 1, "an output")[0];
      model_.outputs.push_back({gate(model_.signals.add({"", here()}), {literal}), here()});
      outputWires_.push_back(model_.gates.size() - 1);
    }
    for (uint32_t i = 0; i < count_[kAnds]; ++i) readAnd(i);
    readSymbols();
    for (const auto& [variable, signal] : variables_) {
      if (!defined_[signal.index()])
        fail(Code::Undriven, model_.signals[signal].loc, "literal ", 2 * variable,
             " is never defined");
    }
    nameSignals();
  }

 private:
  enum Count : uint8_t { kVariables, kInputs, kLatches, kOutputs, kAnds, kBad, kCounts = 9 };
  using Numbers = llvm::SmallVector<uint32_t, kCounts>;

  SourceLoc here() const { return file_.at(line_, 1, 0); }

  llvm::StringRef nextLine() {
    ++line_;
    const auto [line, rest] = rest_.split('\n');
    rest_ = rest;
    return line.rtrim();
  }

  Numbers parse(llvm::StringRef line, size_t fewest, size_t most, std::string_view what) const {
    llvm::SmallVector<llvm::StringRef> words;
    llvm::SplitString(line, words);
    Numbers values;
    const bool valid = llvm::none_of(
        words, [&](llvm::StringRef word) { return word.getAsInteger(10, values.emplace_back()); });
    if (!valid || values.size() < fewest || values.size() > most) {
      fail(Code::Syntax, here(), "expected ", what, ", found ",
           line.empty() && rest_.empty() ? "the end of the file" : quote(line));
    }
    return values;
  }
  Numbers numbers(size_t fewest, size_t most, std::string_view what) {
    return parse(nextLine(), fewest, most, what);
  }

  void readHeader() {
    llvm::StringRef header = nextLine();
    binary_ = header.startswith("aig");
    if (!header.consume_front(binary_ ? "aig" : "aag"))
      fail(Code::Syntax, here(), "expected `aig` or `aag`");
    count_ = parse(header, kAnds + 1, kCounts, "the counts `M I L O A`");
    count_.resize(kCounts);
    // Binary inputs take no room in the file, so they have a limit of their own.
    constexpr uint32_t kMostInputs = 1'000'000;
    if (count_[kInputs] > kMostInputs ||
        llvm::any_of(count_, [](uint32_t count) { return count > kMaxNets; })) {
      fail(Code::LimitExceeded, here(), "a netlist may have ", kMaxNets, " nets, and ", kMostInputs,
           " inputs");
    }
    if (std::any_of(count_.begin() + kBad + 1, count_.end(),
                    [](uint32_t count) { return count > 0; })) {
      fail(Code::UnsupportedCell, here(),
           "constraints, justice and fairness are properties, not hardware; remove them");
    }
    if (binary_ && count_[kVariables] != count_[kInputs] + count_[kLatches] + count_[kAnds]) {
      fail(Code::Syntax, here(), "in a binary file, M must be I + L + A");
    }
  }

  SignalId signalOf(uint32_t literal) {
    if (literal / 2 > count_[kVariables])
      fail(Code::OutOfRange, here(), "literal ", literal, " is beyond the header's ",
           count_[kVariables], " variables");
    const auto [entry, isNew] = variables_.try_emplace(literal / 2);
    if (isNew) entry->second = model_.signals.add({"", here()});
    defined_.resize(model_.signals.size());
    if (isNew && literal < 2) {
      model_.addLut(entry->second, {}, TruthTable(), here());
      defined_[entry->second.index()] = true;
    }
    return entry->second;
  }

  SignalId define(uint32_t literal) {
    if (literal < 2 || literal % 2 != 0)
      fail(Code::OutOfRange, here(), "literal ", literal,
           " cannot be defined; expected an even one from 2");
    const SignalId signal = signalOf(literal);
    if (defined_[signal.index()])
      fail(Code::TwoDrivers, here(), "literal ", literal, " is defined twice");
    defined_[signal.index()] = true;
    return signal;
  }

  /// The conjunction of one or two literals.
  SignalId gate(SignalId output, const Numbers& literals) {
    const auto width = static_cast<int>(literals.size());
    llvm::SmallVector<SignalId, 6> inputs;
    TruthTable function(width, true);
    for (int i = 0; i < width; ++i) {
      inputs.push_back(signalOf(literals[i]));
      function &=
          literals[i] % 2 != 0 ? ~TruthTable::variable(width, i) : TruthTable::variable(width, i);
    }
    return model_.addLut(output, inputs, function, here());
  }

  void readLatch(uint32_t index) {
    Numbers fields = binary_ ? numbers(1, 2, "a latch") : numbers(2, 3, "a latch");
    if (binary_) fields.insert(fields.begin(), 2 * (count_[kInputs] + index + 1));
    fields.resize(3);
    if (fields[2] > 1 && fields[2] != fields[0])
      fail(Code::OutOfRange, here(), "a latch resets to 0, 1 or its own literal, not ", fields[2]);
    latches_.push_back(define(fields[0]));
    const SignalId next = gate(model_.signals.add({"", here()}), {fields[1]});
    model_.gates.push_back({.output = latches_.back(),
                            .loc = here(),
                            .inputs = {next},
                            .isLatch = true,
                            .initial = static_cast<InitialValue>(std::min(fields[2], 2U))});
  }

  /// Subtracts a number in groups of seven bits, low group first.
  uint32_t lessDelta(uint32_t from) {
    uint64_t delta = 0;
    for (int shift = 0; shift < 35 && !rest_.empty(); shift += 7) {
      const auto byte = static_cast<uint8_t>(rest_.front());
      rest_ = rest_.drop_front();
      delta |= uint64_t{byte & 0x7fU} << shift;
      if (byte < 0x80 && delta <= from) return static_cast<uint32_t>(from - delta);
      if (byte < 0x80) break;
    }
    fail(Code::Syntax, file_.at(line_ + 1, 1, 0), "the binary gates are damaged or cut short");
  }

  void readAnd(uint32_t index) {
    Numbers fields{2 * (count_[kInputs] + count_[kLatches] + index + 1)};
    if (!binary_) fields = numbers(3, 3, "an AND gate");
    while (fields.size() < 3) fields.push_back(lessDelta(fields.back()));
    gate(define(fields[0]), {fields[1], fields[2]});
  }

  void readSymbols() {
    names_ = {std::vector<std::string_view>(count_[kInputs]),
              std::vector<std::string_view>(count_[kLatches]),
              std::vector<std::string_view>(model_.outputs.size())};
    while (!rest_.empty()) {
      const llvm::StringRef line = nextLine();
      if (line.startswith("c") && (line.size() == 1 || !llvm::isDigit(line[1]))) return;
      if (line.trim().empty()) continue;
      const size_t kind = std::string_view("ilob").find(line[0]);
      const auto [position, name] = line.drop_front().split(' ');
      uint32_t index = 0;
      if (kind == std::string_view::npos || position.getAsInteger(10, index) || name.empty() ||
          index >= count_[kind == 3 ? size_t{kBad} : kInputs + kind]) {
        fail(Code::Syntax, here(),
             "expected a symbol such as `i0 name`, for a position that exists; found ",
             quote(line));
      }
      names_[std::min<size_t>(kind, 2)][index + (kind == 3 ? count_[kOutputs] : 0)] = name;
    }
  }

  /// Where the file gives no name, it is the one that ABC would give, so that tools agree.
  std::string_view nameOf(size_t kind, size_t index) {
    if (!names_[kind][index].empty()) return names_[kind][index];
    const std::string number = concat(index);
    const size_t digits = concat(names_[kind].size() - 1).size();
    return model_.keep(concat(std::array{"pi", "lo", "po"}[kind],
                              std::string(digits - number.size(), '0'), number));
  }

  void nameSignals() {
    const auto name = [&](SignalId signal, std::string_view text) {
      model_.signals[signal].text = text;
      if (!model_.signalsByName.try_emplace(text, signal).second)
        fail(Code::Duplicate, model_.signals[signal].loc, quote(text), " names two signals");
    };
    for (size_t i = 0; i < model_.inputs.size(); ++i) name(model_.inputs[i].signal, nameOf(0, i));
    for (size_t i = 0; i < latches_.size(); ++i) name(latches_[i], nameOf(1, i));
    for (size_t i = 0; i < model_.outputs.size(); ++i) {
      Port& port = model_.outputs[i];
      const size_t wire = outputWires_[i];
      // An output may bear the name of the input or the latch that it is.
      const std::string_view text = nameOf(2, i);
      const SignalId source = model_.gates[wire].inputs[0];
      if (model_.gates[wire].function.get(1) && model_.signals[source].text == text)
        port.signal = source;
      else
        name(port.signal, text);
    }
  }

  const SourceFile& file_;
  Model& model_;
  llvm::StringRef rest_;
  size_t line_ = 0;
  bool binary_ = false;
  Numbers count_;
  llvm::DenseMap<uint32_t, SignalId> variables_;
  std::vector<bool> defined_;
  std::vector<SignalId> latches_;
  std::vector<size_t> outputWires_;                     // in `Model::gates`
  std::array<std::vector<std::string_view>, 3> names_;  // of inputs, latches and outputs
};

}  // namespace

Models parseAiger(const SourceFile& file) {
  Models models(1);
  models[0].name = {models[0].keep(stemOf(file)), file.start()};
  AigerParser(file, models[0]).run();
  return models;
}

}  // namespace fabc::parsed
