#include "compiler/frontend/language/syntax/ast_builder.h"

#include "compiler/frontend/language/syntax/literals.h"

namespace fabc::ast {
namespace {

using Tree = grammar::FabParser;
using Kind = Expr::Kind;

constexpr size_t kMostSuffixes = 16;

/// Bit operators bind tighter than comparisons, so `a & mask == 0` means what it seems to.
int precedence(std::string_view op) {
  static const std::vector<std::vector<std::string_view>> kLevels{
      {"||"},       {"&&"},    {"==", "!=", "<", "<=", ">", ">="}, {"|"}, {"^"}, {"&"},
      {"<<", ">>"}, {"+", "-"}};
  const auto level = std::find_if(kLevels.begin(), kLevels.end(), [&](const auto& operators) {
    return std::find(operators.begin(), operators.end(), op) != operators.end();
  });
  return static_cast<int>(level - kLevels.begin());
}

/// From the start of `first` to the end of `last`, or of its line.
SourceLoc through(SourceLoc first, SourceLoc last) {
  const size_t length =
      first.line == last.line ? last.column + last.length - first.column : UINT16_MAX;
  first.length = static_cast<uint16_t>(std::min<size_t>(length, UINT16_MAX));
  return first;
}

/// Splits at the loosest operators, and groups what lies between them in the same way.
Expr group(std::span<Expr> operands, std::span<Name> operators) {
  if (operators.empty()) return std::move(operands[0]);
  int loosest = INT_MAX;
  for (const Name& op : operators) loosest = std::min(loosest, precedence(op.text));
  Expr chain{.kind = Kind::Chain, .loc = through(operands.front().loc, operands.back().loc)};
  size_t first = 0;
  for (size_t i = 0; i <= operators.size(); ++i) {
    if (i < operators.size() && precedence(operators[i].text) != loosest) continue;
    chain.operands.push_back(
        group(operands.subspan(first, i - first + 1), operators.subspan(first, i - first)));
    if (i < operators.size()) chain.operators.push_back(operators[i]);
    first = i + 1;
  }
  if (loosest == precedence("==") && chain.operators.size() > 1) {
    fail(Code::Syntax, chain.operators[1].loc,
         "comparisons do not chain; join them with `&&`, or add parentheses");
  }
  return chain;
}

class Builder {
 public:
  explicit Builder(const SourceFile& source) : source_(source) {}

  File file(Tree::FileContext& tree) const {
    File file;
    for (antlr4::tree::ParseTree* child : tree.children) {
      if (auto* import = dynamic_cast<Tree::ImportClauseContext*>(child))
        file.imports.push_back(importClause(*import));
      if (auto* item = dynamic_cast<Tree::DeclarationContext*>(child))
        file.declarations.push_back(declaration(*item));
      if (auto* item = dynamic_cast<Tree::NetlistContext*>(child)) {
        file.declarations.push_back({.kind = "netlist",
                                     .name = name(item->name()),
                                     .parameters = parameters(item->parameters()),
                                     .statements = body(item->body())});
      }
    }
    return file;
  }

  std::vector<Expr> expressions(const std::vector<Tree::ExpressionContext*>& trees) const {
    std::vector<Expr> list;
    list.reserve(trees.size());
    for (auto* tree : trees) list.push_back(expression(tree));
    return list;
  }

 private:
  SourceLoc loc(const antlr4::ParserRuleContext* tree) const {
    return locate(source_, *tree->start, *tree->stop);
  }
  Name name(const antlr4::ParserRuleContext* tree) const { return name(tree->start); }
  Name name(const antlr4::Token* token) const {
    const size_t start = token->getStartIndex();
    return {std::string(source_.text.substr(start, token->getStopIndex() + 1 - start)),
            locate(source_, *token, *token)};
  }

  Import importClause(Tree::ImportClauseContext& tree) const {
    if (tree.STRING() != nullptr) {
      const Name path = name(tree.STRING()->getSymbol());
      return {{stringValue(path).text, path.loc}, true};
    }
    std::vector<std::string> parts;
    for (auto* part : tree.name()) parts.push_back(name(part).text);
    return {{join(parts, "."), through(loc(tree.name().front()), loc(tree.name().back()))}};
  }

  std::vector<Parameter> parameters(Tree::ParametersContext* tree) const {
    std::vector<Parameter> list;
    if (tree == nullptr) return list;
    for (auto* parameter : tree->parameter())
      list.push_back({name(parameter->name()), optional(parameter->expression())});
    return list;
  }

  Declaration declaration(Tree::DeclarationContext& tree) const {
    Declaration result{.kind = name(tree.kind).text,
                       .name = name(tree.name()),
                       .parameters = parameters(tree.parameters())};
    if (tree.postfix() != nullptr) result.base = postfix(tree.postfix());
    for (auto* item : tree.block()->member()) result.members.push_back(member(*item));
    return result;
  }

  Member member(Tree::MemberContext& tree) const {
    Member result{.key = name(tree.key),
                  .subject = optional(tree.subject),
                  .isSection = tree.block() != nullptr};
    Tree::RouteContext* route = tree.value() != nullptr ? tree.value()->route() : tree.route();
    if (route != nullptr) {
      result.origins = optional(route->origins);
      result.targets = optional(route->targets);
    } else if (tree.value() != nullptr) {
      result.value = expression(tree.value()->expression());
    } else if (result.isSection) {
      for (auto* item : tree.block()->member()) result.members.push_back(member(*item));
    }
    return result;
  }

  std::vector<Statement> body(Tree::BodyContext* tree) const {
    std::vector<Statement> list;
    if (tree == nullptr) return list;
    for (auto* item : tree->statement()) statement(item, list);
    return list;
  }

  std::vector<Expr> dimensions(const std::vector<Tree::DimensionContext*>& trees) const {
    std::vector<Expr> list;
    list.reserve(trees.size());
    for (auto* tree : trees) list.push_back(expression(tree->expression()));
    return list;
  }

  void signals(Tree::SignalsContext& tree, std::vector<Statement>& list) const {
    using enum Statement::Kind;
    const std::string keyword = name(tree.kind).text;
    Statement::Kind kind = keyword == "input" ? Input : Output;
    if (keyword == "clock" || keyword == "wire") kind = keyword == "clock" ? Clock : Wire;
    for (auto* signal : tree.signal()) {
      list.push_back({.kind = kind,
                      .name = name(signal->name()),
                      .dimensions = dimensions(signal->dimension()),
                      .value = optional(signal->expression())});
    }
  }

  Statement registerOf(Tree::RegisterContext& tree) const {
    Statement result{.kind = Statement::Kind::Register,
                     .name = name(tree.name()),
                     .dimensions = dimensions(tree.dimension()),
                     .value = optional(tree.initial),
                     .clock = unary(tree.clock),
                     .falling = tree.edge != nullptr && name(tree.edge).text == "falling"};
    if (tree.reset != nullptr) result.reset = unary(tree.reset);
    return result;
  }

  void statement(Tree::StatementContext* tree, std::vector<Statement>& list) const {
    using enum Statement::Kind;
    if (auto* declared = dynamic_cast<Tree::SignalsContext*>(tree)) {
      signals(*declared, list);
    } else if (auto* reg = dynamic_cast<Tree::RegisterContext*>(tree)) {
      list.push_back(registerOf(*reg));
    } else if (auto* let = dynamic_cast<Tree::ConstantContext*>(tree)) {
      list.push_back(
          {.kind = Let, .name = name(let->name()), .value = expression(let->expression())});
    } else if (auto* loop = dynamic_cast<Tree::LoopContext*>(tree)) {
      list.push_back({.kind = For,
                      .name = name(loop->name()),
                      .dimensions = expressions(loop->expression()),
                      .body = body(loop->body())});
    } else if (auto* choice = dynamic_cast<Tree::ChoiceContext*>(tree)) {
      list.push_back({.kind = If,
                      .name = name(choice),
                      .value = expression(choice->expression()),
                      .body = body(choice->body(0)),
                      .otherwise = body(choice->body(1))});
      if (choice->statement() != nullptr) statement(choice->statement(), list.back().otherwise);
    } else if (auto* other = dynamic_cast<Tree::OtherContext*>(tree)) {
      const Expr head = postfix(other->postfix());
      if (other->assigned() != nullptr) list.push_back(assignment(head, *other->assigned()));
      for (auto* item : other->declared()) list.push_back(declaration(head, *item));
    }
  }

  Statement assignment(const Expr& target, Tree::AssignedContext& tree) const {
    using enum Statement::Kind;
    const Name op = name(tree.op);
    const Statement::Kind kind = op.text == ":" ? Instance : Assign;
    if (kind == Instance && tree.condition != nullptr)
      fail(Code::Syntax, loc(tree.condition), "an instance takes no condition; put it in an `if`");
    return {.kind = op.text == "<=" ? Next : kind,
            .name = op,
            .target = target,
            .value = expression(tree.given),
            .condition = optional(tree.condition)};
  }

  Statement declaration(const Expr& head, Tree::DeclaredContext& tree) const {
    const Name declared = name(tree.name());
    const std::string keyword = head.callee() != nullptr ? head.callee()->text : "";
    const bool isMemory = keyword == "memory" && head.arguments().size() <= 1;
    if (!isMemory && (keyword != "inout" || !head.is(Kind::Name))) {
      static const std::vector<std::string> kKeywords{"input", "output", "inout", "clock",
                                                      "wire",  "reg",    "memory"};
      fail(Code::Syntax, declared.loc, "expected `:` or `=`, found ", quote(declared.text),
           head.is(Kind::Name) ? didYouMean(keyword, kKeywords) : "");
    }
    Statement result{.kind = isMemory ? Statement::Kind::Memory : Statement::Kind::Inout,
                     .name = declared,
                     .dimensions = dimensions(tree.dimension()),
                     .value = optional(tree.expression()),
                     .falling = tree.edge != nullptr && name(tree.edge).text == "falling"};
    if (!head.arguments().empty()) result.target = head.arguments()[0];
    if (tree.clock != nullptr && !isMemory)
      fail(Code::Syntax, loc(tree.clock), "an `inout` has no clock");
    if (tree.clock != nullptr) result.clock = unary(tree.clock);
    return result;
  }

  std::optional<Expr> optional(Tree::ExpressionContext* tree) const {
    return tree != nullptr ? std::optional(expression(tree)) : std::nullopt;
  }

  Expr expression(Tree::ExpressionContext* tree) const {
    std::vector<Expr> operands;
    std::vector<Name> operators;
    for (auto* operand : tree->unary()) operands.push_back(unary(operand));
    for (auto* op : tree->binaryOperator()) operators.push_back(name(op));
    Expr chain = group(operands, operators);
    std::vector<Expr> arms = expressions(tree->expression());
    if (arms.empty()) return chain;
    arms.insert(arms.begin(), std::move(chain));
    return {.kind = Kind::Conditional, .loc = loc(tree), .operands = std::move(arms)};
  }

  Expr unary(Tree::UnaryContext* tree) const {
    if (tree->op == nullptr) return postfix(tree->postfix());
    Expr result{.kind = Kind::Unary, .loc = loc(tree), .text = name(tree->op).text};
    result.operands.push_back(unary(tree->unary()));
    return result;
  }

  Expr argument(Tree::ArgumentContext* tree) const {
    std::vector<Expr> parts = expressions(tree->expression());
    if (parts.size() == 2) {
      if (!parts[0].is(Kind::Name)) fail(Code::Syntax, parts[0].loc, "expected a name before `=`");
      parts[1].label = {parts[0].text, parts[0].loc};
    }
    return std::move(parts.back());
  }

  Expr postfix(Tree::PostfixContext* tree) const {
    Expr result = primary(tree->primary());
    if (tree->suffix().size() > kMostSuffixes) {
      fail(Code::LimitExceeded, result.loc, "more than ", kMostSuffixes,
           " indices, calls and fields in a row");
    }
    for (Tree::SuffixContext* suffix : tree->suffix()) {
      Expr outer{.loc = through(result.loc, loc(suffix))};
      outer.operands.push_back(std::move(result));
      if (auto* index = dynamic_cast<Tree::IndexContext*>(suffix)) {
        for (auto* bound : index->expression()) outer.operands.push_back(expression(bound));
        outer.kind = outer.operands.size() == 2 ? Kind::Index : Kind::Slice;
      } else if (auto* call = dynamic_cast<Tree::CallContext*>(suffix)) {
        for (auto* item : call->argument()) outer.operands.push_back(argument(item));
        outer.kind = Kind::Call;
      } else {
        outer.kind = Kind::Field;
        outer.text = name(suffix->stop).text;
      }
      result = std::move(outer);
    }
    return result;
  }

  Expr primary(Tree::PrimaryContext* tree) const {
    const Name first{name(tree).text, loc(tree)};
    const auto literal = [&](Value value) {
      return Expr{.loc = first.loc, .value = std::move(value)};
    };
    if (auto* number = dynamic_cast<Tree::NumberContext*>(tree)) {
      if (number->unit != nullptr) return literal(quantityValue(first, name(number->unit)));
      if (!isIntegerText(first.text)) return literal(quantityValue(first, {}));
      return {.kind = Kind::Integer, .loc = first.loc, .text = first.text};
    }
    if (dynamic_cast<Tree::PercentageContext*>(tree) != nullptr) {
      return literal(
          quantityValue({first.text.substr(0, first.text.size() - 1), first.loc}, {"%"}));
    }
    if (dynamic_cast<Tree::StringContext*>(tree) != nullptr) return literal(stringValue(first));
    if (dynamic_cast<Tree::BooleanContext*>(tree) != nullptr)
      return literal(Value::ofBoolean(first.text == "true", first.loc));
    if (auto* list = dynamic_cast<Tree::ListContext*>(tree)) {
      return {.kind = Kind::List, .loc = first.loc, .operands = expressions(list->expression())};
    }
    if (auto* tuple = dynamic_cast<Tree::TupleContext*>(tree)) {
      std::vector<Expr> items = expressions(tuple->expression());
      if (items.size() == 1) return std::move(items[0]);
      return {.kind = Kind::Tuple, .loc = first.loc, .operands = std::move(items)};
    }
    return {.kind = Kind::Name, .loc = first.loc, .text = first.text};
  }

  const SourceFile& source_;
};

}  // namespace

SourceLoc locate(const SourceFile& source, const antlr4::Token& first, const antlr4::Token& last) {
  return source.at(first.getLine(), first.getCharPositionInLine() + 1,
                   last.getStopIndex() + 1 - first.getStartIndex());
}

File buildFile(const SourceFile& source, Tree::FileContext& tree) {
  return Builder(source).file(tree);
}

std::vector<Expr> buildExpressions(const SourceFile& source, Tree::ExpressionListContext& tree) {
  return Builder(source).expressions(tree.expression());
}

}  // namespace fabc::ast
