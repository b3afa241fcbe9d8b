#include "compiler/frontend/netlists/blif/lexer.h"

namespace fabc::blif {
namespace {

bool isBlank(char character) { return static_cast<unsigned char>(character) <= ' '; }

}  // namespace

bool Lexer::readLine() {
  const std::string_view text = file_.text;
  const size_t start = position_;
  const size_t firstToken = tokens_.size();
  size_t at = start;
  ++line_;
  while (at < text.size() && text[at] != '\n' && text[at] != '#') {
    if (isBlank(text[at])) {
      ++at;
      continue;
    }
    const size_t first = at;
    while (at < text.size() && !isBlank(text[at]) && text[at] != '#') ++at;
    tokens_.push_back(
        {text.substr(first, at - first), file_.at(line_, first - start + 1, at - first)});
  }
  const bool commented = at < text.size() && text[at] == '#';
  position_ = (commented ? std::min(text.find('\n', at), text.size()) : at) + 1;

  if (tokens_.size() == firstToken || tokens_.back().text.back() != '\\') return false;
  std::string_view& last = tokens_.back().text;
  // Before a comment, a backslash that ends a word is part of the name.
  if (commented && last.size() > 1) return false;
  last.remove_suffix(1);
  if (last.empty()) tokens_.pop_back();
  return true;
}

bool Lexer::advance() {
  tokens_.clear();
  while (!atEndOfFile()) {
    if (!readLine() && !tokens_.empty()) break;
  }
  return !tokens_.empty();
}

}  // namespace fabc::blif
