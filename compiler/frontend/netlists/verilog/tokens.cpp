#include "compiler/frontend/netlists/verilog/tokens.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace fabc::verilog {
namespace {

using Kind = Token::Kind;

bool isInWord(char c) { return llvm::isAlnum(c) || c == '_' || c == '$'; }

/// The length up to and with the first `end`, or of all that is left.
size_t lengthThrough(llvm::StringRef text, llvm::StringRef end) {
  const size_t at = text.find(end, 2);
  return at == llvm::StringRef::npos ? text.size() : at + end.size();
}

size_t stringLength(llvm::StringRef text) {
  size_t at = 1;
  while (at < text.size() && text[at] != '"' && text[at] != '\n') at += text[at] == '\\' ? 2 : 1;
  return at < text.size() && text[at] == '"' ? at + 1 : std::min(at, text.size());
}

/// The kind and the length of the token at the start of `text`.
std::pair<Kind, size_t> tokenAt(llvm::StringRef text) {
  const char first = text[0];
  const auto run = [&](auto belongs) { return 1 + text.drop_front().take_while(belongs).size(); };
  if (llvm::isAlpha(first) || first == '_') return {Kind::Word, run(isInWord)};
  if (llvm::isDigit(first) || first == '\'') {
    return {Kind::Number,
            run([](char c) { return llvm::isAlnum(c) || c == '_' || c == '\'' || c == '.'; })};
  }
  if (first == '$') return {Kind::SystemName, run(isInWord)};
  if (text.startswith("``") || text.startswith("`\"") || text.startswith("::"))
    return {Kind::Symbol, 2};
  if (first == '`') return {Kind::Directive, run(isInWord)};
  if (first == '"') return {Kind::String, stringLength(text)};
  if (first == '\\') return {Kind::Word, run([](char c) { return !llvm::isSpace(c); })};
  if (text.startswith("(*") && !text.drop_front(2).ltrim().startswith(")"))
    return {Kind::Attribute, lengthThrough(text, "*)")};
  return {Kind::Symbol, 1};
}

/// `// synthesis translate_off` hides code from Yosys.
void addPragma(Token comment, std::vector<Token>& tokens) {
  llvm::StringRef words = comment.text.drop_front(2).ltrim();
  if (!words.consume_front("synopsys") && !words.consume_front("synthesis")) return;
  words = words.ltrim().rtrim(" \t\r*/");
  if (words != "translate_off" && words != "translate_on") return;
  comment.kind = words == "translate_on" ? Kind::TranslateOn : Kind::TranslateOff;
  tokens.push_back(comment);
}

int depthChange(const Token& token) {
  if (token.kind != Kind::Symbol || token.text.size() != 1) return 0;
  const char c = token.text[0];
  return static_cast<int>(c == '(' || c == '[' || c == '{') -
         static_cast<int>(c == ')' || c == ']' || c == '}');
}

}  // namespace

bool Token::isAny(std::initializer_list<llvm::StringRef> words) const {
  return llvm::is_contained(words, text);
}

std::vector<Token> tokenize(llvm::StringRef text, uint16_t file) {
  std::vector<Token> tokens;
  uint32_t defines = 0;
  uint32_t define = 0;
  for (size_t length = 0; !text.empty(); text = text.drop_front(length)) {
    length = 1;
    if (llvm::isSpace(text[0])) {
      if (text[0] == '\n') define = 0;
    } else if (text.startswith("\\\n") || text.startswith("\\\r\n")) {
      length = text.find('\n') + 1;
    } else if (text.startswith("//") || text.startswith("/*")) {
      length = text[1] == '/' ? text.split('\n').first.size() : lengthThrough(text, "*/");
      addPragma({text.take_front(length), Kind::Symbol, file, define}, tokens);
    } else {
      const auto [kind, size] = tokenAt(text);
      length = size;
      const llvm::StringRef word = text.take_front(length).drop_front(text[0] == '\\' ? 1 : 0);
      if (define == 0 && word == "`define") define = ++defines;
      tokens.push_back({word, kind, file, define});
    }
  }
  return tokens;
}

size_t Tokens::closerOf(size_t open) const { return find(open + 1, {}); }

size_t Tokens::find(size_t from, std::initializer_list<llvm::StringRef> ends) const {
  int depth = 0;
  for (size_t i = from; i < all.size(); ++i) {
    if (depth == 0 && all[i].isAny(ends)) return i;
    depth += depthChange(all[i]);
    if (depth < 0) return i;
  }
  return all.size();
}

std::string Tokens::textBetween(size_t before, size_t after) const {
  if (before >= after || after >= all.size() || !all[before].leadsTo(all[after])) return "";
  const char* last = all[before].text.end();
  if (last > all[after].text.begin()) return "";
  std::string text;
  for (const Token& token : tokenize(llvm::StringRef(last, all[after].text.begin() - last), 0)) {
    const bool isEscaped = token.isWord() && token.text.begin()[-1] == '\\';
    if (token.text.begin() != last) text += ' ';
    text += isEscaped ? '\\' + token.text.str() + ' ' : token.text.str();
    last = token.text.end();
  }
  return text;
}

bool isIdentifier(llvm::StringRef name) {
  return !name.empty() && (llvm::isAlpha(name[0]) || name[0] == '_') &&
         llvm::all_of(name, isInWord);
}

std::string stringLiteral(llvm::StringRef text) {
  std::string literal = "\"";
  for (const char c : text) {
    const auto digit = [&](int shift) {
      return static_cast<char>('0' + ((static_cast<uint8_t>(c) >> shift) & 7));
    };
    if (llvm::isAlnum(c) || c == '_' || c == '.')
      literal += c;
    else
      literal += {'\\', digit(6), digit(3), digit(0)};
  }
  return literal + '"';
}

}  // namespace fabc::verilog
