// The command line: the only place that prints or exits.
#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "cli/cluster_link.hpp"
#include "cli/platform.hpp"
#include "cli/progress_display.hpp"
#include "job/usage.hpp"
#include "run/run.hpp"

namespace overlace::driver {
namespace {

enum ExitStatus { done = 0, failed = 1, wrong_usage = 2, verify_differs = 3 };

void print_lines(const char* prefix, const std::vector<std::string>& lines) {
  for (std::string line : lines) {
    // Names and causes come from files, and must neither add lines nor steer the terminal.
    std::ranges::replace_if(
        line, [](unsigned char letter) { return letter < ' '; }, ' ');
    std::fprintf(stderr, "%s%s\n", prefix, line.c_str());
  }
}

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
  if (asks("--json-usage")) return of_tool ? usage_json({find_tool(subject)}) : usage_json();
  if (help_first || asks("--help") || asks("-h"))
    return of_tool ? tool_help(find_tool(subject)) : general_help();
  return std::nullopt;
}

Report run_with_progress(const Request& request, Notes& notes, const Cluster* cluster) {
  using enum ProgressDisplay::Style;
  const bool wants_bar = !request.arguments.has("-q") && stderr_is_terminal();
  ProgressDisplay display(request.arguments.has("-progress") ? gdal : wants_bar ? bar : none);
  const auto progress = [&](std::string_view stage, double share) {
    display.show(stage, share);
    return !interrupted();
  };
  catch_interrupts();
  return run_request(request, {.progress = progress, .notes = &notes, .cluster = cluster});
}

ExitStatus run_command(const std::vector<std::string>& words, Notes& notes) {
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
  const Report report = run_with_progress(request, notes, cluster ? &*cluster : nullptr);
  print_lines("warning: ", warning_lines(report));
  if (!request.arguments.has("-q")) print_lines("", summary_lines(report));
  return report.verification && !report.verification->differences.empty() ? verify_differs : done;
}

ExitStatus run_and_explain(const std::vector<std::string>& words) {
  Notes notes;
  try {
    return run_command(words, notes);
  } catch (const std::exception& error) {
    if (interrupted()) {
      print_lines("error: ", {"interrupted; nothing was written"});
      exit_interrupted();
    }
    print_lines("warning: ", notes.warnings());
    print_lines("error: ", {error.what()});
    return dynamic_cast<const UsageError*>(&error) ? wrong_usage : failed;
  }
}

}  // namespace
}  // namespace overlace::driver

int main(int argc, char** argv) {
  const int status = overlace::driver::run_and_explain(overlace::driver::command_words(argc, argv));
  // All files are closed, and unloading GDAL and PROJ would take as long as a small job.
  std::fflush(nullptr);
  std::_Exit(status);
}
