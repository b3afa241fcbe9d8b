#include <llvm/ADT/StringExtras.h>

#include "compiler/driver/manual/reference.h"
#include "compiler/driver/project.h"

namespace fabc {
namespace {

constexpr size_t kPageWidth = 96;
constexpr size_t kNameColumn = 25;
constexpr size_t kCommandColumn = 38;

/// `text`, wrapped to the page. `lead` starts its first line, and sets the indent of the rest.
std::string wrapped(std::string lead, std::string_view text) {
  llvm::SmallVector<llvm::StringRef> words;
  llvm::SplitString(text, words);
  const size_t indent = lead.size();
  std::string page = std::move(lead);
  size_t column = indent;
  for (const llvm::StringRef word : words) {
    if (column > indent) {
      const bool full = column + 1 + word.size() > kPageWidth;
      page += full ? '\n' + std::string(indent, ' ') : " ";
      column = full ? indent : column + 1;
    }
    page += word;
    column += word.size();
  }
  return page + '\n';
}

std::string row(std::string_view name, std::string_view text, size_t column = kNameColumn) {
  std::string lead = concat("  ", name, "  ");
  lead.resize(std::max(lead.size(), column), ' ');
  return wrapped(std::move(lead), text);
}

std::string overview(const Registry& registry) {
  std::string page = concat("fabc ", kPurpose, ".\n\nUsage:\n");
  for (const Command& command : allCommands())
    page += row(concat("fabc ", command.name, ' ', command.usage), command.help, kCommandColumn);
  page += "  fabc --version\n\nOptions:\n";
  for (const Flag& flag : allFlags()) page += row(concat(flag.name, ' ', flag.value), flag.help);
  page += "\nPasses:\n";
  for (const PassInfo& pass : registry.passes()) page += row(pass.name, pass.summary);
  page += "\nBack ends:\n";
  for (const BackendInfo& backend : registry.backends()) page += row(backend.name, backend.summary);
  return concat(page, '\n', wrapped("", concat("Exit status: ", kStatuses)));
}

std::string optionRows(const std::vector<OptionInfo>& options) {
  std::string rows = options.empty() ? "" : "\nOptions:\n";
  for (const OptionInfo& option : options) {
    rows += row(option.name,
                concat(option.help, " (", option.type, "; default: ", option.fallback, ')'));
  }
  return rows;
}

template <class Info>
std::string pageOf(const Info& info) {
  return concat(info.name, ": ", info.summary, "\n\n",
                info.details.empty() ? "" : wrapped("", info.details) + '\n',
                wrapped("", contractOf(info)), optionRows(info.options));
}

}  // namespace

std::string versionText() { return "fabc " FABC_VERSION; }

void helpCommand(const Arguments& arguments, Invocation& invocation) {
  openProject(arguments, "", invocation);
  const Registry& registry = invocation.registry;
  if (const auto format = arguments.get("--as")) {
    if (!arguments.operands().empty())
      fail(Code::Usage, {}, "`--as` gives the whole reference, and takes no topic");
    return invocation.terminal.print(referenceAs(*format, registry));
  }
  const std::string topic = arguments.operands().empty() ? "" : arguments.operand("a topic");
  if (topic.empty() || llvm::is_contained(namesOf(allCommands()), topic)) {
    invocation.terminal.print(overview(registry));
  } else if (const PassInfo* pass = findNamed(registry.passes(), topic)) {
    invocation.terminal.print(pageOf(*pass));
  } else if (const BackendInfo* backend = findNamed(registry.backends(), topic)) {
    invocation.terminal.print(pageOf(*backend));
  } else {
    std::vector<std::string> topics = namesOf(registry.passes());
    for (const BackendInfo& known : registry.backends()) topics.push_back(known.name);
    fail(Code::Usage, {}, "there is no pass or back end ", quote(topic),
         suggestOrList(topic, topics));
  }
}

}  // namespace fabc
