// Verilog and SystemVerilog, by way of Yosys. Its script holds no text of the user's but the top's
// name, which must be a plain identifier: sources are copied to numbered files, defines go into a
// file of their own, and folders are handed over as open descriptors.
#include <fcntl.h>
#include <llvm/ADT/ScopeExit.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>
#include <llvm/Support/Program.h>
#include <sys/wait.h>
#include <unistd.h>

#include "compiler/frontend/formats/formats.h"
#include "compiler/frontend/read_netlist.h"
#include "compiler/support/output_files.h"

namespace fabc::parsed {
namespace {

constexpr int kFirstDescriptor = 3;
constexpr int kCannotRun = 127;

bool isIdentifier(llvm::StringRef name) {
  return !name.empty() && (llvm::isAlpha(name[0]) || name[0] == '_') &&
         llvm::all_of(name, [](char c) { return llvm::isAlnum(c) || c == '_' || c == '$'; });
}

std::string folderOf(const std::string& path) {
  const llvm::StringRef folder = llvm::sys::path::parent_path(path);
  return folder.empty() ? "." : folder.str();
}

class YosysRun {
 public:
  YosysRun(std::span<const SourceFile* const> files, const VerilogOptions& options,
           Sources& sources, std::string scratch)
      : files_(files), options_(options), sources_(sources), folders_{std::move(scratch)} {
    for (const SourceFile* file : files) {
      if (!llvm::is_contained(folders_, folderOf(file->name)))
        folders_.push_back(folderOf(file->name));
    }
    llvm::append_range(folders_, options.includeFolders);
  }

  Models run(Diagnostics& diagnostics) {
    OutputSet inputs{folders_[0], {{"defines.vh", definesText()}, {"script.ys", script()}}};
    for (size_t i = 0; i < files_.size(); ++i)
      inputs.files.push_back({concat(i, ".v"), concat(files_[i]->text, '\n')});
    commitOutputs(inputs, {});
    const int status = execute();
    const std::string log = readBinaryFile(folders_[0] + "/log");
    for (llvm::StringRef rest = log; !rest.empty(); rest = rest.split('\n').second)
      relay(rest.split('\n').first, diagnostics);
    diagnostics.stopIfErrors();
    if (status != 0)
      fail(Code::YosysError, options_.loc,
           "Yosys failed with no message of its own: ", inUsersTerms(log));
    const SourceFile& json = sources_.add("<yosys>", readBinaryFile(folders_[0] + "/out.json"));
    return parseYosysJson(json, true, [&](std::string_view place) { return locate(place); });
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
    // State machines keep the author's encoding, so that names and initial values still mean
    // something.
    return concat(text, "hierarchy -check", libraries,
                  options_.top.empty() ? " -auto-top" : " -top " + options_.top,
                  "\nproc\ntribuf\nchformal -remove\nsynth -flatten -nofsm\nsetundef -undriven "
                  "-zero\nopt_clean\nwrite_json ",
                  inside(0), "/out.json\n");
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
        ::execl(programPath, "yosys", "-q", "-s", scriptPath.c_str(), nullptr);
      ::_exit(kCannotRun);
    }
    int status = -1;
    while (child > 0 && ::waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    return status;
  }

  /// Replaces our names for files and folders with the user's.
  std::string inUsersTerms(llvm::StringRef text) const {
    std::string out;
    for (size_t at = text.find("/dev/fd/"); at != llvm::StringRef::npos;
         at = text.find("/dev/fd/")) {
      out += text.take_front(at);
      text = text.drop_front(at + std::strlen("/dev/fd/"));
      size_t index = 0;
      if (text.consumeInteger(10, index) || (index -= kFirstDescriptor) >= folders_.size())
        continue;
      if (index > 0)
        out += folders_[index];
      else if (text.consume_front("/") && !text.consumeInteger(10, index) &&
               text.consume_front(".v") && index < files_.size())
        out += files_[index]->name;
    }
    return out + text.str();
  }

  /// From `file:line`, with `.column` or more after it.
  SourceLoc locate(llvm::StringRef place) {
    auto [inner, position] =
        place.rsplit('|').second.empty() ? place.rsplit(':') : place.rsplit('|').second.rsplit(':');
    size_t line = 0;
    size_t column = 1;
    if (position.consumeInteger(10, line) || line == 0) return {};
    if (position.consume_front(".") && position.consumeInteger(10, column)) return {};
    const auto [entry, isNew] = located_.try_emplace(inner.str());
    if (isNew) {
      const std::string path =
          inner.startswith("/") ? inUsersTerms(inner) : concat(folders_[1], '/', inner.str());
      const auto* given = llvm::find_if(llvm::ArrayRef(files_.data(), files_.size()),
                                        [&](const SourceFile* f) { return f->name == path; });
      if (given != files_.data() + files_.size())
        entry->second = *given;
      else if (llvm::sys::fs::is_regular_file(path) &&
               !llvm::StringRef(path).contains("share/yosys/"))
        entry->second = &sources_.open(path);
    }
    return entry->second != nullptr ? entry->second->at(line, std::max<size_t>(column, 1))
                                    : SourceLoc();
  }

  void relay(llvm::StringRef line, Diagnostics& diagnostics) {
    const bool isError = line.contains("ERROR: ");
    const auto [before, message] = line.split(isError ? "ERROR: " : "Warning: ");
    // Of its warnings, only those about values that we then take for 0.
    if (!isError && !message.contains("has no driver") && !message.contains("conflicting drivers"))
      return;
    SourceLoc loc = locate(before.rtrim(": "));
    if (const size_t at = message.find("/dev/fd/"); !loc.valid() && at != llvm::StringRef::npos) {
      loc = locate(
          message.substr(at).take_until([](char c) { return c == ' ' || c == '$' || c == ')'; }));
    }
    diagnostics.report({isError ? Code::YosysError : Code::YosysWarning,
                        loc.valid() ? loc : files_[0]->start(), inUsersTerms(message)});
  }

  std::span<const SourceFile* const> files_;
  const VerilogOptions& options_;
  Sources& sources_;
  std::vector<std::string> folders_;  // our scratch folder, and then those to search
  std::map<std::string, const SourceFile*> located_;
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
