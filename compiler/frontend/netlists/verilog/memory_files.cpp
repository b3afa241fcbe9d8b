#include "compiler/frontend/netlists/verilog/memory_files.h"

#include <llvm/Support/FileSystem.h>

namespace fabc::verilog {
namespace {

std::string linkName(size_t link) { return concat(link, ".mem"); }

}  // namespace

MemoryFiles::MemoryFiles(VerilogDesign& design, std::span<const std::string> strings)
    : design_(design) {
  const Tokens& tokens = design.tokens;
  std::set<std::string> names(strings.begin(), strings.end());
  for (size_t i = 0; i < tokens.size(); ++i) {
    if (tokens[i].kind == Token::Kind::String) names.insert(tokens[i].text.trim('"').str());
    if (!tokens[i].isAny({"$readmemh", "$readmemb"}) || !tokens[i + 1].is("(")) continue;
    Call call{i, tokens.textBetween(i + 1, tokens.find(i + 2, {","}))};
    std::vector<std::string> folders = design.folders;
    folders.insert(folders.begin() + 1, folderOf(design.copies.fileOf(tokens[i]).name));
    folders.emplace_back(".");
    for (const std::string& folder : folders) {
      if (!llvm::is_contained(call.folders, folder)) call.folders.push_back(folder);
    }
    if (!call.argument.empty()) calls_.push_back(std::move(call));
  }
  for (const std::string& name : names) redirect(name, false);
}

void MemoryFiles::redirect(const std::string& name, bool evenIfMissing) {
  for (size_t i = 0; i < calls_.size(); ++i) {
    Call& call = calls_[i];
    const llvm::StringRef argument = llvm::StringRef(call.argument).trim();
    if (argument.count('"') == 2 && argument.front() == '"' && argument.back() == '"' &&
        !argument.contains('\\') && argument.trim('"') != name)
      continue;
    const auto pathIn = [&](const std::string& folder) {
      return name.starts_with('/') || folder == "." ? name : concat(folder, '/', name);
    };
    const auto folder = llvm::find_if(call.folders, [&](const std::string& candidate) {
      return llvm::sys::fs::is_regular_file(pathIn(candidate));
    });
    const bool isMissing = folder == call.folders.end();
    if (!isMissing) found_.insert(pathIn(*folder));
    // Yosys runs in the first folder.
    if (!evenIfMissing && (isMissing || folder == call.folders.begin())) continue;
    call.choices += concat('(', call.argument, ")==", stringLiteral(name), "?\"",
                           inScratch(linkName(links_.size())), "\":");
    links_.push_back({i, name, isMissing ? "" : pathIn(*folder)});
    design_.copies.insertAfter(design_.tokens[call.at + 1], call.choices);
  }
}

bool MemoryFiles::retryWith(const std::string& name) {
  for (size_t i = 0; i < links_.size(); ++i) {
    if (name != inScratch(linkName(i))) continue;
    const Link& link = links_[i];
    const Call& call = calls_[link.call];
    const SourceLoc loc = design_.locAt(call.at);
    if (!link.path.empty()) fail(Code::CannotRead, loc, "cannot read ", quote(link.path));
    fail(Code::CannotRead, loc, "cannot find the memory file ", quote(link.name),
         link.name.starts_with('/') ? "" : " in " + alternatives(call.folders));
  }
  if (!retried_.insert(name).second) return false;
  redirect(name, true);
  return true;
}

void MemoryFiles::prepare(YosysJob& job) const {
  for (size_t i = 0; i < links_.size(); ++i) {
    if (!links_[i].path.empty()) job.links[linkName(i)] = canonicalPath(links_[i].path);
  }
}

}  // namespace fabc::verilog
