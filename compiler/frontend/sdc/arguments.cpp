#include "compiler/frontend/sdc/arguments.h"

#include <llvm/ADT/StringExtras.h>

namespace fabc::sdc {

Arguments::Arguments(Words words, llvm::StringRef options) : command_(words[0]) {
  llvm::SmallVector<llvm::StringRef> known;
  options.split(known, ' ', -1, false);
  for (size_t i = 1; i < words.size(); ++i) {
    const Word& word = words[i];
    if (word.text.size() < 2 || word.text[0] != '-' || !llvm::isAlpha(word.text[1])) {
      operands_.push_back(word);
      continue;
    }
    std::vector<llvm::StringRef> fitting;
    std::vector<std::string> names;
    for (const llvm::StringRef option : known) {
      names.push_back(option.rtrim('=').str());
      if (option.startswith(word.text)) fitting.push_back(option);
    }
    if (const auto exact = llvm::find(names, word.text); exact != names.end())
      fitting = {known[exact - names.begin()]};
    if (fitting.size() != 1) {
      fail(Code::UnknownName, word.loc, quote(command_.text), " has no option ", quote(word.text),
           " here", suggestOrList(word.text, names));
    }
    if (fitting[0].endswith("=") && ++i == words.size())
      fail(Code::Missing, word.loc, quote(word.text), " needs a value");
    options_.emplace_back(fitting[0].rtrim('=').str(), words[i]);
  }
}

const Word* Arguments::find(std::string_view option) const {
  for (const auto& [name, value] : llvm::reverse(options_)) {
    if (name == option) return &value;
  }
  return nullptr;
}

std::vector<Word> Arguments::all(std::string_view option) const {
  std::vector<Word> values;
  for (const auto& [name, value] : options_) {
    if (name == option) values.push_back(value);
  }
  return values;
}

Words Arguments::operands(size_t least, size_t most, std::string_view usage) const {
  if (operands_.size() < least)
    fail(Code::Missing, command_.loc, quote(command_.text), " needs ", usage);
  if (operands_.size() > most) {
    fail(Code::Syntax, operands_[most].loc, quote(operands_[most].text),
         " is too much: ", quote(command_.text), " takes ", usage);
  }
  return operands_;
}

}  // namespace fabc::sdc
