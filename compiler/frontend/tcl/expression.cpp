// Tcl's `expr`. Whole numbers stay whole, and their division rounds down.
#include <llvm/ADT/StringExtras.h>

#include <cmath>

#include "compiler/frontend/tcl/builtins.h"
#include "compiler/frontend/tcl/lists.h"
#include "compiler/frontend/tcl/scanner.h"

namespace fabc::tcl {
namespace {

struct Operator {
  std::string_view text;
  int precedence;
};

/// An operator comes before any that its text starts with.
constexpr std::array<Operator, 18> kOperators{{{"**", 8},
                                               {"*", 7},
                                               {"/", 7},
                                               {"%", 7},
                                               {"+", 6},
                                               {"-", 6},
                                               {"<=", 5},
                                               {">=", 5},
                                               {"<", 5},
                                               {">", 5},
                                               {"==", 4},
                                               {"!=", 4},
                                               {"eq", 4},
                                               {"ne", 4},
                                               {"in", 3},
                                               {"ni", 3},
                                               {"&&", 2},
                                               {"||", 1}}};

std::string truthText(bool truth) { return truth ? "1" : "0"; }

class Evaluator {
 public:
  Evaluator(Interpreter& tcl, const Word& expression)
      : tcl_(tcl), in_(tcl, expression), loc_(expression.loc) {}

  std::string run() {
    std::string value = conditional();
    if (!in_.rest().empty())
      fail(Code::Syntax, in_.here(), "expected an operator, found ", quote(in_.rest()));
    return value;
  }

 private:
  bool take(std::string_view text) {
    in_.skipBlanks(true);
    return in_.take(text);
  }
  void expect(std::string_view text) {
    if (!take(text)) fail(Code::Syntax, in_.here(), "expected ", quote(text), " in the expression");
  }
  bool truthOf(const std::string& value) const { return !in_.skips && isTrue({value, loc_}); }

  template <class Read>
  std::string onlyIf(bool isNeeded, Read read) {
    const bool skipped = std::exchange(in_.skips, in_.skips || !isNeeded);
    std::string value = read();
    in_.skips = skipped;
    return value;
  }

  std::string conditional() {
    const Interpreter::Level level(tcl_, loc_);
    std::string value = binary(0);
    if (!take("?")) return value;
    const bool truth = truthOf(value);
    std::string first = onlyIf(truth, [&] { return conditional(); });
    expect(":");
    std::string second = onlyIf(!truth, [&] { return conditional(); });
    return truth ? first : second;
  }

  std::string binary(int weakest) {
    const Interpreter::Level level(tcl_, loc_);
    std::string left = unary();
    while (true) {
      in_.skipBlanks(true);
      const auto* op = llvm::find_if(
          kOperators, [&](const Operator& o) { return in_.rest().starts_with(o.text); });
      if (op == kOperators.end() || op->precedence < weakest) return left;
      in_.advance(op->text.size());
      const auto right = [&] { return binary(op->precedence + (op->text == "**" ? 0 : 1)); };
      if (op->text == "&&" || op->text == "||") {
        const bool decides = truthOf(left) == (op->text == "||");
        const std::string other = onlyIf(!decides, right);
        left = truthText(truthOf(decides ? left : other));
      } else if (const std::string other = right(); !in_.skips) {
        tcl_.charge(left.size() + other.size(), loc_);
        left = apply(op->text, left, other);
      }
    }
  }

  std::string unary() {
    const Interpreter::Level level(tcl_, loc_);
    if (take("!")) return truthText(!truthOf(unary()));
    for (const std::string_view sign : {"-", "+"}) {
      if (!take(sign)) continue;
      const std::string value = unary();
      return in_.skips ? value : apply(sign, "0", value);
    }
    if (take("(")) {
      std::string value = conditional();
      expect(")");
      return value;
    }
    const std::string_view rest = in_.rest();
    if (!rest.empty() && std::string_view("$[\"{").find(rest[0]) != std::string_view::npos)
      return in_.substitution();
    size_t length = 0;
    const auto isExponentSign = [&] {
      return length > 1 && llvm::toLower(rest[length - 1]) == 'e' &&
             (rest[length] == '-' || rest[length] == '+') && !rest.starts_with("0x") &&
             numberIn(rest.substr(0, length - 1));
    };
    while (length < rest.size() &&
           (llvm::isAlnum(rest[length]) || rest[length] == '.' || isExponentSign()))
      ++length;
    if (length == 0) fail(Code::Syntax, in_.here(), "expected a value in the expression");
    const std::string token(rest.substr(0, length));
    in_.advance(length);
    return take("(") ? call(token) : token;
  }

  double number(const std::string& text) const {
    const std::optional<double> value = numberIn(text);
    if (!value) fail(Code::WrongType, loc_, "expected a number, found ", quote(text));
    return *value;
  }

  std::string realText(double value) const {
    if (!std::isfinite(value)) fail(Code::OutOfRange, loc_, "the result is not a finite number");
    const std::string text = shortestDecimal(value);
    return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
  }

  std::string wholeText(double value) const {
    constexpr double kLargestExact = 9e15;
    if (!(std::abs(value) < kLargestExact)) fail(Code::OutOfRange, loc_, "the result is too large");
    return concat(static_cast<int64_t>(value));
  }

  std::string call(const std::string& name) {
    std::vector<std::string> arguments{conditional()};
    while (take(",")) arguments.push_back(conditional());
    expect(")");
    if (in_.skips) return "";
    const auto isLess = [&](const std::string& a, const std::string& b) {
      return number(a) < number(b);
    };
    if (name == "min") return *std::ranges::min_element(arguments, isLess);
    if (name == "max") return *std::ranges::max_element(arguments, isLess);
    const double x = number(arguments[0]);
    if (arguments.size() == 2 && name == "pow") return realText(std::pow(x, number(arguments[1])));
    if (arguments.size() == 1) {
      if (name == "abs") return x < 0 ? apply("-", "0", arguments[0]) : arguments[0];
      if (name == "int") return wholeText(std::trunc(x));
      if (name == "round") return wholeText(std::round(x));
      if (name == "double") return realText(x);
      if (name == "floor") return realText(std::floor(x));
      if (name == "ceil") return realText(std::ceil(x));
      if (name == "sqrt") return realText(std::sqrt(x));
    }
    fail(Code::UnknownName, loc_, "there is no function ", quote(name), " of ",
         counted(arguments.size(), "argument"));
  }

  std::string arithmetic(std::string_view op, const std::string& left,
                         const std::string& right) const {
    const double a = number(left);
    const double b = number(right);
    const bool isWhole = integerIn(left) && integerIn(right);
    if ((op == "/" || op == "%") && b == 0) fail(Code::OutOfRange, loc_, "this divides by zero");
    double result = op == "+" ? a + b : a - b;
    if (op == "*") result = a * b;
    if (op == "/") result = a / b;
    if (op == "%") result = a - b * std::floor(a / b);
    if (op == "**") result = std::pow(a, b);
    return isWhole ? wholeText(std::floor(result)) : realText(result);
  }

  std::string apply(std::string_view op, const std::string& left, const std::string& right) const {
    if (op == "eq" || op == "ne") return truthText((left == right) == (op == "eq"));
    if (op == "in" || op == "ni") {
      const auto isLeft = [&](const Word& item) { return item.text == left; };
      return truthText(llvm::any_of(splitList({right, loc_}), isLeft) == (op == "in"));
    }
    if (op.find_first_of("<>=") == std::string_view::npos) return arithmetic(op, left, right);
    const std::partial_ordering order = numberIn(left) && numberIn(right)
                                            ? number(left) <=> number(right)
                                            : std::partial_ordering(left <=> right);
    if (std::is_eq(order)) return truthText(op.ends_with('=') && op != "!=");
    return truthText(op == "!=" || op[0] == (std::is_lt(order) ? '<' : '>'));
  }

  Interpreter& tcl_;
  Scanner in_;
  SourceLoc loc_;
};

}  // namespace

bool isTrue(const Word& value) {
  if (const std::optional<double> number = numberIn(value.text)) return *number != 0;
  const std::string text = llvm::StringRef(value.text).lower();
  if (text == "true" || text == "yes" || text == "on") return true;
  if (text == "false" || text == "no" || text == "off") return false;
  fail(Code::WrongType, value.loc, "expected a condition, found ", quote(value.text));
}

std::string evaluateExpression(Interpreter& tcl, const Word& expression) {
  constexpr size_t kWorkPerCharacter = 50;
  tcl.charge(kWorkPerCharacter * (expression.text.size() + 1), expression.loc);
  return Evaluator(tcl, expression).run();
}

}  // namespace fabc::tcl
