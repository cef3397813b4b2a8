// Run by the build: writes the man page and the bash completion from the tool table.
#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <fstream>
#include <utility>

#include "help.hpp"

namespace overlace::cli {
namespace {

// A line of text that roff takes literally.
std::string roff(std::string_view text) {
  std::string line = "\\&";
  for (const char letter : text) {
    const auto special = std::string_view("\\-'").find(letter);
    constexpr const char* escapes[] = {"\\e", "\\-", "\\(aq"};
    line += special == text.npos ? std::string(1, letter) : escapes[special];
  }
  return line;
}

std::string roff_item(std::string_view name, std::string_view value, std::string_view help) {
  return fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n", roff(name), roff(value), roff(help));
}

std::string roff_options(const std::vector<Option>& options) {
  std::string text;
  for (const Option& option : options)
    text += roff_item(std::string(option.name), value_name(option), option_help(option));
  return text;
}

// An option that several tools declare alike is described under the first.
std::string roff_tool(const Tool& tool, std::vector<std::pair<std::string, std::string>>& described) {
  std::string text =
      fmt::format(".SS {} [options] {} OUTPUT\n{}\n", tool.name, input_synopsis(tool), roff(tool.help));
  if (!tool.aliases.empty()) text += fmt::format("Also called {}.\n", list_choices(tool.aliases));
  text += fmt::format(".IP\n{}\n", roff(fmt::format("overlace {} {}", tool.name, tool.example)));
  std::vector<Option> fresh;
  std::string known;
  for (const Option& option : tool.options) {
    const std::pair entry(std::string(option.name), option_help(option));
    if (std::ranges::count(described, entry) > 0) {
      known += (known.empty() ? "" : ", ") + std::string(option.name);
    } else {
      described.push_back(entry);
      fresh.push_back(option);
    }
  }
  return text + roff_options(fresh) +
         (known.empty() ? "" : ".PP\n" + roff("As above: " + known + ".") + '\n');
}

std::string man_page() {
  std::string text = fmt::format(R"(.TH OVERLACE 1 "" "overlace {}"
.nh
.ad l
.SH NAME
overlace \- exact, fast map overlay
.SH SYNOPSIS
\fBoverlace\fR \fITOOL\fR [options] \fIINPUT\fR... \fIOUTPUT\fR
.br
\fBoverlace \-\-help\fR | \fITOOL\fR \fB\-\-help\fR | \fB\-\-version\fR | \fB\-\-json\-usage\fR
.SH DESCRIPTION
Overlace cuts vector layers by each other into valid pieces that fit exactly.
It reads whatever GDAL reads, and chooses the format to write by the output's extension.
)",
                                 version());
  std::string_view group;
  std::vector<std::pair<std::string, std::string>> described;
  for (const Tool& tool : all_tools()) {
    if (std::exchange(group, group_name(tool.group)) != group_name(tool.group))
      text += fmt::format(".SH TOOLS: {}\n", group);
    text += roff_tool(tool, described);
  }
  return text + ".SH OPTIONS OF EVERY TOOL\n" + roff_options(common_options()) + ".SH EXIT STATUS\n" +
         roff_item("0", "", "Done") + roff_item("1", "", "Failed") + roff_item("2", "", "Wrong usage") +
         roff_item("3", "", "--verify found a difference, or check --fail a fault") +
         ".SH SEE ALSO\n.BR ogr2ogr (1),\n.BR ogrinfo (1)\n";
}

// The body of a case of the completion: the options' names, and the choices that follow some.
std::string bash_options(const std::vector<Option>& options) {
  std::string names, choices;
  for (const Option& option : options) {
    names += ' ' + std::string(option.name);
    if (option.choices.empty()) continue;
    choices += fmt::format("    [[ $previous == {} ]] && choices='", option.name);
    for (const std::string& choice : option.choice_list()) choices += choice + ' ';
    choices += "'\n";
  }
  return fmt::format("    options+='{}'\n{}", names, choices);
}

std::string bash_completion() {
  std::string tools, cases;
  for (const Tool& tool : all_tools()) {
    std::string pattern = tool.name;
    tools += ' ' + tool.name;
    for (const std::string& alias : tool.aliases) pattern += '|' + alias, tools += ' ' + alias;
    cases += fmt::format("  {})\n{}    ;;\n", pattern, bash_options(tool.options));
  }
  return fmt::format(R"(# bash completion for overlace, made from its tool table
_overlace() {{
  local current=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD - 1]}}
  local tools='{} ' options='--help --version --json-usage' tool= choices= word
  for word in "${{COMP_WORDS[@]:1:COMP_CWORD-1}}"; do
    [[ ! $tool && $tools == *" ${{word,,}} "* ]] && tool=${{word,,}}
  done
{}  case $tool in
{}  esac
  if [[ ! $choices && $current == -* ]]; then
    choices=$options
  elif [[ ! $choices && ! $tool ]]; then
    choices=$tools
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$current")
}}
complete -o default -F _overlace overlace
)",
                     tools, bash_options(common_options()), cases);
}

void write_text_file(const char* path, const std::string& text) {
  if (!(std::ofstream(path, std::ios::binary) << text << std::flush))
    throw std::runtime_error(fmt::format("cannot write {}", path));
}

}  // namespace
}  // namespace overlace::cli

int main(int argc, char** argv) try {
  using namespace overlace::cli;
  if (argc != 3) throw std::invalid_argument("usage: overlace_manual MAN_PAGE COMPLETION");
  write_text_file(argv[1], man_page());
  write_text_file(argv[2], bash_completion());
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
