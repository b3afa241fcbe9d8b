#include <csignal>
#include <cstdio>
#include <vector>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "compiler/driver/driver.h"

int main(int argc, char** argv) {
  // A write past the file size limit should fail, and be reported, rather than kill us.
  std::signal(SIGXFSZ, SIG_IGN);
#ifdef __GLIBC__
  // Each pass would otherwise hand its memory back, and the next pay to fault it in again.
  constexpr int kKeptBytes = 32 << 20;
  mallopt(M_MMAP_THRESHOLD, kKeptBytes);
  mallopt(M_TRIM_THRESHOLD, kKeptBytes);
  // What one thread frees should serve the next pass, whichever thread runs that.
  mallopt(M_ARENA_MAX, 1);
#endif
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  fabc::Terminal terminal = fabc::Terminal::standard();
  const int status = fabc::runCommandLine(arguments, terminal);
  if (status != 0 || std::ferror(stdout) == 0) return status;
  terminal.printError("fabc: error: cannot write the standard output [cannot-write]\n");
  return 1;
}
