// Verilog and SystemVerilog, by way of Yosys. Its script holds no text of the user's but plain
// identifiers and numbers, for the top and its parameters: sources are copied to numbered files,
// defines go into a file of their own, and folders are handed over as open descriptors.
#include <fcntl.h>
#include <llvm/ADT/ScopeExit.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>
#include <llvm/Support/Program.h>
#include <llvm/Support/Regex.h>
#include <sys/wait.h>
#include <unistd.h>

#include <map>

#include "compiler/frontend/netlists/formats.h"
#include "compiler/frontend/netlists/yosys/yosys_log.h"
#include "compiler/support/files/output_files.h"

namespace fabc::parsed {
namespace {

constexpr int kCannotRun = 127;

constexpr std::string_view kSynthesis = R"(
proc -noopt
# Buffers make each assignment a driver, so that `check` sees a constant fight with logic.
design -push-copy; insbuf; check; design -pop
tribuf; chformal -remove; flatten; opt_expr -keepdc; opt_clean; memory_collect
# Registers start at 0, before synthesis can take a free start for whatever suits it.
setundef -undriven -init -zero
# State machines keep their encoding, so that names and initial values still mean something.
synth -flatten -nofsm
setundef -undriven -zero; opt_clean
)";

bool isIdentifier(llvm::StringRef name) {
  return !name.empty() && (llvm::isAlpha(name[0]) || name[0] == '_') &&
         llvm::all_of(name, [](char c) { return llvm::isAlnum(c) || c == '_' || c == '$'; });
}

std::string folderOf(const std::string& path) {
  const llvm::StringRef folder = llvm::sys::path::parent_path(path);
  return folder.empty() ? "." : folder.str();
}

std::string withoutComments(llvm::StringRef text) {
  std::string code;
  for (bool inString = false; !text.empty();) {
    if (!inString && text.startswith("//")) {
      text = text.substr(text.find('\n'));
    } else if (!inString && text.consume_front("/*")) {
      text = text.split("*/").second;
      code += ' ';
    } else {
      inString = text[0] != '\n' && inString != (text[0] == '"');
      const llvm::StringRef next = text.take_front(text[0] == '\\' ? 2 : 1);
      code += next;
      text = text.drop_front(next.size());
    }
  }
  return code;
}

class YosysRun {
 public:
  YosysRun(std::span<const SourceFile* const> files, const VerilogOptions& options,
           Sources& sources, std::string scratch)
      : files_(files),
        texts_(files.begin(), files.end()),
        options_(options),
        sources_(sources),
        folders_{std::move(scratch)} {
    for (const SourceFile* file : files) {
      if (!llvm::is_contained(folders_, folderOf(file->name)))
        folders_.push_back(folderOf(file->name));
    }
    llvm::append_range(folders_, options.includeFolders);
  }

  Models run(Diagnostics& diagnostics) {
    OutputSet inputs{folders_[0], {{"defines.vh", definesText()}}};
    for (size_t i = 0; i < files_.size(); ++i) {
      const std::string text = withPlainIncludes(*files_[i], inputs);
      inputs.files.push_back({concat(i, ".v"), text + '\n'});
    }
    inputs.files.push_back({"script.ys", script()});
    commitOutputs(inputs, {});
    const int status = execute();
    YosysLog log(texts_, folders_, sources_);
    log.relay(readBinaryFile(folders_[0] + "/log"), status, diagnostics);
    log.openAll(readBinaryFile(folders_[0] + "/read"));
    const SourceFile& json = sources_.add("<yosys>", readBinaryFile(folders_[0] + "/out.json"));
    Models models =
        parseYosysJson(json, true, [&](std::string_view place) { return log.locate(place); });
    if (models.empty()) fail(Code::Missing, files_[0]->start(), "the file holds no module");
    return models;
  }

 private:
  static std::string inside(size_t folder) { return concat("/dev/fd/", kFirstDescriptor + folder); }

  std::string definesText() const {
    std::string text;
    for (const llvm::StringRef define : options_.defines) {
      const auto [name, value] = define.split('=');
      if (!isIdentifier(name) || value.find_first_of("\r\n") != llvm::StringRef::npos ||
          value.endswith("\\")) {
        fail(Code::Syntax, options_.loc,
             "expected a define of one line, `NAME` or `NAME=VALUE`; found ", quote(define));
      }
      text += concat("`define ", name.str(), ' ', define.contains('=') ? value.str() : "1", '\n');
    }
    return text + '\n';
  }

  std::string script() const {
    if (!options_.top.empty() && !isIdentifier(options_.top)) {
      fail(Code::Syntax, options_.loc, "the top module's name must be a plain identifier, not ",
           quote(options_.top));
    }
    std::string text = "verilog_defaults -add";
    std::string libraries;
    for (size_t i = 1; i < folders_.size(); ++i) {
      text += " -I" + inside(i);
      libraries += " -libdir " + inside(i);
    }
    text += concat("\nread_verilog ", inside(0), "/defines.vh\n");
    for (size_t i = 0; i < files_.size(); ++i) {
      text += concat("read_verilog", formatExtension(files_[i]->name) == ".sv" ? " -sv " : " ",
                     inside(0), '/', i, ".v\n");
    }
    text += concat("hierarchy -check", libraries,
                   options_.top.empty() ? " -auto-top" : " -top " + options_.top, parameters());
    return concat(text, kSynthesis, "write_json ", inside(0), "/out.json\n");
  }

  /// A define that names a parameter, and no macro, sets that parameter of the top.
  std::string parameters() const {
    if (options_.defines.empty()) return "";
    std::string code;
    for (const SourceFile* file : texts_) code += withoutComments(file->text) + '\n';
    const auto mentions = [&](const std::string& pattern) {
      return llvm::Regex(pattern).match(code);
    };
    std::string flags;
    for (const llvm::StringRef define : options_.defines) {
      const auto [name, value] = define.split('=');
      const std::string word = llvm::Regex::escape(name);
      if (mentions("(`|`ifn?def[[:space:]]+|`elsif[[:space:]]+)" + word + "[^A-Za-z0-9_]"))
        continue;
      if (!mentions("parameter([^;]*[^A-Za-z0-9_;])?" + word + "[[:space:]]*=")) continue;
      if (options_.top.empty() || !llvm::Regex("^[0-9]+('[bodh][0-9a-fA-F_]+)?$").match(value)) {
        fail(Code::CannotObey, options_.loc, "to set the parameter ", quote(name),
             ", name the top module and give a number");
      }
      flags += concat(" -chparam ", name.str(), ' ', value.str());
    }
    return flags;
  }

  /// Yosys reads only plain UTF-8, and cannot know which folder a copy came from. So the text is
  /// made to include a copy of any file that Yosys would misread, or would not find first.
  std::string withPlainIncludes(const SourceFile& file, OutputSet& copies) {
    const llvm::Regex include("^[[:space:]]*\"([^\"]+)\"");
    llvm::SmallVector<llvm::StringRef> parts;
    llvm::StringRef(file.text).split(parts, "`include");
    std::string result = parts[0].str();
    for (const llvm::StringRef part : llvm::drop_begin(parts)) {
      llvm::SmallVector<llvm::StringRef> groups;
      result += "`include";
      if (!include.match(part.split('\n').first, &groups))
        result += part;
      else
        result += concat(" \"", plainInclude(groups[1].str(), file, copies), '"',
                         part.drop_front(groups[0].size()).str());
    }
    return result;
  }

  std::string plainInclude(const std::string& name, const SourceFile& includer, OutputSet& copies) {
    using llvm::sys::fs::is_regular_file;
    const auto folder =
        std::find_if(folders_.begin() + 1, folders_.end(),
                     [&](const std::string& f) { return is_regular_file(concat(f, '/', name)); });
    const std::string searched = folder != folders_.end() ? concat(*folder, '/', name) : "";
    const std::string path =
        is_regular_file(includer.resolve(name)) ? includer.resolve(name) : searched;
    if (path.empty()) return name;
    const bool isFound = llvm::sys::fs::equivalent(path, searched);
    const auto [entry, isNew] = includes_.try_emplace({canonicalPath(path), isFound});
    if (!isNew) return entry->second;
    const std::string copy = concat(texts_.size(), ".v");
    entry->second = isFound ? name : concat(inside(0), '/', copy);
    std::string text = withPlainIncludes(*texts_.emplace_back(&sources_.open(path)), copies);
    if (isFound && text == readBinaryFile(path)) return name;
    copies.files.push_back({copy, std::move(text)});
    return entry->second = concat(inside(0), '/', copy);
  }

  int execute() const {
    const llvm::ErrorOr<std::string> found = llvm::sys::findProgramByName("yosys");
    if (!found) {
      fail(Code::YosysMissing, options_.loc,
           "reading Verilog needs Yosys, and there is no `yosys` on PATH; on Debian, `apt-get "
           "install yosys`");
    }
    llvm::SmallString<128> program(*found);
    llvm::sys::fs::make_absolute(program);
    std::vector<int> opened;
    const auto closeAll = llvm::make_scope_exit([&] { llvm::for_each(opened, ::close); });
    for (const std::string& folder : folders_) {
      const int descriptor = ::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
      if (descriptor < 0)
        fail(Code::CannotRead, options_.loc, "cannot open the folder ", quote(folder));
      // Above the numbers that they are about to take.
      opened.push_back(::fcntl(descriptor, F_DUPFD_CLOEXEC,
                               kFirstDescriptor + static_cast<int>(folders_.size())));
      ::close(descriptor);
    }
    const std::string scriptPath = inside(0) + "/script.ys";
    const std::string listPath = inside(0) + "/read";
    const char* const programPath = program.c_str();
    const pid_t child = ::fork();
    if (child == 0) {
      const int log = ::openat(opened[0], "log", O_WRONLY | O_CREAT, 0600);
      ::dup2(log, STDOUT_FILENO);
      ::dup2(log, STDERR_FILENO);
      for (size_t i = 0; i < opened.size(); ++i)
        ::dup2(opened[i], kFirstDescriptor + static_cast<int>(i));
      // The paths in `$readmemh` are relative to the first file.
      if (::fchdir(opened[1]) == 0)
        ::execl(programPath, "yosys", "-q", "-E", listPath.c_str(), "-s", scriptPath.c_str(),
                nullptr);
      ::_exit(kCannotRun);
    }
    int status = -1;
    while (child > 0 && ::waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    return status;
  }

  std::span<const SourceFile* const> files_;
  std::vector<const SourceFile*> texts_;  // those, and then what they include
  const VerilogOptions& options_;
  Sources& sources_;
  /// What a file is included as, by its path and whether Yosys would find it.
  std::map<std::pair<std::string, bool>, std::string> includes_;
  std::vector<std::string> folders_;  // our scratch folder, and then those to search
};

}  // namespace

Models parseVerilog(std::span<const SourceFile* const> files, const VerilogOptions& options,
                    Sources& sources, Diagnostics& diagnostics) {
  llvm::SmallString<128> scratch;
  if (const std::error_code error = llvm::sys::fs::createUniqueDirectory("fabc", scratch)) {
    fail(Code::CannotWrite, {}, "cannot make a scratch folder for Yosys: ", error.message());
  }
  const auto tidy = llvm::make_scope_exit([&] { llvm::sys::fs::remove_directories(scratch); });
  return YosysRun(files, options, sources, scratch.str().str()).run(diagnostics);
}

}  // namespace fabc::parsed
