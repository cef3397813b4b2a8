// A job's way: open the inputs and outputs, read, run the tool, write, and only then put the files in place.
#include "run/run.hpp"

#include <cpl_conv.h>

#include <system_error>

#include "batches/run_batches.hpp"
#include "layers/crs.hpp"
#include "layers/gdal_errors.hpp"
#include "measuring/map_units.hpp"
#include "run/inputs.hpp"
#include "run/outputs.hpp"
#include "run/progress.hpp"
#include "verify/verify.hpp"

namespace overlace::driver {
namespace {

// Sets GDAL's configuration options while it lives.
class ScopedSettings {
 public:
  explicit ScopedSettings(const std::vector<std::string>& keys_and_values) {
    for (std::size_t i = 0; i + 1 < keys_and_values.size(); i += 2) {
      const char* key = keys_and_values[i].c_str();
      const char* before = CPLGetConfigOption(key, nullptr);
      earlier_.try_emplace(key, before ? std::optional<std::string>(before) : std::nullopt);
      CPLSetConfigOption(key, keys_and_values[i + 1].c_str());
    }
  }
  ~ScopedSettings() {
    for (const auto& [key, value] : earlier_)
      CPLSetConfigOption(key.c_str(), value ? value->c_str() : nullptr);
  }
  ScopedSettings(const ScopedSettings&) = delete;
  ScopedSettings& operator=(const ScopedSettings&) = delete;

 private:
  std::map<std::string, std::optional<std::string>> earlier_;
};

void name_field_owners(Inputs& inputs) {
  const auto mark = [](Table& table) {
    for (Field& field : table.fields) field.input = table.name;
  };
  for (Table& table : inputs.tables) mark(table);
  for (auto& [option, table] : inputs.option_tables) mark(table);
}

// What the tool says became of its inputs, with what was read of each.
Account with_inputs(Account account, std::span<const InputAccount> read) {
  for (std::size_t i = 0; i < read.size(); ++i) {
    InputAccount& input = account.input(i);
    input.name = read[i].name;
    input.partial = read[i].partial;
    input.features = read[i].features;
    input.vertices = read[i].vertices;
  }
  return account;
}

Report run_job(const Request& request, const Host& host, Notes& notes) {
  Stages stages(host.progress, request.arguments[option::threads]);
  const Control reading = stages.begin("reading", 0, 0.2);
  OpenInputs opened = open_job_inputs(request, host, notes);
  Report report{.tool = request.tool->name, .output = redact(request.output)};
  Outputs outputs(request, host.sink, report.account.verification, notes);
  auto [inputs, read, arcs] = read_job_inputs(std::move(opened), request, host, notes, reading);
  name_field_owners(inputs);
  if (const Crs& crs = inputs.tables[0].crs) report.unit = unit_name(*crs);
  std::vector<Layer> backdrop = outputs.backdrop_of(inputs);

  const auto second_opinion = [&, &read = read](const ResultUnderTest& result, const Control& control) {
    return verify(result, origins_of(request, read, notes), control);
  };
  const Context context{
      notes,         stages.begin("computing", 0.2, 0.6), outputs.destination(), host.cluster, second_opinion,
      arcs.network()};
  {
    // The result's temporary files must be gone before the outputs are moved into place.
    Result result = apply_tool(*request.tool, std::move(inputs), request.arguments, context);
    outputs.draw(result, std::move(backdrop), stages);
    const Control writing = stages.begin("writing", 0.6, 0.99);
    result.schema.restore_arcs = arcs.restorer_for(result, notes, share_of(writing, 0, 0));
    report.rows = outputs.write(result, writing);
    report.account = with_inputs(result.account(), read);
    arcs.correct_balances(report.account);
  }
  const auto complete_report = [&]() -> const Report& {
    report.facts = notes.facts();
    report.warnings = notes.warnings();
    report.skipped = notes.skipped();
    report.renamed = notes.renamed();
    report.stages = stages.end();
    return report;
  };
  // The report is written twice: a full disk must show while the output can still be withheld.
  outputs.write_report(complete_report());
  if (host.progress && !host.progress("writing", 0.99)) throw Cancelled();
  outputs.finish_rows();
  outputs.write_report(complete_report());
  outputs.commit_files();
  if (host.progress) host.progress("writing", 1);
  return report;
}

}  // namespace

Report run_request(const Request& request, const Host& host) {
  Notes own_notes;
  try {
    const ScopedSettings settings(request.arguments[option::config]);
    const GdalErrors held;
    register_gdal();
    return run_job(request, host, host.notes ? *host.notes : own_notes);
  } catch (const std::bad_alloc& error) {
    throw Failure(diagnostic_of(error));
  } catch (const std::logic_error& refusal) {
    throw Failure(diagnostic_of(refusal));
  } catch (const std::system_error& error) {
    throw Failure(diagnostic_of(error));
  }
}

}  // namespace overlace::driver
