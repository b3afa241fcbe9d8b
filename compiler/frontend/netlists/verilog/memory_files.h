// Finds the files of `$readmemh` and `$readmemb`. Yosys looks in one folder, and only it can tell
// what name a call ends up with. So each call is made to turn the names that it may get into links.
#pragma once

#include "compiler/frontend/netlists/verilog/verilog_design.h"
#include "compiler/frontend/netlists/verilog/yosys_process.h"

namespace fabc::verilog {

class MemoryFiles {
 public:
  /// Expects any string of the design, or of `strings`, to be asked for.
  MemoryFiles(VerilogDesign& design, std::span<const std::string> strings);

  /// To be called when Yosys cannot open `name`. Returns whether another run would get further,
  /// and fails at the call if the file is nowhere.
  bool retryWith(const std::string& name);
  /// Adds the links.
  void prepare(YosysJob& job) const;
  /// Every file that may have been read.
  const std::set<std::string>& found() const { return found_; }

 private:
  struct Call {
    size_t at = 0;
    std::string argument;
    std::vector<std::string> folders;
    std::string choices;
  };
  struct Link {
    size_t call = 0;
    std::string name;
    std::string path;  // empty if there is no such file
  };

  void redirect(const std::string& name, bool evenIfMissing);

  VerilogDesign& design_;
  std::vector<Call> calls_;
  std::vector<Link> links_;
  std::set<std::string> retried_;
  std::set<std::string> found_;
};

}  // namespace fabc::verilog
