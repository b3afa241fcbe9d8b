// A parsed .fab file. Nothing here depends on ANTLR.
#pragma once

#include <optional>

#include "compiler/support/diagnostics.h"
#include "compiler/support/value.h"

namespace fabc::ast {

struct Name {
  std::string text;
  SourceLoc loc;
};

struct Expr {
  enum class Kind : uint8_t {
    Literal,  // `value`
    Integer,  // `text` as written, since a netlist's constants may be of any width
    Name,     // `text`
    Tuple,
    List,
    Unary,  // `text` is the operator
    Chain,  // operands folded from the left by `operators`, so a long sum is not a deep tree
    Conditional,
    Index,  // what, index
    Slice,  // what, high, low
    Call,   // what, arguments
    Field,  // operand.`text`
  };

  Kind kind = Kind::Literal;
  SourceLoc loc;
  std::string text;
  std::optional<Value> value;
  std::vector<Expr> operands;
  std::vector<Name> operators;
  Name label;  // of a named argument

  bool is(Kind other) const { return kind == other; }
  /// The name in `Adder` or in `Adder(bits = 4)`. It is null for any other expression.
  const Expr* callee() const {
    const Expr& head = is(Kind::Call) ? operands[0] : *this;
    return head.is(Kind::Name) ? &head : nullptr;
  }
  std::span<const Expr> arguments() const {
    return is(Kind::Call) ? std::span(operands).subspan(1) : std::span<const Expr>();
  }
};

/// `key subject? (= value | from origins to targets | { members })`.
struct Member {
  Name key;
  std::optional<Expr> subject;
  std::optional<Expr> value;
  std::optional<Expr> origins;
  std::optional<Expr> targets;
  bool isSection = false;
  std::vector<Member> members;
};

struct Statement {
  enum class Kind : uint8_t {
    Input,
    Output,
    Inout,
    Clock,
    Wire,
    Register,
    Memory,
    Let,
    For,
    If,
    Assign,
    Next,
    Instance
  };

  Kind kind = Kind::Wire;
  Name name;                     // what it declares; for the others, only a location
  std::vector<Expr> dimensions;  // also the bounds of a `for`
  std::optional<Expr> target;    // also the style of a memory
  std::optional<Expr> value;     // also a register's initial value, and the condition of an `if`
  std::optional<Expr> clock;
  std::optional<Expr> reset;
  bool falling = false;
  std::optional<Expr> condition;  // of an assignment
  std::vector<Statement> body;
  std::vector<Statement> otherwise;
};

struct Parameter {
  Name name;
  std::optional<Expr> fallback;
};

struct Declaration {
  std::string kind;  // its keyword
  Name name;
  std::vector<Parameter> parameters;
  std::optional<Expr> base;
  std::vector<Member> members;
  std::vector<Statement> statements;
};

struct Import {
  Name what;  // a path, or names joined by dots
  bool isPath = false;
};

struct File {
  std::vector<Import> imports;
  std::vector<Declaration> declarations;
};

File parseFile(const SourceFile& source, Diagnostics& diagnostics);
/// Parses expressions that are separated by commas, as on the command line.
std::vector<Expr> parseExpressions(const SourceFile& source, Diagnostics& diagnostics);

/// Parses exactly one expression.
Expr parseExpression(const SourceFile& source, Diagnostics& diagnostics);

}  // namespace fabc::ast
