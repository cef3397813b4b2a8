#include "summary.hpp"

#include <fmt/core.h>

#include "options/common_options.hpp"

namespace overlace::cli {
namespace {

using namespace processing;

void add_input_lines(const InputAccount& input, std::vector<Diagnostic>& lines) {
  Message line("  {input}: {features}", input.name, counted(input.features, "feature"));
  if (input.partial) line += Message(" near the other layers");
  for (const Balance& balance : input.balances) {
    line += Message("; {measure} {read:.9g}, in the result {in_result:.9g}", measure_name(balance.dimension),
                    balance.read, balance.in_result);
    if (balance.read > 0) line += Message(" ({percent:.5g}%)", 100 * balance.in_result / balance.read);
  }
  lines.emplace_back(code::summary, line);
  const auto name = [&](const std::vector<std::int64_t>& ids, std::string_view fate) {
    if (ids.empty()) return;
    lines.push_back({code::summary, "    {count} {fate}: id {ids}{hint}", ids.size(), fate, list_ids(ids),
                     ids.size() > most_listed ? Message(" (see {option})", option::report) : Message()});
  };
  name(input.repaired, "invalid and repaired");
  name(input.collapsed, "collapsed to nothing");
  name(input.lost_parts, "with a part that collapsed");
  name(input.merged_away, "merged wholly into neighbours");
  name(input.empty, "empty");
}

}  // namespace

std::vector<Diagnostic> summary_of(const driver::Report& report) {
  const Account& account = report.account;
  double seconds = 0;
  for (const driver::StageTime& stage : report.stages) seconds += stage.seconds;
  std::vector<Diagnostic> lines;
  lines.push_back({code::summary, "{tool}: wrote {rows}{place} in {seconds:.2f} s", report.tool,
                   counted(report.rows, "row"),
                   report.output.empty() ? Message() : Message(" to {output}", report.output), seconds});
  for (const InputAccount& input : account.inputs) add_input_lines(input, lines);
  if (account.merged_pieces > 0) {
    lines.push_back({code::summary, "  merged {pieces} into neighbours: an area of {area:.9g} changed hands",
                     counted(account.merged_pieces, "small piece"), account.merged_area});
  }
  if (account.dropped_pieces > 0) {
    lines.push_back({code::summary, "  left out {pieces}, with an area of {area:.9g}",
                     counted(account.dropped_pieces, "small piece"), account.dropped_area});
  }
  if (account.partitions > 0)
    lines.push_back({code::summary, "  computed in {parts}", counted(account.partitions, "part")});
  for (const Diagnostic& fact : report.facts) lines.push_back({fact.code, "  {fact}", fact.message});
  std::string renames;
  for (const RenamedField& field : report.renamed)
    renames += fmt::format("{}{} to {}", renames.empty() ? "" : ", ", field.from, field.to);
  if (!renames.empty()) lines.push_back({code::summary, "  renamed fields: {fields}", renames});
  if (const auto& check = account.verification) {
    lines.push_back(
        {code::verification, "  verified {rows} with GEOS: {differences}{undecided}",
         counted(check->rows_checked, "row"), counted(check->differences.size(), "difference"),
         check->undecided.empty() ? Message() : Message(", {undecided} undecided", check->undecided.size())});
  }
  return lines;
}

}  // namespace overlace::cli
