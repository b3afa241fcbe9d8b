#include <llvm/ADT/StringExtras.h>

#include "compiler/frontend/tcl/builtins.h"
#include "compiler/frontend/tcl/lists.h"

namespace fabc::tcl {
namespace {

/// A number, `end` or `end-2`. It is at most one outside the list.
int64_t indexIn(const Word& index, size_t size) {
  const auto count = static_cast<int64_t>(size);
  llvm::StringRef text = index.text;
  const int64_t base = text.consume_front("end") ? count - 1 : 0;
  const int64_t offset = index.text == "end" ? 0 : integerOf({text.str(), index.loc});
  return std::clamp<int64_t>(base + std::clamp<int64_t>(offset, -count - 1, count + 1), -1, count);
}

/// The items from one index up to and with another.
std::pair<size_t, size_t> rangeIn(const Word& first, const Word& last, size_t size) {
  const auto from = static_cast<size_t>(std::max<int64_t>(indexIn(first, size), 0));
  return {from, std::clamp<size_t>(indexIn(last, size) + 1, from, size)};
}

std::string search(Interpreter& tcl, Words words) {
  requireArguments(words, 2, SIZE_MAX, "options list pattern");
  const std::vector<std::string> known{"-exact", "-glob", "-all", "-inline", "-not"};
  std::set<std::string> options;
  for (const Word& option : words.subspan(1, words.size() - 3)) {
    if (!llvm::is_contained(known, option.text))
      fail(Code::UnknownName, option.loc, "`lsearch` has no option ", quote(option.text),
           suggestOrList(option.text, known));
    options.insert(option.text);
  }
  const std::string& pattern = words.back().text;
  const Word& list = words[words.size() - 2];
  if (!options.contains("-exact")) tcl.charge(pattern.size() * list.text.size(), list.loc);
  std::string found;
  for (size_t index = 0; const Word& item : splitList(list)) {
    const bool fits =
        options.contains("-exact") ? item.text == pattern : matchesGlob(pattern, item.text);
    std::string result = options.contains("-inline") ? item.text : concat(index);
    ++index;
    if (fits == options.contains("-not")) continue;
    if (!options.contains("-all")) return result;
    appendItem(found, result);
  }
  return options.contains("-all") || options.contains("-inline") ? found : "-1";
}

std::string runString(Interpreter& tcl, Words words) {
  requireArguments(words, 2, 3, "operation text");
  const std::string& operation = words[1].text;
  const llvm::StringRef text = words[2].text;
  if (words.size() == 4 && operation == "equal") return text == words[3].text ? "1" : "0";
  if (words.size() == 4 && operation == "match") {
    tcl.charge(text.size() * words[3].text.size(), words[2].loc);
    return matchesGlob(text, words[3].text) ? "1" : "0";
  }
  if (words.size() == 3 && operation == "length") return concat(text.size());
  if (words.size() == 3 && operation == "tolower") return text.lower();
  if (words.size() == 3 && operation == "toupper") return text.upper();
  if (words.size() == 3 && operation == "trim") return text.trim().str();
  fail(Code::UnknownName, words[1].loc,
       "`string` knows only `equal`, `match`, `length`, `tolower`, `toupper` and `trim`, with no "
       "options");
}

void defineAppending(Interpreter& tcl) {
  for (const bool asItems : {false, true}) {
    tcl.define(asItems ? "lappend" : "append", [&tcl, asItems](Words words) {
      requireArguments(words, 1, SIZE_MAX, "name values");
      std::string value = tcl.find(words[1].text).value_or("");
      for (const Word& more : words.subspan(2)) {
        if (asItems)
          appendItem(value, more.text);
        else
          value += more.text;
      }
      tcl.assign(words[1].text, value);
      return value;
    });
  }
}

}  // namespace

void defineLists(Interpreter& tcl) {
  defineAppending(tcl);
  tcl.define("list", [](Words words) { return joinList(words.subspan(1)); });
  tcl.define("concat", [](Words words) {
    std::vector<Word> items;
    for (const Word& list : words.subspan(1)) llvm::append_range(items, splitList(list));
    return joinList(items);
  });
  tcl.define("llength", [](Words words) {
    requireArguments(words, 1, 1, "list");
    return concat(splitList(words[1]).size());
  });
  tcl.define("lindex", [](Words words) {
    requireArguments(words, 2, 2, "list index");
    const std::vector<Word> items = splitList(words[1]);
    const int64_t index = indexIn(words[2], items.size());
    return index >= 0 && index < std::ssize(items) ? items[index].text : "";
  });
  tcl.define("lrange", [](Words words) {
    requireArguments(words, 3, 3, "list first last");
    const std::vector<Word> items = splitList(words[1]);
    const auto [from, to] = rangeIn(words[2], words[3], items.size());
    return joinList(Words(items).subspan(from, to - from));
  });
  tcl.define("lreplace", [](Words words) {
    requireArguments(words, 3, SIZE_MAX, "list first last items");
    const std::vector<Word> items = splitList(words[1]);
    const auto [from, to] = rangeIn(words[2], words[3], items.size());
    std::vector<Word> result;
    for (const Words part : {Words(items).first(from), words.subspan(4), Words(items).subspan(to)})
      llvm::append_range(result, part);
    return joinList(result);
  });
  tcl.define("lsearch", [&](Words words) { return search(tcl, words); });
  tcl.define("string", [&](Words words) { return runString(tcl, words); });
}

}  // namespace fabc::tcl
