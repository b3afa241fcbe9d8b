#include "compiler/support/files/output_files.h"

#include <fcntl.h>
#include <llvm/ADT/ScopeExit.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <filesystem>

#include "compiler/support/diagnostics.h"
#include "compiler/support/files/output_folder.h"

namespace fabc {
namespace {

namespace fs = std::filesystem;

// New files gather in `kWriting`, the old ones move to `kOld`, and then `kWriting` becomes
// `kReady`. That one step decides which of the two sets a folder gets back if the run is killed.
constexpr std::string_view kStaging = ".fabc-staging";
constexpr std::string_view kWriting = "writing";
constexpr std::string_view kOld = "old";
constexpr std::string_view kReady = "ready";

[[noreturn]] void cannotWrite(const fs::path& path, std::string_view reason) {
  fail(Code::CannotWrite, {}, "cannot write ", quote(path.string()), ": ", reason);
}

void require(bool succeeded, const fs::path& path) {
  if (!succeeded) cannotWrite(path, std::generic_category().message(errno));
}

bool isInput(const fs::path& path, std::span<const std::string> inputs) {
  std::error_code missing;
  return std::any_of(inputs.begin(), inputs.end(), [&](const std::string& input) {
    return fs::equivalent(path, input, missing);
  });
}

bool writeAll(int file, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(file, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(written);
  }
  return true;
}

/// Gives the file its name only once it is whole. False where the system cannot do that.
bool writeThenName(const fs::path& path, std::string_view bytes) {
#ifdef O_TMPFILE
  const int file = ::open(path.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
  if (file < 0) return false;
  const auto close = llvm::make_scope_exit([&] { ::close(file); });
  return writeAll(file, bytes) && ::linkat(AT_FDCWD, concat("/proc/self/fd/", file).c_str(),
                                           AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) == 0;
#else
  return false;
#endif
}

void writeWhole(const fs::path& path, std::string_view bytes, const fs::path& shownAs) {
  if (writeThenName(path, bytes)) return;
  const int file = ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  require(file >= 0, shownAs);
  auto closeOnFailure = llvm::make_scope_exit([&] { ::close(file); });
  require(writeAll(file, bytes), shownAs);
  closeOnFailure.release();
  require(::close(file) == 0, shownAs);
}

/// In the staging folders, the file that describes the rest sorts after them.
std::string stagedName(const std::string& name, bool isLast) { return (isLast ? '1' : '0') + name; }

/// Never through a link, which could lead anywhere.
bool isFolder(const fs::path& path) {
  std::error_code missing;
  return fs::is_directory(fs::symlink_status(path, missing));
}

bool isPresent(const fs::path& path) {
  std::error_code missing;
  return fs::exists(fs::symlink_status(path, missing));
}

/// Moves the set of files that counts into `folder`, and removes the staging folder. After an
/// error, all that has not moved stays there for the next run.
std::error_code settle(const fs::path& folder) {
  const fs::path staging = folder / kStaging;
  if (!isPresent(staging)) return {};
  const fs::path from = staging / (isFolder(staging / kReady) ? kReady : kOld);
  std::error_code error;
  std::vector<std::string> names;
  if (isFolder(staging) && isFolder(from)) {
    for (fs::directory_iterator entry(from, error), end; entry != end; entry.increment(error))
      names.push_back(entry->path().filename());
  }
  std::sort(names.begin(), names.end());
  for (const std::string& name : names) {
    // A file that is there already was put there since the kill, by the user.
    const fs::path to = folder / name.substr(1);
    if (!error && !isPresent(to)) fs::rename(from / name, to, error);
  }
  // Without `kReady` beside them, the old files would count again.
  if (!error && isFolder(staging)) fs::remove_all(staging / kOld, error);
  if (!error) fs::remove_all(staging, error);
  return error;
}

/// With every old file gone before a new one arrives, even a kill cannot leave a mixture.
void moveOldFilesAside(const OutputSet& outputs, std::span<const std::string> inputs) {
  const fs::path folder(outputs.folder);
  const fs::path old = folder / kStaging / kOld;
  require(::mkdir(old.c_str(), 0777) == 0, folder);
  std::vector<std::string> names = outputs.stale;
  for (const OutputFile& file : outputs.files) names.push_back(file.name);
  for (auto name = names.rbegin(); name != names.rend(); ++name) {
    const fs::path path = folder / *name;
    if (isFolder(path) || isInput(path, inputs)) continue;
    const fs::path aside = old / stagedName(*name, name == names.rbegin());
    require(::rename(path.c_str(), aside.c_str()) == 0 || errno == ENOENT, path);
  }
}

/// The folder, or else the nearest one above it, in which it would be made.
void requireWritable(const fs::path& folder) {
  fs::path nearest = folder;
  while (!isPresent(nearest) && nearest.has_relative_path()) nearest = nearest.parent_path();
  if (nearest.empty()) nearest = ".";
  require(::faccessat(AT_FDCWD, (nearest / "").c_str(), W_OK | X_OK, AT_EACCESS) == 0, folder);
}

/// Holds back every signal that can be, so that Ctrl-C waits until the folder is consistent.
class SignalsHeld {
 public:
  SignalsHeld() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before_);
  }
  SignalsHeld(const SignalsHeld&) = delete;
  SignalsHeld& operator=(const SignalsHeld&) = delete;
  ~SignalsHeld() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

}  // namespace

void checkOutputs(const std::string& folder, std::span<const std::string> names,
                  std::span<const std::string> inputs) {
  if (folder.empty()) fail(Code::Usage, {}, "`-o` needs the name of a folder");
  std::error_code error;
  if (fs::exists(folder, error) && !fs::is_directory(folder, error)) {
    cannotWrite(folder, "it is a file, not a folder");
  }
  requireWritable(folder);
  for (const std::string& name : names) {
    const fs::path path = fs::path(folder) / name;
    if (isInput(path, inputs)) {
      fail(Code::OverwritesInput, {}, quote(path.string()),
           " is an input, and would be overwritten; choose another place with `-o`");
    }
    if (fs::exists(path, error) && !fs::is_regular_file(path, error)) {
      cannotWrite(path, "it exists and is not a plain file");
    }
  }
}

OutputFolder::OutputFolder(std::string path) : path_(std::move(path)) {
  std::error_code error;
  fs::create_directories(path_, error);
  if (error) cannotWrite(path_, error.message());
  lock_ = ::open(path_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  require(lock_ >= 0, path_);
  // Some network file systems have no locks, and their users still want results.
  while (::flock(lock_, LOCK_EX) != 0 && errno == EINTR) {
  }
  const SignalsHeld held;
  error = settle(path_);
  if (!error) return;
  ::close(lock_);
  cannotWrite(fs::path(path_) / kStaging, error.message());
}

OutputFolder::~OutputFolder() { ::close(lock_); }

void OutputFolder::commit(const OutputSet& outputs, std::span<const std::string> inputs) const {
  checkOutputs(path_, namesOf(outputs.files), inputs);
  const fs::path folder(path_);
  const fs::path staging = folder / kStaging;
  const fs::path writing = staging / kWriting;
  const SignalsHeld held;
  auto undo = llvm::make_scope_exit([&] { settle(folder); });
  require(::mkdir(staging.c_str(), 0777) == 0 && ::mkdir(writing.c_str(), 0777) == 0, folder);
  fs::path staged;
  for (const OutputFile& file : outputs.files) {
    staged = writing / stagedName(file.name, &file == &outputs.files.back());
    writeWhole(staged, file.bytes, folder / file.name);
  }
  if (outputs.files.size() == 1 && outputs.stale.empty()) {
    // A reader never finds a lone file missing.
    const fs::path path = folder / outputs.files[0].name;
    require(::rename(staged.c_str(), path.c_str()) == 0, path);
    return;
  }
  moveOldFilesAside(outputs, inputs);
  require(::rename(writing.c_str(), (staging / kReady).c_str()) == 0, folder);
  undo.release();
  if (const std::error_code error = settle(folder)) cannotWrite(folder, error.message());
}

void commitOutputs(const OutputSet& outputs, std::span<const std::string> inputs) {
  checkOutputs(outputs.folder, namesOf(outputs.files), inputs);
  OutputFolder(outputs.folder).commit(outputs, inputs);
}

}  // namespace fabc
