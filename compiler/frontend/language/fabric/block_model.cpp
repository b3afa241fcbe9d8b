#include "compiler/frontend/language/fabric/block_model.h"

#include <llvm/ADT/StringExtras.h>

#include "compiler/frontend/netlists/verilog/module_ports.h"
#include "compiler/support/diagnostics.h"

namespace fabc {
namespace {

/// The frozen fabric holds each line as an item of a list.
constexpr int kMostModelLines = 20'000;

const SourceFile& openModel(const Value& model, std::string_view block, Sources& sources) {
  if (model.kind == Value::Kind::String) return sources.openNamed(model.text, model.loc);
  if (model.kind != Value::Kind::List)
    model.reject("model", "the path of a Verilog file, or a list of its lines");
  std::string text;
  for (const Value& line : model.items) text += line.asString("model") + '\n';
  return sources.add(concat("<model of ", block, '>'), text);
}

/// Only comments and strings can hold other than ASCII, and their encoding is anyone's guess.
std::string plainLines(llvm::StringRef text) {
  std::string lines;
  for (const llvm::StringRef line : llvm::split(text.rtrim(), '\n')) {
    for (const char letter : line.rtrim('\r'))
      lines += llvm::isPrint(letter) || letter == '\t' ? letter : llvm::isSpace(letter) ? ' ' : '?';
    lines += '\n';
  }
  return lines;
}

class ModelChecker {
 public:
  ModelChecker(const SourceFile& file, const DeclaredBlock& block)
      : file_(file), block_(block), tokens_{verilog::tokenize(file.text, file.id)} {
    outline_.add(tokens_, 0);
  }

  void checkPorts(SourceLoc namedAt) const {
    const verilog::Outline::Module* module = outline_.find(block_.name);
    if (module == nullptr)
      fail(Code::UnknownModel, namedAt, "the model has no module ", quote(block_.name));
    const std::vector<verilog::ModulePort> ports = verilog::declaredPorts(tokens_, *module);
    for (const verilog::ModulePort& port : ports) checkPort(port);
    for (size_t i = 0; i < block_.ports.size(); ++i) {
      if (findNamed(ports, block_.ports[i].name) != nullptr) continue;
      Diagnostic(Code::NoMatch, block_.portLocs[i], "the model of ", quote(block_.name),
                 " has no port ", quote(block_.ports[i].name))
          .note(locOf(module->at), "the model is here")
          .raise();
    }
  }

  /// All models go into one file with the fabric's own modules.
  void checkFitsInOneFile(const std::string& text, std::span<const BlockType> others) const {
    for (size_t i = 0; i < tokens_.size(); ++i) {
      if (tokens_[i].isAny({"`include", "$readmemh", "$readmemb"})) {
        fail(Code::CannotObey, locOf(i), "a model becomes part of the fabric, so it cannot use ",
             "another file; put what it needs into this one");
      }
    }
    for (const verilog::Outline::Module& module : outline_.modules) {
      if (module.name == "fabric" || module.name.startswith("fabric_")) {
        fail(Code::Duplicate, locOf(module.at), "module ", quote(module.name),
             " needs another name; those that start with `fabric_` are the fabric's own");
      }
    }
    for (const BlockType& other : others) {
      const auto* user = other.as<UserType>();
      if (user != nullptr && user->primitive->as<UserBlock>()->model != text)
        checkApart(user->primitive->as<UserBlock>()->model, other);
    }
  }

 private:
  SourceLoc locOf(size_t token) const {
    const llvm::StringRef text = tokens_[token].text;
    const llvm::StringRef before(file_.text.data(), text.data() - file_.text.data());
    return file_.at(before.count('\n') + 1, before.size() - before.rfind('\n'), text.size());
  }

  void checkPort(const verilog::ModulePort& port) const {
    const HardPort* declared = findNamed(block_.ports, port.name);
    const auto differs = [&](Code code, const std::string& how) {
      Diagnostic(code, locOf(port.at), "port ", quote(port.name), " of the model ", how)
          .note(declared != nullptr ? block_.portLocs[declared - block_.ports.data()] : block_.loc,
                "block ", quote(block_.name), " is declared here")
          .raise();
    };
    if (declared == nullptr) return differs(Code::NoMatch, "is no port of its block");
    const std::string_view direction =
        declared->role == HardPort::Role::Output ? "output" : "input";
    if (port.direction != direction)
      differs(Code::NoMatch, concat("must be an ", direction, ", as in its block"));
    if (!port.width)
      differs(Code::WrongWidth, "needs a range of numbers, parameters and `+ - * / ** << $clog2`");
    if (port.width != declared->width) {
      differs(Code::WrongWidth, concat("has ", counted(port.width.value_or(0), "bit"),
                                       ", and its block's has ", declared->width));
    }
  }

  void checkApart(const std::string& otherText, const BlockType& other) const {
    verilog::Outline theirs;
    theirs.add({verilog::tokenize(otherText, 0)}, 0);
    for (const verilog::Outline::Module& module : outline_.modules) {
      if (theirs.find(module.name) == nullptr) continue;
      Diagnostic(Code::Duplicate, locOf(module.at), "the model of ", quote(other.name),
                 " also has a module ", quote(module.name))
          .note(other.loc, "blocks that share a module must share one file")
          .raise();
    }
  }

  const SourceFile& file_;
  const DeclaredBlock& block_;
  verilog::Tokens tokens_;
  verilog::Outline outline_;
};

}  // namespace

std::string readBlockModel(const Value& model, const DeclaredBlock& block,
                           std::span<const BlockType> others, Sources& sources) {
  const SourceFile& file = openModel(model, block.name, sources);
  std::string text = plainLines(file.text);
  if (llvm::count(text, '\n') > kMostModelLines)
    fail(Code::LimitExceeded, model.loc, "a model may have ", kMostModelLines, " lines");
  const ModelChecker checker(file, block);
  checker.checkPorts(model.loc);
  checker.checkFitsInOneFile(text, others);
  return text;
}

}  // namespace fabc
