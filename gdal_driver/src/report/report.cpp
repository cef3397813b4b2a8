#include "report/report.hpp"

#include <cmath>

#include "report/json.hpp"
#include "request/tool.hpp"

namespace overlace::driver {
namespace {

template <class Items, class Describe>
void add_listed(const Items& items, const Describe& describe, std::vector<Diagnostic>& lines) {
  for (std::size_t i = 0; i < items.size() && i < most_listed; ++i) lines.push_back(describe(items[i]));
  if (items.size() > most_listed)
    lines.push_back({lines.back().code, "and {count} more like that (see {option})",
                     items.size() - most_listed, option::report});
}

CPLJSONObject diagnostic_object(const Diagnostic& diagnostic, std::string_view level) {
  CPLJSONObject json, facts;
  CPLJSONArray parts;
  for (const Message::Part& part : diagnostic.message.parts()) {
    if (std::holds_alternative<OptionName>(part.value)) {
      CPLJSONObject option;
      option.Add("option", part.text);
      parts.Add(option);
    } else {
      parts.Add(part.text);
    }
    const std::string name(part.fact);
    if (name.empty() || facts.GetObj(name).IsValid()) continue;
    const auto* real = std::get_if<double>(&part.value);
    if (const auto* whole = std::get_if<std::int64_t>(&part.value))
      facts.Add(name, static_cast<GInt64>(*whole));
    else if (real && std::isfinite(*real))
      facts.Add(name, *real);
    else
      facts.Add(name, part.text);
  }
  json.Add("level", std::string(level));
  json.Add("code", std::string(diagnostic.code.name));
  json.Add("message", diagnostic.message.text());
  json.Add("facts", facts);
  json.Add("parts", parts);
  return json;
}

CPLJSONArray diagnostics_json(const Report& report) {
  CPLJSONArray all;
  for (const Diagnostic& warning : report.warnings) all.Add(diagnostic_object(warning, "warning"));
  for (const Diagnostic& warning : closing_warnings(report)) all.Add(diagnostic_object(warning, "warning"));
  for (const Diagnostic& fact : report.facts) all.Add(diagnostic_object(fact, "note"));
  return all;
}

CPLJSONObject input_report_json(const InputAccount& input) {
  const auto id = [](std::int64_t value) { return static_cast<GInt64>(value); };
  CPLJSONObject json, balances;
  json.Add("name", input.name);
  json.Add("partial", input.partial);
  json.Add("features", static_cast<GInt64>(input.features));
  json.Add("vertices", static_cast<GInt64>(input.vertices));
  json.Add("repaired", json_array(input.repaired, id));
  json.Add("collapsed", json_array(input.collapsed, id));
  json.Add("lost_parts", json_array(input.lost_parts, id));
  json.Add("merged_away", json_array(input.merged_away, id));
  json.Add("empty", json_array(input.empty, id));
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

std::vector<Diagnostic> closing_warnings(const Report& report) {
  std::vector<Diagnostic> lines;
  const auto skipped = [](const SkippedFeature& it) {
    return Diagnostic(code::bad_feature, "{input}: skipped {feature}: {cause}", it.source,
                      it.id < 0 ? Message("a feature") : Message("feature {feature}", it.id), it.cause);
  };
  add_listed(report.skipped, skipped, lines);
  if (const auto& check = report.account.verification) {
    const auto differs = [](const Difference& it) {
      return Diagnostic(code::verification, "verify: {features}: {cause}", it.features, it.what);
    };
    add_listed(check->differences, differs, lines);
    add_listed(check->undecided, differs, lines);
  }
  return lines;
}

std::string diagnostic_json(const Diagnostic& diagnostic, std::string_view level) {
  return json_text(diagnostic_object(diagnostic, level), CPLJSONObject::PrettyFormat::Plain);
}

std::string report_json(const Report& report) {
  const Account& account = report.account;
  const auto text_of = [](const Diagnostic& it) { return it.message.text(); };
  CPLJSONObject json, seconds;
  json.Add("overlace", std::string(version()));
  json.Add("tool", report.tool);
  json.Add("inputs", json_array(account.inputs, input_report_json));
  json.Add("output", report.output);
  json.Add("rows", static_cast<GInt64>(report.rows));
  json.Add("parts", static_cast<GInt64>(account.partitions));
  json.Add("unit", std::string(report.unit));
  json.Add("grid", account.grid);
  json.Add("merged_pieces", static_cast<GInt64>(account.merged_pieces));
  json.Add("merged_area", account.merged_area);
  json.Add("dropped_pieces", static_cast<GInt64>(account.dropped_pieces));
  json.Add("dropped_area", account.dropped_area);
  json.Add("facts", json_array(report.facts, text_of));
  json.Add("warnings", json_array(report.warnings, text_of));
  json.Add("diagnostics", diagnostics_json(report));
  json.Add("skipped", json_array(report.skipped, [](const SkippedFeature& it) {
             CPLJSONObject feature = text_pair_json("input", it.source, "cause", it.cause);
             if (it.id >= 0) feature.Add("id", static_cast<GInt64>(it.id));
             return feature;
           }));
  json.Add("renamed_fields", json_array(report.renamed, [](const RenamedField& it) {
             return text_pair_json("from", it.from, "to", it.to);
           }));
  if (!account.faults.empty()) {
    CPLJSONObject faults;
    for (const auto& [problem, count] : account.faults)
      faults.Add(std::string(problem), static_cast<GInt64>(count));
    json.Add("faults", faults);
  }
  if (account.verification) json.Add("verification", verification_json(*account.verification));
  for (const StageTime& stage : report.stages) seconds.Add(stage.name, stage.seconds);
  json.Add("seconds", seconds);
  return json_text(json);
}

}  // namespace overlace::driver
