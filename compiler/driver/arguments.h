// The command line, parsed by a table that the help text also comes from.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace fabc {

struct Flag {
  std::string_view name;
  std::string_view value;  // what it takes; empty for a switch
  std::string_view help;
  std::string_view commands;  // the commands that accept it
  bool repeatable = false;

  bool suits(std::string_view command) const {
    return commands.find(command) != std::string_view::npos;
  }
};

std::span<const Flag> allFlags();

class Arguments {
 public:
  /// `words` come after the command's name.
  Arguments(std::string_view command, std::span<const std::string> words);

  const std::vector<std::string>& operands() const { return operands_; }
  /// Fails unless there is exactly one operand.
  const std::string& operand(std::string_view what) const;
  std::vector<std::string> all(std::string_view flag) const;
  std::optional<std::string> get(std::string_view flag) const;
  bool has(std::string_view flag) const { return values_.contains(flag); }
  uint64_t number(std::string_view flag, uint64_t fallback, uint64_t low, uint64_t high) const;

 private:
  const Flag& findFlag(std::string_view name) const;

  std::string command_;
  std::vector<std::string> operands_;
  std::map<std::string_view, std::vector<std::string>> values_;
};

}  // namespace fabc
