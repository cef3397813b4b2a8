#include "summary.hpp"

#include <fmt/core.h>

#include <map>

#include "options/common_options.hpp"

namespace overlace::cli {
namespace {

using namespace processing;

// How the sizes of one dimension are written.
struct SizeUnit {
  std::string name;
  double in_map_units = 1;
};

// Metres become kilometres for a size that would otherwise be hard to read.
SizeUnit unit_for(double size, int dimension, std::string_view map_unit) {
  const bool is_area = dimension == 2;
  if (map_unit.empty()) return {is_area ? "square units" : "units"};
  const double kilometre = is_area ? 1e6 : 1e3;
  if (map_unit == "m" && size >= 10 * kilometre) return {is_area ? "km2" : "km", kilometre};
  return {std::string(map_unit) + (is_area ? "2" : "")};
}

Message area_text(double area, std::string_view map_unit) {
  const SizeUnit unit = unit_for(area, 2, map_unit);
  return Message("{area:.9g} {unit}", area / unit.in_map_units, unit.name);
}

// Sizes are taken in the map's plane, where they may differ from those on the ground.
Message balance_text(const Balance& balance, std::string_view map_unit) {
  const char* measure = measure_name(balance.dimension);
  if (balance.dimension == 0)
    return Message("; {measure} {read:.9g}, in the result {in_result:.9g}", measure, balance.read,
                   balance.in_result);
  const SizeUnit unit = unit_for(balance.read, balance.dimension, map_unit);
  return Message("; {measure} {read:.9g} {unit} on the map, in the result {in_result:.9g} {unit}", measure,
                 balance.read / unit.in_map_units, unit.name, balance.in_result / unit.in_map_units,
                 unit.name);
}

void add_rename_lines(const driver::Report& report, std::vector<Diagnostic>& lines) {
  std::map<std::string, std::string> by_input;
  for (const RenamedField& field : report.renamed) {
    std::string& list = by_input[field.input];
    list += fmt::format("{}{} to {}", list.empty() ? "" : ", ", field.from, field.to);
  }
  for (const auto& [input, list] : by_input) {
    lines.push_back({code::summary, "  renamed fields {whose}: {fields}",
                     input.empty() ? Message("that {tool} added", report.tool) : Message("of {input}", input),
                     list});
  }
}

void add_input_lines(const InputAccount& input, std::string_view unit, std::vector<Diagnostic>& lines) {
  Message line("  {input}: {features}", input.name, counted(input.features, "feature"));
  if (input.partial) line += Message(" near the other layers");
  for (const Balance& balance : input.balances) {
    line += balance_text(balance, unit);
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
  for (const InputAccount& input : account.inputs) add_input_lines(input, report.unit, lines);
  if (account.merged_pieces > 0) {
    lines.push_back({code::summary, "  merged {pieces} into neighbours: an area of {area} changed hands",
                     counted(account.merged_pieces, "small piece"),
                     area_text(account.merged_area, report.unit)});
  }
  if (account.dropped_pieces > 0) {
    lines.push_back({code::summary, "  left out {pieces}, with an area of {area}",
                     counted(account.dropped_pieces, "small piece"),
                     area_text(account.dropped_area, report.unit)});
  }
  if (!account.faults.empty()) lines.push_back({code::summary, "  faults: {faults}", list_faults(account)});
  if (account.partitions > 0)
    lines.push_back({code::summary, "  computed in {parts}", counted(account.partitions, "part")});
  for (const Diagnostic& fact : report.facts) lines.push_back({fact.code, "  {fact}", fact.message});
  add_rename_lines(report, lines);
  if (const auto& check = account.verification) {
    lines.push_back(
        {code::verification, "  verified {rows} with GEOS: {differences}{undecided}",
         counted(check->rows_checked, "row"), counted(check->differences.size(), "difference"),
         check->undecided.empty() ? Message() : Message(", {undecided} undecided", check->undecided.size())});
  }
  return lines;
}

}  // namespace overlace::cli
