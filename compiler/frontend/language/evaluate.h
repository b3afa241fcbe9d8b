// Expressions at compile time.
#pragma once

#include "compiler/frontend/language/syntax/ast.h"

namespace fabc {

/// Parameters and constants. An inner scope hides the names of an outer one.
class Scope {
 public:
  explicit Scope(const Scope* outer = nullptr) : outer_(outer) {}

  void define(const ast::Name& name, Value value);
  const Value* find(std::string_view name) const;
  std::vector<std::string> names() const;
  const std::vector<NamedValue>& own() const { return values_; }

 private:
  const Scope* outer_;
  std::vector<NamedValue> values_;
  size_t items_ = 0;
};

/// A name that is not in scope is a word, such as `wilton`, for whatever takes the value to judge.
Value evaluate(const ast::Expr& expr, const Scope& scope);
Value applyBinary(const ast::Name& op, const Value& left, const Value& right, SourceLoc loc);
/// Evaluates `min`, `max` or `log2`. Returns nothing for any other name.
std::optional<Value> applyFunction(const ast::Expr& call, std::span<const Value> arguments);

/// The arguments of `Name(a = 1, b = 2)`, all of which must be named.
std::vector<NamedValue> evaluateArguments(const ast::Expr& call, const Scope& scope);

/// Gives each parameter its argument or its default. Arguments for no parameter are passed over.
Scope bindParameters(const ast::Declaration& declaration, std::span<const NamedValue> arguments,
                     SourceLoc usedAt);
std::vector<std::string> parameterNames(const ast::Declaration& declaration);
void rejectUnknownArguments(std::string_view owner, std::span<const NamedValue> arguments,
                            std::span<const std::string> known);

}  // namespace fabc
