#include "compiler/support/output_files.h"

#include <fcntl.h>
#include <llvm/ADT/ScopeExit.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <filesystem>

#include "compiler/support/diagnostics.h"

namespace fabc {
namespace {

namespace fs = std::filesystem;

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

void writeWhole(const fs::path& path, std::string_view bytes, const fs::path& shownAs) {
  const int file = ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  require(file >= 0, shownAs);
  auto closeOnFailure = llvm::make_scope_exit([&] { ::close(file); });
  while (!bytes.empty()) {
    const ssize_t written = ::write(file, bytes.data(), bytes.size());
    require(written >= 0 || errno == EINTR, shownAs);
    if (written > 0) bytes.remove_prefix(written);
  }
  closeOnFailure.release();
  require(::close(file) == 0, shownAs);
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
  std::error_code error;
  if (fs::exists(folder, error) && !fs::is_directory(folder, error)) {
    cannotWrite(folder, "it is a file, not a folder");
  }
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

void commitOutputs(const OutputSet& outputs, std::span<const std::string> inputs) {
  checkOutputs(outputs.folder, namesOf(outputs.files), inputs);
  const fs::path folder(outputs.folder);
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) cannotWrite(folder, error.message());

  const int lock = ::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  require(lock >= 0, folder);
  const auto unlock = llvm::make_scope_exit([&] { ::close(lock); });
  // Some network file systems have no locks, and their users still want results.
  ::flock(lock, LOCK_EX);

  const SignalsHeld held;
  const fs::path staging = folder / ".fabc-staging";
  fs::remove_all(staging, error);  // a killed run may have left it
  fs::create_directory(staging, error);
  if (error) cannotWrite(folder, error.message());
  const auto tidy = llvm::make_scope_exit([&] { fs::remove_all(staging, error); });
  for (const OutputFile& file : outputs.files) {
    writeWhole(staging / file.name, file.bytes, folder / file.name);
  }

  const auto removeOld = [&](const std::string& name) {
    const fs::path path = folder / name;
    if (!isInput(path, inputs)) require(::unlink(path.c_str()) == 0 || errno == ENOENT, path);
  };
  // With every old file gone before a new one arrives, even a kill cannot leave a mixture.
  if (outputs.files.size() + outputs.stale.size() > 1) {
    std::for_each(outputs.files.rbegin(), outputs.files.rend(),
                  [&](const OutputFile& file) { removeOld(file.name); });
    std::for_each(outputs.stale.begin(), outputs.stale.end(), removeOld);
  }
  for (const OutputFile& file : outputs.files) {
    require(::rename((staging / file.name).c_str(), (folder / file.name).c_str()) == 0,
            folder / file.name);
  }
}

}  // namespace fabc
