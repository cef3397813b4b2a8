#include "job/report.hpp"

#include <fmt/core.h>

#include "job/json.hpp"
#include "job/usage.hpp"

namespace overlace::driver {
namespace {

constexpr std::size_t most_listed = 20;

template <class Items, class Describe>
void add_listed(const Items& items, const Describe& describe, std::vector<std::string>& lines) {
  for (std::size_t i = 0; i < items.size() && i < most_listed; ++i) lines.push_back(describe(items[i]));
  if (items.size() > most_listed) {
    lines.push_back(fmt::format("and {} more like that (see --report)", items.size() - most_listed));
  }
}

void add_input_lines(const InputReport& input, std::vector<std::string>& lines) {
  std::string line = fmt::format("  {}: {}", input.name, counted(input.features, "feature"));
  if (input.partial) line += " near the other layers";
  for (const Balance& balance : input.balances) {
    line += fmt::format("; {} {:.9g}, in the result {:.9g}", measure_name(balance.dimension), balance.read,
                        balance.in_result);
    if (balance.read > 0) line += fmt::format(" ({:.5g}%)", 100 * balance.in_result / balance.read);
  }
  lines.push_back(line);
  const auto name = [&](const std::vector<std::int64_t>& ids, std::string_view fate) {
    if (!ids.empty())
      lines.push_back(fmt::format("    {} {}: id {}", ids.size(), fate, id_list(ids, " (see --report)")));
  };
  name(input.repaired, "invalid and repaired");
  name(input.collapsed, "collapsed to nothing");
  name(input.lost_parts, "with a part that collapsed");
  name(input.merged_away, "merged wholly into neighbours");
  name(input.empty, "empty");
}

CPLJSONObject input_report_json(const InputReport& input) {
  const auto id = [](std::int64_t value) { return static_cast<GInt64>(value); };
  CPLJSONObject json, balances;
  json.Add("name", input.name);
  json.Add("partial", input.partial);
  json.Add("features", static_cast<GInt64>(input.features));
  json.Add("vertices", static_cast<GInt64>(input.vertices));
  json.Add("repaired", json_array(input.repaired, id));
  json.Add("collapsed", json_array(input.collapsed, id));
  json.Add("empty", json_array(input.empty, id));
  json.Add("lost_parts", json_array(input.lost_parts, id));
  json.Add("merged_away", json_array(input.merged_away, id));
  for (const Balance& balance : input.balances) {
    CPLJSONObject amounts;
    amounts.Add("read", balance.read);
    amounts.Add("in_result", balance.in_result);
    balances.Add(measure_name(balance.dimension), amounts);
  }
  json.Add("balance", balances);
  return json;
}

CPLJSONObject text_pair_json(const char* key, const std::string& value, const char* other_key,
                             const std::string& other_value) {
  CPLJSONObject json;
  json.Add(key, value);
  json.Add(other_key, other_value);
  return json;
}

CPLJSONObject verification_json(const Verification& verification) {
  const auto finding = [](const Difference& it) {
    return text_pair_json("features", it.features, "what", it.what);
  };
  CPLJSONObject json;
  json.Add("rows_checked", static_cast<GInt64>(verification.rows_checked));
  json.Add("differences", json_array(verification.differences, finding));
  json.Add("undecided", json_array(verification.undecided, finding));
  return json;
}

}  // namespace

const char* measure_name(int dimension) {
  return dimension == 2 ? "area" : dimension == 1 ? "length" : "count";
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string id_list(const std::vector<std::int64_t>& ids, std::string_view hint) {
  std::string text;
  for (std::size_t i = 0; i < ids.size() && i < most_listed; ++i)
    text += fmt::format("{}{}", i ? ", " : "", ids[i]);
  return ids.size() > most_listed ? fmt::format("{} and more{}", text, hint) : text;
}

std::vector<std::string> warning_lines(const Report& report) {
  std::vector<std::string> lines = report.warnings;
  const auto skipped = [](const SkippedFeature& it) {
    const std::string which = it.id < 0 ? "a feature" : fmt::format("feature {}", it.id);
    return fmt::format("{}: skipped {}: {}", it.source, which, it.cause);
  };
  add_listed(report.skipped, skipped, lines);
  if (report.verification) {
    const auto differs = [](const Difference& it) {
      return fmt::format("verify: {}: {}", it.features, it.what);
    };
    add_listed(report.verification->differences, differs, lines);
    add_listed(report.verification->undecided, differs, lines);
  }
  return lines;
}

std::vector<std::string> summary_lines(const Report& report) {
  double seconds = 0;
  for (const StageTime& stage : report.stages) seconds += stage.seconds;
  const std::string place = report.output.empty() ? "" : " to " + report.output;
  std::vector<std::string> lines = {
      fmt::format("{}: wrote {}{} in {:.2f} s", report.tool, counted(report.rows, "row"), place, seconds)};
  for (const InputReport& input : report.inputs) add_input_lines(input, lines);
  if (report.merged_pieces > 0) {
    lines.push_back(fmt::format("  merged {} into neighbours: an area of {:.9g} changed hands",
                                counted(report.merged_pieces, "small piece"), report.merged_area));
  }
  if (report.parts > 0) lines.push_back("  computed in " + counted(report.parts, "part"));
  for (const std::string& fact : report.facts) lines.push_back("  " + fact);
  std::string renames;
  for (const RenamedField& field : report.renamed) {
    renames += fmt::format("{}{} to {}", renames.empty() ? "" : ", ", field.from, field.to);
  }
  if (!renames.empty()) lines.push_back("  renamed fields: " + renames);
  if (const auto& check = report.verification) {
    lines.push_back(
        fmt::format("  verified {} with GEOS: {}{}", counted(check->rows_checked, "row"),
                    counted(check->differences.size(), "difference"),
                    check->undecided.empty() ? "" : fmt::format(", {} undecided", check->undecided.size())));
  }
  return lines;
}

std::string report_json(const Report& report) {
  CPLJSONObject json, seconds;
  json.Add("overlace", std::string(version()));
  json.Add("tool", report.tool);
  json.Add("inputs", json_array(report.inputs, input_report_json));
  json.Add("output", report.output);
  json.Add("rows", static_cast<GInt64>(report.rows));
  json.Add("parts", static_cast<GInt64>(report.parts));
  json.Add("grid", report.grid);
  json.Add("merged_pieces", static_cast<GInt64>(report.merged_pieces));
  json.Add("merged_area", report.merged_area);
  json.Add("facts", json_array(report.facts));
  json.Add("warnings", json_array(report.warnings));
  json.Add("skipped", json_array(report.skipped, [](const SkippedFeature& it) {
             CPLJSONObject feature = text_pair_json("input", it.source, "cause", it.cause);
             if (it.id >= 0) feature.Add("id", static_cast<GInt64>(it.id));
             return feature;
           }));
  json.Add("renamed_fields", json_array(report.renamed, [](const RenamedField& it) {
             return text_pair_json("from", it.from, "to", it.to);
           }));
  if (report.verification) json.Add("verification", verification_json(*report.verification));
  for (const StageTime& stage : report.stages) seconds.Add(stage.name, stage.seconds);
  json.Add("seconds", seconds);
  return json_text(json);
}

}  // namespace overlace::driver
