#include "compiler/driver/sweep/state_files.h"

#include <llvm/Support/MemoryBuffer.h>

#include <filesystem>
#include <random>

#include "compiler/support/diagnostics.h"

namespace fabc::sweep {

namespace fs = std::filesystem;

std::vector<std::string> pathsIn(const std::string& folder) {
  std::vector<std::string> paths;
  std::error_code error;
  for (fs::directory_iterator at(folder, error), end; !error && at != end; at.increment(error))
    paths.push_back(at->path());
  std::sort(paths.begin(), paths.end());
  return paths;
}

std::string makeUniqueFolder(const std::string& parent, std::string_view prefix) {
  std::random_device device;
  std::string path =
      concat(parent, '/', prefix, hex64(std::uniform_int_distribution<uint64_t>()(device)));
  std::error_code error;
  fs::create_directories(path, error);
  if (error) fail(Code::CannotWrite, {}, "cannot write ", quote(path), ": ", error.message());
  return path;
}

void removeFolder(const std::string& folder) {
  std::error_code ignored;
  fs::remove_all(folder, ignored);
}

std::string contentOf(const std::string& path) {
  const auto buffer = llvm::MemoryBuffer::getFileAsStream(path);
  return buffer ? (*buffer)->getBuffer().str() : "";
}

std::vector<std::string> zeroEndedTexts(std::string_view bytes) {
  std::vector<std::string> texts;
  for (size_t end = 0; (end = bytes.find('\0')) != std::string_view::npos;
       bytes.remove_prefix(end + 1))
    texts.emplace_back(bytes.substr(0, end));
  return texts;
}

}  // namespace fabc::sweep
