// The command line: the only place that prints or exits.
#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "cluster_link.hpp"
#include "console.hpp"
#include "help.hpp"
#include "platform.hpp"
#include "report/usage_json.hpp"
#include "run/run.hpp"
#include "summary.hpp"

namespace overlace::cli {
namespace {

enum ExitStatus { done = 0, failed = 1, wrong_usage = 2, objection = 3 };

// The answer to --help, --version or --json-usage, if the words ask for one.
std::optional<std::string> information(const std::vector<std::string>& words) {
  const auto options = std::span(words.begin(), std::ranges::find(words, "--"));
  const auto asks = [&](std::string_view word) { return std::ranges::count(options, word) > 0; };
  const bool help_first = words[0] == "help" || words[0] == "--help";
  // After options, which may have values, only a tool's own name tells it apart.
  const auto named = std::ranges::find_if(options, [](const std::string& word) {
    return std::ranges::count(all_tools(), word, &Tool::name) > 0;
  });
  const std::string& subject = words[0].starts_with('-') && named != options.end() ? *named
                               : help_first                                        ? words.back()
                                                                                   : words[0];
  const bool of_tool = !subject.starts_with('-') && subject != "help";
  if (asks("--version")) return "overlace " + std::string(version()) + '\n';
  if (asks("--json-usage")) return of_tool ? driver::usage_json({find_tool(subject)}) : driver::usage_json();
  if (help_first || asks("--help") || asks("-h"))
    return of_tool ? tool_help(find_tool(subject)) : general_help();
  return std::nullopt;
}

driver::Report run_with_progress(const Request& request, const Cluster* cluster, Console& console) {
  using enum ProgressDisplay::Style;
  const Arguments& arguments = request.arguments;
  const bool wants_bar =
      !arguments[option::quiet] && !arguments[option::json_messages] && stderr_is_terminal();
  console.start_progress(arguments[option::progress] ? gdal : wants_bar ? bar : none);
  const auto progress = [&](std::string_view stage, double share) {
    console.show_progress(stage, share);
    return !interrupted();
  };
  Notes notes([&](const Diagnostic& warning) { console.print(Level::warning, warning); });
  catch_interrupts();
  return driver::run_request(request, {.progress = progress, .notes = &notes, .cluster = cluster});
}

ExitStatus run_command(const std::vector<std::string>& words, Console& console) {
  if (words.empty()) {
    std::fputs(general_help().c_str(), stderr);
    return wrong_usage;
  }
  if (const std::optional<std::string> text = information(words)) {
    std::fputs(text->c_str(), stdout);
    return done;
  }
  if (compute_part_if_asked(words)) return done;
  std::span<const std::string> rest = words;
  const std::optional<Cluster> cluster = take_cluster(rest);
  const Request request = parse_request(rest);
  const driver::Report report = run_with_progress(request, cluster ? &*cluster : nullptr, console);
  console.end_progress();
  for (const Diagnostic& warning : closing_warnings(report)) console.print(Level::warning, warning);
  if (!request.arguments[option::quiet])
    for (const Diagnostic& line : summary_of(report)) console.print(Level::note, line);
  return objection_in(report.account) ? objection : done;
}

ExitStatus run_and_explain(const std::vector<std::string>& words) {
  // Known before the words are parsed, so that it holds for their errors too.
  Console console(std::ranges::count(words, option::json_messages.name) > 0);
  try {
    return run_command(words, console);
  } catch (const std::exception& error) {
    console.end_progress();
    if (interrupted()) {
      console.print(Level::error, {code::interrupted, "interrupted; nothing was written"});
      exit_interrupted();
    }
    console.print(Level::error, diagnostic_of(error));
    return dynamic_cast<const UsageError*>(&error) ? wrong_usage : failed;
  }
}

}  // namespace

void run_program(const std::vector<std::string>& words) {
  const int status = run_and_explain(words);
  // All files are closed, and unloading GDAL and PROJ would take as long as a small job.
  std::fflush(nullptr);
  std::_Exit(status);
}

}  // namespace overlace::cli
