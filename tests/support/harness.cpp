#include "tests/support/harness.h"

#include <fcntl.h>
#include <llvm/ADT/SmallVector.h>
#include <sys/wait.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "compiler/driver/driver.h"
#include "compiler/support/formats/json.h"

namespace fabc::test {

namespace fs = std::filesystem;

std::string sourcePath(const std::string& relative) { return FABC_SOURCE_DIR "/" + relative; }
std::string buildPath(const std::string& relative) { return FABC_BUILD_DIR "/" + relative; }
std::string programPath() { return buildPath("bin/fabc"); }
bool exists(const std::string& path) { return fs::exists(path); }

std::string readFile(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  EXPECT_TRUE(file.is_open()) << "cannot read " << path;
  return {std::istreambuf_iterator<char>(file), {}};
}

std::vector<std::string> filesIn(const std::string& folder) {
  std::vector<std::string> names;
  for (const auto& entry : fs::directory_iterator(folder)) names.push_back(entry.path().filename());
  std::sort(names.begin(), names.end());
  return names;
}

Words fencedBlocks(const std::string& page, const std::string& language) {
  const std::string text = readFile(sourcePath(page));
  llvm::SmallVector<llvm::StringRef> parts;
  llvm::StringRef(text).split(parts, concat("```", language, '\n'));
  Words blocks;
  for (const llvm::StringRef part : llvm::drop_begin(parts))
    blocks.push_back(part.split("```").first.str());
  return blocks;
}

Result fabc(const std::vector<std::string>& arguments,
            const std::function<void(api::Registry&)>& declare) {
  Result result;
  Terminal terminal([&](std::string_view text) { result.out += text; },
                    [&](std::string_view text) { result.err += text; });
  result.status = runCommandLine(arguments, terminal, declare);
  return result;
}

Sandbox::Sandbox() : folder_(fs::temp_directory_path() / "fabc-test-XXXXXX") {
  if (mkdtemp(folder_.data()) == nullptr) throw std::runtime_error("cannot make " + folder_);
}

Sandbox::~Sandbox() {
  std::error_code ignored;
  fs::remove_all(folder_, ignored);
}

std::string Sandbox::write(const std::string& name, std::string_view text) const {
  fs::create_directories(fs::path(path(name)).parent_path());
  std::ofstream(path(name), std::ios::binary) << text;
  return path(name);
}

Result Sandbox::run(const std::vector<std::string>& command) const {
  constexpr int kNotFound = 127;
  std::vector<char*> words;
  for (const std::string& word : command) words.push_back(const_cast<char*>(word.c_str()));
  words.push_back(nullptr);
  const pid_t child = fork();
  if (child == 0) {
    if (chdir(folder_.c_str()) != 0) _exit(kNotFound);
    dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
    dup2(creat(".stdout", 0600), STDOUT_FILENO);
    dup2(creat(".stderr", 0600), STDERR_FILENO);
    execvp(words[0], words.data());
    _exit(kNotFound);
  }
  int status = 0;
  waitpid(child, &status, 0);
  Result result{WIFEXITED(status) ? WEXITSTATUS(status) : -1, readFile(path(".stdout")),
                readFile(path(".stderr"))};
  EXPECT_NE(result.status, kNotFound) << command[0] << " is missing; `./dev test` installs it";
  return result;
}

Result Sandbox::build(const std::string& input, std::vector<std::string> options) const {
  options.insert(options.begin(), {"build", input, "-o", path("out")});
  return fabc(options);
}

std::string Sandbox::buildAndDecode(const std::string& input,
                                    std::vector<std::string> options) const {
  const Result built = build(input, std::move(options));
  EXPECT_EQ(built.status, 0) << built.err;
  const Result decoded = fabc({"decode", path("out"), "-o", path("decoded.blif")});
  EXPECT_EQ(decoded.status, 0) << decoded.err;
  return path("decoded.blif");
}

std::string Sandbox::figureText(const std::string& key) const {
  Sources sources;
  JsonReader json(sources.open(path("out/report.json")));
  std::string found;
  const std::function<void(const std::string&)> visit = [&](const std::string& at) {
    size_t index = 0;
    if (at == '.' + key)
      found = json.skip();
    else if (json.peek() == '{')
      json.object([&](const std::string& name, SourceLoc) { visit(concat(at, '.', name)); });
    else if (json.peek() == '[')
      json.array([&] { visit(concat(at, '.', index++)); });
    else
      json.skip();
  };
  visit("");
  return found;
}

double Sandbox::figure(const std::string& key) const { return std::stod(figureText(key)); }

::testing::AssertionResult Sandbox::abcFindsEqual(const std::string& first,
                                                  const std::string& second) const {
  const std::string a = readFile(write("abc_a.blif", readFile(first)));
  const std::string b = readFile(write("abc_b.blif", readFile(second)));
  const auto hasLatch = [](const std::string& text) {
    return text.find(".latch") != std::string::npos;
  };
  std::string script = concat(hasLatch(a) ? "dsec" : "cec", " abc_a.blif abc_b.blif");
  // `dsec` wants flip-flops on both sides, and mapping may have shown all of them dead.
  if (hasLatch(a) != hasLatch(b)) script = "miter abc_a.blif abc_b.blif; dprove";
  const Result abc = run({"berkeley-abc", "-q", script});
  // ABC's exit status is 0 whatever it found.
  if (abc.out.find("Networks are equivalent") != std::string::npos ||
      abc.out.starts_with("UNSATISFIABLE"))
    return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << "ABC says: " << abc.out << abc.err;
}

void Sandbox::yosys(const std::string& script) const {
  const Result result = run({"yosys", "-q", "-p", script});
  EXPECT_EQ(result.status, 0) << result.out << result.err;
}

void Sandbox::expectFailure(const Result& result, int status,
                            const std::vector<std::string>& mentions) {
  EXPECT_EQ(result.status, status) << result.err;
  for (const std::string& text : mentions) EXPECT_THAT(result.err, HasSubstr(text));
}

void Sandbox::expectRefusal(const std::string& name, const std::string& text,
                            const std::string& code, const std::string& mentions) const {
  SCOPED_TRACE(text.substr(0, 2000));
  const size_t marker = text.find("HERE");
  ASSERT_NE(marker, std::string::npos);
  const auto line =
      1 + std::count(text.begin(), text.begin() + static_cast<ptrdiff_t>(marker), '\n');
  const Result result = fabc({"check", write(name, text)});
  const std::string first = result.err.substr(0, result.err.find('\n'));
  EXPECT_EQ(result.status, 1) << result.err;
  EXPECT_THAT(first, ::testing::StartsWith(concat(path(name), ':', line, ':')));
  EXPECT_THAT(first, ::testing::EndsWith(concat('[', code, ']')));
  EXPECT_THAT(result.err, HasSubstr(mentions));
}

}  // namespace fabc::test
