#include "compiler/frontend/netlists/verilog/copies.h"

#include "compiler/support/text.h"

namespace fabc::verilog {
namespace {

constexpr llvm::StringLiteral kCopySuffix = ".fabc";

/// Appends blanks in place of `text`, less those that `taken` characters have used up.
void appendBlanks(std::string& out, llvm::StringRef text, size_t taken) {
  for (size_t i = 0; i < text.size(); ++i) {
    const llvm::StringRef rest = text.drop_front(i);
    if (rest[0] == '\n' || rest[0] == '\r' || rest.startswith("\\\n") || rest.startswith("\\\r")) {
      out += rest[0];
      taken = 0;
    } else if (i >= taken) {
      out += ' ';
    }
  }
}

}  // namespace

std::string Copies::nameOf(uint16_t file) { return concat(file, kCopySuffix.str()); }

std::optional<uint16_t> Copies::fileAt(llvm::StringRef path) const {
  uint16_t file = 0;
  if (!path.consume_back(kCopySuffix) || path.substr(path.rfind('/') + 1).getAsInteger(10, file) ||
      !copies_.contains(file))
    return std::nullopt;
  return file;
}

void Copies::replace(const Token& first, const Token& last, std::string text,
                     std::optional<Reader> only) {
  copies_[first.file].edits[first.text.begin()] = {last.text.end(), std::move(text), only};
}

void Copies::insertBefore(const Token& token, std::string text) {
  const llvm::StringRef file = fileOf(token).text;
  const char* start = token.text.begin();
  if (token.isWord() && start != file.begin() && start[-1] == '\\') --start;
  copies_[token.file].edits[start] = {start, std::move(text)};
}

void Copies::insertAfter(const Token& token, std::string text) {
  copies_[token.file].edits[token.text.end()] = {token.text.end(), std::move(text)};
}

std::vector<OutputFile> Copies::files(Reader reader) const {
  std::vector<OutputFile> files;
  for (const auto& [file, copy] : copies_) {
    const llvm::StringRef original = sources_.file(file).text;
    const char* done = original.begin();
    std::string text;
    for (const auto& [start, edit] : copy.edits) {
      if (start < done || edit.only.value_or(reader) != reader) continue;
      text.append(done, start).append(edit.text);
      appendBlanks(text, llvm::StringRef(start, edit.end - start), edit.text.size());
      done = edit.end;
    }
    files.push_back({nameOf(file), text.append(done, original.end()) + '\n'});
  }
  return files;
}

SourceLoc Copies::locOf(const Token& token) const {
  const SourceFile& file = fileOf(token);
  std::vector<const char*>& starts = copies_.at(token.file).lineStarts;
  if (starts.empty()) {
    starts.push_back(file.text.data());
    for (const char& character : file.text) {
      if (character == '\n') starts.push_back(&character + 1);
    }
  }
  const auto next = llvm::upper_bound(starts, token.text.begin());
  return file.at(next - starts.begin(), token.text.begin() - next[-1] + 1, token.text.size());
}

}  // namespace fabc::verilog
