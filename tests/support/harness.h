// Running fabc and its judges from a test.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <functional>
#include <string>
#include <vector>

#include "compiler/support/text.h"

namespace fabc::api {
class Registry;
}

namespace fabc::test {

using ::testing::HasSubstr;
using ::testing::Not;

using Words = std::vector<std::string>;

struct Result {
  int status = 0;
  std::string out;
  std::string err;
};

std::string sourcePath(const std::string& relative);
std::string buildPath(const std::string& relative);
std::string programPath();
std::string readFile(const std::string& path);
bool exists(const std::string& path);
/// The list is sorted.
std::vector<std::string> filesIn(const std::string& folder);
/// The examples of one language on a page of the manual.
Words fencedBlocks(const std::string& page, const std::string& language);

/// Runs the command line in this process.
Result fabc(const std::vector<std::string>& arguments,
            const std::function<void(api::Registry&)>& declare = {});

/// A test with a folder of its own.
class Sandbox : public ::testing::Test {
 protected:
  Sandbox();
  ~Sandbox() override;

  std::string path(const std::string& name) const { return folder_ + '/' + name; }
  /// Returns the file's path.
  std::string write(const std::string& name, std::string_view text) const;
  /// Runs a program in the folder. One that is missing fails the test.
  Result run(const std::vector<std::string>& command) const;

  /// Runs `fabc build INPUT -o out OPTIONS`.
  Result build(const std::string& input, std::vector<std::string> options = {}) const;
  /// Builds, expects success, and returns the path of the decoded BLIF.
  std::string buildAndDecode(const std::string& input, std::vector<std::string> options = {}) const;
  /// Reads the last report, by a path such as "route.wirelength" or "timing.path.0.name".
  double figure(const std::string& key) const;
  /// Reads a figure as JSON text, or gives "" if there is no such key.
  std::string figureText(const std::string& key) const;

  /// ABC's verdict. It is blind to clocks and edges.
  ::testing::AssertionResult abcFindsEqual(const std::string& first,
                                           const std::string& second) const;
  /// Runs a Yosys script, and expects it to succeed.
  void yosys(const std::string& script) const;

  /// Expects a failure with this status, in whose diagnostics each of `mentions` stands.
  static void expectFailure(const Result& result, int status,
                            const std::vector<std::string>& mentions);
  /// Expects `fabc check` to refuse the text with `code`, at the line that is marked `HERE`.
  void expectRefusal(const std::string& name, const std::string& text, const std::string& code,
                     const std::string& mentions = "") const;

 private:
  std::string folder_;
};

}  // namespace fabc::test
