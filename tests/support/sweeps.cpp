#include "tests/support/sweeps.h"

#include <filesystem>
#include <fstream>

namespace fabc::test {
namespace {

namespace fs = std::filesystem;

std::vector<Words> csvRows(const std::string& text) {
  std::vector<Words> rows{{""}};
  bool isQuoted = false;
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '"' && !(isQuoted && text[i + 1] == '"'))
      isQuoted = !isQuoted;
    else if (text[i] == ',' && !isQuoted)
      rows.back().emplace_back();
    else if (text[i] == '\n' && !isQuoted)
      rows.push_back({""});
    else
      rows.back().back() += text[text[i] == '"' ? ++i : i];
  }
  rows.pop_back();
  return rows;
}

}  // namespace

std::string troublePlugin() { return "plugins = '" + buildPath("tests/trouble_plugin.so") + "'\n"; }

SweepSandbox::SweepSandbox() {
  write("five_luts.blif", readFile(sourcePath("tests/data/sweep1/gates.blif")));
  write("lfsr.blif", readFile(sourcePath("examples/lfsr.blif")));
}

void SweepSandbox::writeWatchedSweep(int seeds, const std::string& more) const {
  std::string list;
  for (int seed = 1; seed <= seeds; ++seed) list += concat(seed, ", ");
  write("sweep.toml", concat(troublePlugin(), "designs = 'lfsr.blif'\npasses = 'check_in, map'\n",
                             "seed = [", list, "]\n", more));
}

Words SweepSandbox::sweepCommand(const Words& options, const std::string& output) const {
  Words command{programPath(), "sweep", path("sweep.toml"), "-o", path(output)};
  llvm::append_range(command, options);
  return command;
}

Result SweepSandbox::sweep(const Words& options) const {
  Result result = run(sweepCommand(options));
  EXPECT_EQ(result.status, 0) << result.err;
  return result;
}

Words SweepSandbox::column(const std::string& name, const std::string& output) const {
  const std::vector<Words> rows = csvRows(readFile(path(output + "/results.csv")));
  const size_t index = llvm::find(rows.at(0), name) - rows[0].begin();
  Words cells;
  for (const Words& row : llvm::drop_begin(rows)) {
    EXPECT_EQ(row.size(), rows[0].size());
    cells.push_back(row.at(index));
  }
  return cells;
}

void SweepSandbox::hold(int seed) const { write(concat("hold-", seed), ""); }
void SweepSandbox::release(int seed) const { fs::remove(path(concat("hold-", seed))); }

std::vector<pid_t> SweepSandbox::attemptsAt(int seed) const {
  std::ifstream file(path(concat("started-", seed)));
  return {std::istream_iterator<pid_t>(file), {}};
}

std::vector<size_t> SweepSandbox::attemptCounts(int seeds) const {
  std::vector<size_t> counts;
  for (int seed = 1; seed <= seeds; ++seed) counts.push_back(attemptsAt(seed).size());
  return counts;
}

void SweepSandbox::awaitAttempts(int seed, size_t count) const {
  if (!eventually([&] { return attemptsAt(seed).size() >= count; }))
    throw std::runtime_error(concat("attempt ", count, " at seed ", seed, " does not start"));
}

size_t SweepSandbox::processesHere() const {
  size_t count = 0;
  std::error_code gone;
  for (const std::string& process : filesIn("/proc"))
    count += fs::equivalent("/proc/" + process + "/cwd", path("."), gone) ? 1 : 0;
  return count;
}

}  // namespace fabc::test
