// Tcl's lists and numbers, which are both text.
#pragma once

#include "compiler/frontend/tcl/interpreter.h"

namespace fabc::tcl {

/// Text that is pasted from a page has these, and they count as blanks.
constexpr std::string_view kNoBreakSpace = "\u00a0";

/// The items have the list's place.
std::vector<Word> splitList(const Word& list);
void appendItem(std::string& list, std::string_view item);
std::string joinList(Words items);

/// The place in `text` of the brace that closes one just before it.
std::optional<size_t> closingBrace(std::string_view text);
/// What a character means after a backslash.
char unescaped(char character);

std::optional<int64_t> integerIn(std::string_view text);
/// It is finite.
std::optional<double> numberIn(std::string_view text);
int64_t integerOf(const Word& word);

/// `*` stands for any text, and `?` for any character. Brackets stand for themselves.
bool matchesGlob(std::string_view pattern, std::string_view text);

}  // namespace fabc::tcl
