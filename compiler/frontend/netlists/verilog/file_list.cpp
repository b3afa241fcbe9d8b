#include "compiler/frontend/netlists/verilog/file_list.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/FileSystem.h>

#include <cstdlib>

namespace fabc::verilog {
namespace {

struct ListWord {
  std::string text;
  SourceLoc loc;
};

/// Takes `$NAME`, `${NAME}` or `$(NAME)` from the start of `rest`.
std::string takeVariable(llvm::StringRef& rest, SourceLoc loc) {
  rest = rest.drop_front();
  const bool isBracketed = rest.consume_front("{") || rest.consume_front("(");
  const std::string name =
      rest.take_while([](char c) { return llvm::isAlnum(c) || c == '_'; }).str();
  rest = rest.substr(name.size() + (isBracketed ? 1 : 0));
  const char* value = name.empty() ? "$" : std::getenv(name.c_str());
  if (value == nullptr)
    fail(Code::UnknownName, loc, "the environment has no variable ", quote(name));
  return value;
}

std::vector<ListWord> wordsOf(const SourceFile& file) {
  std::vector<ListWord> words;
  size_t line = 1;
  const char* lineStart = file.text.data();
  for (llvm::StringRef rest = file.text; !rest.empty();) {
    size_t skipped = llvm::isSpace(rest[0]) ? 1 : 0;
    if (rest.startswith("//") || rest[0] == '#') skipped = rest.split('\n').first.size();
    if (rest.startswith("/*")) skipped = rest.size() - rest.split("*/").second.size();
    for (; skipped > 0; --skipped, rest = rest.drop_front()) {
      if (rest[0] != '\n') continue;
      ++line;
      lineStart = rest.data() + 1;
    }
    if (rest.empty() || llvm::isSpace(rest[0]) || rest[0] == '#' || rest.startswith("//") ||
        rest.startswith("/*"))
      continue;
    const char* start = rest.data();
    ListWord word{"", file.at(line, start - lineStart + 1)};
    for (bool isQuoted = false;
         !rest.empty() && rest[0] != '\n' && (isQuoted || !llvm::isSpace(rest[0]));) {
      if (rest[0] == '$') {
        word.text += takeVariable(rest, word.loc);
        continue;
      }
      rest.consume_front(rest.startswith("\\\"") ? "\\" : "");
      isQuoted ^= rest[0] == '"';
      // The quotes of a define's value are Verilog's.
      if (rest[0] != '"' || word.text.find('=') != std::string::npos) word.text += rest[0];
      rest = rest.drop_front();
    }
    word.loc = file.at(line, word.loc.column, rest.data() - start);
    words.push_back(std::move(word));
  }
  return words;
}

class ListReader {
 public:
  ListReader(NetlistFiles& out, Sources& sources, Diagnostics& diagnostics)
      : out_(out), sources_(sources), diagnostics_(diagnostics) {}

  /// A path is looked for from the base and from the list's folder. `isBesideFirst` says in which
  /// order.
  void read(const std::string& path, SourceLoc namedAt, bool isBesideFirst) {
    if (llvm::is_contained(open_, canonicalPath(path)))
      fail(Code::Cycle, namedAt, "the list ", quote(path), " names itself");
    const List list{sources_.open(path, namedAt), isBesideFirst};
    open_.push_back(canonicalPath(path));
    const std::vector<ListWord> words = wordsOf(list.file);
    for (size_t i = 0; i < words.size(); ++i) {
      const ListWord& word = words[i];
      const llvm::StringRef text = word.text;
      if (llvm::is_contained(
              std::array{"-f", "-F", "-v", "-y", "-I", "-D", "-s", "-top", "--top", "--top-module"},
              text)) {
        if (++i == words.size()) fail(Code::Missing, word.loc, quote(text), " needs a value");
        obey(list, text, words[i]);
      } else if (text.startswith("-I") || text.startswith("-D")) {
        obey(list, text.take_front(2), {text.drop_front(2).str(), word.loc});
      } else if (text.startswith("+incdir+") || text.startswith("+define+") ||
                 text.startswith("+libext+")) {
        llvm::SmallVector<llvm::StringRef> parts;
        text.split(parts, '+', -1, false);
        for (const llvm::StringRef part : llvm::drop_begin(parts))
          obey(list, parts[0], {part.str(), word.loc});
      } else if (text == "-sv" || text == "--sv" || text == "-sverilog") {
        out_.isSystemVerilog = true;
      } else if (text.startswith("-") || text.startswith("+")) {
        diagnostics_.report({Code::IgnoredDirective, word.loc, "the option ", quote(text),
                             " means nothing to fabc, and is ignored"});
      } else {
        addSource(list, word);
      }
    }
    open_.pop_back();
  }

 private:
  struct List {
    const SourceFile& file;
    bool isBesideFirst = false;
  };

  std::string find(const List& list, const ListWord& word) const {
    const bool isAsGiven = word.text.starts_with('/') || out_.listBase.empty();
    std::vector<std::string> paths{isAsGiven ? word.text : concat(out_.listBase, '/', word.text),
                                   list.file.resolve(word.text)};
    if (list.isBesideFirst) std::swap(paths[0], paths[1]);
    if (paths[0] == paths[1]) paths.pop_back();
    for (const std::string& path : paths) {
      if (llvm::sys::fs::exists(path)) return path;
    }
    fail(Code::CannotRead, word.loc, "there is no ", alternatives(paths));
  }

  void addSource(const List& list, const ListWord& word) {
    const std::string path = find(list, word);
    const std::string extension = formatExtension(path);
    if (extension == ".f") return read(path, word.loc, list.isBesideFirst);
    if (!isVerilog(path) && extension != ".vh" && extension != ".svh") {
      fail(Code::UnknownFormat, word.loc,
           "expected Verilog, in a file whose name ends in .v, .sv, .vh or .svh");
    }
    out_.paths.push_back(path);
  }

  void obey(const List& list, llvm::StringRef option, const ListWord& value) {
    if (option == "-f" || option == "-F")
      read(find(list, value), value.loc, option == "-F");
    else if (option == "-v")
      out_.libraryFiles.push_back(find(list, value));
    else if (option == "-y")
      out_.libraryFolders.push_back(find(list, value));
    else if (option == "-I" || option == "incdir")
      out_.includeFolders.push_back(find(list, value));
    else if (option == "-D" || option == "define")
      out_.defines.push_back(value.text);
    else if (option == "libext")
      out_.libraryExtensions.push_back(value.text);
    else if (out_.top.empty())
      out_.top = value.text;
  }

  NetlistFiles& out_;
  Sources& sources_;
  Diagnostics& diagnostics_;
  std::vector<std::string> open_;
};

}  // namespace

NetlistFiles expandLists(const NetlistFiles& request, Sources& sources, Diagnostics& diagnostics) {
  NetlistFiles out = request;
  out.paths = out.lists = out.defines = {};
  ListReader reader(out, sources, diagnostics);
  for (const std::string& list : request.lists) reader.read(list, request.loc, false);
  for (const std::string& path : request.paths) {
    if (formatExtension(path) == ".f")
      reader.read(path, request.loc, false);
    else
      out.paths.push_back(path);
  }
  llvm::append_range(out.defines, request.defines);
  if (out.paths.empty()) fail(Code::Missing, request.loc, "the list names no file of Verilog");
  return out;
}

}  // namespace fabc::verilog
