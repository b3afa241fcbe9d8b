// Tests that run under the Yosys on PATH, and under the one that FABC_NEW_YOSYS names.
#pragma once

#include <cstdlib>
#include <filesystem>

#include "tests/support/harness.h"

namespace fabc::test {

class EachYosys : public Sandbox, public ::testing::WithParamInterface<bool> {
 protected:
  void SetUp() override {
    if (!GetParam()) return;
    const char* program = std::getenv("FABC_NEW_YOSYS");
    if (program == nullptr || *program == '\0') GTEST_SKIP() << "FABC_NEW_YOSYS is not set";
    ASSERT_TRUE(std::filesystem::is_regular_file(program)) << program;
    std::filesystem::create_directory(path("bin"));
    std::filesystem::create_symlink(std::filesystem::absolute(program), path("bin/yosys"));
    setenv("PATH", concat(path("bin"), ':', searchPath_).c_str(), 1);
  }
  void TearDown() override { setenv("PATH", searchPath_.c_str(), 1); }

  bool hasSlang() const {
    return run({"yosys", "-p", "help read_slang"}).out.find("--top") != std::string::npos;
  }

  /// Runs the program in the test's folder, and stops at the netlist.
  Result read(const Words& arguments) const {
    Words command{programPath(), "build", "--passes", "", "--emit", "blif"};
    command.insert(command.end(), arguments.begin(), arguments.end());
    return run(command);
  }

  /// Expects the design to do what Yosys's own passes make of `gold`. Returns the diagnostics.
  std::string expectLike(const Words& arguments, const std::string& gold) const {
    SCOPED_TRACE(join(arguments, " "));
    const Result result = read(arguments);
    EXPECT_EQ(result.status, 0) << result.err;
    if (result.status != 0) return result.err;
    write("gold/gold.v", concat("module gold", gold, "\nendmodule\n"));
    yosys("read_verilog gold/gold.v; proc; techmap; setundef -init -zero; write_blif gold/g.blif");
    EXPECT_TRUE(abcFindsEqual(path("gold/g.blif"), path("out/design.blif")));
    return result.err;
  }

  /// The lines of `text` that have `part` in them.
  static Words linesWith(llvm::StringRef text, llvm::StringRef part) {
    Words lines;
    for (; !text.empty(); text = text.split('\n').second) {
      if (text.split('\n').first.contains(part)) lines.push_back(text.split('\n').first.str());
    }
    return lines;
  }

 private:
  const std::string searchPath_ = std::getenv("PATH");
};

#define RUN_UNDER_EACH_YOSYS(Suite)                         \
  INSTANTIATE_TEST_SUITE_P(Yosys, Suite, ::testing::Bool(), \
                           [](const auto& which) { return which.param ? "New" : "OnPath"; })

#define FOR_EACH_YOSYS(Suite)                                                 \
  class Suite : public EachYosys {}; /* NOLINT(bugprone-macro-parentheses) */ \
  RUN_UNDER_EACH_YOSYS(Suite)

}  // namespace fabc::test
