#include "compiler/frontend/netlists/yosys/yosys_log.h"

#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Regex.h>

#include <utility>

namespace fabc::parsed {
namespace {

constexpr llvm::StringLiteral kDescriptors = "/dev/fd/";

}  // namespace

std::string YosysLog::inUsersTerms(llvm::StringRef text) const {
  std::string out;
  for (size_t at = text.find(kDescriptors); at != llvm::StringRef::npos;
       at = text.find(kDescriptors)) {
    out += text.take_front(at);
    text = text.drop_front(at + kDescriptors.size());
    size_t index = 0;
    if (text.consumeInteger(10, index) || index - kFirstDescriptor >= folders_.size()) continue;
    if (index > kFirstDescriptor)
      out += folders_[index - kFirstDescriptor];
    else if (text.consume_front("/") && !text.consumeInteger(10, index) &&
             text.consume_front(".v") && index < files_.size())
      out += files_[index]->name;
  }
  return out + text.str();
}

SourceLoc YosysLog::locate(llvm::StringRef place) {
  // Flattening lists the places of the instances first.
  auto [inner, position] = place.substr(place.rfind('|') + 1).rsplit(':');
  size_t line = 0;
  size_t column = 1;
  if (position.consumeInteger(10, line) || line == 0) return {};
  if (position.consume_front(".") && position.consumeInteger(10, column)) return {};
  const SourceFile* file = fileOf(inner);
  return file != nullptr ? file->at(line, std::max<size_t>(column, 1)) : SourceLoc();
}

const SourceFile* YosysLog::fileOf(llvm::StringRef inner) {
  const auto [entry, isNew] = located_.try_emplace(inner.str());
  if (isNew) {
    const std::string path =
        inner.startswith("/") ? inUsersTerms(inner) : concat(folders_[1], '/', inner.str());
    const auto given = std::find_if(files_.begin(), files_.end(),
                                    [&](const SourceFile* file) { return file->name == path; });
    const bool isYosysOwn = inner.contains("share/yosys/");
    if (given != files_.end())
      entry->second = *given;
    else if (!isYosysOwn && llvm::sys::fs::is_regular_file(path))
      entry->second = &sources_.open(path, {}, true);
  }
  return entry->second;
}

void YosysLog::openAll(llvm::StringRef makeRule) {
  const std::string scratch = concat(kDescriptors.str(), kFirstDescriptor, '/');
  std::string path;
  for (llvm::StringRef rest = makeRule; !rest.empty();) {
    if (rest.consume_front("\\ ")) {
      path += ' ';
      continue;
    }
    if (rest[0] != ' ' && rest[0] != '\n')
      path += rest[0];
    else if (const std::string whole = std::exchange(path, ""); !whole.starts_with(scratch))
      fileOf(whole);
    rest = rest.drop_front();
  }
}

/// For a message with no place: where the name that it is about first stands.
SourceLoc YosysLog::firstMention(llvm::StringRef message) const {
  llvm::SmallVector<llvm::StringRef> groups;
  const llvm::Regex subject(message.contains("port named") ? "named '([A-Za-z0-9_]+)"
                                                           : "[`\\\\]([A-Za-z0-9_]+)");
  if (!subject.match(message, &groups)) return files_[0]->start();
  const llvm::Regex word("(^|[^A-Za-z0-9_])(" + groups[1].str() + ")($|[^A-Za-z0-9_])");
  for (const SourceFile* file : files_) {
    size_t number = 1;
    for (llvm::StringRef rest = file->text; !rest.empty();
         rest = rest.split('\n').second, ++number) {
      const llvm::StringRef code = rest.split('\n').first.split("//").first;
      if (word.match(code, &groups))
        return file->at(number, groups[2].data() - code.data() + 1, groups[2].size());
    }
  }
  return files_[0]->start();
}

void YosysLog::relayLine(llvm::StringRef line, Diagnostics& diagnostics) {
  const bool isError = line.contains("ERROR: ");
  const auto [before, message] = line.split(isError ? "ERROR: " : "Warning: ");
  Code code = isError ? Code::YosysError : Code::YosysWarning;
  // Of its warnings, only those about nets whose value it would go on to make up.
  if (message.contains("conflicting drivers"))
    code = Code::TwoDrivers;
  else if (!isError && !message.contains("has no driver"))
    return;
  SourceLoc loc = locate(before.rtrim(": "));
  if (const size_t at = message.find(kDescriptors); !loc.valid() && at != llvm::StringRef::npos) {
    loc = locate(
        message.substr(at).take_until([](char c) { return c == ' ' || c == '$' || c == ')'; }));
  }
  diagnostics.report(
      {code, loc.valid() ? loc : firstMention(message), inUsersTerms(message.rtrim(':'))});
}

void YosysLog::relay(llvm::StringRef log, int status, Diagnostics& diagnostics) {
  for (llvm::StringRef rest = log; !rest.empty(); rest = rest.split('\n').second)
    relayLine(rest.split('\n').first, diagnostics);
  diagnostics.stopIfErrors();
  if (status == 0) return;
  fail(Code::YosysError, files_[0]->start(),
       "Yosys stopped with no message, as it does for a module that instantiates itself");
}

}  // namespace fabc::parsed
