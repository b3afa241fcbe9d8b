#include "tests/fuzz/targets.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

class FuzzCorpus : public ::testing::TestWithParam<std::string> {};

// A file that is called `bad_...` must be refused, and any other accepted.
TEST_P(FuzzCorpus, Replays) {
  const fuzz::Workspace workspace;
  const std::span<const fuzz::Target> targets = fuzz::allTargets();
  const fuzz::Target& target = *findNamed(targets, GetParam());
  const std::string folder = sourcePath("tests/fuzz/corpus/" + target.name);
  size_t accepted = 0;
  for (const std::string& name : filesIn(folder)) {
    SCOPED_TRACE(name);
    std::string errors;
    ASSERT_NO_THROW(errors = target.errorsFor(readFile(concat(folder, '/', name)), workspace));
    EXPECT_EQ(!errors.empty(), name.starts_with("bad_")) << errors;
    accepted += errors.empty() ? 1 : 0;
  }
  EXPECT_GT(accepted, 0) << "a fuzzer needs a valid input to start from";
}

INSTANTIATE_TEST_SUITE_P(, FuzzCorpus, ::testing::ValuesIn(namesOf(fuzz::allTargets())),
                         [](const auto& test) { return test.param; });

}  // namespace
}  // namespace fabc::test
