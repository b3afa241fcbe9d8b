#include "compiler/frontend/language/netlist/memory_statements.h"

#include <llvm/ADT/APInt.h>

namespace fabc {
namespace {

using inference::SourceMemory;

inference::Wish wishOf(const ast::Expr& style) {
  if (!style.is(ast::Expr::Kind::Name) || !style.label.text.empty() ||
      (style.text != "ram" && style.text != "logic"))
    fail(Code::WrongType, style.loc, "expected `memory(ram)` or `memory(logic)`");
  return style.text == "ram" ? inference::Wish::Hardware : inference::Wish::Logic;
}

void setWord(SourceMemory& memory, size_t word, const Word& value, SourceLoc loc) {
  const size_t width = memory.shape.width;
  if (word >= memory.shape.words)
    fail(Code::WrongWidth, loc, "this is one more than the memory's ",
         counted(memory.shape.words, "word"));
  if (!value.isConstant())
    fail(Code::WrongType, loc, "an initial value must be known at compile time");
  for (size_t i = width; i < value.width(); ++i) {
    if (value.bits[i] != value.bit(SIZE_MAX))
      fail(Code::WrongWidth, loc, "this initial value does not fit in ", counted(width, "bit"));
  }
  for (size_t i = 0; i < width; ++i) memory.contents[word * width + i] = value.bit(i).inverted();
}

void fillFromFile(SourceMemory& memory, const SourceFile& file) {
  constexpr llvm::StringLiteral kBlanks = " \t\r";
  size_t word = 0;
  llvm::StringRef rest = file.text;
  for (size_t line = 1; !rest.empty(); ++line, rest = rest.split('\n').second) {
    for (llvm::StringRef text = rest.split('\n').first.split("//").first.ltrim(kBlanks);
         !text.empty(); text = text.ltrim(kBlanks)) {
      const llvm::StringRef digits = text.take_front(text.find_first_of(kBlanks));
      const SourceLoc loc = file.at(line, text.data() - rest.data() + 1, digits.size());
      text = text.drop_front(digits.size());
      llvm::APInt number;
      if (digits.getAsInteger(16, number))
        fail(Code::Syntax, loc, "expected a word in hexadecimal, found ", quote(digits));
      Word value;
      for (unsigned bit = 0; bit < number.getActiveBits(); ++bit)
        value.bits.push_back(Literal::constant(number[bit]));
      setWord(memory, word++, value, loc);
    }
  }
}

void fill(SourceMemory& memory, const ast::Expr& given, SignalEvaluator& evaluator,
          const SourceFile& source, Sources& sources) {
  if (given.is(ast::Expr::Kind::List)) {
    for (size_t word = 0; const ast::Expr& item : given.operands)
      setWord(memory, word++, evaluator.word(item), item.loc);
    return;
  }
  const std::optional<Value> value = evaluator.tryConstant(given);
  if (value && value->kind == Value::Kind::String)
    return fillFromFile(memory, sources.open(source.resolve(value->text), given.loc));
  if (value && value->kind == Value::Kind::List) {
    for (size_t word = 0; const Value& item : value->items)
      setWord(memory, word++, Word::ofInteger(item.asInteger("word", INT64_MIN, INT64_MAX)),
              given.loc);
    return;
  }
  const Word each = evaluator.word(given);
  for (size_t word = 0; word < memory.shape.words; ++word) setWord(memory, word, each, given.loc);
}

}  // namespace

SourceMemory describeMemory(const ast::Statement& declaration, std::string path,
                            SignalEvaluator& evaluator, const SourceFile& source,
                            Sources& sources) {
  const ast::Name& name = declaration.name;
  if (declaration.dimensions.size() != 2)
    fail(Code::WrongWidth, name.loc, "expected `memory ", name.text, "[words][bits]`");
  if (!declaration.clock && !declaration.value)
    fail(Code::Missing, name.loc, quote(name.text),
         " needs a clock to be written on, as in `on clk`, or contents, as in `= [1, 2, 3]`");
  SourceMemory memory{.name = std::move(path), .loc = name.loc};
  memory.shape.width =
      evaluator.count(declaration.dimensions[1], "width", 1, SignalEvaluator::kWidestSignal);
  memory.shape.words =
      evaluator.count(declaration.dimensions[0], "words", 1,
                      static_cast<int64_t>(inference::kMostMemoryBits / memory.shape.width));
  memory.contents.resize(memory.shape.words * memory.shape.width);
  if (declaration.target) memory.wish = wishOf(*declaration.target);
  if (declaration.value) fill(memory, *declaration.value, evaluator, source, sources);
  return memory;
}

bool writeMemory(const ast::Statement& assignment, Literal enable, SignalEvaluator& evaluator) {
  const auto isAccess = [](const ast::Expr& expr) {
    return expr.is(ast::Expr::Kind::Index) || expr.is(ast::Expr::Kind::Slice);
  };
  const ast::Expr& target = *assignment.target;
  if (!isAccess(target)) return false;
  const ast::Expr& access = isAccess(target.operands[0]) ? target.operands[0] : target;
  const NetlistScope::Memory* memory = evaluator.memoryOf(access.operands[0]);
  if (memory == nullptr) return false;
  const std::string name = quote(access.operands[0].text);
  if (assignment.kind != ast::Statement::Kind::Next)
    fail(Code::NotAssignable, target.loc, name, " is a memory; write it with `<=`");
  if (!memory->clock)
    fail(Code::NotAssignable, target.loc, name, " has no clock, so it can only be read");

  SourceMemory& source = memory->cells->memory(memory->number);
  const size_t width = source.shape.width;
  size_t high = width - 1;
  size_t low = 0;
  if (&access != &target) {
    high = evaluator.count(target.operands[1], "index", 0, static_cast<int64_t>(high));
    low = evaluator.count(target.operands.back(), "index", 0, static_cast<int64_t>(high));
  }
  inference::MemoryWrite write{*memory->clock, evaluator.address(access).bits,
                               inference::Literals(width), inference::Literals(width), target.loc};
  const Word value = evaluator.word(*assignment.value, high - low + 1);
  for (size_t bit = low; bit <= high; ++bit) {
    write.data[bit] = value.bit(bit - low);
    write.enables[bit] = enable;
  }
  source.writes.push_back(std::move(write));
  return true;
}

}  // namespace fabc
