#include "compiler/frontend/language/evaluate.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "compiler/frontend/language/syntax/literals.h"

namespace fabc {
namespace {

using Kind = ast::Expr::Kind;

/// Lists of lists can double with each `let`.
constexpr size_t kMostItems = 200'000;
constexpr size_t kMostNames = 2000;
constexpr size_t kDeepestValue = 16;

size_t countItems(const Value& value, size_t depth) {
  if (depth > kDeepestValue) return kMostItems;
  size_t count = 1;
  for (const Value& item : value.items) count += countItems(item, depth + 1);
  return count;
}

[[noreturn]] void overflow(SourceLoc loc) {
  fail(Code::OutOfRange, loc, "the result is too large to hold at compile time");
}

void requireNumber(const Value& value, std::string_view op) {
  if (!value.isNumber())
    fail(Code::WrongType, value.loc, quote(op), " needs a number, not ", quote(value.spelling()));
}

int64_t integerOperation(const ast::Name& op, int64_t a, int64_t b, SourceLoc loc) {
  int64_t result = 0;
  bool overflowed = false;
  if (op.text == "+") overflowed = __builtin_add_overflow(a, b, &result);
  if (op.text == "-") overflowed = __builtin_sub_overflow(a, b, &result);
  if (op.text == "*") overflowed = __builtin_mul_overflow(a, b, &result);
  if (op.text == "&") result = a & b;
  if (op.text == "|") result = a | b;
  if (op.text == "^") result = a ^ b;
  if (op.text == "/" || op.text == "%") {
    if (a == INT64_MIN && b == -1) overflow(loc);
    result = op.text == "/" ? a / b : a % b;
  }
  if (op.text == "<<" || op.text == ">>") {
    if (b < 0) fail(Code::OutOfRange, op.loc, "cannot shift by ", b);
    if (op.text == ">>") return a >> std::min<int64_t>(b, 63);
    overflowed = a != 0 && (b > 62 || __builtin_mul_overflow(a, int64_t{1} << b, &result));
  }
  if (overflowed) overflow(loc);
  return result;
}

void requireSameUnit(const ast::Name& op, const Value& left, const Value& right) {
  if (left.dimension == right.dimension) return;
  fail(Code::WrongUnit, op.loc, "the units of ", quote(left.spelling()), " and ",
       quote(right.spelling()), " do not suit ", quote(op.text));
}

Value realOperation(const ast::Name& op, const Value& left, const Value& right, SourceLoc loc) {
  const double a = left.number();
  const double b = right.number();
  const bool scales = right.dimension == Dimension::None;
  if (op.text == "+" || op.text == "-") {
    requireSameUnit(op, left, right);
    return Value::ofReal(op.text == "+" ? a + b : a - b, left.dimension, loc);
  }
  if (op.text == "*" && (scales || left.dimension == Dimension::None)) {
    return Value::ofReal(a * b, scales ? left.dimension : right.dimension, loc);
  }
  if (op.text == "/" && (scales || left.dimension == right.dimension)) {
    return Value::ofReal(a / b, scales ? left.dimension : Dimension::None, loc);
  }
  fail(left.dimension == Dimension::None && scales ? Code::WrongType : Code::WrongUnit, op.loc,
       "cannot apply ", quote(op.text), " to ", quote(left.spelling()), " and ",
       quote(right.spelling()));
}

std::optional<bool> compare(const ast::Name& op, const Value& left, const Value& right) {
  const bool equality = op.text == "==" || op.text == "!=";
  if (!equality && op.text != "<" && op.text != "<=" && op.text != ">" && op.text != ">=")
    return std::nullopt;
  if (equality && !(left.isNumber() && right.isNumber()))
    return (left.spelling() == right.spelling()) == (op.text == "==");
  requireNumber(left, op.text);
  requireNumber(right, op.text);
  requireSameUnit(op, left, right);
  const bool exact = left.kind == Value::Kind::Integer && right.kind == Value::Kind::Integer;
  const std::partial_ordering order =
      exact ? left.integer <=> right.integer : left.number() <=> right.number();
  if (equality) return std::is_eq(order) == (op.text == "==");
  if (std::is_eq(order)) return op.text.size() == 2;
  return std::is_lt(order) == (op.text[0] == '<');
}

Value evaluateChain(const ast::Expr& chain, const Scope& scope) {
  Value result = evaluate(chain.operands[0], scope);
  for (size_t i = 0; i < chain.operators.size(); ++i) {
    const ast::Name& op = chain.operators[i];
    if ((op.text == "&&" || op.text == "||") && result.asBoolean(op.text) == (op.text == "||"))
      break;
    result = applyBinary(op, result, evaluate(chain.operands[i + 1], scope), chain.loc);
  }
  return result;
}

Value evaluateItems(const ast::Expr& expr, std::span<const ast::Expr> items, const Scope& scope) {
  Value result{.kind = expr.is(Kind::Tuple) ? Value::Kind::Tuple : Value::Kind::List,
               .loc = expr.loc};
  size_t count = 0;
  for (const ast::Expr& item : items) {
    count += countItems(result.items.emplace_back(evaluate(item, scope)), 1);
    if (count > kMostItems) {
      fail(Code::LimitExceeded, expr.loc, "a value may hold ", kMostItems, " items, nested ",
           kDeepestValue, " deep");
    }
  }
  return result;
}

Value evaluateIndex(const ast::Expr& expr, const Scope& scope) {
  const Value list = evaluate(expr.operands[0], scope);
  if (list.items.empty())
    fail(Code::WrongType, expr.loc, "expected a list or a pair with items, not ",
         quote(list.spelling()));
  return list
      .items[evaluate(expr.operands[1], scope).asInteger("index", 0, std::ssize(list.items) - 1)];
}

Value evaluateCall(const ast::Expr& call, const Scope& scope) {
  if (call.callee() == nullptr) fail(Code::WrongType, call.loc, "expected the name of a function");
  const std::optional<Value> result =
      applyFunction(call, evaluateItems(call, call.arguments(), scope).items);
  if (!result) {
    fail(Code::UnknownName, call.callee()->loc, "there is no function ", quote(call.callee()->text),
         " here; expected `min`, `max` or `log2`");
  }
  return *result;
}

Value applyUnary(const std::string& op, const Value& operand, SourceLoc loc) {
  if (op == "!") return Value::ofBoolean(!operand.asBoolean(op), loc);
  if (op == "~") return Value::ofInteger(~operand.asInteger(op, INT64_MIN, INT64_MAX), loc);
  if (op != "-") fail(Code::WrongType, loc, quote(op), " needs a signal, whose width is known");
  requireNumber(operand, op);
  return applyBinary({"*", loc}, Value::ofInteger(-1, loc), operand, loc);
}

}  // namespace

void Scope::define(const ast::Name& name, Value value) {
  if (const NamedValue* first = findNamed(values_, name.text)) {
    Diagnostic(Code::Duplicate, name.loc, quote(name.text), " is declared twice")
        .note(first->loc, "first declared here")
        .raise();
  }
  if (values_.size() >= kMostNames)
    fail(Code::LimitExceeded, name.loc, "a block may have ", kMostNames,
         " parameters and constants");
  // Each name holds a copy, so a large list could otherwise be multiplied without end.
  items_ += countItems(value, 0);
  if (items_ > kMostItems)
    fail(Code::LimitExceeded, name.loc, "the constants of a block may hold ", kMostItems, " items");
  values_.push_back({name.text, name.loc, std::move(value)});
}

const Value* Scope::find(std::string_view name) const {
  if (const NamedValue* found = findNamed(values_, name)) return &found->value;
  return outer_ != nullptr ? outer_->find(name) : nullptr;
}

std::vector<std::string> Scope::names() const {
  std::vector<std::string> all = outer_ != nullptr ? outer_->names() : std::vector<std::string>();
  for (const NamedValue& value : values_) all.push_back(value.name);
  return all;
}

Value applyBinary(const ast::Name& op, const Value& left, const Value& right, SourceLoc loc) {
  if (op.text == "&&" || op.text == "||") {
    const bool a = left.asBoolean(op.text);
    const bool b = right.asBoolean(op.text);
    return Value::ofBoolean(op.text == "&&" ? a && b : a || b, loc);
  }
  if (const std::optional<bool> truth = compare(op, left, right))
    return Value::ofBoolean(*truth, loc);
  requireNumber(left, op.text);
  requireNumber(right, op.text);
  if ((op.text == "/" || op.text == "%") && right.number() == 0)
    fail(Code::OutOfRange, op.loc, "division by zero");
  if (left.kind == Value::Kind::Integer && right.kind == Value::Kind::Integer) {
    return Value::ofInteger(integerOperation(op, left.integer, right.integer, loc), loc);
  }
  Value result = realOperation(op, left, right, loc);
  if (!std::isfinite(result.real)) overflow(loc);
  return result;
}

std::optional<Value> applyFunction(const ast::Expr& call, std::span<const Value> arguments) {
  const std::string& name = call.callee()->text;
  if (name != "min" && name != "max" && name != "log2") return std::nullopt;
  if (arguments.empty() || (name == "log2" && arguments.size() > 1)) {
    fail(Code::WrongType, call.loc, quote(name), " cannot take ",
         counted(arguments.size(), "argument"));
  }
  if (name == "log2") {
    const auto number = static_cast<uint64_t>(arguments[0].asInteger("log2", 1, INT64_MAX));
    return Value::ofInteger(static_cast<int64_t>(std::bit_width(number - 1)), call.loc);
  }
  Value best = arguments[0];
  for (const Value& argument : arguments) {
    if (compare({name == "min" ? "<" : ">", call.loc}, argument, best) == true) best = argument;
  }
  return best;
}

Value evaluate(const ast::Expr& expr, const Scope& scope) {
  switch (expr.kind) {
    case Kind::Literal: return *expr.value;
    case Kind::Integer:
      if (const std::optional<int64_t> small = ast::smallInteger(expr))
        return Value::ofInteger(*small, expr.loc);
      overflow(expr.loc);
    case Kind::Name:
      if (const Value* value = scope.find(expr.text)) return *value;
      return Value::ofText(Value::Kind::Word, expr.text, expr.loc);
    case Kind::Tuple:
    case Kind::List: return evaluateItems(expr, expr.operands, scope);
    case Kind::Unary: return applyUnary(expr.text, evaluate(expr.operands[0], scope), expr.loc);
    case Kind::Chain: return evaluateChain(expr, scope);
    case Kind::Conditional:
      return evaluate(expr.operands[evaluate(expr.operands[0], scope).asBoolean("?") ? 1 : 2],
                      scope);
    case Kind::Index: return evaluateIndex(expr, scope);
    case Kind::Call: return evaluateCall(expr, scope);
    case Kind::Slice:
    case Kind::Field: break;
  }
  fail(Code::WrongType, expr.loc, "expected a value that is known at compile time");
}

std::vector<NamedValue> evaluateArguments(const ast::Expr& call, const Scope& scope) {
  Scope arguments;
  for (const ast::Expr& argument : call.arguments()) {
    if (argument.label.text.empty()) fail(Code::Syntax, argument.loc, "expected `name = value`");
    arguments.define(argument.label, evaluate(argument, scope));
  }
  return arguments.own();
}

Scope bindParameters(const ast::Declaration& declaration, std::span<const NamedValue> arguments,
                     SourceLoc usedAt) {
  Scope scope;
  for (const ast::Parameter& parameter : declaration.parameters) {
    const NamedValue* argument = findNamed(arguments, parameter.name.text);
    if (argument == nullptr && !parameter.fallback) {
      Diagnostic(Code::Missing, usedAt, quote(declaration.name.text), " needs a value for ",
                 quote(parameter.name.text))
          .note(parameter.name.loc, "declared here")
          .raise();
    }
    scope.define(parameter.name,
                 argument != nullptr ? argument->value : evaluate(*parameter.fallback, scope));
  }
  return scope;
}

std::vector<std::string> parameterNames(const ast::Declaration& declaration) {
  std::vector<std::string> names;
  for (const ast::Parameter& parameter : declaration.parameters)
    names.push_back(parameter.name.text);
  return names;
}

void rejectUnknownArguments(std::string_view owner, std::span<const NamedValue> arguments,
                            std::span<const std::string> known) {
  for (const NamedValue& argument : arguments) {
    if (std::find(known.begin(), known.end(), argument.name) != known.end()) continue;
    fail(Code::UnknownName, argument.loc, quote(owner), " has no parameter ", quote(argument.name),
         suggestOrList(argument.name, known));
  }
}

}  // namespace fabc
