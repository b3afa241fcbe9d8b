#include "compiler/driver/sweep/runners/program.h"

#include <dlfcn.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>
#include <llvm/Support/Program.h>
#include <sys/auxv.h>

#include "compiler/driver/commands/commands.h"
#include "compiler/driver/sweep/inputs.h"
#include "compiler/driver/sweep/state_files.h"

namespace fabc::sweep {

std::string findProgram() {
  Dl_info ours{};
  Dl_info executable{};
  dladdr(reinterpret_cast<void*>(&findProgram), &ours);
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the kernel gives the address as a number.
  dladdr(reinterpret_cast<void*>(getauxval(AT_ENTRY)), &executable);
  const bool isLibrary = ours.dli_fbase != executable.dli_fbase;
  std::string self = canonicalPath(isLibrary ? ours.dli_fname : "/proc/self/exe");
  // Another program may have this code linked in, and would not know what to do with a task.
  const std::vector<std::string> command = zeroEndedTexts(contentOf("/proc/self/cmdline"));
  if (!isLibrary && command.size() > 1 && command[1] == "sweep") return self;

  // From the build's folder, from PREFIX/lib, and from PREFIX/lib/x86_64-linux-gnu.
  for (const char* place : {"/bin/fabc", "/../bin/fabc", "/../../bin/fabc"}) {
    const std::string path = llvm::sys::path::parent_path(self).str() + place;
    if (llvm::sys::fs::can_execute(path)) return canonicalPath(path);
  }
  if (const auto onPath = llvm::sys::findProgramByName("fabc")) return canonicalPath(*onPath);
  fail(Code::CannotRead, {}, "a sweep runs the `fabc` program, and there is none beside ",
       quote(self), " or on PATH");
}

std::string identityOf(const std::string& program) {
  return concat(versionText(), ' ', digestOfFile(program));
}

}  // namespace fabc::sweep
