#include "compiler/driver/manual/reference.h"

#include "compiler/driver/commands/commands.h"

namespace fabc {
namespace {

std::string escaped(std::string_view text, char special, std::string_view replacement) {
  std::string result;
  for (const char character : text)
    character == special ? result += replacement : result += character;
  return result;
}

std::string tableRow(std::initializer_list<std::string> cells) {
  std::string row = "|";
  for (const std::string& cell : cells) row += concat(' ', escaped(cell, '|', "\\|"), " |");
  return row + '\n';
}

template <class Info>
std::string markdownOf(const Info& info) {
  std::string text = concat("\n### `", info.name, "`: ", info.summary, "\n\n", info.details,
                            info.details.empty() ? "" : "\n\n", contractOf(info), '\n');
  if (!info.options.empty()) text += "\n| Option | Values | Default | |\n|---|---|---|---|\n";
  for (const OptionInfo& option : info.options)
    text += tableRow({concat('`', option.name, '`'), option.type, option.fallback, option.help});
  return text;
}

std::string markdown(const Registry& registry) {
  std::string page =
      "# Reference\n\n`fabc help --as markdown` writes this page.\n\n## Commands\n\n| Command | "
      "|\n|---|---|\n";
  for (const Command& command : allCommands())
    page += tableRow(
        {concat("`fabc ", command.name, ' ', command.usage, '`'), std::string(command.help)});
  page += concat("\nExit status: ", kStatuses, "\n\n| Option | For | |\n|---|---|---|\n");
  for (const Flag& flag : allFlags()) {
    page += tableRow({concat('`', flag.name, flag.value.empty() ? "" : " ", flag.value, '`'),
                      escaped(flag.commands, ' ', ", "), std::string(flag.help)});
  }
  page += "\n## Passes\n";
  for (const PassInfo& pass : registry.passes()) page += markdownOf(pass);
  page += "\n## Back ends\n";
  for (const BackendInfo& backend : registry.backends()) page += markdownOf(backend);
  return page;
}

/// One line that troff takes for no request.
std::string troff(std::string_view text) {
  return concat("\\&", escaped(escaped(escaped(text, '\\', "\\e"), '-', "\\-"), '\n', " "), '\n');
}

std::string manItem(std::string_view name, std::string_view text) {
  return concat(".TP\n.B\n", troff(name), troff(text));
}

template <class Info>
std::string manOf(const Info& info) {
  std::string text =
      manItem(info.name, concat(info.summary, ". ", info.details, ' ', contractOf(info))) + ".RS\n";
  for (const OptionInfo& option : info.options)
    text += manItem(option.name,
                    concat(option.help, " (", option.type, "; default: ", option.fallback, ')'));
  return text + ".RE\n";
}

std::string manPage(const Registry& registry) {
  std::string page = concat(".TH FABC 1 \"\" \"", versionText(), "\"\n.SH NAME\nfabc \\- ",
                            kPurpose, "\n.SH SYNOPSIS\n");
  for (const Command& command : allCommands())
    page += manItem(concat("fabc ", command.name, ' ', command.usage), command.help);
  page += ".SH OPTIONS\n";
  for (const Flag& flag : allFlags())
    page += manItem(concat(flag.name, ' ', flag.value), flag.help);
  page += ".SH PASSES\n";
  for (const PassInfo& pass : registry.passes()) page += manOf(pass);
  page += ".SH BACK ENDS\n";
  for (const BackendInfo& backend : registry.backends()) page += manOf(backend);
  return concat(page, ".SH EXIT STATUS\n", troff(kStatuses));
}

std::string completion(const Registry& registry) {
  const std::string passes = join(namesOf(registry.passes()), " ");
  const std::string backends = join(namesOf(registry.backends()), " ");
  std::string flags;
  for (const Command& command : allCommands()) {
    flags += concat("      ", command.name, ") words='");
    for (const Flag& flag : allFlags())
      flags += flag.suits(command.name) ? concat(flag.name, ' ') : "";
    flags += "--help' ;;\n";
  }
  return concat(R"(# Completion for fabc. `fabc help --as bash` writes it.
_fabc() {
  local word=${COMP_WORDS[COMP_CWORD]} words= listed=
  case ${COMP_WORDS[COMP_CWORD-1]} in
    --passes|--stop-after|--before|--after) words=')",
                passes, R"(' ;;
    --emit) words=')",
                backends, R"(' ;;
    --minimize) words=')",
                join(std::vector<std::string>(kMetricNames.begin(), kMetricNames.end()), " "),
                R"(' ;;
    help) words=')",
                passes, ' ', backends, R"(' ;;
  esac
  if ((COMP_CWORD == 1)); then
    words=')",
                join(namesOf(allCommands()), " "), R"( --help --version'
  elif [[ $word == -* ]]; then
    case ${COMP_WORDS[1]} in
)",
                flags, R"(    esac
  fi
  [[ $word != *,* ]] || listed=${word%,*},
  mapfile -t COMPREPLY < <(compgen -P "$listed" -W "$words" -- "${word##*,}")
}
complete -o default -F _fabc fabc
)");
}

}  // namespace

std::string contractOf(const PassInfo& pass) {
  return concat("Needs ", describe(pass.needs),
                pass.provides.empty() ? ", and changes nothing."
                                      : concat(", and leaves ", describe(pass.provides), '.'),
                pass.figures.empty() ? "" : concat(" Reports `", join(pass.figures, "`, `"), "`."));
}

std::string contractOf(const BackendInfo& backend) {
  return concat(
      "Needs ", describe(backend.needs), ", and writes `", join(backend.files, "`, `"),
      backend.byDefault ? "` by default." : concat("` with `--emit ", backend.name, "`."));
}

std::string referenceAs(std::string_view format, const Registry& registry) {
  if (format == "markdown") return markdown(registry);
  if (format == "man") return manPage(registry);
  if (format == "bash") return completion(registry);
  fail(Code::Usage, {}, "`--as` takes `markdown`, `man` or `bash`, not ", quote(format));
}

}  // namespace fabc
