#include "compiler/frontend/netlists/verilog/module_ports.h"

#include <cmath>
#include <map>

namespace fabc::verilog {
namespace {

/// Works out whole numbers. They are doubles so that NaN can stand for what is not understood.
class RangeArithmetic {
 public:
  RangeArithmetic(const Tokens& tokens, const Outline::Module& module) : tokens_(tokens) {
    for (const Outline::Parameter& parameter : module.parameters) {
      const size_t first = parameter.at + 2;
      values_.emplace(parameter.name, valueOf(first, tokens.find(first, {",", ";"})));
    }
  }

  double widthOf(size_t open) {
    const size_t colon = tokens_.find(open + 1, {":"});
    return std::abs(valueOf(open + 1, colon) - valueOf(colon + 1, tokens_.closerOf(open))) + 1;
  }

 private:
  static constexpr int kDeepest = 100;

  double valueOf(size_t first, size_t end) {
    at_ = first;
    const double value = shifted();
    return at_ == end ? value : NAN;
  }

  bool take(llvm::StringRef symbols) {
    for (size_t i = 0; i < symbols.size(); ++i) {
      if (!tokens_[at_ + i].is(symbols.substr(i, 1))) return false;
    }
    at_ += symbols.size();
    return true;
  }

  double shifted() {
    double value = sum();
    while (take("<<")) value *= std::exp2(sum());
    return value;
  }

  double sum() {
    for (double value = product();;) {
      if (take("+"))
        value += product();
      else if (take("-"))
        value -= product();
      else
        return value;
    }
  }

  double product() {
    for (double value = power();;) {
      if (take("*"))
        value *= power();
      else if (take("/"))
        value = std::trunc(value / power());
      else
        return value;
    }
  }

  double power() {
    double value = operand();
    while (take("**")) {
      const double exponent = operand();
      value = std::isnan(value + exponent) ? NAN : std::trunc(std::pow(value, exponent));
    }
    return value;
  }

  double operand() {
    const Token& token = tokens_[at_++];
    if (token.isWord()) {
      const auto found = values_.find(token.text);
      return found != values_.end() ? found->second : NAN;
    }
    if (token.kind == Token::Kind::Number) return numberOf(token.text);
    if (++depth_ > kDeepest) return NAN;
    double value = NAN;
    if (token.is("-")) value = -operand();
    if (token.is("$clog2")) value = std::ceil(std::log2(operand()));
    if (token.is("(")) {
      value = shifted();
      if (!take(")")) value = NAN;
    }
    --depth_;
    return value;
  }

  static double numberOf(llvm::StringRef text) {
    std::string digits = text.substr(text.find('\'') + 1).lower();
    std::erase(digits, '_');
    llvm::StringRef rest = digits;
    rest.consume_front("s");
    const unsigned radix = rest.consume_front("d")   ? 10
                           : rest.consume_front("h") ? 16
                           : rest.consume_front("o") ? 8
                           : rest.consume_front("b") ? 2
                                                     : 10;
    uint32_t number = 0;
    return rest.getAsInteger(radix, number) ? NAN : static_cast<double>(number);
  }

  const Tokens& tokens_;
  std::map<std::string_view, double> values_;
  size_t at_ = 0;
  int depth_ = 0;
};

bool isDirection(const Token& token) { return token.isAny({"input", "output", "inout"}); }

/// Reads the names that follow a direction, and returns the position after the last.
size_t addPorts(const Tokens& tokens, size_t direction, RangeArithmetic& arithmetic,
                std::vector<ModulePort>& ports) {
  constexpr double kIntegerBits = 32;
  constexpr double kWidest = 1e9;
  double width = 1;
  size_t at = direction + 1;
  for (; tokens[at].isAny(
           {"wire", "reg", "logic", "var", "tri", "bit", "signed", "unsigned", "integer", "int"});
       ++at) {
    if (tokens[at].isAny({"integer", "int"})) width = kIntegerBits;
  }
  for (; tokens[at].is("["); at = tokens.closerOf(at) + 1) width *= arithmetic.widthOf(at);
  while (tokens[at].isWord() && !isDirection(tokens[at])) {
    ModulePort& port = ports.emplace_back(ModulePort{tokens[at].text, tokens[direction].text, at});
    if (width < kWidest && tokens[at + 1].isAny({",", ";", ")", "="}))
      port.width = static_cast<int64_t>(width);
    at = tokens.find(at, {",", ";"});
    if (!tokens[at].is(",")) break;
    ++at;
  }
  return at;
}

}  // namespace

std::vector<ModulePort> declaredPorts(const Tokens& tokens, const Outline::Module& module) {
  RangeArithmetic arithmetic(tokens, module);
  std::vector<ModulePort> ports;
  for (size_t at = module.at; at < module.end;) {
    if (tokens[at].isAny({"function", "task"})) {
      while (at < module.end && !tokens[at].isAny({"endfunction", "endtask"})) ++at;
    }
    at = isDirection(tokens[at]) ? addPorts(tokens, at, arithmetic, ports) : at + 1;
  }
  return ports;
}

}  // namespace fabc::verilog
